//! An FIR filter's sum by columns of 16-bit digits, for a vector unit that multiplies such numbers in pairs.

use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::run::method::{SumStrategy, VECTORISES, suits_vectors};
use crate::format::integer::Integer;
use crate::kernel::columns::{COLUMNS, Columns, Goal, Product};
use crate::kernel::unroll::unroll;
use core::hint::black_box;

/// The 16-bit numbers in a vector.
const LANES: usize = 8;

/// How to compute the sum, for up to `N / 2` taps.
pub struct Lanes<const N: usize> {
    columns: Columns<N>,
    /// If the taps do not fill the last vector, it starts early, with zeros for the taps that it repeats.
    digits: [[i16; N]; COLUMNS],
    /// In each column, the digits outside this range of whole vectors are zero.
    used: [[usize; 2]; COLUMNS],
}

impl<const N: usize> Lanes<N> {
    pub const fn of(design: &LinearDesign, strategy: &SumStrategy) -> Option<Self> {
        if !VECTORISES || strategy.vectorised || !suits_vectors(design, strategy.lowering.core) {
            return None;
        }
        let Some(goal) = Goal::of(&strategy.lowering, design.result_bits[1]) else { return None };
        let (len, span, mut products, mut k) = (design.taps[0], design.stored_span(0), [Product::ZERO; N], 0);
        while k < len {
            (products[k], k) = (Product { coefficient: design.raws[k], span }, k + 1);
        }
        let Some(columns) = Columns::of(products.split_at(len).0, Goal { digit: 15, ..goal }, [16; 2]) else {
            return None;
        };
        let (mut digits, mut used, mut column) = ([[0; N]; COLUMNS], [[0; 2]; COLUMNS], 0);
        let (whole, repeated) = (len - len % LANES, LANES - len % LANES);
        while column < COLUMNS {
            k = 0;
            while k < len {
                let (digit, at) = (columns.digits[column][k], if k < whole { k } else { k + repeated });
                if digit != 0 {
                    let (vector, [from, to]) = (at - at % LANES, used[column]);
                    (digits[column][at], used[column]) =
                        (digit as i16, [if to == 0 { vector } else { from }, vector + LANES]);
                }
                k += 1;
            }
            column += 1;
        }
        Some(Self { columns, digits, used })
    }

    /// The rounded sum over a window.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sum<S: Integer>(&self, window: &[S]) -> i32 {
        // In sight, the digits would be multiplied one by one, and so would signals that are in two vectors.
        let (digits, whole, mut sums) = (black_box(&self.digits), window.len() / LANES * LANES, [0i32; COLUMNS]);
        let last = window.last_chunk::<LANES>().filter(|_| whole < window.len()).map(black_box);
        unroll!(8, COLUMNS, |column| {
            if let (Some(sum), Some(digits), Some(&[from, to])) =
                (sums.get_mut(column), digits.get(column), self.used.get(column))
            {
                let part = from..to.min(whole);
                add(sum, digits.get(part.clone()).unwrap_or_default(), window.get(part).unwrap_or_default());
                if let (Some(digits), Some(signals)) = (digits.get(whole..to), last) {
                    add(sum, digits, signals);
                }
            }
        });
        self.columns.finish(&sums)
    }
}

/// Adds an even number of products, modulo 2^32. LLVM fills only half of each vector unless they come in pairs.
#[inline(always)]
fn add<S: Integer>(sum: &mut i32, digits: &[i16], signals: &[S]) {
    for (&[a, b], &[x, y]) in digits.as_chunks().0.iter().zip(signals.as_chunks().0) {
        let (first, second) =
            (i32::from(a).wrapping_mul(x.widen() as i32), i32::from(b).wrapping_mul(y.widen() as i32));
        *sum = sum.wrapping_add(first.wrapping_add(second));
    }
}
