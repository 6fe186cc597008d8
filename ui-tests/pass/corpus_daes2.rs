use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

filter! {
    struct Block(Unit) -> Out {
        b: [2.0, -4.0, 2.0],
        a: [1.0, 0.0, -0.25],
        coefficients: Word<U2, U6>,
    }
}

fn main() {
    assert!(Block::PROOF.range().1 > 0.0);
}
