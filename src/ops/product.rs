//! Products, squares, and sums of products that are rounded once.

use super::about::{About, Algebra, Growth, Notation, Precedence, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::lower::{NEVER, modular, rescale};
use super::rounding::Unrounded;
use crate::arith::int_interval::{IntInterval, some};
use crate::arith::interval::Interval;
use crate::arith::layout::{Layout, Rounding};
use crate::kernel::product::Factors;
use crate::kernel::target::{Core, NATIVE};
use crate::kernel::{Kind, Lowering, Width};

#[derive(Clone, Copy)]
pub enum Product {
    Mul,
    /// Both factors are one value, so the result is not negative.
    Square,
}

impl Product {
    pub const fn about(self) -> About {
        let notation = Notation::Infix(Precedence::Product, "*");
        About { notation, algebra: Algebra::Product, growth: Growth::Product }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        None
    }

    /// A product is linear in each factor, so its extremes lie at the corners.
    pub const fn unrounded(self, a: &Facts, b: &Facts) -> Option<Unrounded> {
        let (span, b) = match self {
            Self::Mul => (a.span.mul(b.span), b),
            Self::Square => {
                let size = some!(a.span.abs());
                (size.mul(size), a)
            }
        };
        Some(Unrounded { span: some!(span), p: (a.layout.p + b.layout.p) as i32, zeros: a.zeros + b.zeros })
    }

    pub const fn enclose(self, layout: Layout, [a, b, _]: Operands) -> Option<Facts> {
        some!(self.unrounded(a, b)).round(layout)
    }

    pub const fn image(self, _: Layout, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Mul => a.mul(b),
            Self::Square => a.square(),
        }
    }

    pub const fn derivative(self, a: Interval, b: Interval) -> Gains {
        match self {
            Self::Mul => [b, a, Interval::ZERO],
            Self::Square => [a.scale(1), Interval::ZERO, Interval::ZERO],
        }
    }

    pub const fn gains(self, [a, b, _]: Operands) -> Gains {
        match self {
            // a b - A B = B (a - A) + a (b - B), where A and B are the exact values.
            Self::Mul => [b.values().sub(b.error), a.values(), Interval::ZERO],
            Self::Square => self.derivative(a.spread(), Interval::ZERO),
        }
    }

    pub const fn error(self, operands: Operands) -> Interval {
        carried(self.gains(operands), operands)
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        Some(self.lower_on(NATIVE, result, operands))
    }

    pub const fn lower_on(self, core: Core, result: &Facts, operands: Operands) -> Lowering {
        let (kind, a, b) = match self {
            Self::Mul => (Kind::Mul, operands[0], operands[1]),
            Self::Square => (Kind::Square, operands[0], operands[0]),
        };
        let mut lowering = modular(kind, (a.layout.p + b.layout.p) as i32, result, operands);
        (lowering.core, lowering.factors) = (core, Factors::of(a.span.bits(), b.span.bits()));
        if matches!(self, Self::Square) || lowering.down == 0 {
            lowering
        } else if let Some(split) = split(lowering, [a.span, b.span], result.span) {
            split
        } else if lowering.is_long_mac() {
            to_upper_word(lowering, a.span, b.span, result.span)
        } else {
            lowering
        }
    }
}

