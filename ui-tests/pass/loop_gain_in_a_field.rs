use surefix::prelude::*;

type Unit = fix!(i16, -1, 1);

const GAIN: f32 = 0.5;

struct Law;

#[prove]
impl Law {
    fn update(&self, error: Unit) -> Unit {
        GAIN * error
    }
}

closed_loop! {
    struct Loop(Law::update) { plant: { b: [0, 0.5], a: [1, -0.5] }, input: error, reference: [-0.25, 0.25] }
}

fn main() {
    assert!(Loop::PROOF.range().1 < Law.update(Unit::MAX).to_f64());
}
