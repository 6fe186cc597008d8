use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

filter! {
    struct Block(Unit) -> Out { b: array([0.25, 0.5]) }
}

fn main() {}
