#![deny(warnings)]
use surefix::prelude::*;

#[prove]
pub fn extend(raw: i16) -> i16 {
    (raw << 4) >> 4
}

fn main() {}
