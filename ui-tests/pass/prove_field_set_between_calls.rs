use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

pub struct Counter {
    count: u8,
}

#[prove]
pub fn next(counter: &mut Counter) {
    counter.count = if counter.count >= 9 { 0 } else { counter.count + 1 };
}

fn main() {}
