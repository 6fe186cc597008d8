use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    pub fn product(a: X, b: X) -> X {
        if a > b { (a * b * k!(1)).saturate::<X>() } else { a.narrow() }
    }
}

fn main() {
    assert_eq!(product(X::MAX, X::MIN), X::MIN);
}
