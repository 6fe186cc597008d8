#![deny(warnings)]

use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

pid! {
    struct Law(Unit) -> Out { kp: 0.5 }
}

closed_loop! {
    struct Loop(Law) {
        plant: { a: [0.5 0; 0 0.5], b: [1 0], c: [0.25 0.25] },
        initial: [[-1, 1]],
    }
}

fn main() {}
