//! Reads a block's keys again, as exact numbers. The macro has already refused keys of the wrong shape.

use super::flow::graph::Graph;
use crate::blocks::keys::Keys;
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};

/// A numerator and a denominator, in rising powers of 1/z.
pub type Section = [Vec<Fraction>; 2];

/// A key's numbers, row by row. There are none if it is left out.
pub fn numbers(keys: &Keys, key: &str) -> Vec<Fraction> {
    keys.list(key).map_or(Vec::new(), |list| list.values.iter().map(|value| Fraction::decimal(*value)).collect())
}

pub fn number(keys: &Keys, key: &str, default: i32) -> Fraction {
    numbers(keys, key).pop().unwrap_or(Fraction::integer(default))
}

fn one() -> Vec<Fraction> {
    vec![Fraction::integer(1)]
}

/// The product of two polynomials.
fn times(a: &[Fraction], b: &[Fraction]) -> Vec<Fraction> {
    let mut product = vec![Fraction::integer(0); a.len() + b.len() - 1];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        product[i + j] = (&product[i + j] + &(&a[i] * &b[j])).reduced();
    }
    product
}

/// `1 - root / z` for each real root, and the product of two for each complex pair. Tools print the two of a pair with
/// a few other digits, so the larger stands for both. An imaginary part of 1e-12 of the whole counts as zero.
fn factors(keys: &Keys, key: &str) -> Vec<Vec<Fraction>> {
    let Ok(list) = keys.list(key) else { return Vec::new() };
    let imaginary = |i: usize| list.imaginary.get(i).map_or(Fraction::integer(0), |value| Fraction::decimal(*value));
    let mut roots: Vec<_> = numbers(keys, key).into_iter().enumerate().map(|(i, re)| (re, imaginary(i))).collect();
    let square = |re: &Fraction, im: &Fraction| &(re * re) + &(im * im);
    roots.sort_by_key(|(re, im)| -&square(re, im));
    let mut factors = Vec::new();
    while !roots.is_empty() {
        let (re, im) = roots.remove(0);
        if &(&im * &im) * &Fraction::integer(10i128.pow(24)) <= square(&re, &im) {
            factors.push(vec![Fraction::integer(1), -&re]);
            continue;
        }
        let mirror = (0..roots.len()).min_by_key(|&i| square(&(&roots[i].0 - &re), &(&roots[i].1 + &im)));
        roots.remove(mirror.expect("a complex root has its conjugate"));
        factors.push(vec![Fraction::integer(1), -&re.scale(1), square(&re, &im)]);
    }
    factors
}

/// With zeros in front, to make `len` in all.
fn delayed(values: Vec<Fraction>, len: usize) -> Vec<Fraction> {
    [vec![Fraction::integer(0); len - values.len()], values].concat()
}

/// The sections whose product is the transfer function.
pub fn sections(keys: &Keys) -> Vec<Section> {
    if keys.has("sos") {
        let mut all: Vec<Section> =
            numbers(keys, "sos").chunks(6).map(|row| [row[..3].into(), row[3..].into()]).collect();
        for (i, gain) in numbers(keys, "gain").into_iter().enumerate() {
            let at = i.min(all.len() - 1);
            all[at][0] = times(&all[at][0], &[gain]);
        }
        return all;
    }
    if keys.has("poles") {
        let (zeros, poles) = (factors(keys, "zeros"), factors(keys, "poles"));
        let delay = numbers(keys, "poles").len() - numbers(keys, "zeros").len();
        let part = |all: &[Vec<Fraction>], i: usize| all.get(i).cloned().unwrap_or_else(one);
        let rest = (0..zeros.len().max(poles.len())).map(|i| [part(&zeros, i), part(&poles, i)]);
        return [[delayed(numbers(keys, "gain"), delay + 1), one()]].into_iter().chain(rest).collect();
    }
    if keys.has("den") {
        let [num, den] =
            ["num", "den"].map(|key| numbers(keys, key).into_iter().skip_while(Fraction::is_zero).collect::<Vec<_>>());
        return vec![[delayed(num, den.len()), den]];
    }
    vec![[numbers(keys, "b"), if keys.has("a") { numbers(keys, "a") } else { one() }]]
}

/// All the sections as one.
pub fn product(sections: Vec<Section>) -> Section {
    sections.into_iter().reduce(|[b, a], [c, d]| [times(&b, &c), times(&a, &d)]).expect("there is a section")
}

/// The input, then each section, then the output. Without feedback, a lone section is the output.
pub fn filter(sections: &[Section], has_state: bool) -> Graph {
    let mut graph = Graph::new(1 + sections.len() + usize::from(has_state));
    for (at, [b, a]) in sections.iter().enumerate() {
        b.iter().enumerate().for_each(|(delay, tap)| graph.push(at + 1, at, delay, tap / &a[0]));
        a.iter().enumerate().skip(1).for_each(|(delay, tap)| graph.push(at + 1, at + 1, delay, -&(tap / &a[0])));
    }
    if has_state {
        graph.push(sections.len() + 1, sections.len(), 0, Fraction::integer(1));
    }
    graph
}

/// The inputs, then the next state, then the outputs.
pub fn state_space(keys: &Keys, inputs: usize, outputs: usize) -> Graph {
    let n = numbers(keys, "a").len().isqrt();
    let mut graph = Graph::new(inputs + n + outputs);
    for (key, to, from, columns, delay) in [
        ("a", inputs, inputs, n, 1),
        ("b", inputs, 0, inputs, 0),
        ("c", inputs + n, inputs, n, 1),
        ("d", inputs + n, 0, inputs, 0),
    ] {
        for (i, gain) in numbers(keys, key).into_iter().enumerate() {
            graph.push(to + i / columns, from + i % columns, delay, gain);
        }
    }
    graph
}
