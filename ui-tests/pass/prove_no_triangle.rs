use surefix::prelude::*;

type Side = fix!(i16, 1, 9);

#[prove]
pub fn area(a: Side, b: Side, c: Side) -> Option<fix!(i16, 0, 40)> {
    let s = (a + b + c) / 2.0;
    if a + b > c && a + c > b && b + c > a { Some((s * (s - a) * (s - b) * (s - c)).sqrt()) } else { None }
}

fn main() {}
