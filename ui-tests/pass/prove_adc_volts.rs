use surefix::prelude::*;

// A 12-bit reading as volts. The top of the range, 3.3, lies between two values of the format.
type Counts = Fix<Word<U12, U0>, range!(0, 4095)>;
type Volts = Fix<Word<U2, U13>, range!(0, 3.3)>;

const REFERENCE: f64 = 3.3;
const STEP: f64 = REFERENCE / 4095.0;

#[prove]
pub fn run(counts: Counts) -> (Volts, Volts) {
    (counts * STEP, counts * 3.3 / 4095.0)
}

fn main() {
    let (a, b) = run(Counts::new(k!(2048)));
    assert!((a.to_f64() - 1.6504).abs() < 2e-4 && (b.to_f64() - 1.6504).abs() < 2e-4);
    run::PROOF.verify();
}
