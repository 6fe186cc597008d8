//! Elimination proves the bounds that are touched, and none that is false.

use super::super::algebra::prove;
use super::super::bound::{self, Aim};
use super::formula::{Known, PART, UNIT, formula};
use super::runs::{ALGEBRAIC, ALL, CONDITIONAL, PIECEWISE, Sample, WAVES};
use super::{Dice, roomy, span};
use core::f64::consts::SQRT_2;

const TURNS: (f64, f64) = (-7.0, 7.0);

const TOUCHED: &[Known] = &[
    // A side over the hypotenuse, and Cauchy and Schwarz.
    ("a a sq b sq + sqrt /", &[(0.5, 4.0), (-4.0, 4.0)], 1.0),
    ("a c * b d * + a sq b sq + sqrt c sq d sq + sqrt * -", &[UNIT; 4], 0.0),
    // Interpolation, and its inverse.
    ("a b a - c * +", &[UNIT, UNIT, PART], 1.0),
    ("a b - c b - / c a >= if c b 0.125 + >= if", &[UNIT; 3], 1.0),
    // A value over the largest of several.
    ("a a abs b abs max c abs max 0.25 max /", &[UNIT; 3], 1.0),
    ("a b min a b max -", &[UNIT; 2], 0.0),
    ("a abs sq a sq -", &[UNIT], 0.0),
    // Rotations.
    ("a cos 3 * a sin 4 * +", &[TURNS], 5.0),
    ("a c cos * b c sin * +", &[UNIT, UNIT, TURNS], SQRT_2),
    ("a c cos * b c sin * - sq a c sin * b c cos * + sq +", &[UNIT, UNIT, TURNS], 2.0),
    // Convex over a polygon, and concave.
    ("a sq b sq + 1 a b + >= if", &[PART; 2], 1.0),
    ("a b * 2 * a sq - b sq -", &[UNIT; 2], 0.0),
    // A choice.
    ("a b - b a >= if b a - a b >= if or", &[UNIT; 2], 0.0),
];

/// Each has a trap for one rule. The number is a value that it reaches or passes.
const TRAPS: &[Known] = &[
    ("a b / ~", &[(1.0, 2.0), (2.0, 4.0)], 1.25),
    ("a b /", &[(-2.0, -1.0), (-0.5, -0.25)], 8.0),
    ("a b / sq", &[(1.0, 2.0), (-0.5, -0.25)], 64.0),
    ("a b / b sq *", &[(1.0, 2.0), (-1.0, 2.0)], 4.0),
    ("a b / b sq *", &[(-2.0, -1.0), (-2.0, 1.0)], 4.0),
    ("0 1 a / sq a * -", &[UNIT], 1e-4),
    ("a b / sq", &[(1.0, 2.0), (-1.0, 0.0)], 100.0),
    ("a sqrt ~ a -", &[PART], 0.5),
    ("a sqrt sq a -", &[UNIT], 1.0),
    ("a sqrt sq a -", &[(-2.0, -1.0)], 2.0),
    ("a a sqrt ~ -", &[(0.0, 4.0)], 1.875),
    ("a a sqrt ~ -", &[(0.0, 0.25)], -0.125),
    ("b a sqrt -", &[(0.25, 1.0), PART], 0.5),
    ("a sqrt b * 3 -", &[(1.0, 4.0), (-1.0, 0.5)], -2.0),
    ("a sqrt b +", &[(0.0, 0.01), (2.0, 3.0)], 3.1),
    ("a sin ~ a cos ~ +", &[TURNS], SQRT_2 + 0.5),
    ("a sin a cos *", &[TURNS], 0.5),
    ("a sin sq a cos sq -", &[TURNS], 1.0),
    ("a cos sq a sin sq -", &[TURNS], 1.0),
    ("a cos sq a cos * -1 * a sin 0.001 * +", &[TURNS], 1.0),
    ("a cos sq sq a sin 0.001 * +", &[TURNS], 1.0),
    ("a cos 0 * a sin +", &[TURNS], 1.0),
    ("a cos a sin sq 0.001 * +", &[TURNS], 1.0),
    ("a cos 0 * a sin sq a sin * -", &[TURNS], 1.0),
    ("a sin sq b cos sq +", &[TURNS; 2], 2.0),
    ("a sin sq a cospi sq +", &[(0.0, 2.0)], 1.826),
    ("a b max ~ a -", &[UNIT; 2], 2.25),
    ("a a b max ~ -", &[UNIT; 2], -0.125),
    ("a b min ~ a -", &[UNIT; 2], 0.25),
    ("a a abs ~ -", &[UNIT], -0.125),
    ("a b max c *", &[(-3.0, 1.0), (-2.0, 1.0), UNIT], 2.0),
    ("a b min sq a -", &[(-1.0, 1.0), (-2.0, 1.0)], 5.0),
    ("a abs sq a -", &[(-2.0, 1.0)], 6.0),
    ("a abs sq a +", &[(-1.0, 2.0)], 6.0),
    ("a 0 a >= if a 0.5 * a 0 >= if or ~", &[UNIT], 0.75),
    ("a a abs b >= if", &[UNIT, PART], 1.0),
    ("a b + a b * 0 == if", &[PART; 2], 1.0),
    ("b a 0 * b / 0 == if", &[PART, (1.0, 2.0)], 2.0),
];

