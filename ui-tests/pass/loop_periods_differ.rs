#![deny(warnings)]

use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

pid! {
    struct Law(Unit) -> Out { kp: 1, ki: 1, period: 0.01 }
}

closed_loop! {
    struct Loop(Law) {
        plant: { b: [1], a: [0.5, 1], hold: 0.01 },
    }
}

fn main() {}
