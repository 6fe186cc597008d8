//! The rounding modes as values.

/// How a result that falls between two values of a format is rounded.
///
/// In types, the modes are the last parameter of [`Word`](crate::Word).
///
/// ```
/// use surefix::{prelude::*, Layout, Rounding};
///
/// assert_eq!(Layout::of::<Word<U3, U12, Floor>>().rounding(), Rounding::Floor);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest value; a tie goes up.
    Nearest,
    /// To the nearest value; a tie goes to the even one.
    NearestEven,
    /// Down.
    Floor,
    /// Toward zero.
    TowardZero,
}

impl Rounding {
    /// Whether a value rounds up from its floor. `fraction` is what lies above the floor, in
    /// units of 2^-128.
    pub(crate) const fn rounds_up(self, floor: i128, fraction: u128) -> bool {
        const HALF: u128 = 1 << 127;
        match self {
            Self::Nearest => fraction >= HALF,
            Self::NearestEven => fraction > HALF || (fraction == HALF && floor & 1 == 1),
            Self::Floor => false,
            Self::TowardZero => floor < 0 && fraction != 0,
        }
    }
}
