use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn take(x: Option<Stick>) -> Stick {
    x.unwrap()
}

fn main() {}
