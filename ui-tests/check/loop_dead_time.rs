use surefix::prelude::*;

pid! {
    struct Flow(fix!(i16, -4, 4)) -> fix!(i16, -12, 12) { kp: 0.4, ki: 0.02, period: 1 }
}

closed_loop! {
    struct Loop(Flow) { plant: { num: [0.04877], den: [1, -0.95123], delay: 100 }, reference: [-1, 1] }
}

fn main() {}
