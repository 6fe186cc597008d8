use surefix::prelude::*;

type Fine = Fix<Word<U3, U60>, range!(-1, 1)>;

proved! {
    fn sine(x: Fine) -> Fine {
        x.sin()
    }
}

fn main() {}
