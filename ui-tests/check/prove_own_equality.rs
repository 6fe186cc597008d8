use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Ratio = fix!(i16, -100, 100);

pub enum Mode {
    On,
    Off,
}

impl PartialEq for Mode {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

#[prove]
pub fn ratio(mode: Mode, d: Stick) -> Ratio {
    let d = if mode == Mode::On { 1.0 } else { d };
    if mode != Mode::Off { 1.0 / d } else { 0.0 }
}

fn main() {}
