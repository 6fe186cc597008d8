//! The intervals and the decimals, against exact arithmetic.

extern crate std;

use super::big::Big;
use super::decimal::{Decimal, Scaled};
use super::extended::Extended;
use super::int_interval::{self, IntInterval};
use super::interval::{Interval, floor, pow2, root};
use super::layout::{Layout, Rounding};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::vec::Vec;

const MODES: [Rounding; 4] = [Rounding::Nearest, Rounding::NearestEven, Rounding::Floor, Rounding::TowardZero];
const FLOATS: [f64; 13] = [-1e90, -7.0, -1.0 / 3.0, -0.1, -1e-90, 0.0, 1e-20, 0.1, 0.3, 0.5, 1.0, 16777217.0, 3e80];

fn reals() -> Vec<Interval> {
    (0..FLOATS.len()).flat_map(|i| FLOATS[i..].iter().map(move |&hi| Interval { lo: FLOATS[i], hi })).collect()
}

fn spans() -> Vec<IntInterval> {
    (-5..=5).flat_map(|lo| (lo..=5).map(move |hi| IntInterval { lo, hi })).collect()
}

/// `exact` has each extreme's nearest float, and a number with the sign of what that lacks.
#[track_caller]
fn assert_tight(bound: Interval, exact: impl IntoIterator<Item = (f64, f64)>) {
    let outward = |(x, rest): (f64, f64)| Interval {
        lo: if rest < 0.0 { x.next_down() } else { x },
        hi: if rest > 0.0 { x.next_up() } else { x },
    };
    let ends: Vec<_> = exact.into_iter().map(outward).collect();
    let lo = ends.iter().map(|end| end.lo).fold(f64::INFINITY, f64::min);
    let hi = ends.iter().map(|end| end.hi).fold(f64::NEG_INFINITY, f64::max);
    let near = |a: f64, b: f64| (a - b).abs() <= 3e-15 * b.abs();
    assert!(bound.lo <= lo && hi <= bound.hi && near(bound.lo, lo) && near(bound.hi, hi), "{bound:?} for {lo} {hi}");
}

/// Knuth's error-free sum.
fn sum(a: f64, b: f64) -> (f64, f64) {
    let (s, part) = (a + b, a + b - a);
    (s, (a - (s - part)) + (b - part))
}

fn product(a: f64, b: f64) -> (f64, f64) {
    (a * b, a.mul_add(b, -(a * b)))
}

fn quotient(a: f64, b: f64) -> (f64, f64) {
    (a / b, -(a / b).mul_add(b, -a) * b.signum())
}

#[test]
fn real_operations_round_outward_and_no_further() {
    for (a, b) in reals().into_iter().flat_map(|a| reals().into_iter().map(move |b| (a, b))) {
        let corners = |f: fn(f64, f64) -> (f64, f64)| [f(a.lo, b.lo), f(a.lo, b.hi), f(a.hi, b.lo), f(a.hi, b.hi)];
        assert_tight(a.add(b), corners(sum));
        assert_tight(a.sub(b), corners(|a, b| sum(a, -b)));
        assert_tight(a.mul(b), corners(product));
        assert_tight(a.min(b), corners(|a, b| (a.min(b), 0.0)));
        assert_tight(a.max(b), corners(|a, b| (a.max(b), 0.0)));
        if b.lo > 0.0 || b.hi < 0.0 {
            assert_tight(a.div(b), corners(quotient));
        }
    }
    for a in reals() {
        let points = [a.lo, a.hi, 0f64.clamp(a.lo, a.hi)];
        assert_tight(a.square(), points.map(|x| product(x, x)));
        assert_tight(a.abs(), points.map(|x| (x.abs(), 0.0)));
        assert_tight(a.sqrt(), points.map(|x| x.max(0.0)).map(|x| (x.sqrt(), -x.sqrt().mul_add(x.sqrt(), -x))));
        assert_eq!((a.recip() == Interval::ALL, a.is_zero()), (points[2] == 0.0, a.magnitude() == 0.0));
        assert_eq!((a.magnitude(), a.middle()), (a.lo.abs().max(a.hi.abs()), a.lo.midpoint(a.hi)));
    }
    assert_tight(Interval::TAU, [(core::f64::consts::TAU, 1.0)]);
}

