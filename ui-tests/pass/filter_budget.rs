use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U1, U14>, range!(-1.5, 1.5, error = 0.001)>;

filter! {
    struct Block(Unit) -> Out {
        b: [0.1],
        a: [1, -0.9],
        state: Word<U1, U14>,
    }
}

fn main() {
    assert!(Block::PROOF.range().1 > 0.0);
}
