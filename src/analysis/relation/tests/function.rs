//! The elementary functions and their derivatives, against those of `std`.

use super::super::function::{curvature, image, slopes};
use super::runs::elementary;
use super::{Dice, span};
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary::{Atan2, Cos, CosPi, Exp, Ln, Sin, SinPi};
use core::f64::consts::PI;

fn argument(dice: &mut Dice) -> Interval {
    let lo = (dice.unit() - 0.5) * dice.pick(&[0.0, 1e-9, 1.0, 4.0, 4.0, 14.0, 200.0, 1e6, 1e13]);
    span(lo, lo + dice.unit() * dice.pick(&[0.0, 0.0, 5e-14, 1e-10, 1e-5, 0.1, 2.0, 7.0]))
}

fn has(range: Interval, value: f64) -> bool {
    range.lo <= value + 1e-15 * value.abs() && value - 1e-15 * value.abs() <= range.hi
}

#[test]
fn images_and_derivatives_enclose_those_of_std() {
    for (_, mut dice) in Dice::each(3000) {
        let (function, a, b) =
            (dice.pick(&[Sin, Cos, SinPi, CosPi, Exp, Ln, Atan2]), argument(&mut dice), argument(&mut dice));
        let values = image(function, a, b);
        let ([first, second, _], bend) = (slopes(function, a, b, values), curvature(function, a, values));
        for _ in 0..3 {
            let (x, y) = (dice.within(a), dice.within(b));
            let (value, of) = (elementary(function, x, y), |other| elementary(other, x, y));
            let derivatives = match function {
                Sin => [of(Cos), 0.0, -value],
                Cos => [-of(Sin), 0.0, -value],
                SinPi => [PI * of(CosPi), 0.0, -PI * PI * value],
                CosPi => [-PI * of(SinPi), 0.0, -PI * PI * value],
                Exp => [value, 0.0, value],
                Ln => [1.0 / x, 0.0, -1.0 / (x * x)],
                Atan2 => [y / (x * x + y * y), -x / (x * x + y * y), f64::NAN],
            };
            if value.is_finite() {
                assert!(has(values, value), "{function:?} at {x} {y}: {values:?}");
                for (range, wanted) in [first, second, bend].into_iter().zip(derivatives) {
                    assert!(wanted.is_nan() || has(range, wanted), "{function:?} at {x} {y}: {wanted} in {range:?}");
                }
            }
        }
    }
}

/// The slack is meant to be several times the error, so the middle of an image is much nearer than its ends.
#[test]
fn the_series_are_far_within_their_slack() {
    for (_, mut dice) in Dice::each(1000) {
        let (function, x, y) = (dice.pick(&[Sin, SinPi, Exp, Atan2]), 8.0 * dice.unit() - 4.0, 8.0 * dice.unit() - 4.0);
        let (values, value) = (image(function, Interval::point(x), Interval::point(y)), elementary(function, x, y));
        let (scale, width) = (if function == Exp { value } else { 1.0 }, values.hi - values.lo);
        assert!((values.middle() - value).abs() < 1e-14 * scale, "{function:?} at {x} {y}: {values:?}");
        assert!((1.9e-13..5e-13).contains(&(width / scale)), "{function:?} at {x} {y}: {values:?}");
    }
}

#[test]
fn a_crest_just_inside_an_end_is_seen() {
    for crest in [-2.5, -0.5, 0.5, 1.5, 1e6 + 0.5] {
        for range in [span(crest - 1e-6, crest + 0.3), span(crest - 0.3, crest + 1e-6)] {
            assert!(has(image(SinPi, range, range), elementary(SinPi, crest, 0.0)), "{range:?}");
        }
    }
}
