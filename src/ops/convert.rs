//! Changes of format and of scale: shifts, narrowing, clamping, and the wrapping of angles.

use super::about::{About, Algebra, Growth, Notation, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::limits::Limits;
use super::lower::{holding, modular};
use super::rounding::Unrounded;
use crate::arith::int_interval::{IntInterval, max, min, some};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;
use crate::kernel::{Kind, Lowering, Width};

#[derive(Clone, Copy)]
pub enum Conversion<'a> {
    Scale(i32),
    /// To a declared type, whose range the step checks.
    Narrow,
    Saturate(&'a Limits),
    /// It clamps as `Saturate` does, but the exact value is not clamped: the move is an error.
    Store(&'a Limits),
    Wrap,
    Unwrap,
}

/// The values modulo the format's size.
pub const fn wrapped(span: IntInterval, layout: Layout) -> IntInterval {
    let spare = 128u32.saturating_sub(layout.bits());
    let ends = IntInterval { lo: (span.lo << spare) >> spare, hi: (span.hi << spare) >> spare };
    let unbroken = !ends.is_empty() && span.hi.abs_diff(span.lo) == ends.hi.abs_diff(ends.lo);
    if unbroken { ends } else { layout.span() }
}

impl Conversion<'_> {
    pub const fn about(self) -> About {
        let (notation, algebra, growth) = match self {
            Self::Scale(0) => (Notation::Unseen, Algebra::Multiple(1.0), Growth::Shift(0)),
            Self::Narrow | Self::Store(_) | Self::Unwrap => (Notation::Unseen, Algebra::Multiple(1.0), Growth::Hull),
            // A longer shift is refused, but is still printed.
            Self::Scale(by @ -1000..=1000) => (Notation::Shift(by), Algebra::Multiple(pow2(by)), Growth::Shift(by)),
            Self::Scale(by) => (Notation::Shift(by), Algebra::Free, Growth::Shift(by)),
            Self::Saturate(_) => (Notation::Method("saturate"), Algebra::Continuous { cost: 1 }, Growth::Hull),
            Self::Wrap => (Notation::Method("wrap"), Algebra::Free, Growth::Hull),
        };
        About { notation, algebra, growth }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        None
    }

    pub const fn enclose(self, layout: Layout, [a, _, _]: Operands) -> Option<Facts> {
        let mut exact = Unrounded::of(a);
        if let Self::Scale(by) = self {
            exact.p = some!(exact.p.checked_sub(by));
        }
        let mut facts = some!(exact.round(layout));
        match self {
            Self::Scale(_) | Self::Narrow | Self::Unwrap => {}
            Self::Saturate(limits) => {
                // Past an end, the exact result stops at the declared end and ours at the snapped one.
                if facts.span.lo <= limits.span.lo || facts.span.hi >= limits.span.hi {
                    facts.noise = facts.noise.hull(limits.gaps);
                }
                (facts.span, facts.zeros) = (facts.span.clamp(limits.span), 0);
            }
            Self::Store(limits) if facts.span.within(limits.span) => {}
            Self::Store(limits) => {
                // A value past an end moves to that end, so by no more than the farthest value does.
                let (p, finer) = (layout.p as i32, if exact.p > layout.p as i32 { exact.p } else { layout.p as i32 });
                let (from, to) = (some!(exact.at(finer)).span, some!(limits.span.shift(finer - p, layout.rounding)));
                let moves = IntInterval {
                    lo: min(to.hi.saturating_sub(from.hi), 0),
                    hi: max(to.lo.saturating_sub(from.lo), 0),
                };
                facts.noise = facts.noise.hull(Interval::of(moves, finer as u32));
                (facts.span, facts.zeros) = (facts.span.clamp(limits.span), 0);
            }
            Self::Wrap => facts.span = wrapped(facts.span, layout),
        }
        Some(facts)
    }

    pub const fn image(self, layout: Layout, a: Interval, _: Interval) -> Interval {
        match self {
            Self::Scale(by) => a.scale(by),
            Self::Narrow | Self::Store(_) | Self::Unwrap => a,
            Self::Saturate(Limits { span, .. }) => a
                .max(Interval::of(IntInterval::point(span.lo), layout.p))
                .min(Interval::of(IntInterval::point(span.hi), layout.p)),
            Self::Wrap => Interval::ALL,
        }
    }

    pub const fn derivative(self, a: Interval, _: Interval) -> Gains {
        let slope = match self {
            Self::Scale(by) => Interval::point(pow2(by)),
            // The exact value of an angle is the one of its readings that is nearest to ours.
            Self::Narrow | Self::Store(_) | Self::Wrap => Interval::ONE,
            Self::Saturate(_) => Interval { lo: 0.0, hi: 1.0 },
            Self::Unwrap if a.lo >= -1.0 && a.hi < 1.0 => Interval::ONE,
            // At the seam it jumps by a turn.
            Self::Unwrap => Interval::ALL,
        };
        [slope, Interval::ZERO, Interval::ZERO]
    }

    pub const fn gains(self, [a, _, _]: Operands) -> Gains {
        self.derivative(a.spread(), Interval::ZERO)
    }

    pub const fn error(self, operands: Operands) -> Interval {
        carried(self.gains(operands), operands)
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        let (a, layout, p) = (operands[0], result.layout, operands[0].layout.p as i32);
        Some(match self {
            Self::Scale(by) => modular(Kind::Copy, p - by, result, operands),
            Self::Narrow | Self::Unwrap => modular(Kind::Copy, p, result, operands),
            Self::Saturate(limits) | Self::Store(limits) => {
                // The width holds the value before it is clamped, and the limits, which are handed
                // to the kernel in place of operands.
                let span = some!(a.span.shift(layout.p as i32 - p, layout.rounding));
                let kind = Kind::Saturate { below: span.lo < limits.span.lo, above: span.hi > limits.span.hi };
                let lowering = holding(modular(kind, p, &Facts::exact(layout, span), operands), limits.span);
                Lowering { operands: [lowering.operands[0], Width::I128, Width::I128], ..lowering }
            }
            Self::Wrap => {
                modular(Kind::Wrap { bits: layout.bits() }, p, &Facts::exact(layout, layout.span()), operands)
            }
        })
    }
}
