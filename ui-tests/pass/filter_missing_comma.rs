use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

filter! {
    struct Block(Unit) -> Unit { b: [0.25], a: [1, -0.5] }
}

fn main() {}
