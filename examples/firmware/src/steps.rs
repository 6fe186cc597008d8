//! The proved steps.

use surefix::prelude::*;

type W = Word<U12, U19>;
pub type State = Vector<W, U4, range!([-1, 1], [-0.5, 0.5], [-3, 3], [-2, 2])>;
pub type Position = Fix<W, range!(-1, 1)>;

/// A reading of a 16-bit converter.
pub type Sample = Fix<Word<U1, U14>, range!(-1, 1)>;

proved! {
    /// One forward-Euler step of the paper's controller.
    pub fn control(z: State, sensor: Position) -> (State, Fix<W, range!(-7, 7)>) {
        let a = k!([
            [-1.03, -0.5, 0, 0],
            [1, 0, 0, 0],
            [0.0511, 0.0216, -513.9303, 510.7020],
            [0.0314, 0.0122, -315.2434, 316.2515],
        ]);
        let b = k!([5, 0, -1023.4, -632.5]);
        let c = k!([0.0002, 0.001, -1.6189, -1.0018]);
        ((z + k!(0.0001) * (a * z + b * sensor)).saturate::<State>(), c.dot(z))
    }

    /// The Park transform: two currents as the rotor sees them.
    pub fn park(alpha: Sample, beta: Sample, rotor: Angle<i16>) -> (Fix<Word<U2, U13>>, Fix<Word<U2, U13>>) {
        let (sin, cos) = (rotor.sin::<Word<U1, U14>>(), rotor.cos::<Word<U1, U14>>());
        (alpha.wide() * cos + beta.wide() * sin, beta.wide() * cos - alpha.wide() * sin)
    }
}
