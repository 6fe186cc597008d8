//! An FIR filter's sum by columns of digits, for a core with no long product.

use crate::arith::int_interval::IntInterval;
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::run::method::SumStrategy;
use crate::format::table::{Raw, item};
use crate::kernel::Width;
use crate::kernel::columns::{COLUMNS, Columns, Goal, Product};
use crate::kernel::unroll::unroll;

/// The most products that are written out.
pub const WRITTEN: usize = 64;
/// How many signals a load of Thumb-1 reaches from one address.
const REACH: usize = 32;

/// How to compute the sum.
pub struct Digits {
    columns: Columns<WRITTEN>,
    /// What is added to each input as it is stored, since Thumb-1 loads a short number in one instruction only if
    /// it has no sign. A span that fits a signed integer fits the unsigned one from zero on.
    pub bias: i128,
    /// Whether the sum has more than a word, and so several columns.
    long: bool,
    /// The first product with a digit in the third column.
    third: usize,
    /// Whether the third column has the first mixed in.
    mixed: bool,
}

impl Digits {
    pub const fn of(design: &LinearDesign, strategy: &SumStrategy) -> Option<Self> {
        let (len, lowering) = (design.taps[0] - strategy.shared, &strategy.lowering);
        if design.rings() == 0 || !lowering.core.by_halves() || design.bits[0] > 18 || len > WRITTEN {
            return None;
        }
        let Some(mut goal) = Goal::of(lowering, design.result_bits[1]) else { return None };
        let span = design.stored_span(0);
        let bias = if design.bits[0] < 16 { -span.lo } else { 0 };
        let (mut products, mut k) = ([Product::ZERO; WRITTEN], 0);
        while k < len {
            let span = strategy.span(k, IntInterval { lo: span.lo + bias, hi: span.hi + bias });
            products[k] = Product { coefficient: design.raws[k], span };
            goal.constant -= design.raws[k] * strategy.span(k, IntInterval::point(bias)).lo;
            k += 1;
        }
        // Short digits in the second column leave room there for the whole of many small taps.
        let (mut best, mut longest): (Option<Columns<WRITTEN>>, &[u32]) = (None, &[24, 10, 8, 6]);
        while let [second, rest @ ..] = longest {
            if let Some(columns) = Columns::of(products.split_at(len).0, goal, [24, *second])
                && !matches!(&best, Some(best) if best.cost <= columns.cost)
            {
                best = Some(columns);
            }
            longest = rest;
        }
        let Some(columns) = best else { return None };
        let mut digits = Self { columns, bias, long: !matches!(lowering.width, Width::I32), third: 0, mixed: false };
        while digits.third < len && columns.digits[2][digits.third] == 0 {
            digits.third += 1;
        }
        digits.scatter(len);
        Some(digits)
    }

    /// Moves the constants far apart. On Thumb-1, LLVM makes a constant that is not a byte from any other that is
    /// near it, which takes more instructions and registers than a load.
    ///
    /// The columns `a`, `b` and `c` become `a + 2^16 b`, `b + 2^16 a` and, if it pays, `c + 2^18 a`. Modulo 2^32,
    /// a sum times either power is the same as before, so each addition is undone by a subtraction.
    const fn scatter(&mut self, len: usize) {
        let ([a, b, c, ..], mut gain, mut k) = (&mut self.columns.digits, -3, self.third);
        while k < len {
            let is_shift = c[k] == 0 || c[k].unsigned_abs().is_power_of_two();
            (gain, k) = (
                gain + if is_shift {
                    -2
                } else if c[k] >> 8 == 0 {
                    0
                } else {
                    2
                },
                k + 1,
            );
        }
        (self.mixed, k) = (self.long && gain > 0, 0);
        while self.long && k < len {
            if self.mixed && k >= self.third {
                c[k] = c[k].wrapping_add(a[k] << 18);
            }
            (a[k], b[k], k) = (a[k].wrapping_add(b[k] << 16), b[k].wrapping_add(a[k] << 16), k + 1);
        }
    }

    /// The window in parts, each with an address that the optimiser cannot work out from another's.
    #[inline(always)]
    pub fn parts<S>(window: &[S]) -> [(usize, &[S]); 2 * WRITTEN / REACH] {
        // A repeat would be a loop at `opt-level` "s", and the parts would then stay in memory.
        let mut parts = [(0, window), (0, window), (0, window), (0, window)];
        unroll!(8, 2 * WRITTEN / REACH, |i| {
            if i > 0
                && i * REACH < window.len()
                && let Some(start) = window.len().checked_sub(REACH).map(|last| last.min(i * REACH))
                && let (Some(part), Some(signals)) =
                    (parts.get_mut(i), window.get(start..).and_then(<[S]>::first_chunk::<REACH>))
            {
                *part = (start, core::hint::black_box(signals).as_slice());
            }
        });
        parts
    }

    /// Signal `k` of a window, with its bias.
    #[inline(always)]
    pub fn signal<S: Raw>(parts: &[(usize, &[S])], k: usize) -> i128 {
        let mask = const { if size_of::<S>() <= 2 { (1 << (8 * size_of::<S>())) - 1 } else { -1 } };
        parts.get(k / REACH).map_or(0, |(start, part)| item(part, k.wrapping_sub(*start)) & mask)
    }

    /// Adds product `k` to the columns' sums.
    ///
    /// LLVM would finish one column before it began the next, and keep every signal on the stack meanwhile.
    /// A branch around each signal's products, which is one instruction, keeps them together.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&self, sums: &mut [i32; COLUMNS], k: usize, signal: i32) {
        if self.mixed && k == self.third {
            sums[2] = sums[0] << 18;
        }
        // There are registers for two signals beside two columns, but only for one beside three.
        if !self.long || k == 0 || (k < self.third && k.is_multiple_of(2)) {
            self.columns.add(sums, k, signal);
        } else if signal != 0 {
            core::hint::black_box(());
            self.columns.add(sums, k, signal);
        }
    }

    /// The rounded sum.
    #[inline(always)]
    pub fn finish(&self, sums: &[i32; COLUMNS]) -> i32 {
        let ([a, b, c, ..], mut sums) = (*sums, *sums);
        if self.long {
            (sums[0], sums[1]) = (a.wrapping_sub(b << 16), b.wrapping_sub(a << 16));
        }
        if self.mixed {
            sums[2] = c.wrapping_sub(a << 18);
        }
        self.columns.finish(&sums)
    }
}
