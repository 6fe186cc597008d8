use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

pub struct Gate;

impl Gate {
    fn pass(&self, x: Stick) -> Stick {
        x
    }
}

#[prove]
pub fn outer(gate: &Gate, x: Stick) -> Stick {
    gate.pass(x)
}

fn main() {}
