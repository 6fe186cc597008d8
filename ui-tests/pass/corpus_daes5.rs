use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

filter! {
    struct Block(Unit) -> Out {
        b: [0.0937, -0.3582, 0.5201, -0.3482, 0.1003, -0.0078],
        a: [1.0000, 9.1122, -2.2473, -8.6564, 0.6569, 0.1355],
        saturate: state,
    }
}

fn main() {
    assert!(Block::PROOF.range().1 > 0.0);
}
