//! Division, correctly rounded.

use super::about::{About, Algebra, Growth, Notation, Precedence, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::lower::call;
use super::rounding::{Unrounded, noise};
use crate::arith::int_interval::{IntInterval, some};
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::kernel::digits::{LONGEST, Sizes};
use crate::kernel::divisor::Divisor;
use crate::kernel::target::{Core, NATIVE};
use crate::kernel::{Division, Kind, Lowering, Way, Width};

#[derive(Clone, Copy)]
pub struct Quotient;

/// The numerator and denominator whose quotient is the raw result.
const fn fraction(layout: Layout, a: &Facts, b: &Facts) -> Option<(Unrounded, Unrounded)> {
    let (n, d) = (Unrounded::of(a), Unrounded::of(b));
    let wanted = d.p + layout.p as i32;
    let (n, d) = if wanted >= n.p { (some!(n.at(wanted)), d) } else { (n, some!(d.at(n.p - layout.p as i32))) };
    // The kernel negates both and adds an offset below |d|.
    some!(some!(n.span.abs()).add(some!(d.span.abs())));
    Some((n, d))
}

impl Quotient {
    pub const fn about(self) -> About {
        let notation = Notation::Infix(Precedence::Product, "/");
        About { notation, algebra: Algebra::Quotient, growth: Growth::Quotient }
    }

    pub const fn precondition(self, [_, b, _]: Operands) -> Option<Precondition> {
        let help = match (b.span.lo < 0, b.span.hi > 0) {
            (true, true) => {
                "bound each sign of the divisor away from zero, as in \
                 `select(b.below(k!(0)), a / b.min(k!(-0.01)), a / b.max(k!(0.01)))`"
            }
            (true, false) => "bound the divisor away from zero, as in `a / b.min(k!(-0.01))`",
            (false, _) => "bound the divisor away from zero, as in `a / b.max(k!(0.01))`",
        };
        Some(Precondition {
            operand: 1,
            allowed: IntInterval::ALL,
            nonzero: true,
            breach: "divide by zero",
            noun: "the divisor",
            help,
        })
    }

    /// With a divisor of one sign, a quotient is monotone in each operand.
    pub const fn enclose(self, layout: Layout, [a, b, _]: Operands) -> Option<Facts> {
        let (n, d) = some!(fraction(layout, a, b));
        if d.span.contains(0) {
            // Any other divisor is at least one unit.
            let most = some!(n.span.abs()).hi;
            let noise = noise(layout, 0.0, IntInterval::ALL);
            return Some(Facts { noise, ..Facts::exact(layout, IntInterval { lo: -most, hi: most }) });
        }
        let mut facts = Facts::exact(layout, some!(n.span.div(d.span, layout.rounding)));
        let divisor = d.span.lo.unsigned_abs();
        if !(d.span.lo == d.span.hi && divisor.is_power_of_two() && divisor.trailing_zeros() <= n.zeros) {
            facts.noise = noise(layout, 0.0, if d.span.lo > 0 { n.span } else { some!(n.span.neg()) });
        }
        Some(facts)
    }

    pub const fn image(self, _: Layout, a: Interval, b: Interval) -> Interval {
        a.div(b)
    }

    pub const fn derivative(self, a: Interval, b: Interval) -> Gains {
        if b.lo <= 0.0 && b.hi >= 0.0 {
            // Across a pole the quotient jumps, against the sign of its derivative.
            return [Interval::ALL, Interval::ALL, Interval::ZERO];
        }
        let reciprocal = b.recip();
        [reciprocal, a.mul(reciprocal.square()).neg(), Interval::ZERO]
    }

    pub const fn gains(self, [a, b, _]: Operands) -> Gains {
        self.derivative(a.spread(), b.spread())
    }

    pub const fn error(self, operands: Operands) -> Interval {
        carried(self.gains(operands), operands)
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        self.lower_on(NATIVE, result, operands)
    }

    pub const fn lower_on(self, core: Core, result: &Facts, operands: Operands) -> Option<Lowering> {
        let [a, b, _] = operands;
        let (n, d) = some!(fraction(result.layout, a, b));
        let mut align = [n.p as u32 - a.layout.p, d.p as u32 - b.layout.p, 0];
        let (mut numerator, divisors) = (some!(n.span.abs()).hi, some!(d.span.abs()));
        let (mut divisor, constant) = (divisors.hi, d.span.lo == d.span.hi && divisors.hi != 0);
        // The rounded quotient is no nearer to zero than the truncated one.
        let quotient = bits(some!(result.span.abs()).hi | 1);
        let sizes = Sizes {
            numerator: bits(some!(a.span.abs()).hi),
            align: align[0],
            divisor: [bits(divisors.lo | 1), bits(divisor | 1)],
            quotient,
        };
        let long = !matches!(core, Core::Bare | Core::Wide)
            && sizes.numerator < 64
            && sizes.divisor[1] < 64
            && quotient <= LONGEST;
        if constant {
            // Cancel the powers of two, which changes no quotient.
            let common = if divisor.trailing_zeros() < align[0] { divisor.trailing_zeros() } else { align[0] };
            (numerator, divisor, align[0]) = (numerator >> common, divisor >> common, align[0] - common);
        }
        let all = bits(some!(numerator.checked_add(divisor)));
        let way = match if constant { Some(Divisor::new(d.span.lo.signum() * divisor, all)) } else { None } {
            Some(divisor) if !(long && divisor.is_long()) => Way::Constant(divisor),
            // The library's routine is quick for a short quotient, and the optimiser knows what it does.
            None if !long || (all < 32 && (core.divides() || quotient <= 6)) => Way::Native,
            None if core.divides() && sizes.suits_words() => Way::Words(sizes),
            Some(_) | None => Way::Reciprocal(sizes),
        };
        let kind = Kind::Div(Division { way, signed: [a.span.lo < 0, b.span.lo < 0] });
        Some(Lowering {
            core,
            align,
            width: Width::holding(all),
            rounding: result.layout.rounding,
            ..call(kind, operands)
        })
    }
}

const fn bits(size: i128) -> u32 {
    128 - size.leading_zeros()
}
