#![deny(warnings)]

use surefix::prelude::*;

type Sample = Fix<Word<U0, U15>>;
type Out = Fix<Word<U2, U15>>;

filter! {
    struct Block(Sample) -> Out {
        sos: [
            [0.23430179229951345, 0.4686035845990269, 0.23430179229951345, 1.0, -0.22455845805977914, 0.012606625271546396],
            [1.0, -2.0, 1.0, 1.0, -1.8938704947230707, 0.8951597690946617],
            [1.0, -2.0, 1.0, 1.0, -1.9946144559930215, 0.9946217070140843],
        ],
        saturate: output,
    }
}

fn main() {
    assert!(Block::PROOF.error().unwrap() <= 1.0 / 32768.0);
}
