use surefix::prelude::*;

proved! {
    fn gain(x: Fix<Word<U2, U29>, range!(-0.5, 0.5)>) -> Fix<Word<U2, U29>> {
        k!(5.0) * x
    }
}

fn main() {
    assert_eq!(gain(Fix::new(k!(0.5))).to_f64(), 2.5);
}
