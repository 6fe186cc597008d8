use surefix::prelude::*;

pid! {
    struct Heat(fix!(i16, -4, 4)) -> fix!(i16, -30, 30) { kp: 1, ki: 0.1 }
}

closed_loop! {
    struct Loop { plant: { num: [0.1], den: [1, -0.9] }, control: Heat(reference, y), reference: [-1, 1] }
}

fn main() {}
