//! Fractions whose poles crowd the unit circle, beside the recurrence as written, in 500 bits.

use super::dice::{Block, Dice, entry, keys, leak, nodes};
use super::linear::{Integers, real, sample};
use super::pinned::hash;
use super::std::{format, println, string::String, vec, vec::Vec};
use super::witness::confirm;
use super::{fault, on_a_large_stack, seeds};
use crate::arith::{decimal::Decimal, layout::Layout};
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::design::linear::filter::filter;
use crate::blocks::keys::{Entry, Setting};
use crate::ops::limits::Declared;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

const BITS: usize = 500;

/// The numerator and the denominator as integers, in powers of 1/z.
fn written(design: &LinearDesign) -> [Vec<BigInt>; 2] {
    let keys = design.bounds().keys;
    let names = if keys.has("b") { ["b", "a"] } else { ["num", "den"] };
    let lists = names.map(|key| keys.list(key).ok().unwrap().values);
    let least = lists.concat().iter().map(|x| x.exp).min().unwrap();
    let [mut b, a] = lists.map(|list| {
        list.iter().map(|x| x.digits * BigInt::from(10).pow((x.exp - least) as u32)).collect::<Vec<BigInt>>()
    });
    while keys.has("num") && b.len() < a.len() {
        b.insert(0, BigInt::ZERO);
    }
    [b, a]
}

/// Schur and Cohn's test.
fn is_stable(mut a: Vec<BigInt>) -> bool {
    while let [first, .., last] = &a[..] {
        if last.abs() >= first.abs() {
            return false;
        }
        let next: Vec<_> = a.iter().zip(a[1..].iter().rev()).map(|(x, y)| first * x - last * y).collect();
        let spare = next[0].bits().saturating_sub(4 * BITS as u64);
        a = next.into_iter().map(|x| x >> spare).collect();
    }
    true
}

/// The response from rest, in units of the input's last bit.
fn respond([b, a]: &[Vec<BigInt>; 2], inputs: &[i128]) -> Vec<f64> {
    let mut y: Vec<BigInt> = vec![];
    for t in 0..inputs.len() {
        let forward: BigInt = b.iter().zip(inputs[..=t].iter().rev()).map(|(b, x)| b * x).sum();
        let back: BigInt = a[1..].iter().zip(y.iter().rev()).map(|(a, y)| a * y).sum();
        y.push(((forward << BITS) - back) / &a[0]);
    }
    y.iter().map(|y| y.to_f64().unwrap() * 2f64.powi(-(BITS as i32))).collect()
}

/// Drives a filter with its worst input, then at random, and from a steady state. Returns the true peak gain, if the
/// response has died away within the samples.
fn attack(design: &'static LinearDesign, samples: usize, dice: &mut Dice) -> Option<f64> {
    let (fraction, signals) = (written(design), design.bounds().signals());
    let (span, output) = (signals[0].span, signals[signals.len() - 1]);
    let check = |raws: Vec<i128>, ideal: f64| {
        let error = (real(raws[raws.len() - 1], output.p) - ideal * real(1, signals[0].p)).abs();
        assert!(error <= output.error + 1e-14, "{error} for {output:?}");
    };
    let response = respond(&fraction, &(0..samples).map(|t| i128::from(t == 0)).collect::<Vec<_>>());
    let mut inputs: Vec<_> = response.iter().rev().map(|h| if *h < 0.0 { span.lo } else { span.hi }).collect();
    inputs.extend((0..200).map(|_| sample(span, dice)));
    let mut block = Integers::new(design);
    inputs.iter().zip(respond(&fraction, &inputs)).for_each(|(x, ideal)| check(block.step(&[*x]), ideal));
    let [b, a] = fraction.map(|list| list.iter().sum::<BigInt>());
    assert!(!a.is_zero());
    let mut block = Integers::steady(design, &[span.lo]);
    (0..200).for_each(|_| check(block.step(&[span.lo]), b.to_f64().unwrap() / a.to_f64().unwrap() * span.lo as f64));
    let [early, late] =
        [0, samples / 2].map(|start| response[start..][..samples / 2].iter().map(|h| h.abs()).sum::<f64>());
    (late < 0.02 * early).then_some(early + late)
}

fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let term = |k: usize, i: usize| k.checked_sub(i).and_then(|j| b.get(j)).map_or(0.0, |b| a[i] * b);
    (0..a.len() + b.len() - 1).map(|k| (0..a.len()).map(|i| term(k, i)).sum()).collect()
}

fn unit(dice: &mut Dice) -> f64 {
    dice.below(1000) as f64 / 1000.0
}

/// Poles in a cluster that is about as tight as 17 digits allow, and zeros of each usual kind, multiplied out in floats.
fn crowded(dice: &mut Dice) -> Vec<Entry> {
    let order = 5 + dice.below(12);
    let width = 10f64.powf(-(12.0 + 3.0 * unit(dice)) / order as f64).max(0.01);
    let (centre, kind, repeats) = (dice.pick(&[0.0, 0.0, 0.0, 0.3, 3.1]), dice.below(5), dice.below(4) == 0);
    let (mut b, mut a, mut pole) = (vec![1.0], vec![1.0], [0.0; 2]);
    for i in 0..order / 2 {
        if i == 0 || !repeats {
            pole = [1.0 - width * (0.3 + 0.7 * unit(dice)), centre + width * unit(dice)];
        }
        let pair = |[radius, angle]: [f64; 2]| vec![1.0, -2.0 * radius * angle.cos(), radius * radius];
        let zeros = match kind {
            0 => vec![1.0, 2.0, 1.0],
            1 => vec![1.0, -2.0, 1.0],
            2 => pair([1.0, pole[1] + 2.0 * width]),
            3 => pair([1.0 / pole[0], pole[1]]),
            _ => vec![unit(dice) - 0.5, 0.1 + unit(dice)],
        };
        (b, a) = (product(&b, &zeros), product(&a, &pair(pole)));
    }
    if order % 2 == 1 {
        a = product(&a, &[1.0, width - 1.0]);
    }
    let size = |c: &[f64], w: f64| {
        let part = |f: fn(f64) -> f64| c.iter().enumerate().map(|(k, c)| c * f(w * k as f64)).sum::<f64>();
        part(f64::cos).hypot(part(f64::sin))
    };
    let angles = [0.0, 1.0, 3.1, centre, centre + 0.3 * width, centre + 0.7 * width];
    let (gain, lead) =
        (angles.map(|w| size(&b, w) / size(&a, w)).into_iter().fold(0.0, f64::max), dice.pick(&[1.0, -3.0]));
    let list = |c: &[f64], by: f64| format!("[{}]", c.iter().map(|c| format!("{:.16e}, ", c * by)).collect::<String>());
    let [top, bottom] = dice.pick(&[["b", "a"], ["num", "den"]]);
    vec![entry(top, list(&b, 0.1 * lead / gain)), entry(bottom, list(&a, lead))]
}

fn design(entries: Vec<Entry>, p: u32, budget: Option<Decimal>) -> &'static LinearDesign {
    let output = nodes(1, Layout::word(3, p), Declared { ends: None, budget });
    leak(filter(keys(entries), nodes(1, Layout::word(0, p), Declared::WHOLE), output))
}

