//! What each operation means: its real result, and that result limited to a format.

use super::discrete;
use super::elementary::{self, Series};
use super::enclosure::Enclosure::{self, Between, Point};
use super::fraction::Fraction;
use crate::arith::decimal::Decimal;
use crate::arith::layout::{Layout, Rounding};
use crate::graph::step::Step;
use crate::ops::near::{Lean, Near};
use crate::ops::op::Op;
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::{Euclid, ToPrimitive};

/// A constant's raw value: the nearest, with ties away from zero.
pub fn constant(value: &Fraction, p: u32) -> BigInt {
    let magnitude = value.abs().round(p, Rounding::Nearest);
    if value.is_negative() { -magnitude } else { magnitude }
}

/// The least and greatest raw values that a step may have.
pub fn allowed(step: &Step) -> [BigInt; 2] {
    let Layout { q, p, .. } = step.facts.layout;
    match step.op.limits().and_then(|limits| limits.declared.ends) {
        Some([lo, hi]) => [-(-&Fraction::decimal(lo)).floor(p), Fraction::decimal(hi).floor(p)],
        None => [-(BigInt::from(1) << (q + p)), (BigInt::from(1) << (q + p)) - 1],
    }
}

/// Interpolates in a table that is flat beyond its ends.
fn interpolate(table: &[Fraction], position: &Enclosure) -> Enclosure {
    let last = table.len() - 1;
    let clamped = position.map(|x| Point(x.clone().clamp(Fraction::integer(0), Fraction::integer(last))));
    let index = |x: &Fraction| x.floor(0).to_usize().unwrap_or(last);
    let ends = clamped.map(|x| {
        let (here, next) = (&table[index(x)], &table[last.min(index(x) + 1)]);
        Point(here + &(&(next - here) * &(x - &Fraction::integer(index(x)))))
    });
    (index(clamped.lo())..index(clamped.hi())).fold(ends, |values, i| values.hull(Point(table[i + 1].clone())))
}

/// One step, with the numbers that it mentions as rationals.
pub struct Meaning<'a> {
    step: &'a Step,
    pub allowed: [BigInt; 2],
    /// A constant, the ends of a clamp or the entries of a table: as written, and on the grid.
    written: Vec<Fraction>,
    stored: Vec<Fraction>,
}

impl<'a> Meaning<'a> {
    pub fn new(step: &'a Step) -> Self {
        let (allowed, p) = (allowed(step), step.facts.layout.p);
        let rounded = |values: &[Decimal], p| {
            values
                .iter()
                .map(|value| Fraction::decimal(*value))
                .map(|x| (x.clone(), Fraction::dyadic(constant(&x, p), p)))
                .unzip()
        };
        let (written, stored) = if let Op::Const(value) = step.op {
            rounded(&[value], p)
        } else if let Op::Near(near) = step.op {
            // A constant that was worked out while compiling is known only to lie between two numbers.
            let (value, slack) =
                (Fraction::decimal(near.value), Fraction::float(near.slack).expect("a slack is finite"));
            ([&value - &slack, &value + &slack].into(), [value].into())
        } else if let Op::Lookup(table) = step.op {
            rounded(table.written, table.layout.p)
        } else if let Op::Saturate(limits) = step.op {
            let stored = allowed.clone().map(|end| Fraction::dyadic(end, p));
            (limits.declared.ends.map_or(stored.clone(), |ends| ends.map(Fraction::decimal)).into(), stored.into())
        } else {
            (Vec::new(), Vec::new())
        };
        Self { step, allowed, written, stored }
    }

    /// The result in real arithmetic, with numbers as written. `None` where it is not defined.
    /// `Wrap` leaves its operand as it is.
    pub fn exact(&self, functions: &Series, operands: &[&Enclosure]) -> Option<Enclosure> {
        self.real(functions, true, operands).map(Enclosure::shortened)
    }

    /// The real result on the stored operands, before rounding. `None` where the step is dirty.
    pub fn unrounded(&self, functions: &Series, operands: &[&Enclosure]) -> Option<Enclosure> {
        self.real(functions, false, operands)
    }

