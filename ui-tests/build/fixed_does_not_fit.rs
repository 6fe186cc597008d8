use fixed::types::I2F14;
use surefix::prelude::*;

fn main() {
    assert_eq!(I2F14::from(Fix::<Word<U3, U4>, range!(-2, 2)>::MIN), -2);
}
