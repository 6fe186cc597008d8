//! The exact result as a fraction of bit vectors, for the claim on the error.

use super::bits::{Bits, Page};
use super::dyadic;
use crate::analysis::op::Op;
use crate::analysis::step::Step;
use crate::arith::decimal::Decimal;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// No solver gets far with numbers wider than this.
const WIDEST: u32 = 4096;

/// Constant factors with their powers.
type Factors = BTreeMap<u64, u32>;

/// `top / (factors * bottom)`, where `bottom` is positive.
#[derive(Clone)]
pub struct Fraction {
    top: Bits,
    factors: Factors,
    bottom: Option<Bits>,
}

fn times(mut value: Bits, factor: u64, mut power: u32) -> Bits {
    while factor > 2 && power > 0 {
        let now = power.min(i128::MAX.ilog(factor.into()));
        (value, power) = (value.mul(&Bits::number(i128::from(factor).pow(now))), power - now);
    }
    if factor == 2 { value.shl(power) } else { value }
}

fn product(a: &Option<Bits>, b: &Option<Bits>) -> Option<Bits> {
    a.iter().chain(b).cloned().reduce(|a, b| a.mul(&b))
}

impl Fraction {
    /// `raw * 2^exponent`
    pub fn binary(raw: &Bits, exponent: i32) -> Self {
        let factors = Factors::from([(2, exponent.min(0).unsigned_abs())]);
        Self { top: raw.shl(exponent.max(0) as u32), factors, bottom: None }
    }

    fn decimal(value: Decimal) -> Self {
        let (up, down) = (value.exp.max(0) as u32, value.exp.min(0).unsigned_abs());
        let mut factors = Factors::from([(2, down), (5, down)]);
        *factors.entry(value.over).or_default() += 1;
        Self { top: times(Bits::number(value.digits), 10, up), factors, bottom: None }
    }

    /// The numerator over a denominator that is a multiple of this one's.
    fn top_over(&self, factors: &Factors, more: &Option<Bits>) -> Bits {
        let top = more.iter().fold(self.top.clone(), |top, more| top.mul(more));
        factors
            .iter()
            .fold(top, |top, (factor, power)| times(top, *factor, power - self.factors.get(factor).unwrap_or(&0)))
    }

    /// Combines the numerators over a common denominator.
    fn join(&self, other: &Self, combine: impl Fn(&Bits, &Bits) -> Bits) -> Self {
        let mut factors = self.factors.clone();
        for (factor, power) in &other.factors {
            factors.insert(*factor, *power.max(self.factors.get(factor).unwrap_or(&0)));
        }
        let top = combine(&self.top_over(&factors, &other.bottom), &other.top_over(&factors, &self.bottom));
        Self { top, factors, bottom: product(&self.bottom, &other.bottom) }
    }

    fn less(&self, other: &Self) -> String {
        self.join(other, Bits::sub).top.is_negative()
    }

    fn choose(condition: &str, yes: &Self, no: &Self) -> Self {
        yes.join(no, |yes, no| Bits::choose(condition, yes, no))
    }

    fn mul(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        other.factors.iter().for_each(|(factor, power)| *factors.entry(*factor).or_default() += power);
        Self { top: self.top.mul(&other.top), factors, bottom: product(&self.bottom, &other.bottom) }
    }

    fn abs(&self) -> Self {
        Self { top: Bits::choose(&self.top.is_negative(), &self.top.neg(), &self.top), ..self.clone() }
    }

    fn recip(&self) -> Self {
        let sign = Bits::choose(&self.top.is_negative(), &Bits::number(-1), &Bits::number(1));
        let top = self.factors.iter().fold(sign, |top, (factor, power)| times(top, *factor, *power));
        let top = self.bottom.iter().fold(top, |top, bottom| top.mul(bottom));
        Self { top, factors: Factors::new(), bottom: Some(self.abs().top) }
    }