    /// `exact` chooses between the numbers as written and as stored. An exact operand that rounding
    /// has kept inside a root's or a table's domain may itself lie outside, and is taken to its edge.
    fn real(&self, functions: &Series, exact: bool, x: &[&Enclosure]) -> Option<Enclosure> {
        let numbers = if exact { &self.written } else { &self.stored };
        Some(match self.step.op {
            Op::Input(..) | Op::Opaque(_) => return None,
            Op::Near(near) if exact && near.slack != 0.0 => Between(numbers[0].clone(), numbers[1].clone()),
            Op::Const(_) | Op::Near(_) => Point(numbers[0].clone()),
            Op::Pi { inverse: false } => functions.pi(),
            Op::Pi { inverse: true } => functions.pi().map(|pi| Point(&Fraction::integer(1) / pi)),
            Op::Add => x[0].zip(x[1], |a, b| a + b),
            Op::Sub => x[0].zip(x[1], |a, b| a - b),
            Op::Neg => x[0].map(|a| Point(-a)),
            Op::Mul => x[0].zip(x[1], |a, b| a * b),
            Op::Square => x[0].abs().map(|a| Point(a * a)),
            Op::Div if x[1].has_zero() => return None,
            Op::Div => x[0].zip(x[1], |a, b| a / b),
            Op::Sqrt if !exact && x[0].lo().is_negative() => return None,
            Op::Sqrt => elementary::sqrt(x[0]),
            Op::Abs => x[0].abs(),
            Op::Min => x[0].zip(x[1], |a, b| a.min(b).clone()),
            Op::Max => x[0].zip(x[1], |a, b| a.max(b).clone()),
            Op::Scale(by) => x[0].map(|a| Point(a.scale(by))),
            Op::Narrow(_) | Op::Store(_) | Op::Wrap => x[0].clone(),
            Op::Discrete(operation) => discrete::apply(operation, x)?,
            Op::Saturate(_) => x[0].map(|a| Point(a.clamp(&numbers[0], &numbers[1]).clone())),
            Op::Unwrap => match [x[0].lo(), x[0].hi()].map(|end| (end + &Fraction::integer(1)).scale(-1).floor(0)) {
                [lo, hi] if lo == hi => x[0].map(|a| Point(a - &Fraction::integer(&lo * 2))),
                _ => Between(Fraction::integer(-1), Fraction::integer(1)),
            },
            Op::Compare(comparison) => {
                let tie = if exact { comparison.or_equal } else { comparison.tie };
                x[0].zip(x[1], |a, b| Fraction::integer(u8::from(a < b || (tie && a == b))))
            }
            Op::Select => x[0].map(|test| if test.is_zero() { x[2].clone() } else { x[1].clone() }),
            Op::Elementary(function) => functions.apply(function, x)?,
            Op::Lookup(_)
                if !exact && (x[0].lo().is_negative() || *x[0].lo() > Fraction::integer(numbers.len() - 1)) =>
            {
                return None;
            }
            Op::Lookup(_) => interpolate(numbers, x[0]),
        })
    }

    /// A raw value modulo the format's size.
    pub fn wrapped(&self, raw: &BigInt) -> BigInt {
        let [lowest, highest] = &self.allowed;
        (raw - lowest).rem_euclid(&(highest - lowest + 1)) + lowest
    }

    /// The raw value that the step must give, if its operation is correctly rounded.
    pub fn rounded(&self, unrounded: &Enclosure) -> Option<BigInt> {
        let Layout { p, rounding, .. } = self.step.facts.layout;
        if let Op::Near(Near { lean: lean @ (Lean::Odd | Lean::Down | Lean::Up), .. }) = self.step.op {
            let floor = unrounded.lo().floor(p);
            let on_grid = Fraction::dyadic(floor.clone(), p) == *unrounded.lo();
            let stays = if let Lean::Odd = lean { floor.bit(0) } else { matches!(lean, Lean::Down) };
            return Some(if on_grid || stays { floor } else { floor + 1 });
        }
        if let Op::Const(_) | Op::Pi { .. } | Op::Near(_) = self.step.op {
            return Some(constant(unrounded.lo(), p));
        }
        if let Op::Store(_) = self.step.op {
            return Some(unrounded.lo().round(p, rounding).clamp(self.allowed[0].clone(), self.allowed[1].clone()));
        }
        // The enclosure of an irrational root ends on a finer grid, so it holds no boundary.
        (!matches!(self.step.op, Op::Elementary(_))).then(|| unrounded.lo().round(p, rounding))
    }
}
