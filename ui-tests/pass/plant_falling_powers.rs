use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

pid! {
    struct Law(Unit) -> Out { kp: 1.5 }
}

closed_loop! {
    struct Loop(Law) {
        plant: { num: [0.5], den: [1, -0.5, 0] },
    }
}

fn main() {}