    /// The formula that says that this is defined, and within `bound` of `other`.
    pub fn is_near(&self, other: &Self, bound: &Self) -> String {
        let defined = self.bottom.as_ref().map_or("true".into(), |bottom| bottom.is("bvsgt", &Bits::number(0)));
        format!("(and {defined} (not {}))", bound.less(&self.join(other, Bits::sub).abs()))
    }
}

/// Defines an error bound under a name, as a multiple of a power of two.
pub fn bound(page: &mut Page, name: String, error: f64) -> Fraction {
    let (mantissa, exponent) = dyadic(error);
    page.line(&format!("; {error:e}, in units of 2^{exponent}"));
    Fraction::binary(&page.define(name, &Bits::number(mantissa)), exponent)
}

fn of(step: &Step, raw: &Bits, operands: &[&Fraction]) -> Result<Fraction, &'static str> {
    let p = -(step.layout.p as i32);
    let truth = |condition: &str| Fraction::binary(&Bits::truth(condition), 0);
    Ok(match (&step.op, operands) {
        (Op::Input(_, limits), _) if limits.declared.budget.is_some() => return Err("an input has an error budget"),
        (Op::Input(..), _) => Fraction::binary(raw, p),
        (Op::Const(value), _) => Fraction::decimal(*value),
        (Op::Add, [a, b]) => a.join(b, Bits::add),
        (Op::Sub, [a, b]) => a.join(b, Bits::sub),
        (Op::Mul, [a, b]) => a.mul(b),
        (Op::Square, [a]) => a.mul(a),
        (Op::Div, [a, b]) => a.mul(&b.recip()),
        (Op::Neg, [a]) => Fraction { top: a.top.neg(), ..(*a).clone() },
        (Op::Abs, [a]) => a.abs(),
        (Op::Min, [a, b]) => Fraction::choose(&a.less(b), a, b),
        (Op::Max, [a, b]) => Fraction::choose(&a.less(b), b, a),
        (Op::Less, [a, b]) => truth(&a.less(b)),
        (Op::LessEq, [a, b]) => truth(&format!("(not {})", b.less(a))),
        (Op::Select, [test, a, b]) => Fraction::choose(&test.top.is("=", &Bits::number(0)), b, a),
        (Op::Scale(by), [a]) => a.mul(&Fraction::binary(&Bits::number(1), *by)),
        (Op::Narrow(_), [a]) => (*a).clone(),
        (Op::Saturate(limits), [a]) => {
            let whole = [limits.span.lo, limits.span.hi].map(|end| Fraction::binary(&Bits::number(end), p));
            let [lo, hi] = limits.declared.ends.map_or(whole, |ends| ends.map(Fraction::decimal));
            Fraction::choose(&a.less(&lo), &lo, &Fraction::choose(&hi.less(a), &hi, a))
        }
        _ => return Err("it comes from a root, a table, an angle or an elementary function"),
    })
}

/// Defines the exact value of each step, or says why it has none.
pub fn all(page: &mut Page, steps: &[Step], raws: &[Bits]) -> Vec<Result<Fraction, &'static str>> {
    let mut values: Vec<Result<Fraction, _>> = vec![];
    for (at, step) in steps.iter().enumerate() {
        let operands: Result<Vec<_>, _> = step.args[..step.op.arity()].iter().map(|i| values[*i].as_ref()).collect();
        let value = operands.map_err(|why| *why).and_then(|operands| of(step, &raws[at], &operands));
        values.push(value.and_then(|Fraction { top, factors, bottom }| {
            if top.width.max(bottom.as_ref().map_or(0, |bottom| bottom.width)) > WIDEST {
                return Err("its exact value takes more than 4096 bits");
            }
            let bottom = bottom.map(|bottom| page.define(format!("bottom{at}"), &bottom));
            Ok(Fraction { top: page.define(format!("top{at}"), &top), factors, bottom })
        }));
    }
    values
}
