use surefix::prelude::*;

type Wide = fix!(i16, -4, 4);

#[prove]
pub fn sum(a: Wide, b: Wide) -> fix!(i16, -1, 1) {
    if (a + 2.0 * b - 1.3).abs() < 0.01 && a * b > 0.2 { a + b } else { 0.0 }
}

fn main() {}
