use surefix::prelude::*;

type W = Word<U3, U12>;
type Speed = Fix<W, range!(-2.0, 2.0)>;
type Drive = Fix<W, range!(-7.0, 7.0)>;

proved! {
    /// Proportional law with feed-forward.
    pub fn law(target: Speed, speed: Speed) -> Drive {
        let miss = target - speed;
        k!(2.5) * miss + k!(0.25) * target
    }
}

fn main() {}
