use surefix::prelude::*;

pid! {
    struct Heat(fix!(i16, -4, 4)) -> fix!(i16, -10, 10) { kp: 2, ki: 0.2, period: 0.1 }
}

closed_loop! {
    struct Loop(Heat) { plant: { num: [1], den: [10, 1], hold: 0.1, delay: 1.0 }, reference: [-1, 1] }
}

fn main() {}
