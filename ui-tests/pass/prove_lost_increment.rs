#![deny(warnings)]
use surefix::prelude::*;

pub struct Battery {
    amp_hours: Fix<Word<U7, U32>, range!(0, 100)>,
}

#[prove]
impl Battery {
    pub fn every_10_ms(&mut self, milliamps: i16) {
        self.amp_hours = (self.amp_hours + milliamps as f32 / 1000.0 * 0.01 / 3600.0).clamp(0.0, 100.0);
    }
}

fn main() {}
