//! What each operation means: its real result, and that result limited to a format.

use super::elementary::{self, Elementary};
use super::enclosure::Enclosure::{self, Between, Point};
use super::fraction::Fraction;
use crate::analysis::op::Op;
use crate::analysis::step::Step;
use crate::arith::layout::{Layout, Rounding};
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
    let Layout { q, p, .. } = step.layout;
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
        let (allowed, p) = (allowed(step), step.layout.p);
        let number = |step: &Step| match step.op {
            Op::Const(value) => {
                let (value, p) = (Fraction::decimal(value), step.layout.p);
                (value.clone(), Fraction::dyadic(constant(&value, p), p))
            }
            _ => unreachable!("a table holds only constants"),
        };
        let (written, stored) = match &step.op {
            Op::Const(_) => [number(step)].into_iter().unzip(),
            Op::Lookup(table) => table.iter().map(|entry| number(&entry.step)).unzip(),
            Op::Saturate(limits) => {
                let stored = allowed.clone().map(|end| Fraction::dyadic(end, p));
                (limits.declared.ends.map_or(stored.clone(), |ends| ends.map(Fraction::decimal)).into(), stored.into())
            }
            _ => (Vec::new(), Vec::new()),
        };
        Self { step, allowed, written, stored }
    }

    /// The result in real arithmetic, with numbers as written. `None` where it is not defined.
    /// `Wrap` leaves its operand as it is.
    pub fn exact(&self, functions: &Elementary, operands: &[&Enclosure]) -> Option<Enclosure> {
        self.real(functions, &self.written, operands).map(Enclosure::shortened)
    }

    /// The real result on the stored operands, before rounding. `None` where the step is dirty.
    pub fn unrounded(&self, functions: &Elementary, operands: &[&Enclosure]) -> Option<Enclosure> {
        let outside = match self.step.op {
            Op::Sqrt => operands[0].lo().is_negative(),
            Op::Lookup(table) => {
                operands[0].lo().is_negative() || *operands[0].lo() > Fraction::integer(table.len() - 1)
            }
            _ => false,
        };
        if outside { None } else { self.real(functions, &self.stored, operands) }
    }

    fn real(&self, functions: &Elementary, numbers: &[Fraction], operands: &[&Enclosure]) -> Option<Enclosure> {
        let truth = |holds: bool| Fraction::integer(u8::from(holds));
        Some(match (&self.step.op, operands) {
            (Op::Const(_), _) => Point(numbers[0].clone()),
            (Op::Pi { inverse: false }, _) => functions.pi(),
            (Op::Pi { inverse: true }, _) => functions.pi().map(|pi| Point(&Fraction::integer(1) / pi)),
            (Op::Add, [a, b]) => a.zip(b, |a, b| a + b),
            (Op::Sub, [a, b]) => a.zip(b, |a, b| a - b),
            (Op::Mul, [a, b]) => a.zip(b, |a, b| a * b),
            (Op::Square, [a]) => a.abs().map(|a| Point(a * a)),
            (Op::Div, [a, b]) if !b.has_zero() => a.zip(b, |a, b| a / b),
            (Op::Neg, [a]) => a.map(|a| Point(-a)),
            (Op::Abs, [a]) => a.abs(),
            (Op::Min, [a, b]) => a.zip(b, |a, b| a.min(b).clone()),
            (Op::Max, [a, b]) => a.zip(b, |a, b| a.max(b).clone()),
            (Op::Scale(by), [a]) => a.map(|a| Point(a.scale(*by))),
            (Op::Narrow(_) | Op::Wrap, [a]) => (*a).clone(),
            (Op::Saturate(_), [a]) => a.map(|a| Point(a.clamp(&numbers[0], &numbers[1]).clone())),
            (Op::Less, [a, b]) => a.zip(b, |a, b| truth(a < b)),
            (Op::LessEq, [a, b]) => a.zip(b, |a, b| truth(a <= b)),
            (Op::Select, [test, yes, no]) => {
                test.map(|test| if test.is_zero() { (*no).clone() } else { (*yes).clone() })
            }
            (Op::Sqrt, [a]) => elementary::sqrt(a),
            (Op::Sin { angle }, [a]) => functions.wave(a, *angle, false),
            (Op::Cos { angle }, [a]) => functions.wave(a, *angle, true),
            (Op::Exp, [a]) => elementary::exp(a)?,
            (Op::Atan2, [y, x]) => functions.atan2(y, x),
            (Op::Lookup(_), [a]) => interpolate(numbers, a),
            (Op::Unwrap, [a]) => match [a.lo(), a.hi()].map(|end| (end + &Fraction::integer(1)).scale(-1).floor(0)) {
                [lo, hi] if lo == hi => a.map(|a| Point(a - &Fraction::integer(&lo * 2))),
                _ => Between(Fraction::integer(-1), Fraction::integer(1)),
            },
            _ => return None,
        })
    }

    /// A raw value modulo the format's size.
    pub fn wrapped(&self, raw: &BigInt) -> BigInt {
        let [lowest, highest] = &self.allowed;
        (raw - lowest).rem_euclid(&(highest - lowest + 1)) + lowest
    }

    /// The raw value that the step must give, if its operation is correctly rounded.
    pub fn rounded(&self, unrounded: &Enclosure) -> Option<BigInt> {
        let Layout { p, rounding, .. } = self.step.layout;
        match self.step.op {
            Op::Sin { .. } | Op::Cos { .. } | Op::Exp | Op::Atan2 => None,
            Op::Const(_) | Op::Pi { .. } => Some(constant(unrounded.lo(), p)),
            // The enclosure of an irrational root ends on a finer grid, so it holds no boundary.
            _ => Some(unrounded.lo().round(p, rounding)),
        }
    }
}
