//! A short sum by [columns](super::columns), whose signals may fill a word.
//!
//! Such a signal leaves no room for a digit, so it is taken as two: `c x = c (x mod 2^n) + 2^n c floor(x / 2^n)`,
//! where `n` is about 16.

use super::columns::{COLUMNS, Columns, Goal, Product};
use crate::arith::int_interval::IntInterval;

/// The most products.
pub const PRODUCTS: usize = 8;
/// About how many instructions a 64-bit product adds to a sum on Cortex-M0.
const LONG_PRODUCT: usize = 22;

/// How to compute the sum.
#[derive(Clone, Copy, Debug)]
pub struct Halves {
    /// Product `i` is number `i` here, and its upper half is `PRODUCTS` further on.
    columns: Columns<{ 2 * PRODUCTS }>,
    /// The bits of each signal's lower half, or zero if it is taken whole.
    split: [u32; PRODUCTS],
}

impl Halves {
    pub const NONE: Self = Self { columns: Columns::NONE, split: [0; PRODUCTS] };

    /// The cheapest columns, if they beat a long product for each term.
    #[allow(clippy::arithmetic_side_effects, reason = "coefficients are below 2^80, and the counts are small")]
    pub const fn of(products: &[Product; PRODUCTS], goal: Goal) -> Option<Self> {
        let (mut best, mut least, mut bits) = (None, usize::MAX, 16);
        while bits >= 14 {
            let (mut halves, mut split) = ([Product::ZERO; 2 * PRODUCTS], [0; PRODUCTS]);
            let (mut plain, mut masks, mut i) = (0, 0, 0);
            while i < PRODUCTS {
                let Product { coefficient, span } = products[i];
                halves[i] = products[i];
                if coefficient != 0 && span.hi - span.lo > 1 << 19 {
                    let upper = IntInterval { lo: span.lo >> bits, hi: span.hi >> bits };
                    halves[PRODUCTS + i] = Product { coefficient: coefficient << bits, span: upper };
                    (halves[i].span, split[i]) = (IntInterval { lo: 0, hi: (1 << bits) - 1 }, bits);
                    // Only a mask of 16 bits is one instruction.
                    masks += (bits != 16) as usize;
                }
                (plain, i) = (plain + if coefficient == 0 { 0 } else { LONG_PRODUCT }, i + 1);
            }
            // The longest first digits need not be best: shorter ones may end where other coefficients begin.
            let mut first = 17;
            while first >= 13 {
                if let Some(columns) = Columns::of(&halves, goal, [first, 24])
                    && columns.cost <= plain
                    && columns.cost + masks < least
                {
                    (best, least) = (Some(Self { columns, split }), columns.cost + masks);
                }
                first -= 1;
            }
            bits -= 1;
        }
        best
    }

    /// Adds product `i` to the columns' sums, which start at zero.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&self, sums: &mut [i32; COLUMNS], i: usize, signal: i32) {
        if let Some(bits @ 1..) = self.split.get(i).copied() {
            self.columns.add(sums, i, signal & !(-1i32).wrapping_shl(bits));
            self.columns.add(sums, i.wrapping_add(PRODUCTS), signal.wrapping_shr(bits));
        } else {
            self.columns.add(sums, i, signal);
        }
    }

    /// The rounded sum.
    #[inline(always)]
    pub fn finish(&self, sums: &[i32; COLUMNS]) -> i32 {
        self.columns.finish(sums)
    }
}
