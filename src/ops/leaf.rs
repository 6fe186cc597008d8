//! Values without operands: inputs, values of which only the type is known, and constants.

use super::about::{About, Algebra, Growth, Notation, Precondition};
use super::facts::{Facts, Gains, Operands};
use super::fault::Fault;
use super::limits::Limits;
use super::near::Near;
use crate::arith::decimal::{Decimal, Scaled};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::{Layout, Rounding};
use crate::kernel::Lowering;

pub enum Leaf<'a> {
    Input(u32, &'a Limits),
    Opaque(&'a Limits),
    Const(&'a Decimal),
    Pi { inverse: bool },
    Near(&'a Near),
}

/// π and its reciprocal to 38 digits.
const PI: [Decimal; 2] = [
    Decimal { digits: 31415926535897932384626433832795028842, exp: -37, over: 1 },
    Decimal { digits: 31830988618379067153776752674502872407, exp: -38, over: 1 },
];

/// A constant rounds to nearest in every mode, with ties away from zero, so that its sign does not
/// change its magnitude. The number that it stands for is within `slack` of `value`.
const fn constant(value: Decimal, layout: Layout, slack: Interval) -> Facts {
    let Some(scaled) = value.scaled(layout.p) else { return Facts::faulty(layout, Fault::ConstantTooLarge) };
    let tie_below_zero = scaled.floor < 0 && scaled.fraction == 1 << 127;
    match Scaled::round(scaled, if tie_below_zero { Rounding::Floor } else { Rounding::Nearest }) {
        Some(0) if value.digits != 0 => Facts::faulty(layout, Fault::ConstantVanishes),
        Some(raw) if layout.span().contains(raw) => {
            let noise = scaled.distance(raw).scale(-(layout.p as i32)).add(slack);
            Facts { noise, zeros: raw.trailing_zeros(), ..Facts::exact(layout, IntInterval::point(raw)) }
        }
        _ => Facts::faulty(layout, Fault::ConstantTooLarge),
    }
}

/// Any value of a declared type, which is as far from the exact one as its budget allows.
const fn declared(limits: &Limits, layout: Layout, unbudgeted: Interval) -> Facts {
    let noise = if let Some(budget) = limits.declared.budget() { Interval::around(budget.hi) } else { unbudgeted };
    Facts { noise, ..Facts::exact(layout, limits.span) }
}

impl Leaf<'_> {
    pub const fn about(self) -> About {
        let notation = match self {
            Self::Input(slot, _) => Notation::Name(slot),
            Self::Opaque(_) => Notation::Range,
            Self::Const(value) => Notation::Number(*value),
            Self::Near(near) => Notation::Number(near.value),
            Self::Pi { inverse } => Notation::Word(if inverse { "(1/π)" } else { "π" }),
        };
        About { notation, algebra: Algebra::Free, growth: Growth::Hull }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        None
    }

    /// A leaf's whole error counts as its own noise.
    pub const fn enclose(self, layout: Layout, _: Operands) -> Option<Facts> {
        Some(match self {
            Self::Input(_, limits) => declared(limits, layout, Interval::ZERO),
            Self::Opaque(limits) => declared(limits, layout, Interval::ALL),
            Self::Const(value) => constant(*value, layout, Interval::ZERO),
            Self::Near(near) => return near.facts(layout),
            Self::Pi { inverse } => constant(PI[inverse as usize], layout, Interval::around(1e-36)),
        })
    }

    pub const fn image(self, _: Layout, _: Interval, _: Interval) -> Interval {
        Interval::ALL
    }

    pub const fn derivative(self, _: Interval, _: Interval) -> Gains {
        [Interval::ZERO; 3]
    }

    pub const fn gains(self, _: Operands) -> Gains {
        [Interval::ZERO; 3]
    }

    pub const fn error(self, _: Operands) -> Interval {
        Interval::ZERO
    }

    /// Nothing computes a leaf.
    pub const fn lower(self, _: &Facts, _: Operands) -> Option<Lowering> {
        None
    }
}
