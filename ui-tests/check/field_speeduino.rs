use surefix::prelude::*;

type N = Word<U15, U0>;

proved! {
    fn share(part: Fix<N, range!(0, 1000)>) -> Fix<N> {
        part * k!(100) / k!(200)
    }
}

fn main() {
    assert_eq!(share(Fix::new(k!(1000))).to_raw(), 500);
}
