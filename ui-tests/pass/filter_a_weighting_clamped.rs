#![deny(warnings)]

use surefix::prelude::*;

type Sample = Fix<Word<U0, U15>>;
type Out = Fix<Word<U2, U15>, range!(-2, 2, error = 1e-4)>;

filter! {
    struct Block(Sample) -> Out {
        b: [
            0.23430394285372053, -0.46860788570744105, -0.23430394285372053, 0.9372157714148821,
            -0.23430394285372053, -0.46860788570744105, 0.23430394285372053,
        ],
        a: [
            1.0, -4.1130501073299595, 6.553157702958688, -4.990918046664834, 1.785795382617391,
            -0.2462108026867599, 0.011225878476736192,
        ],
        saturate: output,
    }
}

fn main() {
    assert!(Block::PROOF.error().unwrap() <= 1e-4);
}
