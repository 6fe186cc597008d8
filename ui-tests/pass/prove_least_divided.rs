use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn ratio(a: i32, b: i32) -> i64 {
    if b == 0 { 0 } else { a as i64 / b as i64 }
}

fn main() {}