/// Cuts a factor in two, if both products then fit the next narrower width, and the core is slow in this one.
const fn split(lowering: Lowering, spans: [IntInterval; 2], result: IntInterval) -> Option<Lowering> {
    let (width, bits) = match (lowering.width, lowering.rounding) {
        (_, Rounding::NearestEven | Rounding::TowardZero) => return None,
        (Width::I64, _) if lowering.core.by_halves() => (Width::I32, 31),
        (Width::I128, _) if !matches!(lowering.core, Core::Wide) => (Width::I64, 63),
        (_, _) => return None,
    };
    // A constant is cut for nothing. Otherwise the narrower factor, left whole, allows the longer cut.
    let (mut second, mut tries) =
        (spans[1].lo == spans[1].hi || (spans[0].lo != spans[0].hi && spans[1].bits() > spans[0].bits()), 2);
    while tries > 0 {
        let (whole, cut) = (spans[!second as usize].bits(), spans[second as usize].bits());
        // whole < 2^(bits - at) times low < 2^at is at most 2^bits - 2^at, which leaves room for half of 2^at.
        let room = u32::saturating_sub(bits, whole);
        let at = if lowering.down < room { lowering.down } else { room };
        if at > 0 && result.bits() + lowering.down - at <= bits {
            let parts = if cut > 2 * at { cut - at } else { at };
            return Some(Lowering {
                kind: Kind::SplitMul { second, at },
                width,
                factors: Factors::of(whole, parts),
                ..lowering
            });
        }
        (second, tries) = (!second, tries - 1);
    }
    None
}

/// Shifts the factors of a rounded product left, if they have room in 32 bits, until the result is
/// the product's upper word and so needs no shift. Scaling the product and the step alike changes
/// no rounding.
const fn to_upper_word(lowering: Lowering, a: IntInterval, b: IntInterval, result: IntInterval) -> Lowering {
    let (needed, rooms) = (32u32.saturating_sub(lowering.down), [31 - a.bits(), 31 - b.bits()]);
    let width = Lowering::rounding(result, 32, lowering.rounding).width;
    if lowering.down == 0 || needed == 0 || needed > rooms[0] + rooms[1] || matches!(width, Width::I128) {
        return lowering;
    }
    // A constant shifts for nothing.
    let first = if a.lo == a.hi || b.lo == b.hi { b.lo == b.hi } else { rooms[1] > rooms[0] } as usize;
    let mut align = [0; 3];
    align[first] = if needed < rooms[first] { needed } else { rooms[first] };
    align[1 - first] = needed - align[first];
    Lowering { align, down: 32, width: Width::I64, factors: Factors::Words, ..lowering }
}

/// One lowering for a long product and the addition of a constant to it, which is quicker on a 64-bit
/// processor: the constant joins the rounding offset.
/// Rounding to nearest commutes with adding a whole step.
pub const fn fused(product: &Lowering, sum: &Lowering, result: IntInterval) -> Option<Lowering> {
    let long = matches!((product.kind, product.width, product.rounding), (Kind::Mul, Width::I64, Rounding::Nearest));
    let plain = matches!((sum.kind, sum.align, sum.down, sum.up), (Kind::Add, [0, 0, _], 0, 0));
    if !(long && plain && matches!(product.core, Core::Wide)) || product.down == 0 || result.bits() + product.down > 63
    {
        return None;
    }
    let ([a, b, _], [first, second, _]) = (product.operands, product.align);
    Some(Lowering {
        kind: Kind::MulAdd,
        operands: [a, b, Width::I128],
        align: [first, second, product.down],
        ..*product
    })
}

/// Adds an exact product to an exact sum on the same grid. False if that passes 128 bits.
///
/// This is what [`Product::Mul`] and a sum would give as two steps, at a part of their cost.
#[must_use]
pub const fn accumulate(sum: &mut Facts, product: Product, a: &Facts, b: &Facts) -> bool {
    let Some(term) = product.unrounded(a, b) else { return false };
    let Some(span) = sum.span.add(term.span) else { return false };
    sum.span = span;
    if term.zeros < sum.zeros {
        sum.zeros = term.zeros;
    }
    if a.error.lo != 0.0 || a.error.hi != 0.0 || b.error.lo != 0.0 || b.error.hi != 0.0 {
        sum.error = sum.error.add(Product::Mul.error([a, b, b]));
    }
    true
}

/// The lowering of a sum of products of factors like `a` and `b`.
pub const fn lower_sum(result: &Facts, a: &Facts, b: &Facts) -> Lowering {
    if !result.fault.is_none() {
        return NEVER;
    }
    rescale((a.layout.p + b.layout.p) as i32, result.layout, result.span).of_factors(a.span.bits(), b.span.bits())
}
