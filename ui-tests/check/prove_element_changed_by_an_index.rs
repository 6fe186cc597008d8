use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Ratio = fix!(i16, -100, 100);

#[prove]
pub fn ratio(values: &mut [Stick; 2], i: bool) -> Ratio {
    if values[0] < 0.01 {
        return 0.0;
    }
    let other = &mut values[i as usize];
    *other = 0.0;
    1.0 / values[0]
}

fn main() {}