#[test]
fn touched_bounds_are_proved() {
    roomy(|| {
        for &(text, ranges, most) in TOUCHED {
            let model = formula(text, ranges);
            assert!(prove(&model.propagated(), 1.0, most, 1e-6, 20_000).0, "{text}");
            let aim = Aim::Within(span(-1e3, most), span(-1e3, most + 1e-6));
            assert!(bound::range(model, aim, &mut 40_000).hi <= most + 1e-6, "{text}");
            let negated = formula(&super::std::format!("0 {text} -"), ranges);
            let aim = Aim::Within(span(-most, 1e3), span(-most - 1e-6, 1e3));
            assert!(bound::range(negated, aim, &mut 40_000).lo >= -most - 1e-6, "{text}");
        }
    });
}

#[test]
fn slightly_false_bounds_are_refused() {
    roomy(|| {
        for &(text, ranges, most) in TOUCHED.iter().chain(TRAPS) {
            let (model, less) = (formula(text, ranges), most - 1e-4);
            let propagated = model.propagated();
            for slack in [0.0, 0.05, 0.5, 3.0] {
                assert!(!prove(&propagated, 1.0, less - slack, slack, 3000).0, "{text} with the slack {slack}");
            }
            let aim = Aim::Within(span(-1e3, less - 1e-6), span(-1e3, less));
            assert!(bound::range(model, aim, &mut 1500).hi >= most - 1e-9, "{text}");
        }
    });
}

#[test]
fn no_limit_that_a_run_passes_is_proved() {
    roomy(|| {
        let mut proved = 0;
        for (seed, mut dice) in Dice::each(300) {
            let families = dice.pick(&[&[ALGEBRAIC][..], &[PIECEWISE], &[PIECEWISE, CONDITIONAL], &[WAVES], ALL]);
            let sample = Sample::new(&mut dice, families, false);
            let model = sample.trimmed().propagated();
            for sign in [-1.0, 1.0].into_iter().filter(|_| sample.roots().next().is_some()) {
                let (highest, slack) = (sample.highest(sign), dice.pick(&[0.0, 0.0, 0.1, 1.0]));
                assert!(!prove(&model, sign, highest - slack - 1e-6, slack, 1500).0, "seed {seed}, sign {sign}");
                proved += u32::from(seed < 40 && prove(&model, sign, highest, 0.25, 1500).0);
            }
        }
        assert!(proved > 30, "{proved}");
    });
}
