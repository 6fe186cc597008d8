use surefix::prelude::*;

type W = Word<U3, U12>;

fn main() {
    assert!(Vector::<W, U3>::try_from_f64([1.0, 2.0]).is_ok());
}
