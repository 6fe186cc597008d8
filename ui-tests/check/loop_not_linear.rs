use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

block! {
    struct Lag(last: Unit, e: Unit) -> Unit {
        (k!(0.5) * e.abs(), last)
    }
}

closed_loop! {
    struct Loop(Lag) { plant: { b: [0, 0.5], a: [1, -0.5] }, input: error, reference: [-0.25, 0.25] }
}

fn main() {}
