//! The paper's `sfp`: a sign, a fraction stream and an integer stream.

use super::stream::Fp;
use crate::{Layout, Rounding};
use core::fmt;
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::Signed;

/// A number in sign and magnitude: the paper's `sfp`.
///
/// With q integer and p fraction bits it holds ±(2^q - 2^-p). Unlike a [`Word`](crate::Word), it
/// has two zeros and no -2^q. Its operations are limiting: the result has the widths of the left
/// operand, and is dirty if it does not fit them.
///
/// ```
/// use surefix::exact::{BigRational, Sfp};
/// use surefix::{Layout, Rounding};
///
/// let ratio = |n: i32, d: i32| BigRational::new(n.into(), d.into());
/// let x = Sfp::from_rational(&ratio(-7, 4), Layout::word(2, 2));
/// let square = x.times(&x, Rounding::TowardZero);
/// assert_eq!(square.to_rational(), Some(ratio(3, 1))); // 3.0625, truncated
/// assert!(!square.plus(&square).is_clean());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sfp {
    negative: bool,
    fraction: Fp,
    integer: Fp,
}

/// Whether a magnitude goes up when the bits `dropped` are cut from below its last bit, `odd`.
fn rounds_away(dropped: &Fp, odd: bool, negative: bool, rounding: Rounding) -> bool {
    let Some((&half, below)) = dropped.bits().split_last() else { return false };
    let more = below.contains(&true);
    match rounding {
        Rounding::Nearest => half && (more || !negative),
        Rounding::NearestEven => half && (more || odd),
        Rounding::Floor => negative && (half || more),
        Rounding::TowardZero => false,
    }
}

impl Sfp {
    /// The paper's `FpPos`, or with `negative` its `FpNeg`.
    pub fn new(negative: bool, fraction: Fp, integer: Fp) -> Self {
        Self { negative, fraction, integer }
    }

    /// Whether the sign bit is set, as it may be for zero.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// The fraction bits, lowest first.
    pub fn fraction(&self) -> &Fp {
        &self.fraction
    }

    /// The integer bits, lowest first.
    pub fn integer(&self) -> &Fp {
        &self.integer
    }

    /// Whether both streams are clean.
    pub fn is_clean(&self) -> bool {
        self.fraction.is_clean() && self.integer.is_clean()
    }

    /// The nearest number with the layout's widths, ties away from zero. Dirty if it does not fit.
    pub fn from_rational(value: &BigRational, layout: Layout) -> Self {
        let p = layout.p as usize;
        let doubled = (value.numer().magnitude() << (p + 1)) / value.denom().magnitude();
        let bits = Fp::new((0..doubled.bits()).map(|i| doubled.bit(i)));
        let rounded = bits.select(1, bits.len()).plus(&bits.select(0, 1));
        Self::split(value.is_negative(), &rounded, p).limit(layout)
    }

    /// The exact value, or `None` if the number is dirty.
    pub fn to_rational(&self) -> Option<BigRational> {
        let mut magnitude = BigUint::ZERO;
        for (i, bit) in self.magnitude(self.fraction.len()).bits().iter().enumerate() {
            magnitude.set_bit(i as u64, *bit);
        }
        let numerator = BigInt::from_biguint(if self.negative { Sign::Minus } else { Sign::Plus }, magnitude);
        self.is_clean().then(|| BigRational::new(numerator, BigInt::from(1) << self.fraction.len()))
    }

    /// The number with the other sign.
    #[must_use]
    pub fn negated(&self) -> Self {
        Self { negative: !self.negative, ..self.clone() }
    }

    /// The limiting sum.
    ///
    /// # Panics
    /// If the operands differ in their widths.
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        let (p, q) = self.common_widths(other);
        self.sum(other).limit(Layout::word(q as u32, p as u32))
    }

    /// The limiting product from four partial products: the paper's `SfpTimes`, which rounds
    /// toward zero. Unlike the printed one, it carries out of the fraction's last addition.
    ///
    /// # Panics
    /// If the operands differ in their widths.
    #[must_use]
    pub fn times(&self, other: &Self, rounding: Rounding) -> Self {
        let ((p, q), negative) = (self.common_widths(other), self.negative != other.negative);
        let low = self.fraction.times(&other.fraction);
        let cross = self.fraction.times(&other.integer).plus(&self.integer.times(&other.fraction));
        let middle = cross.plus(&low.select(p, p));
        let away = rounds_away(&low.select(0, p), middle.bit(0), negative, rounding);
        let middle = middle.plus(&Fp::new([away]));
        let high = self.integer.times(&other.integer).limit(q);
        Self::new(negative, middle.select(0, p), high.plus(&middle.select(p, middle.len())).limit(q))
    }

    pub(super) fn widths(&self) -> (usize, usize) {
        (self.fraction.len(), self.integer.len())
    }

    fn common_widths(&self, other: &Self) -> (usize, usize) {
        assert_eq!(self.widths(), other.widths(), "the operands differ in their fraction and integer bits");
        self.widths()
    }

    /// All the bits as one stream, with `p` fraction bits: no fewer than it has.
    fn magnitude(&self, p: usize) -> Fp {
        Fp::zeros(p - self.fraction.len()).then(&self.fraction).then(&self.integer)
    }

    fn split(negative: bool, magnitude: &Fp, p: usize) -> Self {
        Self::new(negative, magnitude.select(0, p), magnitude.select(p, magnitude.len().saturating_sub(p)))
    }

    pub(super) fn is_below_zero(&self) -> bool {
        self.negative && !self.is_zero()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.fraction.is_zero() && self.integer.is_zero()
    }

    pub(super) fn clean_if(self, clean: bool) -> Self {
        Self { integer: self.integer.clean_if(clean), ..self }
    }

    /// The non-limiting sum.
    pub(super) fn sum(&self, other: &Self) -> Self {
        let p = self.fraction.len().max(other.fraction.len());
        let (a, b) = (self.magnitude(p), other.magnitude(p));
        if self.negative == other.negative {
            Self::split(self.negative, &a.plus(&b), p)
        } else if a.compare(&b).is_ge() {
            Self::split(self.negative, &a.minus(&b), p)
        } else {
            Self::split(other.negative, &b.minus(&a), p)
        }
    }

    /// The non-limiting product.
    pub(super) fn product(&self, other: &Self) -> Self {
        let (p, r) = (self.fraction.len(), other.fraction.len());
        Self::split(self.negative != other.negative, &self.magnitude(p).times(&other.magnitude(r)), p + r)
    }

    /// Times 2^n, exactly.
    pub(super) fn scaled(&self, n: i32) -> Self {
        let (p, by) = (self.fraction.len(), n.unsigned_abs() as usize);
        let (before, after) = if n < 0 { (p, p + by) } else { (p + by, p) };
        Self::split(self.negative, &self.magnitude(before), after)
    }

    /// Rounds into a format. Dirty if the integer part does not fit.
    pub(super) fn limit(&self, layout: Layout) -> Self {
        let p = layout.p as usize;
        let dropped = self.fraction.len().saturating_sub(p);
        let all = self.magnitude(p + dropped);
        let away = rounds_away(&all.select(0, dropped), all.bit(dropped), self.negative, layout.rounding);
        let rounded = Self::split(self.negative, &all.select(dropped, all.len()).plus(&Fp::new([away])), p);
        Self { integer: rounded.integer.limit(layout.q as usize), ..rounded }
    }
}

/// As in the paper: `+(fraction, integer)`, or `~(fraction, integer)` if negative.
impl fmt::Display for Sfp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({}, {})", if self.negative { '~' } else { '+' }, self.fraction, self.integer)
    }
}
