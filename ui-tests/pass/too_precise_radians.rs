use surefix::prelude::*;

type X = Fix<Word<U23, U40>, range!(-1, 1)>;

proved! {
    fn sine(x: X) -> X {
        x.sin()
    }
}

fn main() {}
