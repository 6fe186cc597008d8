use surefix::prelude::*;

pid! {
    struct Heat(fix!(i16, -4, 4)) -> fix!(i16, -30, 30) { kp: 1, ki: 0.1 }
}

closed_loop! {
    struct Loop(Heat) { plant: { num: [0.1], den: [1, -0.9], delay: 3, gain: 0.5..4.5 }, reference: [-0.1, 0.1] }
}

fn main() {}
