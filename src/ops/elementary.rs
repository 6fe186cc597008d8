//! The elementary functions. Each kernel comes within 1/4 of a unit, and then rounds to nearest.
//! The enclosures run the same kernels at their highest precision, and add their errors.

use super::about::{About, Algebra, Growth, Notation, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::fault::Fault;
use super::lower::call;
use super::rounding::aligned;
use crate::arith::int_interval::{IntInterval, max, min, some};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;
use crate::kernel::elementary::trig::Wave;
use crate::kernel::elementary::{Routine, arctan, exp, log, pieces, trig};
use crate::kernel::{Kind, Lowering, Width, execute};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    Sin,
    Cos,
    /// Of an angle, which is a number of half turns.
    SinPi,
    CosPi,
    Exp,
    Ln,
    /// The operands are y, then x.
    Atan2,
}

const UNIT: Interval = Interval::around(1.0);

/// The sine over an interval of turns: its values at the ends, and any crest between them.
pub const fn sine(turns: Interval) -> Interval {
    if turns.magnitude() > 1e15 {
        return UNIT;
    }
    let phases = turns.grid(64);
    let (lo, hi) = (phases.lo - 1, phases.hi + 1);
    let (a, b) = (trig::sine62(lo as u64) as i128, trig::sine62(hi as u64) as i128);
    // 16 units are the error of `sine62`.
    let mut values = Interval::of(IntInterval { lo: min(a, b) - 16, hi: max(a, b) + 16 }, 62).meet(UNIT);
    if (lo - (1 << 62)) >> 64 != (hi - (1 << 62)) >> 64 {
        values.hi = 1.0;
    }
    if (lo + (1 << 62)) >> 64 != (hi + (1 << 62)) >> 64 {
        values.lo = -1.0;
    }
    values
}

/// Encloses exp(raw / 2^54), for an argument within ±61.
const fn exp_at(raw: i128) -> Interval {
    let (m, n) = exp::parts(raw as i64, 54);
    // m < 2^62.5, so a relative 2^-55 is under 256 units.
    Interval::of(IntInterval { lo: m as i128 - 256, hi: m as i128 + 256 }, 62).scale(n)
}

const fn exponential(x: Interval) -> Interval {
    let ends = x.max(Interval::point(-60.0)).min(Interval::point(60.0)).grid(54);
    Interval {
        lo: if x.lo < -60.0 { 0.0 } else { exp_at(ends.lo - 1).lo },
        hi: if x.hi > 60.0 { f64::INFINITY } else { exp_at(ends.hi + 1).hi },
    }
}

/// Encloses the logarithm of a float, which is a whole number times a power of two.
const fn logarithm_at(x: f64) -> Interval {
    if x < f64::MIN_POSITIVE || x > f64::MAX {
        return if x > 1.0 { Interval { lo: 709.0, hi: x } } else { Interval { lo: f64::NEG_INFINITY, hi: -708.0 } };
    }
    let (mantissa, exponent) = (x.to_bits() & ((1 << 52) - 1) | 1 << 52, (x.to_bits() >> 52) as i32 - 1023);
    let (value, slack) = (log::ln62(mantissa as u128, 52 - exponent), 8 + exponent.abs() as i128);
    Interval::of(IntInterval { lo: value - slack, hi: value + slack }, 62)
}

/// atan2 over a box of raw values on one grid. A box that does not straddle the negative x axis
/// is seen from the origin between two of its corners, or has the origin, whose angle is 0.
pub const fn atan2(y: IntInterval, x: IntInterval) -> Interval {
    if y.lo < 0 && y.hi >= 0 && x.lo < 0 {
        return Interval::around(0.5 * Interval::TAU.hi);
    }
    let mut angles =
        if y.contains(0) && x.contains(0) { IntInterval::ZERO } else { IntInterval { lo: i128::MAX, hi: i128::MIN } };
    let mut corner = 0;
    while corner < 4 {
        let (up, across) = (if corner < 2 { y.lo } else { y.hi }, if corner % 2 == 0 { x.lo } else { x.hi });
        angles = angles.hull(IntInterval::point(arctan::atan2(Width::I128, up, across, 48)));
        corner += 1;
    }
    Interval::of(angles, 48).add(Interval::around(0.75 * pow2(-48)))
}

impl Elementary {
    pub const fn arity(self) -> usize {
        if matches!(self, Self::Atan2) { 2 } else { 1 }
    }