#[test]
fn reals_survive_the_ends_of_the_floats() {
    let (tiny, huge) = (Interval::point(1e-200), Interval::point(1e300));
    for small in [tiny.mul(tiny), tiny.neg().mul(tiny), tiny.scale(-1000), tiny.neg().scale(-1000)] {
        assert!(small.lo < 0.0 && small.hi > 0.0 && small.magnitude() < 1e-299, "{small:?}");
    }
    for large in [huge.mul(huge), huge.scale(100), huge.neg().scale(100).neg()] {
        assert_eq!(large, Interval { lo: f64::MAX, hi: f64::INFINITY });
        assert!(!large.is_bounded() && !large.neg().is_bounded() && large.mul(Interval::ZERO).is_zero());
    }
    assert!(Interval::point(f64::MAX).mul(Interval::ONE).lo < f64::MAX && Interval::around(f64::MAX).is_bounded());
    assert_eq!(
        (Interval::ALL.sqrt(), Interval::point(f64::MAX).middle()),
        (Interval { lo: 0.0, hi: f64::INFINITY }, f64::MAX)
    );
    assert_eq!([-1.0, 0.0, f64::INFINITY].map(root), [0.0, 0.0, f64::INFINITY]);
    assert!((root(f64::MAX) / f64::MAX.sqrt() - 1.0).abs() < 1e-15);
    assert_eq!(Interval::ZERO.neg().magnitude().to_bits(), 0);
}

#[test]
fn reals_and_grids_convert_on_the_safe_side() {
    for x in FLOATS.into_iter().chain([-2.5, 2.5, 4e15 + 0.5, 1e19, -1e19]) {
        assert_eq!(floor(x), x.floor());
        let inside = IntInterval { lo: (2.0 * x).ceil() as i128, hi: (2.0 * x).floor() as i128 };
        assert_eq!(Interval::point(x).grid(1), inside);
    }
    let (even, step) = (1 << 60, 256.0);
    for (raw, lo, hi) in
        [(even, 0.0, 0.0), (even + 1, 0.0, step), (even + 255, 0.0, step), (even - 1, -step / 2.0, 0.0)]
    {
        assert_eq!(
            Interval::of(IntInterval::point(raw), 3),
            Interval { lo: (pow2(60) + lo) / 8.0, hi: (pow2(60) + hi) / 8.0 }
        );
    }
    assert_eq!(Interval::of(IntInterval::point(i128::MAX), 0), Interval { lo: pow2(127).next_down(), hi: pow2(127) });
}

fn rounded(x: f64, mode: Rounding) -> i128 {
    (match mode {
        Rounding::Nearest => (x + 0.5).floor(),
        Rounding::NearestEven => x.round_ties_even(),
        Rounding::Floor => x.floor(),
        Rounding::TowardZero => x.trunc(),
    }) as i128
}

#[test]
fn span_operations_attain_both_ends() {
    for (a, b) in spans().into_iter().flat_map(|a| spans().into_iter().map(move |b| (a, b))) {
        let image = |f: &dyn Fn(i128, i128) -> i128| {
            let values = || (a.lo..=a.hi).flat_map(|x| (b.lo..=b.hi).map(move |y| f(x, y)));
            Some(IntInterval { lo: values().min()?, hi: values().max()? })
        };
        assert_eq!([a.add(b), a.sub(b), a.mul(b)], [image(&|x, y| x + y), image(&|x, y| x - y), image(&|x, y| x * y)]);
        assert_eq!([a.abs(), Some(a.clamp(b))], [image(&|x, _| x.abs()), image(&|x, _| x.clamp(b.lo, b.hi))]);
        let shared = (a.lo..=a.hi).filter(|x| b.contains(*x)).count() as i128;
        assert_eq!((a.within(b), a.meet(b).is_empty()), (shared == a.hi - a.lo + 1, shared == 0));
        assert_eq!(a.middle(), (a.lo + a.hi).div_euclid(2));
        let mode = MODES[(a.lo + a.hi).rem_euclid(4) as usize];
        assert_eq!(a.shift(b.lo as i32, mode), image(&|x, _| rounded(x as f64 * pow2(b.lo as i32), mode)));
        if !b.contains(0) {
            assert_eq!(a.div(b, mode), image(&|x, y| rounded(x as f64 / y as f64, mode)));
        }
        assert_eq!(Some(a.bits()), (0..).find(|bits| a.within(Layout::word(*bits, 0).span())));
    }
}

#[test]
fn shifts_stop_at_128_bits() {
    let shift = |x, by| int_interval::shift(x, by, Rounding::Floor);
    assert_eq!([shift(-1, 127), shift(i128::MIN, -127), shift(0, 500)], [Some(i128::MIN), Some(-1), Some(0)]);
    assert_eq!([shift(1, 127), shift(1, 128), shift(1, -128), shift(3, 126)], [None; 4]);
}

