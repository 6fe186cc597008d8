//! The exact result as a fraction of bit vectors, for the claim on the error.

use super::bits::{Bits, Page};
use super::listing::dyadic;
use crate::arith::decimal::Decimal;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

/// No solver gets far with numbers wider than this.
const WIDEST: u32 = 4096;

/// Constant factors with their powers.
type Powers = BTreeMap<u64, u32>;

/// `top / (factors * bottom)`, where `bottom` is positive.
#[derive(Clone)]
pub struct Ratio {
    top: Bits,
    factors: Powers,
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

impl Ratio {
    /// `raw * 2^exponent`
    pub fn binary(raw: &Bits, exponent: i32) -> Self {
        let factors = Powers::from([(2, exponent.min(0).unsigned_abs())]);
        Self { top: raw.shl(exponent.max(0) as u32), factors, bottom: None }
    }

    pub fn decimal(value: Decimal) -> Self {
        let (up, down) = (value.exp.max(0) as u32, value.exp.min(0).unsigned_abs());
        let mut factors = Powers::from([(2, down), (5, down)]);
        *factors.entry(value.over).or_default() += 1;
        Self { top: times(Bits::number(value.digits), 10, up), factors, bottom: None }
    }

    /// The numerator over a denominator that is a multiple of this one's.
    fn top_over(&self, factors: &Powers, more: &Option<Bits>) -> Bits {
        let top = more.iter().fold(self.top.clone(), |top, more| top.mul(more));
        factors
            .iter()
            .fold(top, |top, (factor, power)| times(top, *factor, power - self.factors.get(factor).unwrap_or(&0)))
    }

    /// Combines the numerators over a common denominator.
    pub fn join(&self, other: &Self, combine: impl Fn(&Bits, &Bits) -> Bits) -> Self {
        let mut factors = self.factors.clone();
        for (factor, power) in &other.factors {
            factors.insert(*factor, *power.max(self.factors.get(factor).unwrap_or(&0)));
        }
        let top = combine(&self.top_over(&factors, &other.bottom), &other.top_over(&factors, &self.bottom));
        Self { top, factors, bottom: product(&self.bottom, &other.bottom) }
    }

    pub fn less(&self, other: &Self) -> String {
        self.join(other, Bits::sub).top.is_negative()
    }

    pub fn choose(condition: &str, yes: &Self, no: &Self) -> Self {
        yes.join(no, |yes, no| Bits::choose(condition, yes, no))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        other.factors.iter().for_each(|(factor, power)| *factors.entry(*factor).or_default() += power);
        Self { top: self.top.mul(&other.top), factors, bottom: product(&self.bottom, &other.bottom) }
    }

    /// The numerators over a common denominator, and the number that another numerator over it stands for.
    pub fn common(&self, other: &Self) -> ([Bits; 2], impl Fn(Bits) -> Self + use<>) {
        let (first, second) = (self.join(other, |a, _| a.clone()), self.join(other, |_, b| b.clone()));
        ([first.top, second.top.clone()], move |top| Self { top, ..second.clone() })
    }

    /// The numerator and the denominator.
    pub fn parts(&self) -> [Bits; 2] {
        self.common(&Self::binary(&Bits::number(1), 0)).0
    }

    pub fn neg(&self) -> Self {
        Self { top: self.top.neg(), ..self.clone() }
    }

    pub fn is_zero(&self) -> String {
        self.top.is("=", &Bits::number(0))
    }

    /// Names its parts as those of step `at`, unless they are too wide.
    pub fn define(self, page: &mut Page, at: usize) -> Result<Self, &'static str> {
        let Self { top, factors, bottom } = self;
        if top.width.max(bottom.as_ref().map_or(0, |bottom| bottom.width)) > WIDEST {
            return Err("its exact value takes more than 4096 bits");
        }
        let bottom = bottom.map(|bottom| page.define(format!("bottom{at}"), &bottom));
        Ok(Self { top: page.define(format!("top{at}"), &top), factors, bottom })
    }

    pub fn abs(&self) -> Self {
        Self { top: Bits::choose(&self.top.is_negative(), &self.top.neg(), &self.top), ..self.clone() }
    }

    pub fn recip(&self) -> Self {
        let sign = Bits::choose(&self.top.is_negative(), &Bits::number(-1), &Bits::number(1));
        let top = self.factors.iter().fold(sign, |top, (factor, power)| times(top, *factor, *power));
        let top = self.bottom.iter().fold(top, |top, bottom| top.mul(bottom));
        Self { top, factors: Powers::new(), bottom: Some(self.abs().top) }
    }

    /// The formula that says that this is defined, and within `bound` of `other`.
    pub fn is_near(&self, other: &Self, bound: &Self) -> String {
        let defined = self.bottom.as_ref().map_or("true".into(), |bottom| bottom.is("bvsgt", &Bits::number(0)));
        format!("(and {defined} (not {}))", bound.less(&self.join(other, Bits::sub).abs()))
    }
}

/// Defines an error bound under a name, as a multiple of a power of two.
pub fn bound(page: &mut Page, name: String, error: f64) -> Ratio {
    let (mantissa, exponent) = dyadic(error);
    page.line(&format!("; {error:e}, in units of 2^{exponent}"));
    Ratio::binary(&page.define(name, &Bits::number(mantissa)), exponent)
}
