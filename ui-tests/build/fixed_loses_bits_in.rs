use fixed::types::I16F16;
use surefix::prelude::*;

fn main() {
    assert_eq!(Fix::<Word<U3, U15>>::try_from(I16F16::ONE).unwrap().to_f64(), 1.0);
}
