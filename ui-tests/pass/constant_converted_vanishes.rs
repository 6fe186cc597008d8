use surefix::prelude::*;

pub const STEP: Fix<Word<U7, U24>> = Fix::new(k!(1e-4, Word<U0, U31>));

fn main() {}
