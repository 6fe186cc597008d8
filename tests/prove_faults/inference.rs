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
