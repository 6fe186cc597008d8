use surefix::prelude::*;
use surefix::{Bound, Format};

fn double<F: Format, B: Bound>(x: Fix<F, B>) -> f64 {
    (x + x).to_f64()
}

fn main() {
    assert!(double(Fix::<Word<U3, U12>>::MAX) > 0.0);
}
