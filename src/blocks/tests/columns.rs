//! Holds sums by columns to plain 128-bit sums, for random coefficients and ranges.

use super::dice::Dice;
use super::linear::sample;
use super::seeds;
use super::std::vec::Vec;
use crate::arith::int_interval::IntInterval;
use crate::kernel::columns::{COLUMNS, Columns, Goal, Product};
use crate::kernel::halves::{Halves, PRODUCTS};

/// A number of up to `bits` bits and a sign.
fn number(bits: usize, dice: &mut Dice) -> i128 {
    ((0..6).fold(0, |x, _| x << 8 | dice.below(256) as i128) - (1 << 47)) >> (47 - bits)
}

/// Products of signals with `bits` bits, and a goal whose result just fits a word or has room to spare.
fn problem(len: usize, bits: usize, dice: &mut Dice) -> (Vec<Product>, Goal) {
    let (most, top) = (dice.pick(&[8, 15, 24, 31, 31, 31]), 1 << bits);
    let product = |_| {
        let (lo, hi) = dice.pick(&[(-top, top - 1), (0, top - 1), (-top, 0), (-top / 3, top / 2)]);
        Product { coefficient: number(most - dice.pick(&[0, 0, 1, 8]), dice), span: IntInterval { lo, hi } }
    };
    let (products, constant): (Vec<_>, _) = ((0..len).map(product).collect(), number(most + bits / 2, dice));
    let size = products.iter().map(|product| product.coefficient.abs() * top).sum::<i128>() + constant.abs();
    let (all, kept) = (IntInterval::point(size).bits(), dice.pick(&[15, 24, 31]));
    (products, Goal { constant, down: all.saturating_sub(kept), bits: all.min(kept), digit: 31 })
}

/// `signs` says for each product which end of its span to take, or none for a random value.
fn check(products: &[Product], goal: Goal, signs: impl Fn(usize) -> i32, dice: &mut Dice, sum: impl Fn(&[i32]) -> i32) {
    for side in [1, -1] {
        let signal = |(i, product): (usize, &Product)| match side * signs(i).signum() {
            0 => sample(product.span, dice) as i32,
            1 => product.span.hi as i32,
            _ => product.span.lo as i32,
        };
        let signals: Vec<_> = products.iter().enumerate().map(signal).collect();
        let exact: i128 = products.iter().zip(&signals).map(|(product, x)| product.coefficient * *x as i128).sum();
        assert_eq!(
            i128::from(sum(&signals)),
            (exact + goal.constant) >> goal.down,
            "{products:?} {goal:?} {signals:?}"
        );
    }
}

#[test]
fn no_column_overflows_at_its_own_worst_inputs() {
    let mut found = 0;
    for seed in 0..seeds(1500) {
        let dice = &mut Dice::tame(seed);
        let (products, goal) = problem(dice.pick(&[1, 2, 5, 32, 64]), dice.pick(&[7, 13, 15, 16, 19]), dice);
        let (goal, longest) = (Goal { digit: dice.pick(&[15, 31]), ..goal }, [24, dice.pick(&[24, 10, 6])]);
        let Some(plan) = Columns::<64>::of(&products, goal, longest) else { continue };
        let sum = |signals: &[i32]| {
            let mut sums = [0; COLUMNS];
            signals.iter().enumerate().for_each(|(i, signal)| plan.add(&mut sums, i, *signal));
            plan.finish(&sums)
        };
        for digits in &plan.digits {
            assert!(digits.iter().all(|digit| IntInterval::point((*digit).into()).bits() <= goal.digit));
            check(&products, goal, |i| digits[i], dice, sum);
        }
        check(&products, goal, |i| products[i].coefficient.signum() as i32, dice, sum);
        found += 1;
    }
    assert!(found > seeds(1000), "only {found} sums had columns");
}

#[test]
fn halves_of_words_give_the_exact_sum() {
    let mut found = 0;
    for seed in 0..seeds(400) {
        let dice = &mut Dice::tame(seed);
        let (mut products, goal) = problem(dice.pick(&[1, 2, 4, 5]), dice.pick(&[15, 24, 30, 31]), dice);
        products.resize(PRODUCTS, Product::ZERO);
        let Some(plan) = Halves::of(products.as_array().unwrap(), goal) else { continue };
        let sum = |signals: &[i32]| {
            let mut sums = [0; COLUMNS];
            signals.iter().enumerate().for_each(|(i, signal)| plan.add(&mut sums, i, *signal));
            plan.finish(&sums)
        };
        check(&products, goal, |i| products[i].coefficient.signum() as i32, dice, sum);
        (0..40).for_each(|_| check(&products, goal, |_| 0, dice, sum));
        found += 1;
    }
    assert!(found > seeds(250), "only {found} sums had columns");
}
