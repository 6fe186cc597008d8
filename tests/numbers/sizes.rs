//! Ordinary code that is large, or that the types make awkward. It must compile with no `allow`.

use surefix::prelude::*;
use surefix::{Bound, typenum::U4096};

type W = Word<U3, U12>;
type Unit = Fix<W, range!(-1, 1)>;
type Long = Vector<W, U4096, range!(-1, 1)>;
type Square = Matrix<Word<U6, U9>, U32, U32, range!(-1, 1)>;

fn mean<A: Bound, B: Bound>(a: Fix<W, A>, b: Fix<W, B>) -> Fix<W, impl Bound> {
    (a + b).shr::<U1>()
}

proved! {
    fn mix(a: Long, b: Long) -> Vector<W, U4096, range!(-2, 2)> {
        k!(0.5) * a + b
    }

    fn product(a: Square, b: Square) -> Matrix<Word<U6, U9>, U32, U32> {
        a * b
    }

    fn through_a_helper(a: Unit, b: Unit) -> Fix<W> {
        mean(a, b) - mean(b, a) + mean(a, a * a)
    }

    /// As a tree it has over 2,000 steps, and as a graph 15.
    fn reused(x: Fix<Word<U0, U15>, range!(0, 0.99)>) -> Fix<Word<U0, U15>, range!(0, 0)> {
        let y = x * x;
        let y = y * y * y * y;
        let y = y * y * y * y;
        let y = y * y * y * y;
        let y = y * y * y * y;
        y - y
    }

    fn level(buffer: Vector<Word<U0, U15>, U64>) -> Fix<Word<U4, U11>> {
        buffer.wide().dot(buffer).sqrt()
    }
}

#[test]
fn the_longest_vectors() {
    let mixed = mix(Long::try_from_f64([1.0; 4096]).unwrap(), Long::try_from_f64([0.25; 4096]).unwrap());
    assert_eq!((mixed.as_raw(), mix::PROOF.range()), (&[3072; 4096][..], (-1.5, 1.5)));
}

#[test]
fn a_product_of_32_by_32() {
    let half = Square::try_from_f64([0.5; 1024]).unwrap();
    assert_eq!((product(half, half).as_raw(), product::PROOF.range()), (&[4096; 1024][..], (-32.0, 32.0)));
}

#[test]
fn a_helper_may_hide_its_bound() {
    assert_eq!(through_a_helper(Unit::MAX, Unit::MIN).to_f64(), 1.0);
    assert!(through_a_helper::PROOF.range().1 < 1.001 && through_a_helper::PROOF.error().is_some());
}

#[test]
fn a_value_that_is_used_twice_is_one_step() {
    assert_eq!((reused::PROOF.range(), reused(Fix::MAX).to_raw()), ((0.0, 0.0), 0));
}

#[test]
fn a_vector_times_itself_is_not_negative() {
    assert_eq!(level(Vector::try_from_f64([-0.5; 64]).unwrap()).to_f64(), 4.0);
}

#[test]
fn a_sum_whose_elements_fit_although_their_hull_would_not() {
    type Fine = Word<U1, U126>;
    let a = Vector::<Fine, U2, range!([0, 1.5], [0, 0.25])>::try_from_f64([1.5, 0.25]).unwrap();
    let b = Vector::<Fine, U2, range!([0, 0.25], [0, 1.5])>::try_from_f64([0.25, 1.5]).unwrap();
    assert_eq!((a + b).to_f64()[..], [1.75; 2]);
}
