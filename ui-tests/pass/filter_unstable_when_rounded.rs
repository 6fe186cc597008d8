use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

filter! {
    struct Block(Unit) -> Out {
        b: [0.004],
        a: [1, -1.99, 0.9991],
        coefficients: Word<U1, U22>,
    }
}

fn main() {
    assert!(Block::PROOF.range().1 > 0.0);
}
