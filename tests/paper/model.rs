//! Small formats, all their values, and random rationals, for the tests of the theorems.

use num_bigint::BigInt;
use num_traits::Signed;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use surefix::exact::{BigRational, Fp, Sfp};
use surefix::{Layout, Rounding};

pub type Q = BigRational;

pub fn ratio(n: i64, d: i64) -> Q {
    Q::new(n.into(), d.into())
}

pub fn two_to(n: u32) -> Q {
    Q::from_integer(BigInt::from(1) << n)
}

/// δ = 2^-p.
pub fn delta(format: Layout) -> Q {
    two_to(format.fraction_bits()).recip()
}

/// 2^q.
pub fn top(format: Layout) -> Q {
    two_to(format.integer_bits())
}

/// The paper's conversion η from the rationals.
pub fn sfp(a: &Q, format: Layout) -> Sfp {
    Sfp::from_rational(a, format)
}

/// The corrected premise of the conversion theorem: |a| < 2^q - δ/2.
pub fn fits(a: &Q, format: Layout) -> bool {
    a.abs() < top(format) - delta(format) / ratio(2, 1)
}

/// r, the most that a product's own rounding adds.
pub fn rounding_error(format: Layout) -> Q {
    let nearest = matches!(format.rounding(), Rounding::Nearest | Rounding::NearestEven);
    delta(format) / ratio(if nearest { 2 } else { 1 }, 1)
}

/// Every format with up to `bits` bits beside the sign.
pub fn small_formats(bits: u32) -> impl Iterator<Item = Layout> {
    (0..=bits).flat_map(move |q| (0..=bits - q).map(move |p| Layout::word(q, p)))
}

/// Every pattern of sign, fraction and integer bits.
pub fn patterns(format: Layout) -> impl Iterator<Item = Sfp> {
    let (q, p) = (format.integer_bits(), format.fraction_bits());
    (0..2u32 << (q + p)).map(move |n| {
        let bits = |from, count| Fp::new((from..from + count).map(|i| n >> i & 1 == 1));
        Sfp::new(n >> (q + p) == 1, bits(0, p), bits(p, q))
    })
}

/// The multiples of δ / `parts` from -2^q to 2^q. An even `parts` includes every tie.
pub fn rationals(format: Layout, parts: i64) -> Vec<Q> {
    let (count, unit) = (parts << (format.integer_bits() + format.fraction_bits()), parts << format.fraction_bits());
    (-count..=count).map(|n| ratio(n, unit)).collect()
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn large_format() -> impl Strategy<Value = Layout> {
    (4..100u32, 4..100u32, proptest::sample::select(&crate::random::MODES[..]))
        .prop_map(|(q, p, mode)| Layout::word(q, p).with_rounding(mode))
}

/// A rational in [-1, 1], with a denominator that is seldom a power of two.
pub fn unit() -> impl Strategy<Value = Q> {
    (1..i128::MAX).prop_flat_map(|d| (-d..=d).prop_map(move |n| Q::new(n.into(), d.into())))
}
