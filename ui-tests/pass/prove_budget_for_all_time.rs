use surefix::prelude::*;

pub struct Average {
    y: fix!(i32, -1, 1, error = 4.9e-8),
}

#[prove]
impl Average {
    pub fn step(&mut self, x: fix!(i16, -1, 1)) {
        self.y += 0.01 * (x - self.y);
    }
}

fn main() {}
