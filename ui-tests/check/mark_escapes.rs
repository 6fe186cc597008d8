//! A marked input cannot be kept for a later call.

use std::any::Any;
use surefix::prelude::*;

type X = Fix<Word<U3, U12>, range!(-2, 2)>;

fn keep(_: impl Any) {}

proved! {
    fn leak(x: X) -> X {
        keep(x);
        x
    }
}

fn main() {}
