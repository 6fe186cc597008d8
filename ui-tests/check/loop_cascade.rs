use surefix::prelude::*;

pid! {
    struct Speed(fix!(i16, -2, 2)) -> fix!(i16, -10, 10) { kp: 2, ki: 20, period: 1e-4 }
    struct Current(fix!(i16, -10, 10)) -> fix!(i16, -6, 6) { kp: 2, ki: 1000, period: 1e-4 }
}

closed_loop! {
    struct Loop {
        plant: { a: [[-0.1, 50], [-10, -500]], b: [[0], [1000]], c: [[1, 0], [0, 1]], hold: 1e-4 },
        control: Current(Speed(reference, measurement[0]), measurement[1]),
        reference: [-1, 1],
    }
}

fn main() {}
