#![deny(warnings)]
use surefix::prelude::*;

#[prove]
pub fn extend(raw: i16) -> i16 {
    raw.wrapping_shl(4) >> 4
}

fn main() {}
