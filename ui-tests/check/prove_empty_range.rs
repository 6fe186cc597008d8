use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn same(x: Fix<Word<U1, U14>, range!(1, -1)>) -> Stick {
    x
}

fn main() {}
