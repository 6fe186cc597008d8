use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

pub struct Meter {
    total: fix!(i32, 0, 5),
}

#[prove]
impl Meter {
    pub fn add(&mut self, x: Stick) {
        self.total += x.abs() / 3600.0;
    }
}

fn main() {}
