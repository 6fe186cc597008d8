//! A long sum of products by constants, from 32-bit products alone: long multiplication, column by column.
//!
//! Each coefficient is written in signed digits, `c = d0 + 2^w1 d1 + 2^w2 d2 + ..`, with the same weights for all.
//! A column is the sum of the digits of one weight times their signals. For integers,
//! `floor((a + 2^k b) / 2^n) = floor((floor(a / 2^k) + b) / 2^(n - k))` if `k <= n`. So each column is shifted
//! down into the next, and the last gives the rounded sum exactly.
//!
//! A column is summed modulo 2^32, which is right if its total fits an `i32`. For each column but the last,
//! [`Columns::of`] adds up the ends of the products' ranges, and makes the digits short enough for that. The last
//! is the result before its shift, so it fits since the result is proved to leave room for the shift.

use super::lowering::Lowering;
use super::unroll::unroll;
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Rounding;

/// The most columns.
pub const COLUMNS: usize = 5;

/// A constant times a signal.
#[derive(Clone, Copy, Debug)]
pub struct Product {
    pub coefficient: i128,
    /// The signal's values, which fit an `i32`.
    pub span: IntInterval,
}

impl Product {
    pub const ZERO: Self = Self { coefficient: 0, span: IntInterval::ZERO };
}

/// What is wanted of a sum: `floor((constant + products) / 2^down)`, which is proved to have `bits` bits and a sign.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub constant: i128,
    pub down: u32,
    pub bits: u32,
    /// The most bits of a digit, beside its sign.
    pub digit: u32,
}

impl Goal {
    /// `None` if the result needs more than a word, or if its rounding looks at the bits that are dropped.
    pub const fn of(lowering: &Lowering, bits: u32) -> Option<Self> {
        let constant = match lowering.rounding {
            _ if bits > 31 || lowering.down > 63 || lowering.up > 0 => return None,
            Rounding::Floor => 0,
            Rounding::Nearest => (1 << lowering.down) >> 1,
            Rounding::NearestEven | Rounding::TowardZero => return None,
        };
        Some(Self { constant, down: lowering.down, bits, digit: 31 })
    }
}

/// How to compute a sum of up to `N` products.
#[derive(Clone, Copy, Debug)]
pub struct Columns<const N: usize> {
    /// By column, and then by product.
    pub digits: [[i32; N]; COLUMNS],
    /// What each column starts from. With their weights, these add up to the goal's constant.
    offsets: [i32; COLUMNS],
    /// How far each is shifted down.
    shifts: [u32; COLUMNS],
    /// About how many instructions it takes on Cortex-M0.
    pub cost: usize,
}

/// The last `bits` bits of `x`, as a signed number.
macro_rules! low {
    ($x:expr, $bits:expr) => {
        ($x << (128 - $bits)) >> (128 - $bits)
    };
}

// Coefficients and constants are below 2^96, and signals below 2^31. A digit that is multiplied is below 2^31 too.
#[allow(clippy::arithmetic_side_effects, reason = "no number here nears 2^127")]
impl<const N: usize> Columns<N> {
    pub const NONE: Self = Self { digits: [[0; N]; COLUMNS], offsets: [0; COLUMNS], shifts: [0; COLUMNS], cost: 0 };

