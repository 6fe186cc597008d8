use surefix::prelude::*;

type W = Word<U3, U12>;
type Root = Fix<W, range!(1, 2)>;

proved! {
    pub fn root(a: Fix<W, range!(1, 4)>) -> Root {
        let x = a.min(k!(2));
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        let x: Root = (x + a / x).shr::<U1>().clamp(k!(1), k!(2)).narrow();
        x
    }
}

fn main() {}
