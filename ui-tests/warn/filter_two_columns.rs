#![deny(warnings)]

use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

filter! {
    struct Block(Unit) -> Out { b: [0	0.25
1	0.5
2	0.25] }
}

fn main() {}
