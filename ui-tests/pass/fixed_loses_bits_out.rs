use fixed::types::I8F8;
use surefix::prelude::*;

fn main() {
    assert_eq!(I8F8::from(Fix::<Word<U3, U8>>::MIN), -8);
}
