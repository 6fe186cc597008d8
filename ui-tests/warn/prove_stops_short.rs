#![deny(warnings)]
use surefix::prelude::*;

pub struct Average {
    y: fix!(i16, -1, 1),
}

#[prove]
impl Average {
    pub fn step(&mut self, x: fix!(i16, -1, 1)) {
        self.y += 0.01 * (x - self.y);
    }
}

fn main() {}
