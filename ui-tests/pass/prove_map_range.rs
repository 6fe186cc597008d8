use surefix::prelude::*;

// The span may be negative, or zero. 1500 between 3000 and 1000 is 75. After arduino-esp32 #1390.
#[prove]
pub fn run(x: i16, from: i16, to: i16) -> i32 {
    let span = to - from;
    if span == 0 { 0 } else { (x - from) as i32 * 100 / span as i32 }
}

fn main() {
    assert_eq!(run(1500, 3000, 1000), 75);
    run::PROOF.verify();
}
