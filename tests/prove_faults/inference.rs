//! Valid Rust whose expansion must be valid too.

use surefix::prelude::*;

type X = fix!(i16, -4, 4);

#[test]
fn a_closure_keeps_the_types_of_its_parameters() {
    #[prove]
    fn twice(x: X, n: u8) -> (X, u8) {
        let _unused = |v: f32, k: u32| v.abs() + k.min(3) as f32;
        let half = |v: f32| {
            let w = v;
            w / 2.0
        };
        let next = |k: u8| k.wrapping_add(1);
        (half(half(x)), next(n))
    }
    let (quarter, next) = twice(X::MAX, 255);
    assert_eq!((quarter.to_f64(), next), (1.0, 0));
}

#[test]
fn an_index_may_read_the_array_that_is_changed() {
    #[prove]
    fn chase(links: &mut [u8; 4], rows: &mut [[u8; 2]; 2]) {
        links[links[0] as usize % 4] = 2;
        links[links[1] as usize % 4] /= 2;
        let last = &mut links[links[2] as usize % 4];
        *last = 9;
        for each in rows[rows[0][0] as usize % 2].iter_mut() {
            *each = 5;
        }
    }
    let (mut links, mut rows) = ([1, 0, 6, 0], [[1, 0], [0, 0]]);
    chase(&mut links, &mut rows);
    assert_eq!((links, rows), ([1, 2, 3, 9], [[1, 0], [5, 5]]));
}

#[test]
fn an_item_or_a_part_of_inner_numbers_meets_an_integer_pattern() {
    #[prove]
    fn small(n: u8) -> u8 {
        let (all, pair) = ([n / 2, n / 4, n / 8], (n / 2, Some(n / 8)));
        let mut count = 0;
        for each in all {
            count += match (each, true) {
                (0..=3, true) => 1,
                _ => 0,
            };
        }
        count + 10 * matches!(pair.0, 6 | 7) as u8 + 100 * matches!(pair.1, Some(1)) as u8
    }
    assert_eq!((small(12), small(200)), (112, 0));
}
