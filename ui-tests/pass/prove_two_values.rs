use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn apart(a: [Stick; 2], i: bool, j: bool) -> Stick {
    let _ = j;
    a[i as usize] - a[i as usize]
}

fn main() {}
