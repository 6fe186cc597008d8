use surefix::prelude::*;

type Pair = Vector<Word<U1, U14>, U2>;
type Out = Fix<Word<U7, U8>>;

filter! {
    struct Block(Pair) -> Out {
        d: [0.5, 0.5],
    }
}

fn main() {}
