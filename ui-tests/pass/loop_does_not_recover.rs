use surefix::prelude::*;

pid! {
    struct Hover(fix!(i16, -20, 20)) -> fix!(i16, -12, 12) { kp: 20, period: 0.01 }
}

closed_loop! {
    struct Loop(Hover) { plant: { a: 2, b: 1, c: 1, hold: 0.01 }, initial: [[-4.2, 4.2]], saturate: output }
}

fn main() {
    assert!(Loop::PROOF.range().1 > 0.0);
}
