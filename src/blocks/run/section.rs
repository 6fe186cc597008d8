//! A recursive filter's sums by columns of digits, for a core with no long product.

use super::method::SumStrategy;
use crate::arith::int_interval::IntInterval;
use crate::blocks::design::linear::design::LinearDesign;
use crate::kernel::Width;
use crate::kernel::columns::{COLUMNS, Goal, Product};
use crate::kernel::halves::{Halves, PRODUCTS};

/// The most sections that are written out.
pub const SECTIONS: usize = 8;

/// How to compute one section's sum. The first section takes its inputs unlifted, since a short signal needs
/// fewer products.
#[derive(Clone, Copy)]
pub struct Section {
    halves: Halves,
    /// A low-pass or high-pass numerator is `g [1, m, 1]` with `m = ±2`, but for its rounding. This is `m`, or zero.
    /// Then `b0 (x0 + x2) + b1 x1 = b0 (x0 + m x1 + x2) + (b1 - m b0) x1`, and the last product is all but free.
    middle: i32,
}

impl Section {
    /// Every section's, if all gain by it.
    pub const fn all(design: &LinearDesign, strategy: &SumStrategy) -> Option<[Self; SECTIONS]> {
        let (lowering, len) = (&strategy.lowering, design.taps[0] + design.taps[1] - strategy.shared);
        let is_long = lowering.core.by_halves() && !matches!(lowering.width, Width::I32);
        if !is_long || design.rings() == 1 || design.bits[0] > 31 || design.graph.inner > SECTIONS || len > PRODUCTS {
            return None;
        }
        let Some(goal) = Goal::of(lowering, design.result_bits[0]) else { return None };
        let (mut sections, mut i) = ([Self { halves: Halves::NONE, middle: 0 }; SECTIONS], 0);
        while i < design.graph.inner {
            let Some(section) = Self::of(design, strategy, goal, i) else { return None };
            (sections[i], i) = (section, i + 1);
        }
        Some(sections)
    }

    const fn of(design: &LinearDesign, strategy: &SumStrategy, goal: Goal, section: usize) -> Option<Self> {
        let ([b, a], lift) = (design.taps, if section == 0 { design.lift } else { 0 });
        let fed = design.stored_span(section);
        let fed = IntInterval { lo: fed.lo >> lift, hi: fed.hi >> lift };
        let (mut products, mut k) = ([Product::ZERO; PRODUCTS], 0);
        while k < b + a - strategy.shared {
            let tap = strategy.tap(b, k);
            let raw = design.raws[section * (b + a) + tap];
            products[k] = match tap < b {
                // Signals that fit a word share a product only if their sum does.
                true => Product { coefficient: raw << lift, span: strategy.span(k, fed) },
                false => Product { coefficient: raw, span: design.stored_span(section + 1) },
            };
            k += 1;
        }
        let (outer, inner) = (products[0].coefficient, products[1].coefficient);
        let mut middle = if (outer < 0) == (inner < 0) { 2 } else { -2 };
        // Four signals of 29 bits fit a word.
        if b == 3 && strategy.shared == 1 && fed.bits() <= 28 && (inner - middle * outer).abs() <= 1 << lift {
            let (pair, [lo, hi]) = (products[0].span, if middle > 0 { [fed.lo, fed.hi] } else { [fed.hi, fed.lo] });
            products[0].span = IntInterval { lo: pair.lo + middle * lo, hi: pair.hi + middle * hi };
            products[1].coefficient = inner - middle * outer;
        } else {
            middle = 0;
        }
        match Halves::of(&products, goal) {
            Some(halves) => Some(Self { halves, middle: middle as i32 }),
            None => None,
        }
    }

    /// Adds product `k` to the columns' sums. `last` is the section's last input.
    #[inline(always)]
    pub fn add(&self, sums: &mut [i32; COLUMNS], k: usize, signal: i128, last: i128) {
        let middle = if k == 0 { self.middle.wrapping_mul(last as i32) } else { 0 };
        self.halves.add(sums, k, (signal as i32).wrapping_add(middle));
    }

    /// The rounded sum.
    #[inline(always)]
    pub fn finish(&self, sums: &[i32; COLUMNS]) -> i32 {
        self.halves.finish(sums)
    }
}
