use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

filter! {
    struct Block(Unit) -> Unit {
        b: [0.00001, 0.00001],
        a: [1, -0.99],
        coefficients: Word<U1, U30>,
    }
}

fn main() {
    assert!(Block::PROOF.range().1 > 0.0);
}
