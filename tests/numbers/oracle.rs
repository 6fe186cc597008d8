//! What each result should be, in rationals. It shares no code with the library.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use surefix::{Certificate, Fix, Format, Layout, RangeSpec, Rounding, Within};

pub type Q = BigRational;

pub fn ratio(n: i128, d: i128) -> Q {
    Q::new(n.into(), d.into())
}

pub fn dyadic(raw: i128, p: u32) -> Q {
    Q::new(raw.into(), BigInt::from(1) << p)
}

pub fn value<F: Format, B>(x: Fix<F, B>) -> Q {
    dyadic(x.to_raw().into(), Layout::of::<F>().fraction_bits())
}

/// The raw value that a format gives to `x`.
pub fn round(x: &Q, layout: Layout) -> i128 {
    let (n, d) = (x.numer() << layout.fraction_bits(), x.denom());
    let (toward_zero, rest) = (&n / d, &n % d);
    let (floor, rest) = if rest.is_negative() { (&toward_zero - 1, rest + d) } else { (toward_zero.clone(), rest) };
    let twice: BigInt = rest * 2;
    let raw: BigInt = match layout.rounding() {
        Rounding::Nearest => &floor + u8::from(twice >= *d),
        Rounding::NearestEven => &floor + u8::from(twice > *d || (twice == *d && floor.bit(0))),
        Rounding::Floor => floor,
        Rounding::TowardZero => toward_zero,
        mode => panic!("{mode:?} has no oracle"),
    };
    raw.to_i128().unwrap()
}

/// A rational that every mode rounds as it rounds the root of `x`, on any grid of up to 127 bits.
pub fn root(x: &Q) -> Q {
    let scaled: BigInt = (x.numer() << 400u32) / x.denom();
    let floor = scaled.sqrt();
    Q::new(&floor * 2 + u8::from(&floor * &floor != scaled), BigInt::from(1) << 201u32)
}

/// A declared type, by its raw values.
pub trait Declared: Copy {
    fn ends() -> (i128, i128);
    fn of(raw: i128) -> Self;
    fn all() -> impl Iterator<Item = Self> {
        (Self::ends().0..=Self::ends().1).map(Self::of)
    }
}

impl<F: Format, R: RangeSpec> Declared for Fix<F, Within<R>> {
    fn ends() -> (i128, i128) {
        (Self::MIN.to_raw().into(), Self::MAX.to_raw().into())
    }

    fn of(raw: i128) -> Self {
        Self::try_from_raw_int(raw).unwrap()
    }
}

/// Holds the results of a function that rounds once to the rationals and to its certificate.
pub struct Judge {
    proof: Certificate,
    seen: (f64, f64),
}

impl Judge {
    pub fn new(proof: Certificate) -> Self {
        Self { proof, seen: (f64::INFINITY, f64::NEG_INFINITY) }
    }

    /// `unrounded` has the constants as stored, and `exact` has them as written.
    #[track_caller]
    pub fn check<F: Format, B>(&mut self, result: Fix<F, B>, unrounded: &Q, exact: &Q) {
        let (name, (lo, hi), real) = (self.proof.name(), self.proof.range(), value(result));
        let float = |x| Q::from_float(x).unwrap();
        assert_eq!(result.to_raw().into(), round(unrounded, Layout::of::<F>()), "{name} should round {unrounded}");
        assert!(float(lo) <= real && real <= float(hi), "{name} gives {result}, outside [{lo}, {hi}]");
        assert!((real - exact).abs() <= float(self.proof.error().unwrap()), "{name} gives {result} for {exact}");
        self.seen = (self.seen.0.min(result.to_f64()), self.seen.1.max(result.to_f64()));
    }

    #[track_caller]
    pub fn expect_attained(&self) {
        assert_eq!(self.seen, self.proof.range(), "{} should attain its range", self.proof.name());
    }
}
