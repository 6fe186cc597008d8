//! A counterexample to each statement that is wrong as printed. Here q = p = 2, so δ = 1/4.

use crate::model::*;
use num_traits::{Signed, Zero};
use surefix::exact::Sfp;
use surefix::study::{Algorithm, Builder, Expr};
use surefix::{Layout, Rounding};

const FORMAT: Layout = Layout::word(2, 2);

fn eta(n: i64, d: i64) -> Sfp {
    sfp(&ratio(n, d), FORMAT)
}

fn algorithm(body: impl for<'b> Fn(&'b Builder, Expr<'b>) -> Expr<'b>) -> Algorithm {
    Algorithm::build("gamma", FORMAT, |b| [body(b, b.any("w"))]).unwrap()
}

/// Printed: the value domain reaches 2^q + 1 - δ, which is 4.75.
#[test]
fn the_value_domain_ends_below_two_to_the_q() {
    assert_eq!(patterns(FORMAT).filter_map(|w| w.to_rational()).max(), Some(ratio(15, 4)));
    assert!(!eta(19, 4).is_clean());
}

/// Printed: the integer part takes the high bits of the cross terms alone.
#[test]
fn the_printed_product_loses_a_carry() {
    let w = eta(7, 4);
    let (v1, v2) = (w.fraction(), w.integer());
    let cross = v1.times(v2).plus(&v2.times(v1));
    let v5 = cross.plus(&v1.times(v1).select(2, 2)).select(0, 2);
    let v6 = v2.times(v2).limit(2).plus(&cross.select(2, 2)).limit(2);
    // 1.75² = 3.0625
    assert_eq!(Sfp::new(false, v5, v6).to_rational(), Some(ratio(2, 1)));
    assert_eq!(w.times(&w, Rounding::TowardZero).to_rational(), Some(ratio(3, 1)));
}

/// Printed: converting to a rational and back gives every w again.
#[test]
fn negative_zero_does_not_come_back() {
    let w = eta(0, 1).negated();
    assert_eq!(w.to_string(), "~(00∘, 00∘)");
    assert_eq!(sfp(&w.to_rational().unwrap(), FORMAT).to_string(), "+(00∘, 00∘)");
}

/// Printed: |a| <= 2^q is enough for an error of δ/2.
#[test]
fn two_to_the_q_has_no_value_within_half_a_step() {
    let nearest = patterns(FORMAT).map(|w| (w.to_rational().unwrap() - ratio(4, 1)).abs()).min();
    assert_eq!(nearest, Some(delta(FORMAT)));
    assert!(!eta(4, 1).is_clean());
}

/// Printed: the sum itself, and not its error, is at most 2δ.
#[test]
fn a_sum_is_not_its_error() {
    assert!(eta(1, 1).plus(&eta(1, 1)).to_rational().unwrap() > ratio(2, 1) * delta(FORMAT));
}

/// Printed: |a1 + a2| <= 2^q is the only premise.
#[test]
fn a_small_sum_of_large_operands_is_dirty() {
    assert!(!eta(5, 1).plus(&eta(-5, 1)).is_clean());
}

/// The product's error, and the printed bound |a1 + a2| δ + δ².
fn product_error(a1: Q, a2: Q, rounding: Rounding) -> (Q, Q) {
    let (product, delta) = (sfp(&a1, FORMAT).times(&sfp(&a2, FORMAT), rounding), delta(FORMAT));
    ((product.to_rational().unwrap() - &a1 * &a2).abs(), ((a1 + a2).abs() + &delta) * delta)
}

#[test]
fn the_product_bound_fails_for_opposite_signs() {
    // Both operands round to ±1, whose product is exact.
    assert_eq!(product_error(ratio(7, 8), ratio(-7, 8), Rounding::TowardZero), (ratio(15, 64), ratio(4, 64)));
}

#[test]
fn the_product_bound_omits_the_products_own_rounding() {
    // With two fraction bits the bound is too coarse to show it, so this takes four.
    let (format, a) = (Layout::word(2, 4), ratio(3, 16));
    let product = sfp(&a, format).times(&sfp(&a, format), Rounding::TowardZero).to_rational().unwrap();
    let printed = (&a + &a + delta(format)) * delta(format);
    assert_eq!(((product - &a * &a).abs(), printed), (ratio(9, 256), ratio(7, 256)));
}

/// Printed: the reliable domain is where the result lies between two bounds.
#[test]
fn a_result_that_fits_can_be_dirty() {
    let there_and_back = algorithm(|b, w| w + b.constant(3) - b.constant(3));
    let run = there_and_back.run(&[2.0]).unwrap();
    assert_eq!((run.results(), run.first_dirty()), (&[2.0][..], Some(1)));
}

/// Printed: Γ(w) lies within ±2^q for every w of the value domain; for w + γ the least input is
/// 2^q - γ; for w γ the inputs run from -2^q/γ up to 2^q/γ.
#[test]
fn the_bounded_domain_configuration_has_other_ends() {
    assert_eq!(algorithm(|b, w| w + b.constant(-1)).domain().unwrap().to_string(), "[-3, 3.75]");
    let negative = algorithm(|b, w| w * b.constant(-2));
    assert_eq!(negative.domain().unwrap().to_string(), "[-1.75, 2]");
    assert_eq!(negative.run_exact(&[ratio(3, 1)]).unwrap(), [Some(ratio(-6, 1)..=ratio(-6, 1))]);
}

/// Printed: two bounds w1 and w2 describe the reliable domain.
#[test]
fn a_reliable_domain_can_have_a_gap() {
    let domain = algorithm(|b, w| (w * w - b.constant(3)) * b.constant(2)).domain().unwrap();
    assert_eq!(domain.to_string(), "[-1.75, -1] ∪ [1, 1.75]");
}

/// Printed, for degree 1: the error is at most |δc a + (γm + δc) δc + δt|, with δc the error of a
/// conversion and δt that of a sum.
#[test]
fn the_polynomial_bound_can_vanish() {
    let (format, gamma, a) = (Layout::word(3, 2), ratio(1, 2), ratio(-37, 8));
    let (conversion, sum) = (delta(format) / ratio(2, 1), delta(format) * ratio(2, 1));
    assert!((&conversion * &a + (&gamma + &conversion) * &conversion + sum).is_zero());
    let product = sfp(&gamma, format).times(&sfp(&a, format), Rounding::TowardZero).to_rational().unwrap();
    assert_eq!((product - gamma * a).abs(), ratio(1, 16));
}
