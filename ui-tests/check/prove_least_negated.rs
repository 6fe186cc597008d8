use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn flip(x: Fix<Word<U0, U15>>) -> Fix<Word<U0, U15>> {
    -x
}

fn main() {}