    /// Whether it is a sine or a cosine, which gives the largest value for 1 where 1 does not fit.
    pub const fn is_wave(self) -> bool {
        matches!(self, Self::Sin | Self::Cos | Self::SinPi | Self::CosPi)
    }

    pub const fn about(self) -> About {
        let smooth = Algebra::Continuous { cost: 4 };
        let (name, algebra) = match self {
            Self::Sin | Self::SinPi => ("sin", smooth),
            Self::Cos | Self::CosPi => ("cos", smooth),
            Self::Exp => ("exp", smooth),
            Self::Ln => ("ln", smooth),
            Self::Atan2 => ("atan2", Algebra::Free),
        };
        About { notation: Notation::Method(name), algebra, growth: Growth::Hull }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        match self {
            Self::Sin | Self::Cos | Self::SinPi | Self::CosPi | Self::Exp | Self::Atan2 => None,
            Self::Ln => Some(Precondition {
                operand: 0,
                allowed: IntInterval { lo: 1, hi: i128::MAX },
                nonzero: false,
                breach: "take the logarithm of a number that is not positive",
                noun: "the argument",
                help: "give it a floor first, as in `x.max(k!(0.01)).ln()`",
            }),
        }
    }

    /// The greatest raw result that the kernel computes to its accuracy.
    pub const fn ceiling(self) -> i128 {
        if matches!(self, Self::Exp) { 1 << 48 } else { i128::MAX }
    }

    pub const fn enclose(self, layout: Layout, operands: Operands) -> Option<Facts> {
        let ([a, b, _], mut facts) = (operands, Facts::exact(layout, IntInterval::ZERO));
        let Some(lowering) = self.lower(&facts, operands) else {
            return Some(Facts::faulty(layout, Fault::TooPrecise));
        };
        let ulp = pow2(-(layout.p as i32));
        let values = if let Self::Atan2 = self {
            let (y, x) = some!(aligned(a, b));
            atan2(y.span, x.span)
        } else if let Self::Ln = self {
            // The runs that count have at least one unit.
            self.image(
                layout,
                Interval::of(a.span.clamp(IntInterval { lo: 1, hi: i128::MAX }), a.layout.p),
                Interval::ZERO,
            )
        } else {
            self.image(layout, a.values(), Interval::ZERO)
        };
        facts.noise = Interval::around(0.75 * ulp);
        facts.span = values.add(facts.noise).grid(layout.p);
        if self.is_wave() && layout.q == 0 && facts.span.hi > layout.span().hi {
            (facts.span, facts.noise.lo) = (facts.span.clamp(layout.span()), -ulp);
        }
        let single = a.span.lo == a.span.hi && (self.arity() == 1 || b.span.lo == b.span.hi);
        // The kernel of exp is right a little past its limits, which is all that this needs.
        if single && (a.span.lo > 0 || !matches!(self, Self::Ln)) && facts.span.lo <= min(layout.span().hi, 1 << 52) {
            facts.span = IntInterval::point(execute(&lowering, a.span.lo, b.span.lo, 0));
        }
        Some(facts)
    }

    pub const fn image(self, _: Layout, x: Interval, _: Interval) -> Interval {
        const QUARTER: Interval = Interval::point(0.25);
        match self {
            Self::Sin => sine(x.div(Interval::TAU)),
            Self::Cos => sine(x.div(Interval::TAU).add(QUARTER)),
            Self::SinPi => sine(x.scale(-1)),
            Self::CosPi => sine(x.scale(-1).add(QUARTER)),
            Self::Exp => exponential(x),
            Self::Ln => Interval { lo: logarithm_at(x.lo).lo, hi: logarithm_at(x.hi).hi },
            Self::Atan2 => Interval::around(0.5 * Interval::TAU.hi),
        }
    }

    pub const fn derivative(self, a: Interval, b: Interval) -> Gains {
        const ANY: Layout = Facts::NIL.layout;
        let slope = match self {
            Self::Sin => Self::Cos.image(ANY, a, b),
            Self::Cos => Self::Sin.image(ANY, a, b).neg(),
            Self::SinPi => Self::CosPi.image(ANY, a, b).mul(Interval::TAU).scale(-1),
            Self::CosPi => Self::SinPi.image(ANY, a, b).neg().mul(Interval::TAU).scale(-1),
            Self::Exp => exponential(a),
            Self::Ln if a.lo > 0.0 => a.recip(),
            // The exact value may have no logarithm.
            Self::Ln => Interval::ALL,
            Self::Atan2 if a.lo > 0.0 || a.hi < 0.0 || b.lo > 0.0 => {
                let reciprocal = a.square().add(b.square()).recip();
                return [b.mul(reciprocal), a.mul(reciprocal).neg(), Interval::ZERO];
            }
            // It jumps across the negative x axis.
            Self::Atan2 => return [Interval::ALL, Interval::ALL, Interval::ZERO],
        };
        [slope, Interval::ZERO, Interval::ZERO]
    }

