use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn first(xs: &[Stick]) -> Stick {
    xs[0]
}

fn main() {}
