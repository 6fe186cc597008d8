use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

state_space! {
    struct Block(Unit) -> Out {
        a: [[0.5, 0], [0, 0.5]],
        b: [1, 1, 1],
        c: [1, 0],
    }
}

fn main() {}
