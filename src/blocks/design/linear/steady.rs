//! The state at which a stable block rests under a constant input.
//!
//! Floats find it. What a rounded state lacks of being at rest is bounded rigorously and counted
//! as noise, so a block that starts there is one that has had that input, and that noise, for ever.

use super::design::{LinearDesign, STATES};
use super::quantise::places;
use crate::analysis::linear::matrix::{add, up};
use crate::arith::dyadic::{raw, values};
use crate::arith::int_interval::{IntInterval, shift};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Rounding;
use crate::blocks::flow_graph::NODES;

/// The extra fraction bits of the gains. A state has at most 64 bits, so the sum fits an `i128`.
pub const BITS: u32 = 60;

/// Row i is state i less the sum of its terms, for constant signals. The columns are the signals.
const fn balance(design: &LinearDesign) -> [[Interval; NODES]; STATES] {
    let (graph, mut rows, mut terms) = (&design.graph, [[Interval::ZERO; NODES]; STATES], design.graph.terms());
    let mut i = 0;
    while i < graph.inner {
        rows[i][graph.inputs + i] = Interval::ONE;
        i += 1;
    }
    while let [term, rest @ ..] = terms
        && (term.to as usize) < graph.first_output()
    {
        let entry = &mut rows[term.to as usize - graph.inputs][term.from as usize];
        (*entry, terms) = (entry.sub(term.actual), rest);
    }
    i = 0;
    // These sums all but cancel, and a float cannot hold each term. The integers of a sum share their fraction bits.
    while design.factored.is_some() && i < graph.inner {
        let ([b0, b1, b2, a1, a2], _) = design.raws.split_at(5 * i).1.split_first_chunk().unwrap();
        rows[i][i] = values(IntInterval::point(-(*b0 + *b1 + *b2)), places(design, 5 * i));
        if let Some(one) = shift(1, design.shifts[0], Rounding::Floor)
            && design.shifts[0] >= 0
        {
            rows[i][i + 1] = values(IntInterval::point(one - *a1 - *a2), design.shifts[0]);
        }
        i += 1;
    }
    rows
}

/// For each state, bounds the imbalance that comes of rounding the states to nearest.
pub const fn unsettled(design: &LinearDesign) -> [f64; NODES] {
    let (graph, rows, mut sums, mut i) = (&design.graph, balance(design), [0.0; NODES], 0);
    while i < graph.inner * graph.inner {
        let (row, from) = (i / graph.inner, graph.inputs + i % graph.inner);
        if !rows[row][from].is_zero() {
            sums[graph.inputs + row] += rows[row][from].magnitude() * pow2(-1 - graph.bounds.signals[from].p);
        }
        i += 1;
    }
    sums
}

/// Sets the gains, and each state's noise.
pub const fn solve(design: &mut LinearDesign) {
    let (n, inputs, rows) = (design.graph.inner, design.graph.inputs, balance(design));
    // Gauss and Jordan's elimination, with the inputs' columns first.
    let (mut m, mut i) = ([[0.0; STATES + 8]; STATES], 0);
    while i < n * (inputs + n) {
        m[i % n][i / n] = rows[i % n][i / n].middle();
        i += 1;
    }
    let mut k = 0;
    while k < n {
        let (mut best, mut i) = (k, k);
        // A cascade is triangular already, and its scales may differ vastly.
        while i < n && !design.graph.transposed {
            best = if m[i][inputs + k].abs() > m[best][inputs + k].abs() { i } else { best };
            i += 1;
        }
        let pivot = m[best];
        (m[best], m[k], i) = (m[k], pivot, 0);
        while i < n {
            let factor = -m[i][inputs + k] / pivot[inputs + k];
            if i != k && factor != 0.0 {
                add(&mut m[i], &pivot, factor, inputs + n);
            }
            i += 1;
        }
        k += 1;
    }
    let (mut sums, mut input) = (unsettled(design), 0);
    while input < inputs {
        let (signal, mut gains, mut i) = (design.graph.bounds.signals[input], [Interval::ZERO; STATES], 0);
        while i < n {
            let p = BITS as i32 + design.graph.bounds.signals[inputs + i].p - signal.p;
            let gain = raw(-m[i][input] / m[i][inputs + i], p);
            (design.steady[i * inputs + input], gains[i]) = (gain, values(IntInterval::point(gain), p));
            i += 1;
        }
        while i > 0 {
            i -= 1;
            let (mut imbalance, mut j) = (rows[i][input], 0);
            while j < n {
                (imbalance, j) = (imbalance.add(rows[i][inputs + j].mul(gains[j])), j + 1);
            }
            sums[inputs + i] += imbalance.magnitude() * signal.values().magnitude();
        }
        input += 1;
    }
    let mut at = inputs;
    while at < inputs + n {
        design.graph.bounds.signals[at].noise = design.rounding_noise(at).hull(Interval::around(up(sums[at])));
        at += 1;
    }
}