    pub const fn gains(self, [a, b, _]: Operands) -> Gains {
        self.derivative(a.spread(), b.spread())
    }

    pub const fn error(self, operands: Operands) -> Interval {
        carried(self.gains(operands), operands)
    }

    /// The method depends on the formats alone. `None` if none is precise enough.
    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        let (Layout { q, p, .. }, a) = (result.layout, operands[0].layout);
        if p > 48 || (a.p > 120 && matches!(self, Self::Exp)) {
            return None;
        }
        let routine = match self {
            Self::Sin => Routine::Sin(some!(Wave::of_radians(a.q, a.p, p, q == 0))),
            Self::Cos => Routine::Cos(some!(Wave::of_radians(a.q, a.p, p, q == 0))),
            Self::SinPi => Routine::Sin(Wave::of_turns(a.p + 1, p, q == 0)),
            Self::CosPi => Routine::Cos(Wave::of_turns(a.p + 1, p, q == 0)),
            Self::Exp => Routine::Exp { from: a.p, to: p, short: q + p <= 22 && a.p <= 25 },
            Self::Ln => Routine::Ln { from: a.p, to: p, short: a.q + a.p <= 32 && p <= 24 },
            Self::Atan2 => {
                let (y, x) = (a, operands[1].layout);
                let align = [x.p.saturating_sub(y.p), y.p.saturating_sub(x.p), 0];
                let bits = if y.q > x.q { y.q } else { x.q } + y.p + align[0];
                let width = Width::holding(if p > 16 && bits < 32 { 32 } else { bits });
                return Some(Lowering { align, width, ..call(Kind::Elementary(Routine::Atan2 { p }), operands) });
            }
        };
        Some(call(Kind::Elementary(routine), operands))
    }
}

/// A quicker routine that is within 3/4 of a unit too, where these ranges allow one. `proved!` keeps its bits,
/// so this is for `#[prove]` alone.
pub const fn quicken(lowering: Lowering, result: IntInterval, [a, b]: [IntInterval; 2]) -> Lowering {
    let Kind::Elementary(routine) = lowering.kind else { return lowering };
    // The bits of the largest size, which for the least number are one more than `bits` gives.
    const fn size(span: IntInterval) -> u32 {
        128 - (span.lo.unsigned_abs() | span.hi.unsigned_abs()).leading_zeros()
    }
    // The real exponential is less than one unit above the rounded one.
    let most = IntInterval::point(result.hi.saturating_add(1)).bits();
    let bits = max(max((size(a) + lowering.align[0]) as i128, (size(b) + lowering.align[1]) as i128), 1) as u32;
    let routine = match routine {
        Routine::Sin(wave) => Routine::Sin(wave.quick(a.bits())),
        Routine::Cos(wave) => Routine::Cos(wave.quick(a.bits())),
        Routine::Exp { from: from @ ..=32, to, .. }
            if most <= pieces::LONG && a.bits() < 32 && a.bits() <= from + 20 =>
        {
            Routine::QuickExp { from, to, long: most > pieces::SHORT }
        }
        Routine::Exp { from, to, .. } if most <= pieces::FINE && a.bits() < 64 => Routine::FineExp { from, to },
        Routine::Ln { from: from @ ..=120, to: to @ ..=pieces::FINE, .. } if a.hi > 0 && a.bits() <= 64 => {
            Routine::QuickLn { from, to, bits: [IntInterval::point(max(a.lo, 1)).bits(), a.bits()] }
        }
        Routine::Atan2 { p: p @ ..=pieces::FINE } if bits < 64 => Routine::QuickAtan2 { p, bits },
        Routine::Exp { .. } | Routine::Ln { .. } | Routine::Atan2 { .. } => routine,
        Routine::QuickExp { .. } | Routine::QuickLn { .. } | Routine::QuickAtan2 { .. } | Routine::FineExp { .. } => {
            routine
        }
    };
    Lowering { kind: Kind::Elementary(routine), ..lowering }
}