    /// The columns with the longest digits that fit, up to `longest` bits in the first two.
    pub const fn of(products: &[Product], goal: Goal, longest: [u32; 2]) -> Option<Self> {
        let (mut plan, mut rests, len, mut i) = (Self::NONE, [0; N], products.len(), 0);
        while i < len {
            (rests[i], i) = (products[i].coefficient, i + 1);
        }
        // The sum is now floor((carry + constant + rests . signals) / 2^down).
        let (mut carry, mut constant, mut down, mut column) = (IntInterval::ZERO, goal.constant, goal.down, 0);
        while down + goal.bits > 31 || !are_digits(rests.split_at(len).0, goal.digit) {
            let mut shift = if column < 2 { longest[column] } else { 24 };
            shift = if shift > down { down } else { shift };
            shift = if shift > goal.digit { goal.digit + 1 } else { shift };
            let mut reach = loop {
                if shift == 0 || column == COLUMNS - 1 {
                    return None;
                }
                match reach_of(products, &rests, carry, shift) {
                    Some(reach) => break reach,
                    None => shift -= 1,
                }
            };
            i = 0;
            while i < len {
                let (mut digit, span) = (low!(rests[i], shift), products[i].span);
                // Where there is room, all that is left of a coefficient is one digit, which saves a product.
                if digit != 0 && digit != rests[i] && low!(rests[i], goal.digit + 1) == rests[i] {
                    let (old, new) = (times(digit, span), times(rests[i], span));
                    let wider = IntInterval { lo: reach.lo - old.lo + new.lo, hi: reach.hi - old.hi + new.hi };
                    if wider.hi - wider.lo <= room(shift) {
                        (digit, reach) = (rests[i], wider);
                    }
                }
                plan.set(column, i, digit as i32);
                (rests[i], i) = ((rests[i] - digit) >> shift, i + 1);
            }
            // The offset has the constant's last bits. If need be, it also moves the column's least value to
            // less than 2^shift above the least `i32`; `room` allows for that.
            let (mut offset, least) = (low!(constant, shift), i32::MIN as i128);
            if reach.lo + offset < least || reach.hi + offset > i32::MAX as i128 {
                offset -= (reach.lo + offset - least) >> shift << shift;
            }
            (plan.offsets[column], plan.shifts[column]) = (offset as i32, shift);
            plan.cost += if offset == 0 { 2 } else { 4 };
            carry = IntInterval { lo: (reach.lo + offset) >> shift, hi: (reach.hi + offset) >> shift };
            (constant, down, column) = ((constant - offset) >> shift, down - shift, column + 1);
        }
        (plan.offsets[column], plan.shifts[column], i) = (constant as i32, down, 0);
        while i < len {
            plan.set(column, i, rests[i] as i32);
            i += 1;
        }
        Some(plan)
    }

    /// A product is a load, a multiplication and an addition, unless a shift or nothing will do.
    const fn set(&mut self, column: usize, i: usize, digit: i32) {
        self.digits[column][i] = digit;
        self.cost += match digit {
            0 => 0,
            1 | -1 => 1,
            2 | -2 | 4 | -4 => 2,
            _ => 3,
        };
    }
}

/// Whether each number has at most `bits` bits beside its sign. In the last column, any number is as good as
/// its last 32 bits.
#[allow(clippy::arithmetic_side_effects, reason = "bits < 31")]
const fn are_digits(mut numbers: &[i128], bits: u32) -> bool {
    while bits < 31
        && let [number, rest @ ..] = numbers
    {
        if low!(*number, bits + 1) != *number {
            return false;
        }
        numbers = rest;
    }
    true
}

/// How far apart the ends of a column may be.
#[allow(clippy::arithmetic_side_effects, reason = "shift < 32")]
const fn room(shift: u32) -> i128 {
    (1 << 32) - (1 << shift)
}

#[allow(clippy::arithmetic_side_effects, reason = "both factors fit an `i32`")]
const fn times(digit: i128, span: IntInterval) -> IntInterval {
    let (a, b) = (digit * span.lo, digit * span.hi);
    if digit < 0 { IntInterval { lo: b, hi: a } } else { IntInterval { lo: a, hi: b } }
}

/// The values of a column whose digits are the last `shift` bits of `rests`, if there is room for them.
#[allow(clippy::arithmetic_side_effects, reason = "each term is below 2^62")]
const fn reach_of(products: &[Product], rests: &[i128], carry: IntInterval, shift: u32) -> Option<IntInterval> {
    let (mut reach, room, len, mut i) = (carry, room(shift), products.len(), 0);
    while i < len && reach.hi - reach.lo <= room {
        let product = times(low!(rests[i], shift), products[i].span);
        (reach, i) = (IntInterval { lo: reach.lo + product.lo, hi: reach.hi + product.hi }, i + 1);
    }
    if reach.hi - reach.lo <= room { Some(reach) } else { None }
}

impl<const N: usize> Columns<N> {
    /// Adds product `i` to the columns' sums, which start at zero.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&self, sums: &mut [i32; COLUMNS], i: usize, signal: i32) {
        unroll!(8, COLUMNS, |column| {
            if let (Some(sum), Some(digits)) = (sums.get_mut(column), self.digits.get(column))
                && let Some(digit) = digits.get(i)
            {
                *sum = sum.wrapping_add(digit.wrapping_mul(signal));
            }
        });
    }

    /// The rounded sum. A column that is not in use adds nothing, and shifts by nothing.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(&self, sums: &[i32; COLUMNS]) -> i32 {
        let mut carry = 0i32;
        unroll!(8, COLUMNS, |column| {
            if let (Some(sum), Some(offset), Some(shift)) =
                (sums.get(column), self.offsets.get(column), self.shifts.get(column))
            {
                carry = carry.wrapping_add(*sum).wrapping_add(*offset).wrapping_shr(*shift);
            }
        });
        carry
    }
}
