use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

filter! {
    struct Block(Unit) -> Unit {
        b: [0.2, 0.4, 0.2],
        a: [1.0, -0.37, 0.2],
        saturate: output,
    }
}

fn main() {
    assert!(Block::PROOF.range().1 > 0.0);
}
