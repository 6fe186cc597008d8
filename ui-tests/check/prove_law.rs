use surefix::prelude::*;

type Speed = fix!(i16, -2, 2); // an i16 with 13 fraction bits
type Drive = fix!(i16, -7, 7);

/// Proportional law with a dead band and feed-forward.
#[prove]
pub fn law(target: Speed, speed: Speed) -> Drive {
    let miss = target - speed;
    if miss.abs() < 0.05 { 0.25 * target } else { 2.5 * miss + 0.25 * target }
}

fn main() {}