/// The hash is of all that decides the factored filters' bits, and must never change.
#[test]
fn a_stable_fraction_is_proved_within_a_step_and_an_unstable_one_is_refused() {
    on_a_large_stack(|| {
        let (mut bits, mut unstable) = (vec![], 0);
        for seed in 0..seeds(40) {
            println!("seed {seed}");
            let dice = &mut Dice::tame(seed);
            let (p, budget) =
                (dice.pick(&[15, 31]), dice.pick(&[None, None, Some(Decimal { digits: 1, exp: -4, over: 1 })]));
            let design = design(crowded(dice), p, budget);
            let (message, output) = (fault(design.bounds()), design.certificate().result(0));
            if !is_stable(written(design)[1].clone()) {
                assert!(message.as_ref().is_some_and(|text| text.contains("is not stable")), "{message:?}");
                unstable += 1;
                continue;
            }
            assert_eq!(message, None);
            if design.factored.is_some() {
                assert!(output.error().unwrap() <= if budget.is_some() { 1e-4 } else { real(1, p as i32) });
                assert_eq!(design.bounds().warning, None);
                let peak = attack(design, 2500, dice);
                assert!(
                    peak.is_none_or(|peak| output.range().1 <= 1.02 * peak + 1e-3),
                    "{:?} for {peak:?}",
                    output.range()
                );
                assert!(seed % 8 > 0 || confirm(Block::Linear(design), 10_000_000));
                let scales: Vec<_> = design.bounds().signals().iter().map(|signal| signal.p).collect();
                let steady = &design.steady[..design.graph.inner];
                bits.extend(
                    (seed < 40).then(|| hash((scales, design.shifts, &design.raws[..design.graph.len], steady))),
                );
            }
        }
        assert!(unstable > 0 && bits.len() > 15, "{unstable} and {}", bits.len());
        assert_eq!(hash(bits), 2807136741);
    });
}

/// `(1 - r / z)^order` in exact decimals, for `r = hundredths / 100`.
fn repeated(hundredths: i128, order: u32) -> String {
    let binomial = |k: u32| (0..k).fold(1, |c, i| c * i128::from(order - i) / i128::from(i + 1));
    format!(
        "[{}]",
        (0..=order).map(|k| format!("{}e-{}, ", binomial(k) * (-hundredths).pow(k), 2 * k)).collect::<String>()
    )
}

#[test]
fn roots_may_repeat_exactly() {
    on_a_large_stack(|| {
        for (b, a) in [
            ("1e-32".into(), repeated(99, 16)),
            (repeated(100, 9), repeated(98, 9)),
            (repeated(97, 12), repeated(96, 12)),
            // The search for a zero starts on a saddle that floats find flat.
            (format!("[1e-18, {}-0.999999e-18]", "0, ".repeat(28)), repeated(99, 9)),
        ] {
            let design = design(vec![entry("b", b), entry("a", a)], 31, None);
            assert_eq!((fault(design.bounds()), design.factored.is_some()), (None, true));
            assert!(design.certificate().error().unwrap() <= real(1, 31));
            assert!(design.certificate().range().1 <= 1.02 * attack(design, 6000, &mut Dice::tame(0)).unwrap());
        }
        for hundredths in [100, 101, -100] {
            let message = fault(design(vec![entry("b", 1), entry("a", repeated(hundredths, 7))], 15, None).bounds());
            assert!(message.unwrap().contains(if hundredths == 101 {
                "radius about 1.01,"
            } else {
                "radius about 1,"
            }));
        }
    });
}

#[test]
fn each_remedy_for_a_delicate_filter_works() {
    on_a_large_stack(|| {
        let with = |b: &str, more: &[Entry], budget| {
            design([&[entry("b", b), entry("a", repeated(98, 6))], more].concat(), 15, budget)
        };
        let (clamp, budget) = (entry("saturate", "output"), Some(Decimal { digits: 1, exp: -4, over: 1 }));
        let message = fault(with("1e-9", &[], None).bounds()).unwrap();
        assert!(
            message.contains("15.62") && message.contains("an error budget and add `saturate: output`"),
            "{message}"
        );
        assert!(with("1e-9", &[clamp], budget).certificate().error().is_some_and(|error| 0.0 < error && error < 1e-4));

        let state = Entry { key: "state", value: Setting::Format(Layout::word(3, 28)) };
        let slow =
            |more: &[Entry]| design([&[entry("b", "1e-18"), entry("a", repeated(99, 9))], more].concat(), 15, None);
        assert!(fault(slow(&[state]).bounds()).unwrap().contains("leave out `coefficients` and `state`"));
        assert!(slow(&[]).bounds().is_proved());
    });
}
