//! Functions that between them use every operation, in formats small enough to try every input.

use surefix::Certificate;
use surefix::prelude::*;

type W = Word<U3, U3>;
type X = Fix<W, range!(-2, 2)>;
type Positive = Fix<W, range!(0.5, 3)>;

macro_rules! modes {
    ($($name:ident $mode:ident)*) => {$(
        proved! {
            fn $name(
                a: Fix<Word<U3, U3, $mode>, range!(-2, 2)>,
                b: Fix<Word<U3, U3, $mode>, range!(0.5, 3)>,
            ) -> (Fix<Word<U3, U3, $mode>>, Fix<Word<U3, U3, $mode>>, Fix<Word<U3, U3, $mode>>, Fix<Word<U3, U1, $mode>>) {
                (a * b, a / -b, a.shr::<U2>(), a.abs() - b)
            }
        }
    )*};
}

modes!(nearest Nearest nearest_even NearestEven floor Floor toward_zero TowardZero);

proved! {
    pub fn law(target: X, speed: X) -> Fix<W, range!(-7, 7)> {
        k!(1.5) * (target - speed) + k!(0.3) * target
    }

    /// Its product reaches the least value of the format.
    pub fn full(a: Fix<W, range!(-4, 3)>, b: Fix<W, range!(0, 2)>) -> Fix<W> {
        a * b
    }

    fn hump(x: Fix<W, range!(0, 2)>) -> Fix<W, range!(0, 1)> {
        x * (k!(2) - x)
    }

    fn exact_sum(a: X, b: X) -> Fix<W> {
        (a.wide() * k!(1/3, Word<U0, U7>) + b.pow::<U2>()).shl::<U1>() / k!(3)
    }

    fn pieces(a: X, b: Positive) -> (Fix<W>, Fix<W>, Fix<W>, Fix<W>) {
        let scaled = k!(0.7) * a;
        (scaled.min(b), scaled.max(b), select(a.below(b), scaled, b), scaled.saturate::<Fix<W, range!(-0.3, 0.7)>>())
    }

    fn state(x: Vector<W, U2, range!([-1, 1], [0, 2])>) -> Vector<W, U2> {
        k!([[0.9, 0.1], [-0.2, 0.5]]) * x
    }

    fn root(a: Positive) -> Fix<W> {
        a.sqrt()
    }

    fn table(a: X) -> Fix<W> {
        a.lookup(k!([0.3, -3, 2.7, 0.4]), k!(-2), k!(2))
    }

    fn turn(angle: Angle<i8>, a: X) -> (Fix<W>, Angle<i8>) {
        (angle.to_radians::<W>(), angle + Angle::<i8>::from_radians(a))
    }

    pub fn wave(a: X, b: X) -> (Fix<W>, Fix<W>, Fix<W>) {
        (a.sin() * b.cos(), a.exp(), a.atan2(b))
    }

    pub fn lost(flag: bool, a: X) -> X {
        select(flag, a, -a)
    }

    fn loose(a: Fix<W, range!(-2, 2, error = 0.1)>) -> Fix<W> {
        k!(1.5) * a
    }
}

/// Functions whose exact results are rational.
pub const RATIONAL: [Certificate; 10] = [
    law::PROOF,
    full::PROOF,
    hump::PROOF,
    exact_sum::PROOF,
    pieces::PROOF,
    state::PROOF,
    nearest::PROOF,
    nearest_even::PROOF,
    floor::PROOF,
    toward_zero::PROOF,
];

/// Functions whose every stored value bit vectors can express, but not their exact results.
pub const IRRATIONAL: [Certificate; 4] = [root::PROOF, table::PROOF, turn::PROOF, loose::PROOF];

/// Functions with a step that both provers take on trust.
pub const TRUSTED: [Certificate; 2] = [wave::PROOF, lost::PROOF];

pub fn all() -> impl Iterator<Item = Certificate> {
    RATIONAL.into_iter().chain(IRRATIONAL).chain(TRUSTED)
}
