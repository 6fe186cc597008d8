use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Ratio = fix!(i16, -100, 100);

pub struct Gain {
    value: Stick,
}

#[prove]
impl Gain {
    pub fn clear(&mut self) {
        self.value = 0.0;
    }

    pub fn raise(&mut self) {
        self.value = self.value.max(0.5);
    }
}

#[prove]
pub fn ratio(gain: &mut Gain) -> Ratio {
    if gain.value < 0.01 {
        return 0.0;
    }
    gain.clear();
    1.0 / gain.value
}

fn main() {}
