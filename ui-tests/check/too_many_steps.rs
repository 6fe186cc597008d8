use surefix::prelude::*;

type W = Word<U0, U15>;
type Unit = Fix<W, range!(0, 0.99)>;

proved! {
    pub fn nothing(x: Unit) -> Fix<W, range!(0, 0)> {
        let y = x * x;
        let y = y * y * y * y;
        let y = y * y * y * y;
        let y = y * y * y * y;
        let y = y * y * y * y;
        y - y
    }
}

fn main() {}
