use surefix::prelude::*;

type W = Word<U3, U12>;

fn main() {
    let v = Vector::<W, U2, range!([-1, 1], [-5, 5])>::default();
    assert_eq!((v + v).as_raw(), [0, 0]);
}
