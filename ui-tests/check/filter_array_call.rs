use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

filter! {
    struct Block(Unit) -> Unit { b: array([0.25, 0.5]) }
}

fn main() {}
