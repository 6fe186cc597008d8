//! An exact value: a rational, or two rationals around a number that is not one.

use super::fraction::Fraction;

/// A rational with a longer denominator is replaced by an enclosure, so that no loop runs away.
const LONGEST: u64 = 2048;
const KEPT: u32 = 512;

#[derive(Clone, Debug)]
pub enum Enclosure {
    Point(Fraction),
    Between(Fraction, Fraction),
}

use Enclosure::{Between, Point};

impl Enclosure {
    pub fn around(middle: &Fraction, radius: &Fraction) -> Self {
        Between(middle - radius, middle + radius)
    }

    pub fn lo(&self) -> &Fraction {
        let (Point(lo) | Between(lo, _)) = self;
        lo
    }

    pub fn hi(&self) -> &Fraction {
        let (Point(hi) | Between(_, hi)) = self;
        hi
    }

    pub fn ends(&self) -> impl Iterator<Item = &Fraction> {
        [self.lo(), self.hi()].into_iter().take(if matches!(self, Point(_)) { 1 } else { 2 })
    }

    pub fn has_zero(&self) -> bool {
        (self.lo().is_negative() || self.lo().is_zero()) && !self.hi().is_negative()
    }

    pub fn hull(self, other: Self) -> Self {
        Between(self.lo().min(other.lo()).clone(), self.hi().max(other.hi()).clone())
    }

    /// The image under a function whose extremes lie at the ends.
    pub fn map(&self, f: impl Fn(&Fraction) -> Self) -> Self {
        match self {
            Point(x) => f(x),
            Between(lo, hi) => f(lo).hull(f(hi)),
        }
    }

    /// The image under a function whose extremes lie at the corners.
    pub fn zip(&self, other: &Self, f: impl Fn(&Fraction, &Fraction) -> Fraction) -> Self {
        self.map(|a| other.map(|b| Point(f(a, b))))
    }

    pub fn abs(&self) -> Self {
        let ends = self.map(|x| Point(x.abs()));
        match self {
            Between(..) if self.has_zero() => ends.hull(Point(Fraction::integer(0))),
            Between(..) | Point(_) => ends,
        }
    }

    /// The same value or a slightly wider one, in numbers of a bounded length.
    pub fn shortened(self) -> Self {
        if self.ends().all(|end| end.0.denom().bits() <= LONGEST) {
            return self;
        }
        if let Point(x) = &self
            && let reduced = x.0.reduced()
            && reduced.denom().bits() <= LONGEST / 2
        {
            return Point(Fraction(reduced));
        }
        Between(Fraction::dyadic(self.lo().floor(KEPT), KEPT), Fraction::dyadic(self.hi().floor(KEPT) + 1, KEPT))
    }
}
