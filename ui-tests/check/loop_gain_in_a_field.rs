use surefix::prelude::*;

type Unit = fix!(i16, -1, 1);

struct Law {
    gain: Unit,
}

#[prove]
impl Law {
    fn update(&self, error: Unit) -> Unit {
        self.gain * error
    }
}

closed_loop! {
    struct Loop(Law::update) { plant: { b: [0, 0.5], a: [1, -0.5] }, input: error, reference: [-0.25, 0.25] }
}

fn main() {}
