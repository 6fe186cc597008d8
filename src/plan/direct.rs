//! Finds the values that can be rounded straight to the format that they end in, so that the store rounds nothing.
//!
//! In `self.y = (self.y + k * x).min(5.0)` that is the product. The sum and the limit then need no more bits than the field.

use crate::arith::interval::pow2;
use crate::graph::step::Step;

/// What a store asks of the value that it is given.
#[derive(Clone, Copy)]
pub struct Grid {
    pub p: i32,
    /// The value can reach the lower end, or the upper, and that lies between two values of the grid.
    /// Rounding could take it past, unless a limit on the way leans inward.
    pub ends: [bool; 2],
    /// There is such a limit.
    pub limited: bool,
}

/// What all the readers of a value ask.
#[derive(Clone, Copy)]
pub enum Wish {
    Unasked,
    For(Grid),
    None,
}

impl Wish {
    /// That of a store in the first pass.
    pub const fn of(store: &Step) -> Self {
        let (layout, span) = (store.facts.layout, store.facts.span);
        match store.op.limits() {
            Some(limits) if !matches!(limits.declared.budget(), Some(budget) if budget.lo < pow2(-(layout.p as i32))) =>
            {
                let ends = [
                    span.lo == limits.span.lo && limits.gaps.hi > 0.0,
                    span.hi == limits.span.hi && limits.gaps.lo < 0.0,
                ];
                Self::For(Grid { p: layout.p as i32, ends, limited: false })
            }
            Some(_) | None => Self::None,
        }
    }

    /// A much coarser store can take what was rounded for a finer one.
    pub const fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unasked, _) => other,
            (Self::For(a), Self::For(b)) if a.p == b.p => {
                let ends = [a.ends[0] || b.ends[0], a.ends[1] || b.ends[1]];
                Self::For(Grid { p: a.p, ends, limited: a.limited && b.limited })
            }
            (Self::For(a), Self::For(b)) if a.p >= b.p + 4 => self,
            (Self::For(a), Self::For(b)) if b.p >= a.p + 4 => other,
            (_, _) => Self::None,
        }
    }

    /// The grid, if the value may be rounded to it.
    pub const fn granted(self) -> Option<Grid> {
        if let Self::For(grid @ Grid { ends: [false, false], .. }) = self { Some(grid) } else { None }
    }

    /// What a limit at the lower or the `upper` end asks of the value that it limits.
    pub const fn limited(self, upper: bool) -> Self {
        let Self::For(mut grid) = self else { return self };
        (grid.limited, grid.ends[upper as usize]) = (grid.limited || grid.ends[upper as usize], false);
        Self::For(grid)
    }
}
