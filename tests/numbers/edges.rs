//! Seeded property tests in formats that fill each storage integer, and that just pass one.

use crate::oracle::{Declared, Judge, Q, ratio, root, value};
use num_traits::Signed;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::cell::RefCell;
use surefix::prelude::*;

/// Raw values near the ends, near zero, near a power of two, and anywhere.
fn raws<T: Declared>() -> impl Strategy<Value = i128> {
    let (lo, hi) = T::ends();
    let power = (0..127u32, -1..=1i128, prop::bool::ANY).prop_map(move |(bits, nudge, negative)| {
        let bits = bits % (129 - hi.max(!lo).leading_zeros());
        (if negative { -1i128 << bits } else { 1 << bits }) + nudge
    });
    let near = prop_oneof![(0..3i128).prop_map(move |d| lo + d), (0..3i128).prop_map(move |d| hi - d), -2..=2i128];
    prop_oneof![near, power, lo..=hi].prop_map(move |raw| raw.clamp(lo, hi))
}

/// Runs a check on the corners, and then on seeded pairs.
fn pairs<A: Declared, B: Declared>(check: impl FnMut(A, B)) {
    let (check, (a, b)) = (RefCell::new(check), (A::ends(), B::ends()));
    for (a, b) in [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)] {
        check.borrow_mut()(A::of(a), B::of(b));
    }
    let config = Config { cases: 200, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&(raws::<A>(), raws::<B>()), |(a, b)| {
        check.borrow_mut()(A::of(a), B::of(b));
        Ok(())
    });
    outcome.unwrap();
}

macro_rules! cases {
    ($($name:ident($a:ident: $ta:ty, $b:ident: $tb:ty) -> $result:ty { $($body:tt)* } = $exact:expr;)*) => {$(
        mod $name {
            use super::*;

            proved! {
                fn $name($a: $ta, $b: $tb) -> $result { $($body)* }
            }

            #[test]
            fn at_the_edges() {
                let mut judge = Judge::new($name::PROOF);
                pairs(|$a: $ta, $b: $tb| {
                    let result = $name($a, $b);
                    let ($a, $b) = (value($a), value($b));
                    let exact: Q = $exact;
                    judge.check(result, &exact, &exact);
                });
            }
        }
    )*};
}

/// Formats with two integer bits, whose results reach the least value and come close to the greatest.
macro_rules! widths {
    ($($module:ident $p:ident $mode:ident;)*) => {$(
        mod $module {
            use super::*;

            type W = Word<U2, $p, $mode>;
            type Any = Fix<W>;
            /// [-2, 2), whatever the format.
            type Half = Fix<Wide<U1, $p>>;

            cases! {
                add(a: Half, b: Half) -> Any { a.narrow::<Any>() + b.narrow::<Any>() } = a + b;
                sub(a: Fix<W, range!(-4, -1)>, b: Fix<W, range!(-4, 0)>) -> Any { a - b } = a - b;
                mul(a: Any, b: Fix<W, range!(-0.9, 1)>) -> Any { a * b } = a * b;
                div(a: Any, b: Fix<W, range!(1, 3.9)>) -> Any { a / b } = a / b;
                over_constant(a: Any, b: Any) -> Any { a.min(b) / k!(-3) } = a.min(b) / ratio(-3, 1);
                sqrt(a: Any, b: Fix<W, range!(0, 0.5)>) -> Any { a.max(b).sqrt() } = root(&a.max(b));
                shr(a: Any, b: Any) -> Any { a.max(b).shr::<$p>() } = a.max(b) * value(Any::of(1));
                distance(a: Any, b: Any) -> Fix<Word<U4, U0, $mode>> { (a.wide() - b).abs() } = (a - b).abs();
                saturate(a: Any, b: Any) -> Any { (a.wide() * b).saturate() }
                    = (a * b).clamp(value(Any::MIN), value(Any::MAX));
            }
        }
    )*};
}

widths! {
    bits8 U5 Nearest;
    bits9 U6 NearestEven;
    bits16 U13 Nearest;
    bits17 U14 TowardZero;
    bits32 U29 Nearest;
    bits32_even U29 NearestEven;
    bits33 U30 Floor;
    bits64 U61 Nearest;
    bits64_even U61 NearestEven;
    bits64_toward_zero U61 TowardZero;
}

/// Values that fill 128 bits, where no wider integer is left for a rounding offset.
macro_rules! widest {
    ($($module:ident $mode:ident)*) => {$(
        mod $module {
            use super::*;

            type Full = Fix<Word<U1, U126, $mode>>;

            cases! {
                round(a: Full, b: Full) -> Fix<Word<U2, U5, $mode>> { a.min(b) } = a.min(b);
                product(a: Fix<Word<U0, U63>>, b: Fix<Word<U63, U0>>) -> Fix<Word<U64, U0, $mode>> { a.wide() * b } = a * b;
            }
        }
    )*};
}

widest!(bits128 Nearest bits128_even NearestEven bits128_floor Floor bits128_toward_zero TowardZero);
