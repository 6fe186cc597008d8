use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

pub struct Gain(Stick);

#[prove]
impl Gain {
    fn abs(&self) -> Stick {
        self.0
    }
}

#[prove]
pub fn size(gain: &Gain) -> Stick {
    gain.abs()
}

fn main() {}
