//! The paper's `fp`: a stream of bits that ends clean or dirty.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;

/// A stream of bits, lowest first, that ends clean (∘) or dirty (∅): the paper's `fp`.
///
/// An operation is non-limiting, and its result as long as it needs to be, unless its name says
/// `limit`. Only limiting makes a stream dirty, and whatever is computed from dirt is dirty.
///
/// ```
/// use surefix::exact::Fp;
///
/// let three = Fp::new([true, true]);
/// assert_eq!(three.times(&three).to_string(), "1001∘");
/// assert_eq!(three.times(&three).limit(2).to_string(), "10∅");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fp {
    bits: Vec<bool>,
    clean: bool,
}

impl Fp {
    /// A clean stream of these bits, lowest first.
    pub fn new(bits: impl IntoIterator<Item = bool>) -> Self {
        Self { bits: bits.into_iter().collect(), clean: true }
    }

    /// The bits, lowest first. Their count is the paper's `FpLength`.
    pub fn bits(&self) -> &[bool] {
        &self.bits
    }

    /// The paper's `FpNotOVL`.
    pub fn is_clean(&self) -> bool {
        self.clean
    }

    /// The same bits, dirty unless `clean` holds too.
    pub(super) fn clean_if(self, clean: bool) -> Self {
        Self { clean: self.clean && clean, ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.bits.len()
    }

    /// Zero past the end.
    pub(super) fn bit(&self, i: usize) -> bool {
        i < self.bits.len() && self.bits[i]
    }

    pub(super) fn is_zero(&self) -> bool {
        !self.bits.contains(&true)
    }

    /// `count` bits from `start` on, with zeros past the end: the paper's ι, and its ν from 0.
    #[must_use]
    pub fn select(&self, start: usize, count: usize) -> Self {
        let mut bits = self.bits[start.min(self.len())..].to_vec();
        bits.resize(count, false);
        Self { bits, clean: self.clean }
    }

    /// The first `length` bits, dirty if a one is cut off. After `plus` or `times`, it makes the
    /// paper's limiting operations.
    #[must_use]
    pub fn limit(&self, length: usize) -> Self {
        self.select(0, length).clean_if(!self.bits[length.min(self.len())..].contains(&true))
    }

    /// This stream, then `higher`.
    pub(super) fn then(&self, higher: &Self) -> Self {
        Self { bits: [self.bits(), higher.bits()].concat(), clean: self.clean && higher.clean }
    }

    /// Adds `other` from bit `start` up, rippling the carry to the end.
    fn accumulate(&mut self, other: &Self, start: usize, subtract: bool) {
        let (mut carry, mut i) = (subtract, start);
        while i < self.bits.len() {
            let (a, b) = (self.bits[i], other.bit(i - start) ^ subtract);
            (self.bits[i], carry, i) = (a ^ b ^ carry, (a & b) | (carry & (a ^ b)), i + 1);
        }
    }

    /// The sum, one bit longer than the longer operand.
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.select(0, self.len().max(other.len()) + 1).clean_if(other.clean);
        sum.accumulate(other, 0, false);
        sum
    }

    /// The difference from a stream that is not larger.
    pub(super) fn minus(&self, smaller: &Self) -> Self {
        let mut difference = self.clone().clean_if(smaller.clean);
        difference.accumulate(smaller, 0, true);
        difference
    }

    /// The product by shifting and adding, as long as both operands together.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zeros(self.len() + other.len()).clean_if(self.clean && other.clean);
        for i in (0..other.len()).filter(|&i| other.bits[i]) {
            product.accumulate(self, i, false);
        }
        product
    }

    pub(super) fn zeros(length: usize) -> Self {
        Self { bits: alloc::vec![false; length], clean: true }
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let differing = (0..self.len().max(other.len())).rfind(|&i| self.bit(i) != other.bit(i));
        differing.map_or(Ordering::Equal, |i| self.bit(i).cmp(&other.bit(i)))
    }
}

/// The bits, lowest first, and the end.
impl fmt::Display for Fp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bits.iter().try_for_each(|bit| f.write_str(if *bit { "1" } else { "0" }))?;
        f.write_str(if self.clean { "∘" } else { "∅" })
    }
}
