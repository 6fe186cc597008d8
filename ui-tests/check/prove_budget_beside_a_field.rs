use surefix::prelude::*;

pub struct Twice {
    first: fix!(i16, -1, 1),
    second: fix!(i32, -1, 1, error = 0.0001),
}

#[prove]
impl Twice {
    pub fn step(&mut self, x: fix!(i16, -1, 1)) {
        self.first += 0.2 * (x - self.first);
        self.second += 0.1 * (self.first - self.second);
    }
}

fn main() {}
