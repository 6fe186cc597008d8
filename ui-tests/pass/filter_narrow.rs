#![deny(warnings)]

use surefix::prelude::*;

type Sample = Fix<Word<U0, U15>>;
type Out = Fix<Word<U1, U15>>;

filter! {
    struct Block(Sample) -> Out {
        sos: [
            [6.063149717621949e-12, 1.2126299435243898e-11, 6.063149717621949e-12, 1.0, -1.9942020618642575, 0.9942119028974503],
            [1.0, 2.0, 1.0, 1.0, -1.997588562550215, 0.9975984202951876],
        ],
    }
}

fn main() {
    assert!(Block::PROOF.error().unwrap() <= 1.0 / 32768.0);
}
