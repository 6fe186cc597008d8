//! The strategies keep to the range, reach all of it, and shrink.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use std::collections::BTreeSet;
use surefix::prelude::*;

fn runner() -> TestRunner {
    TestRunner::new(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })
}

fn samples<T: Arbitrary>() -> impl Iterator<Item = T> {
    let (mut runner, strategy) = (runner(), any::<T>());
    (0..2000).map(move |_| strategy.new_tree(&mut runner).unwrap().current())
}

/// The simplest value for which `fails` holds.
fn shrunk<T: Arbitrary>(fails: impl Fn(T) -> bool) -> T {
    match runner().run(&any::<T>(), |x| if fails(x) { Err(TestCaseError::fail("")) } else { Ok(()) }) {
        Err(TestError::Fail(_, value)) => value,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_small_range_is_covered_exactly() {
    let seen: BTreeSet<_> = samples::<Fix<Word<U3, U4>, range!(-0.7, 1.3)>>().map(Fix::to_raw).collect();
    assert_eq!(seen, (-11..=20).collect());
    let vectors: Vec<_> = samples::<Vector<Word<U3, U1>, U2, range!([1, 3], [-2, -1.5])>>().collect();
    let element = |i| vectors.iter().map(|v| v.as_raw()[i]).collect::<BTreeSet<_>>();
    assert_eq!([element(0), element(1)], [(2..=6).collect(), (-4..=-3).collect()]);
}

#[test]
fn a_large_range_gives_its_ends_and_small_values() {
    let seen: BTreeSet<_> = samples::<Fix<Word<U27, U100>>>().map(Fix::to_raw).collect();
    assert!([i128::MIN, -1, 0, i128::MAX].iter().all(|raw| seen.contains(raw)) && seen.len() > 1000);
    let seen: BTreeSet<_> = samples::<Angle<i64>>().map(Angle::to_raw).collect();
    assert!([i64::MIN, 0, i64::MAX].iter().all(|raw| seen.contains(raw)) && seen.len() > 1000);
}

#[test]
fn a_failure_shrinks_to_the_value_nearest_zero() {
    type W = Word<U7, U24>;
    type Pair = Vector<W, U2, range!([1, 3], [-5, 5])>;
    assert_eq!(shrunk(|x: Fix<W>| x >= k!(100.5)).to_f64(), 100.5);
    assert_eq!(shrunk(|_: Fix<W, range!(-9, -2)>| true).to_f64(), -2.0);
    assert_eq!(shrunk(|v: Pair| v.at::<U1>() <= k!(-4)).to_f64()[..], [1.0, -4.0]);
}

/// Takes each sequence of six calls to `simplify` and `complicate`, from several first values.
fn walk<T: Arbitrary>(is_valid: impl Fn(T) -> bool) {
    let (mut runner, strategy) = (runner(), any::<T>());
    for calls in (0..64).cycle().take(64 * 40) {
        let mut tree = strategy.new_tree(&mut runner).unwrap();
        for call in 0..6 {
            _ = if calls >> call & 1 == 0 { tree.complicate() } else { tree.simplify() };
            assert!(is_valid(tree.current()), "{:?}", tree.current());
        }
    }
}

#[test]
fn no_order_of_calls_leaves_the_range() {
    type W = Word<U7, U0>;
    walk(|x: Fix<W, range!(0, 63)>| (0..=63).contains(&x.to_raw()));
    walk(|x: Fix<W, range!(-63, -2)>| (-63..=-2).contains(&x.to_raw()));
    walk(|x: Fix<Word<U127, U0>, range!(1, 1e38)>| (1..=10i128.pow(38)).contains(&x.to_raw()));
    type Pair = Vector<W, U2, range!([1, 3], [-5, 0])>;
    walk(|v: Pair| matches!(v.as_raw(), [1..=3, -5..=0]));
    walk(|m: Matrix<W, U2, U2, range!(-1, 1)>| m.as_raw().iter().all(|raw| raw.abs() <= 1));
}
