//! Linear interpolation between constants, at a position from 0 to their count less one.

use super::about::{About, Algebra, Growth, Notation, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::lower::modular;
use super::rounding::Unrounded;
use crate::arith::decimal::Decimal;
use crate::arith::int_interval::{IntInterval, shift, some};
use crate::arith::interval::Interval;
use crate::arith::layout::{Layout, Rounding};
use crate::kernel::{Kind, Lowering, Width};

#[derive(Clone, Copy, Debug)]
pub struct LookupTable {
    pub written: &'static [Decimal],
    /// The raw entries, as many as are written.
    pub stored: &'static [i128],
    pub layout: Layout,
    /// Encloses zero and the rounding error of each entry.
    pub error: Interval,
}

impl LookupTable {
    pub const fn same(&self, other: &Self) -> bool {
        let mut i = 0;
        while i < self.written.len() && i < other.written.len() && self.written[i].same(other.written[i]) {
            i += 1;
        }
        i == self.written.len() && i == other.written.len() && self.layout.same(other.layout)
    }

    /// The positions, with `p` fraction bits, that lie in the table.
    const fn positions(&self, p: u32) -> Option<IntInterval> {
        IntInterval { lo: 0, hi: self.stored.len() as i128 - 1 }.shift(p as i32, Rounding::Floor)
    }

    /// The interpolated raw entries at `position / 2^p`, times 2^p.
    const fn interpolate(&self, position: i128, p: u32) -> Option<i128> {
        let index = (position >> p) as usize;
        let (here, part) = (self.stored[index], position - ((index as i128) << p));
        let base = some!(shift(here, p as i32, Rounding::Floor));
        if part == 0 {
            return Some(base);
        }
        base.checked_add(some!(some!(self.stored[index + 1].checked_sub(here)).checked_mul(part)))
    }

    pub const fn about(&self) -> About {
        About { notation: Notation::Lookup, algebra: Algebra::Free, growth: Growth::Hull }
    }

    pub const fn precondition(&self, [a, _, _]: Operands) -> Option<Precondition> {
        Some(Precondition {
            operand: 0,
            allowed: some!(self.positions(a.layout.p)),
            nonzero: false,
            breach: "read outside its table",
            noun: "the index",
            help: "`.clamp()` the argument to the table's ends",
        })
    }

    /// The extremes of a broken line lie at its ends, or at an entry between them. A value errs by a
    /// weighted mean of the errors of two entries.
    pub const fn enclose(&self, layout: Layout, [a, _, _]: Operands) -> Option<Facts> {
        let p = a.layout.p;
        let IntInterval { lo, hi } = a.span.clamp(some!(self.positions(p)));
        let mut span =
            IntInterval::point(some!(self.interpolate(lo, p))).hull(IntInterval::point(some!(self.interpolate(hi, p))));
        let mut index = (lo >> p) as usize + 1;
        while index as i128 <= hi >> p {
            span = span.hull(IntInterval::point(some!(shift(self.stored[index], p as i32, Rounding::Floor))));
            index += 1;
        }
        let facts = some!(Unrounded { span, p: (p + self.layout.p) as i32, zeros: 0 }.round(layout));
        Some(Facts { noise: facts.noise.add(self.error), ..facts })
    }

    pub const fn image(&self, _: Layout, _: Interval, _: Interval) -> Interval {
        Interval::ALL
    }

    /// The slopes of the table as it was written, which is flat beyond its ends.
    pub const fn derivative(&self, _: Interval, _: Interval) -> Gains {
        let (mut slope, mut i, p) = (Interval::ZERO, 1, self.layout.p);
        while i < self.stored.len() {
            slope = slope.hull(
                Interval::of(IntInterval::point(self.stored[i]), p)
                    .sub(Interval::of(IntInterval::point(self.stored[i - 1]), p)),
            );
            i += 1;
        }
        [slope.add(self.error.sub(self.error)), Interval::ZERO, Interval::ZERO]
    }

    pub const fn gains(&self, _: Operands) -> Gains {
        self.derivative(Interval::ALL, Interval::ALL)
    }

    pub const fn error(&self, operands: Operands) -> Interval {
        carried(self.gains(operands), operands)
    }

    /// The kernel is handed two entries and the fraction between them, in place of operands.
    pub const fn lower(&self, result: &Facts, operands: Operands) -> Option<Lowering> {
        let bits = operands[0].layout.p;
        let lowering = modular(Kind::Interpolate { bits }, (bits + self.layout.p) as i32, result, operands);
        Some(Lowering { operands: [Width::I128; 3], ..lowering })
    }
}
