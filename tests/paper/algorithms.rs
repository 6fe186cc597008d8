//! The paper's theorems on sequenced algorithms, as `docs/paper.md` corrects them.

#![allow(non_snake_case)]

use crate::model::*;
use crate::random::MODES;
use num_traits::{Signed, Zero};
use proptest::collection::vec;
use proptest::prelude::*;
use surefix::Layout;
use surefix::study::Algorithm;

/// An operation, and the raw value of its constant γ.
type Link = (char, i128);

fn real(raw: i128, format: Layout) -> Q {
    Q::from_integer(raw.into()) * delta(format)
}

/// Γ(w) = (w ∘ γ1) ∘ γ2 ...
fn chain(links: &[Link], format: Layout) -> Algorithm {
    let algorithm = Algorithm::build("chain", format, |b| {
        [links.iter().fold(b.any("w"), |w, &(op, gamma)| match (op, b.constant(real(gamma, format))) {
            ('+', gamma) => w + gamma,
            ('-', gamma) => w - gamma,
            (_, gamma) => w * gamma,
        })]
    });
    algorithm.unwrap()
}

/// The same on bit streams with bits to spare. `None` once a step leaves [-2^q, 2^q).
fn chain_on_bits(links: &[Link], format: Layout, w: i128) -> Option<Q> {
    let roomy = Layout::word(2 * format.integer_bits() + 2, format.fraction_bits());
    links.iter().try_fold(real(w, format), |w, &(op, gamma)| {
        let (w, gamma) = (sfp(&w, roomy), sfp(&real(gamma, format), roomy));
        let result = match op {
            '+' => w.plus(&gamma),
            '-' => w.plus(&gamma.negated()),
            _ => w.times(&gamma, format.rounding()),
        };
        result.to_rational().filter(|value| (-top(format)..top(format)).contains(value))
    })
}

/// The domain is one interval, and Γ is clean on it alone, with its extremes at the ends. Checked at
/// `inputs`, at the ends and one step outside them. Returns whether the domain has any input.
fn configuration_holds(links: &[Link], format: Layout, inputs: impl Iterator<Item = i128>) -> bool {
    let (domain, size) =
        (chain(links, format).domain().unwrap(), 1 << (format.integer_bits() + format.fraction_bits()));
    assert!(domain.is_exact() && domain.len() <= 1, "{links:?}: {domain}");
    let raw = |end: f64| (end * 2f64.powi(format.fraction_bits() as i32)) as i128;
    let (first, last) = domain.intervals().next().map_or((1, 0), |(first, last)| (raw(first), raw(last)));
    let ends = [first, last].map(|w| chain_on_bits(links, format, w));
    for w in inputs.chain([first - 1, first, last, last + 1]).filter(|w| (-size..size).contains(w)) {
        let result = chain_on_bits(links, format, w);
        assert_eq!(result.is_some(), (first..=last).contains(&w), "{links:?} at {w} in {format}: {domain}");
        assert!(result.is_none() || (ends.iter().min() <= Some(&result) && Some(&result) <= ends.iter().max()));
    }
    !domain.is_empty()
}

#[test]
fn BoundedDomainConfiguration() {
    let (mut inhabited, mut empty) = (0, 0);
    for format in [Layout::word(1, 1), Layout::word(2, 0), Layout::word(1, 2)] {
        let size = 1 << (format.integer_bits() + format.fraction_bits());
        let links: Vec<Link> = "+-*".chars().flat_map(|op| (-size..size).map(move |gamma| (op, gamma))).collect();
        for (i, pair) in links.iter().flat_map(|a| links.iter().map(move |b| [*a, *b])).enumerate() {
            let any = configuration_holds(&pair, format.with_rounding(MODES[i % 4]), -size..size);
            *(if any { &mut inhabited } else { &mut empty }) += 1;
        }
    }
    assert!(inhabited > 3000 && empty > 0, "{inhabited} inhabited, {empty} empty");

    let link = (proptest::sample::select(&['+', '-', '*'][..]), any::<i64>(), 0..24u32);
    proptest!(seeded(100), |(q in 4..24u32, p in 4..24u32, mode in 0..4usize, links in vec(link, 1..6), inputs: [i64; 8])| {
        let shrink = |n: i64, more: u32| i128::from(n) >> (63 - q - p + more % q);
        let links: Vec<Link> = links.iter().map(|&(op, gamma, more)| (op, shrink(gamma, more))).collect();
        let inputs = inputs.iter().zip(0..).map(|(&w, i)| shrink(w, 3 * i));
        configuration_holds(&links, Layout::word(q, p).with_rounding(MODES[mode]), inputs);
    });
}

/// The error of Horner's rule on bit streams as a part of the bound, or `None` if a step is dirty.
fn horner(coefficients: &[Q], a: &Q, format: Layout) -> Option<Q> {
    let (half, w) = (delta(format) / ratio(2, 1), sfp(a, format));
    let (mut sum, mut exact, mut bound) = (sfp(&coefficients[0], format), coefficients[0].clone(), half.clone());
    for gamma in &coefficients[1..] {
        sum = sum.times(&w, format.rounding()).plus(&sfp(gamma, format));
        bound = bound * (a.abs() + &half) + exact.abs() * &half + rounding_error(format) + &half;
        exact = exact * a + gamma;
    }
    Some((sum.to_rational()? - exact).abs() / bound)
}

#[test]
fn ImpRelCorr() {
    // Every quadratic with coefficients in thirds, and every argument in half steps.
    let (thirds, mut worst, mut clean) = ([-5, -2, 0, 1, 4].map(|n| ratio(n, 3)), Q::zero(), 0);
    for format in [Layout::word(1, 1), Layout::word(2, 1), Layout::word(1, 2)] {
        for (n, mode) in (0..125).flat_map(|n| MODES.map(|mode| (n, mode))) {
            let coefficients = [n / 25, n / 5 % 5, n % 5].map(|i| thirds[i].clone());
            for part in rationals(format, 2).iter().filter_map(|a| horner(&coefficients, a, format.with_rounding(mode)))
            {
                (worst, clean) = (worst.max(part), clean + 1);
            }
        }
    }
    assert!(ratio(1, 2) < worst && worst <= ratio(1, 1) && clean > 10_000, "{worst} on {clean}");

    // These keep every partial sum below 2^q, so each run must be clean.
    proptest!(seeded(100), |(format in large_format(), coefficients in vec(unit(), 2..8), a in unit())| {
        let coefficients: Vec<Q> = coefficients.iter().map(|gamma| gamma * top(format) / ratio(8, 1)).collect();
        prop_assert!(horner(&coefficients, &a, format).is_some_and(|part| part <= ratio(1, 1)));
    });
}
