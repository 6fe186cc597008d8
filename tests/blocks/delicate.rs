//! Filters that are factored into sections, beside the recurrence as written; and filters that ring very long.

use crate::model::{Random, impulse};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use surefix::prelude::*;

/// The recurrence with these decimals, from rest, in 400 fraction bits.
fn written(b: &[&str], a: &[&str], inputs: &[f64]) -> Vec<f64> {
    let read = |text: &&str| {
        let text = text.replace(' ', "");
        let (whole, fraction) = text.split_once('.').unwrap();
        format!("{whole}{fraction:0<30}").parse::<BigInt>().unwrap()
    };
    let (b, a): (Vec<_>, Vec<_>) = (b.iter().map(read).collect(), a.iter().map(read).collect());
    let (x, mut y) =
        (inputs.iter().map(|x| BigInt::from((x * 2f64.powi(40)) as i64) << 360).collect::<Vec<BigInt>>(), vec![]);
    for t in 0..x.len() {
        let forward: BigInt = b.iter().zip(x[..=t].iter().rev()).map(|(b, x)| b * x).sum();
        let back: BigInt = a[1..].iter().zip(y.iter().rev()).map(|(a, y)| a * y).sum();
        y.push((forward - back) / &a[0]);
    }
    y.iter().map(|y: &BigInt| y.to_f64().unwrap() * 2f64.powi(-400)).collect()
}

/// The worst input must come within 1% of the range, and no input may take the output a step from the recurrence.
macro_rules! within_a_step {
    ($test:ident: $input:ty => $output:ty, $step:expr, b: [$($b:literal),*], a: [$($a:literal),*]) => {
        #[test]
        fn $test() {
            filter! {
                struct Filter($input) -> $output { b: [$($b),*], a: [$($a),*] }
            }
            let ideal = |inputs: &[f64]| written(&[$(stringify!($b)),*], &[$(stringify!($a)),*], inputs);
            let response = ideal(&(0..8000).map(|t| f64::from(t == 0)).collect::<Vec<_>>());
            let mut inputs: Vec<_> =
                response.iter().rev().map(|h| if *h < 0.0 { <$input>::MIN } else { <$input>::MAX }).collect();
            let mut random = Random(5);
            inputs.extend((0..2000).map(|_| -> $input { random.value() }));
            let (mut filter, error, mut peak) = (Filter::new(), Filter::PROOF.error().unwrap(), 0.0f64);
            for (x, exact) in inputs.iter().zip(ideal(&inputs.iter().map(|x| x.to_f64()).collect::<Vec<_>>())) {
                let y = filter.step(*x).to_f64();
                assert!((y - exact).abs() <= error + 1e-15, "{y} for {exact}");
                peak = peak.max(y);
            }
            assert!(Filter::PROOF.verify().is_complete());
            assert!(error <= $step && (peak..1.01 * peak).contains(&Filter::PROOF.range().1), "{peak}: {}", Filter::PROOF);
        }
    };
}

within_a_step!(a_weighting: Fix<Word<U0, U15>> => Fix<Word<U2, U15>>, 2f64.powi(-15),
    b: [0.23430394285372053, -0.46860788570744105, -0.23430394285372053, 0.9372157714148821, -0.23430394285372053,
        -0.46860788570744105, 0.23430394285372053],
    a: [1.0, -4.1130501073299595, 6.553157702958688, -4.990918046664834, 1.785795382617391, -0.2462108026867599,
        0.011225878476736192]);
// FiXiF's elliptic filter. It needs coefficients of more bits than a float has.
within_a_step!(an_elliptic_filter_at_36_bits: Fix<Word<U0, U31>> => Fix<Word<U2, U33>>, 2f64.powi(-33),
    b: [0.0001878726842913545, -0.0005635670357698394, 0.0003756943544614141, 0.0003756943544614141,
        -0.0005635670357698394, 0.0001878726842913545],
    a: [1.0, -4.989216395071318, 9.956976990745105, -9.935631971923312, 4.957198554483321, -0.9893271782278296]);

#[test]
fn long_ringing_is_bounded_within_one_percent() {
    filter! {
        /// The first bound, 0.784, would not fit.
        struct Long(Fix<Word<U0, U15>>) -> Fix<Word<U0, U15>, range!(-0.75, 0.75)> { b: [1e-5], a: [1, -1, 0.9999800001] }
    }
    let peak: f64 = impulse(&[(&[1e-5], &[1.0, -1.0, 0.9999800001])], 1_000_000).iter().map(|h| h.abs()).sum();
    assert!((peak..1.01 * peak).contains(&Long::PROOF.range().1), "{peak}: {}", Long::PROOF);
    assert!(Long::PROOF.verify().is_complete());
}
