//! A declared range and budget, and their place on a format's grid.

use super::fault::Fault;
use crate::arith::decimal::Decimal;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;

/// What `range!` says. Without ends, it is the format's whole range.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub ends: Option<[Decimal; 2]>,
    pub budget: Option<Decimal>,
}

impl Declared {
    pub const WHOLE: Self = Self { ends: None, budget: None };

    pub const fn same(&self, other: &Self) -> bool {
        let ends = match (self.ends, other.ends) {
            (Some(a), Some(b)) => a[0].same(b[0]) && a[1].same(b[1]),
            (a, b) => a.is_none() && b.is_none(),
        };
        ends && match (self.budget, other.budget) {
            (Some(a), Some(b)) => a.same(b),
            (a, b) => a.is_none() && b.is_none(),
        }
    }

    /// Snaps the range inward: the type holds exactly the grid's values between the ends.
    pub const fn on(self, layout: Layout) -> Limits {
        let mut limits = Limits { declared: self, span: layout.span(), gaps: Interval::ZERO, fault: Fault::None };
        if layout.bits() > 128 {
            limits.fault = Fault::FormatTooWide;
        } else if let Some(Decimal { digits: ..0, .. }) = self.budget {
            limits.fault = Fault::NegativeBudget;
        } else if let Some([lo, hi]) = self.ends {
            limits.fault = Fault::RangeOutsideFormat;
            if let (Some(lo), Some(hi)) = (lo.scaled(layout.p), hi.scaled(layout.p))
                && let Some(first) = lo.ceil()
            {
                let span = IntInterval { lo: first, hi: hi.floor };
                if span.is_empty() {
                    limits.fault = Fault::EmptyRange;
                } else if span.within(layout.span()) {
                    let gaps = lo.distance(span.lo).hull(hi.distance(span.hi)).hull(Interval::ZERO);
                    (limits.span, limits.gaps, limits.fault) = (span, gaps.scale(-(layout.p as i32)), Fault::None);
                }
            }
        }
        limits
    }

    /// An enclosure of the budget, which is a point if the budget is a short binary fraction.
    pub const fn budget(&self) -> Option<Interval> {
        let Some(budget) = self.budget else { return None };
        Some(match budget.scaled(100) {
            Some(scaled) if scaled.fraction == 0 => Interval::of(IntInterval::point(scaled.floor), 100),
            _ => budget.real(),
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub declared: Declared,
    pub span: IntInterval,
    /// Encloses zero and how far each end moved when it snapped.
    pub gaps: Interval,
    pub fault: Fault,
}

/// One range for all the elements of an array, or one for each.
#[derive(Clone, Copy, Debug)]
pub struct Ranges {
    pub first: Declared,
    pub rest: Option<&'static Ranges>,
}

impl Ranges {
    pub const fn len(&self) -> usize {
        let (mut len, mut rest) = (1, self.rest);
        while let Some(next) = rest {
            (len, rest) = (len + 1, next.rest);
        }
        len
    }

    /// The first range on a grid, with a fault unless the list suits `len` elements.
    pub const fn on(&self, layout: Layout, len: usize) -> Limits {
        let mut limits = self.first.on(layout);
        if self.rest.is_some() && self.len() != len {
            limits.fault = Fault::Sizes([len as u32, 1], [self.len() as u32, 1]);
        }
        limits
    }
}
