#![deny(warnings)]

use surefix::prelude::*;

type Sample = Fix<Word<U0, U15>>;
type Out = Fix<Word<U1, U15>>;

filter! {
    struct Block(Sample) -> Out {
        b: [
            6.063149717621949e-12, 2.4252598870487796e-11, 3.63788983057317e-11, 2.4252598870487796e-11,
            6.063149717621949e-12,
        ],
        a: [
            1.0, -3.9917906244144725, 5.975405553386735, -3.975439152644421, 0.9918242237691689,
        ],
    }
}

fn main() {}
