use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

pid! {
    struct Block(Unit) -> Out {
        kp: 5.0,
        coefficients: Word<U2, U29>,
    }
}

fn main() {}
