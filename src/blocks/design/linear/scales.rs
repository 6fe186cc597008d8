//! Guesses the sizes in a cascade, from which the search for a basis starts. No bound depends on their being right.

use crate::analysis::linear::matrix::ORDER;
use crate::arith::interval::{Interval, root};
use crate::blocks::flow_graph::{FlowGraph, NODES};
use crate::blocks::keys::table::IntervalMatrix;
use crate::blocks::transfer::arrange::COSINES;

/// `|c0 + c1 / z + c2 / z^2|^2` where `z` is on the unit circle, with real part `cos`.
const fn power(c: &[Interval], cos: f64) -> f64 {
    let (c0, c1, c2) = (c[0].lo, c[1].lo, c[2].lo);
    let (re, im) = (c1 + (c0 + c2) * cos, c0 - c2);
    re * re + im * im * (1.0 - cos * cos)
}

/// For each row of `sos`, the largest power gain to its output, and the least power of its denominator. They are
/// sought at the angle of each pole, and at the angles that have these `cosines`.
const fn extremes(table: &IntervalMatrix, cosines: &[f64]) -> [[f64; ORDER / 2]; 2] {
    let (sections, mut most, mut least, mut k) = (table.rows, [0.0f64; ORDER / 2], [f64::INFINITY; ORDER / 2], 0);
    while k < sections + cosines.len() {
        let a = table.values.split_at(6 * k + 3).1;
        let cos = if k < sections { -0.5 * a[1].lo / a[0].lo / root(a[2].lo / a[0].lo) } else { cosines[k - sections] };
        let (mut gain, mut i) = (1.0, 0);
        while i < sections && cos.abs() <= 1.0 {
            let (b, a) = table.values.split_at(6 * i).1.split_at(3);
            let below = power(a, cos);
            gain *= power(b, cos) / below;
            (most[i], least[i], i) = (most[i].max(gain), least[i].min(below), i + 1);
        }
        k += 1;
    }
    [most, least]
}

const fn roots(powers: &[f64; ORDER / 2], sections: usize) -> [f64; NODES] {
    let (mut scales, mut k) = ([1.0; NODES], 0);
    while k < sections && 1e-250 < powers[k] && powers[k] < 1e250 {
        (scales[1 + k], k) = (root(powers[k]), k + 1);
    }
    scales
}

/// The size of each section's output. SciPy puts the whole gain in the first section, so these differ vastly.
///
/// They decide a filter's coarse gains, and so its bits.
pub const fn of_signals(table: &IntervalMatrix) -> [f64; NODES] {
    roots(&extremes(table, &[-1.0, 0.0, 1.0])[0], table.rows)
}

/// The size of a noise in each section that would be as large as the signal, once it is fed back. The search drives
/// each state with its scale, so with these no slow section drowns the others.
pub const fn of_noise(graph: &FlowGraph) -> [f64; NODES] {
    let (mut table, mut i) = (IntervalMatrix::zeros(graph.inner, 6), 0);
    while i < table.len() {
        let terms = graph.terms().split_at(5 * (i / 6)).1;
        table.values[i] = match i % 6 {
            b @ ..3 => terms[b].ideal,
            3 => Interval::ONE,
            a => terms[a - 1].ideal.neg(),
        };
        i += 1;
    }
    let ([mut most, least], mut i) = (extremes(&table, &COSINES), 0);
    while i < table.rows {
        (most[i], i) = (most[i] * least[i], i + 1);
    }
    roots(&most, table.rows)
}
