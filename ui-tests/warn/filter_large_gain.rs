#![deny(warnings)]

use surefix::prelude::*;

type Sample = Fix<Word<U0, U31>>;
type Out = Sample;

filter! {
    struct Block(Sample) -> Out { b: [1000.1, 3000.3], saturate: output }
}

fn main() {}
