//! Affine forms (Comba and Stolfi, 1993), each with an interval beside it. A form holds on the runs on which its term is present.

use super::model::EMPTY;
use crate::arith::interval::Interval;

/// The most variables of a box. Any others stay whole intervals.
pub const SIDES: usize = 10;

pub type Sides = [Interval; SIDES];

/// `centre + Σ slopes[i] u[i] ± rest`, where each `u[i]` is in [-1, 1].
#[derive(Clone, Copy)]
pub struct Form {
    pub slopes: [f64; SIDES],
    pub centre: f64,
    pub rest: f64,
    /// The sum of the slopes' sizes, and that with the centre's.
    pub mass: f64,
    size: f64,
    /// It is empty if the term is absent.
    pub range: Interval,
}

/// Covers the few roundings of a sum of positive floats, and that of a coefficient.
pub const UP: f64 = 1.0 + 1e-14;
pub const ROUNDING: f64 = 2e-15;

// A call, a loop or an index costs the const evaluator as much as ten operations do. So these are macros.

macro_rules! size {
    ($x:expr) => {{
        let x: f64 = $x;
        if x < 0.0 { -x } else { x }
    }};
}
pub(crate) use size;

/// Sets some slopes of a sum, which the pattern picks, and adds their sizes to its mass.
macro_rules! slopes {
    ($sum:ident, $mass:ident, $alpha:ident $a:ident, $beta:ident $b:ident, [$($skip:tt)*]) => {
        let ([$($skip,)* a0, a1, ..], [$($skip,)* b0, b1, ..], [$($skip,)* s0, s1, ..]) = (&$a.slopes, &$b.slopes, &mut $sum);
        *s0 = $alpha * *a0 + $beta * *b0;
        *s1 = $alpha * *a1 + $beta * *b1;
        $mass += size!(*s0) + size!(*s1);
    };
}

/// A float in an interval, and a bound on its distance from the ends.
pub const fn ball(Interval { lo, hi }: Interval) -> (f64, f64) {
    let centre = 0.5 * (lo + hi);
    let (up, down) = (hi - centre, centre - lo);
    if up + down < 1e200 { (centre, if up > down { up } else { down } * UP) } else { (0.0, f64::INFINITY) }
}

impl Form {
    pub const ABSENT: Self = Self { slopes: [0.0; SIDES], centre: 0.0, rest: 0.0, mass: 0.0, size: 0.0, range: EMPTY };

    pub const fn of(range: Interval) -> Self {
        let (centre, rest) = ball(range);
        Self { centre, rest, range, size: size!(centre), ..Self::ABSENT }
    }

    /// The variable of a side.
    pub const fn side(index: usize, range: Interval) -> Self {
        let (centre, mass) = ball(range);
        let mut form = Self { centre, mass, size: (size!(centre) + mass) * UP, range, ..Self::ABSENT };
        form.slopes[index] = mass;
        form
    }

    /// `α a + β b + more`, in `count` variables. It is known to be in `range`.
    pub const fn sum(
        count: usize,
        (alpha, a): (f64, &Self),
        (beta, b): (f64, &Self),
        more: Interval,
        mut range: Interval,
    ) -> Self {
        let (mut slopes, mut mass) = ([0.0; SIDES], 0.0);
        slopes!(slopes, mass, alpha a, beta b, []);
        if count > 2 {
            slopes!(slopes, mass, alpha a, beta b, [_ _]);
            if count > 4 {
                slopes!(slopes, mass, alpha a, beta b, [_ _ _ _]);
                if count > 6 {
                    slopes!(slopes, mass, alpha a, beta b, [_ _ _ _ _ _]);
                    slopes!(slopes, mass, alpha a, beta b, [_ _ _ _ _ _ _ _]);
                }
            }
        }
        let middle = 0.5 * (more.lo + more.hi);
        let centre = alpha * a.centre + beta * b.centre + middle;
        let rest = size!(alpha) * (a.rest + ROUNDING * a.size) + size!(beta) * (b.rest + ROUNDING * b.size);
        let rest = (rest + 0.5 * (more.hi - more.lo) + ROUNDING * size!(middle)) * UP + 1e-300;
        // This also turns away what is not a number.
        if rest + 1e-100 * mass < 1e100 && (rest < 0.5 * (range.hi - range.lo) || rest < 0.25 * mass) {
            mass *= UP;
            let size = (size!(centre) + mass) * UP;
            let reach = (mass + rest + size * ROUNDING) * UP;
            if centre - reach > range.lo {
                range.lo = centre - reach;
            }
            if centre + reach < range.hi {
                range.hi = centre + reach;
            }
            Self { slopes, centre, rest, mass, size, range }
        } else {
            Self::of(range)
        }
    }

    /// Whether the linear part alone can pass each end of a range.
    pub const fn can_leave(&self, range: Interval) -> [bool; 2] {
        [self.centre - self.mass - self.rest < range.lo, self.centre + self.mass + self.rest > range.hi]
    }

    pub const fn within(&self, range: Interval) -> Self {
        Self { range, ..*self }
    }

    pub const fn is_absent(&self) -> bool {
        self.range.lo > self.range.hi
    }
}
