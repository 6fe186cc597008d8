use surefix::prelude::*;

// Each branch is safe only because of its condition.
type Stick = Fix<Word<U1, U14>, range!(-1, 1)>;
type Ratio = Fix<Word<U7, U8>, range!(-100, 100)>;

#[prove]
fn dead_band(x: Stick) -> Stick {
    if x > 0.1 {
        (x - 0.1) / 0.9
    } else if x < -0.1 {
        (x + 0.1) / 0.9
    } else {
        0.0
    }
}

#[prove]
pub fn run(n: Stick, d: Stick) -> (Stick, Option<Ratio>) {
    let ratio = if d.abs() > 0.01 { Some(n / d) } else { None };
    (dead_band(n), ratio)
}

fn main() {
    assert_eq!(run(Stick::MIN, Stick::MAX), (Stick::MIN, Some(Ratio::new(k!(-1)))));
    run::PROOF.verify();
}