#[test]
fn decimals_land_exactly_on_a_grid() {
    let numbers = [-12345, -7, 0, 1, 5, 625].into_iter().flat_map(|digits| (-5..3).map(move |exp| (digits, exp)));
    for ((digits, exp), (over, p)) in numbers.flat_map(|number| [(1, 0), (1, 4), (3, 9)].map(|grid| (number, grid))) {
        let decimal = Decimal { digits, exp, over };
        let [up, down] = [exp, -exp].map(|exp: i32| 10i128.pow(exp.max(0) as u32));
        let (n, d, scaled) = (digits * up, down * i128::from(over), decimal.scaled(p).unwrap());
        let rest = (n << p).rem_euclid(d);
        let fraction = (((rest << 64) / d) as u128) << 64;
        assert_eq!((scaled.floor, scaled.fraction >> 64 << 64), ((n << p).div_euclid(d), fraction));
        assert_eq!(scaled.fraction == fraction, (rest << 64) % d == 0);
        assert_eq!(MODES.map(|mode| scaled.round(mode)), MODES.map(|mode| int_interval::divide(n << p, d, mode)));
        for raw in [scaled.floor, scaled.ceil().unwrap()] {
            let (distance, exact) = (scaled.distance(raw), Interval::point((raw * d - (n << p)) as f64 / d as f64));
            assert!(distance.hull(exact) == distance && distance.hi - distance.lo < 3e-16, "{distance:?}");
        }
        assert_tight(decimal.real(), [quotient(n as f64, d as f64)]);
    }
    assert_tight(Decimal { digits: 1, exp: 25, over: 1 }.real(), [product(1e20, 1e5)]);
    let far = |digits, exp| Decimal { digits, exp, over: 1 }.scaled(0);
    assert_eq!([far(1, 38).map(|x| x.floor), far(2, 38).map(|x| x.floor)], [Some(10i128.pow(38)), None]);
    assert_eq!([far(1, 39), far(1, 400), far(0, 400)], [None, None, Some(Scaled { floor: 0, fraction: 0 })]);
    assert_eq!(far(-1, -400), Some(Scaled { floor: -1, fraction: u128::MAX }));
    assert_eq!(far(i128::MAX, -19).map(|x| x.floor), Some(i128::MAX / 10i128.pow(19)));
}

#[test]
fn floats_land_exactly_on_a_grid() {
    let scaled = |x, p| Scaled::of_float(x, p).map(|scaled| (scaled.floor, scaled.fraction));
    assert_eq!([scaled(2.625, 2), scaled(-2.625, 1)], [Some((10, 1 << 127)), Some((-6, 3 << 126))]);
    assert_eq!([scaled(1e-30, 0), scaled(-pow2(100), 27)], [Some((0, 1)), Some((i128::MIN, 0))]);
    assert_eq!([scaled(pow2(127), 0), scaled(-pow2(128), 0), scaled(f64::NAN, 0)], [None; 3]);
}

#[test]
fn long_integers_fill_1024_bits_and_lose_none() {
    let mut big = Big::new(u128::MAX - 2);
    assert!(big.scale_up(2, 896) && !{ big }.scale_up(2, 1) && big.split().is_none());
    assert!(!big.scale_down(2, 896) && big.mul_add(1, 2));
    assert_eq!(big.split(), Some((u64::MAX.into(), u64::MAX)));
    assert!(!big.is_zero() && big.scale_down(10, 39) && big.is_zero());
}

/// An extended number in units of its last bit.
fn last_bits(x: Extended) -> BigInt {
    x.digits().into_iter().fold(BigInt::ZERO, |sum, digit| (sum << 60) + digit)
}

#[test]
fn extended_numbers_are_within_their_rounding() {
    let texts =
        ["0", "1", "-1", "-1e-80", "0.1", "-0.99999999999999999999999999999999999999", "123456.789", "-31.5", "7e-31"];
    let allowed = BigInt::from((Extended::ROUNDING * pow2(300)) as i64);
    let numbers = texts.map(|text| {
        let value = Decimal { over: 3, ..super::literal::parse(text).unwrap() };
        let (read, below) =
            (Extended::of_decimal(value, 2).unwrap(), 3 * BigInt::from(10).pow(value.exp.unsigned_abs()));
        let error: BigInt = last_bits(read) * &below - (BigInt::from(value.digits) << 302);
        assert!(error.abs() <= below, "{text}");
        read
    });
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        let (sum, exact) = (b.add_product(a, b.neg()), (last_bits(b) << 300) - last_bits(a) * last_bits(b));
        let (bits, error): (_, BigInt) = (last_bits(sum), (last_bits(sum) << 300) - exact);
        assert!(error.abs() < &allowed << 300);
        assert_eq!(last_bits(a.add(b)), last_bits(a) + last_bits(b));
        let float = bits.to_f64().unwrap() * pow2(-300);
        assert!((sum.float() - float).abs() <= pow2(-50) * float.abs());
        assert_eq!(sum.leading().is_some(), float.abs() < 32.0);
        let holds = |span: IntInterval| BigInt::from(span.lo) << 180 <= bits && bits <= BigInt::from(span.hi) << 180;
        assert!(sum.leading().is_none_or(holds));
    }
    assert!(Extended::of_decimal(Decimal::ONE, 59).is_none() && Extended::of_decimal(Decimal::ONE, 58).is_some());
    let huge = Extended::near(f64::MIN);
    assert_eq!(huge.add_product(huge, huge).float().round(), pow2(60));
}
