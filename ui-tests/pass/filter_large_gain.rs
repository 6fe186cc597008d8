#![deny(warnings)]

use surefix::prelude::*;

type Sample = Fix<Word<U0, U31>>;
type Out = Fix<Word<U0, U31>, range!(-1, 0.999, error = 1e-8)>;

filter! {
    struct Block(Sample) -> Out { b: [1000.1, 3000.3], saturate: output }
}

fn main() {}
