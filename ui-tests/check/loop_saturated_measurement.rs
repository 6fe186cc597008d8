use surefix::prelude::*;

pid! {
    struct Governor(fix!(i16, -2, 2)) -> fix!(i16, -12, 12) { kp: 15, ki: 30, period: 0.01 }
}

closed_loop! {
    struct Loop(Governor) {
        plant: { b: [0.01], a: [0.005, 0.06, 0.1001], hold: 0.01 },
        reference: [-1, 1],
        disturbance: [-35, 35],
        saturate: output,
    }
}

fn main() {}
