use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn ratio(a: i32, b: i32) -> i32 {
    if b == 0 { 0 } else { a / b }
}

fn main() {}
