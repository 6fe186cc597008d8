//! Programs that need each method of refinement, with the bounds that they get.

use super::build::*;
use super::std::{format, string::String, vec, vec::Vec};
use crate::arith::layout::Layout;
use crate::ops::elementary::Elementary::*;
use crate::ops::limits::Declared;
use crate::ops::op::Op;

fn programs(w: Layout) -> Vec<(&'static str, V)> {
    let [x, y, z] = inputs(w, [(-2.0, 3.0), (0.5, 2.0), (-1.0, 0.25)]);
    let six = inputs(w, [(4.0, 6.36); 6]);
    let forty: [V; 40] = inputs(w, [(-1.0, 2.0); 40]);
    let sum = |values: &[V]| values[1..].iter().fold(values[0], |sum, value| sum + *value);
    let (sin, cos) = (Op::Elementary(Sin), Op::Elementary(Cos));
    let (s, d) = ((3.0 * x * x + 2.0 * z - x) / (x * x + 1.0), x * x + 1.0);
    let loose = declared(3, w, budgeted(-1.0, 1.5, 0.001));
    let choice = x.with(Op::LESS, y).select(x * 0.3, z * 0.7);
    let limited = (x * 0.3).limit(Op::Saturate, range(-0.3, 0.7));
    let cycle = (0..6).map(|i| six[i] * six[(i + 1) % 6] * (six[(i + 2) % 6] - six[(i + 3) % 6]));
    vec![
        ("linear", 0.3 * (x + y) - 0.7 * (x - z) + x / 3.0 - (-y).then(Op::Scale(1))),
        ("logistic", y * (2.0 - y)),
        ("cubic", 0.95 * x - 0.129 * (x * x * x)),
        ("quartic", (x * x + y - 3.0) * (x * x + y - 3.0) + (x + y * y - 2.0) * (x + y * y - 2.0)),
        ("ninth power", (0..8).fold(z, |sum, _| sum * z + 0.7) - z),
        ("six variables", sum(&cycle.collect::<Vec<_>>())),
        ("long product", (sum(&forty[..17]) * 0.1) * (sum(&forty[..18]) * 0.1) - forty[0]),
        ("forty variables", sum(&forty) - forty[39] - forty[38] * forty[39]),
        ("forty shared", sum(&forty) - sum(&forty) * 0.5),
        ("rational", x + (2.0 * x * s * (s - 3.0) + x * x * (4.0 * s - 6.0)) * d + 3.0 * s),
        ("monotone", y * 4.0 / (1.0 + y / 1.11) - z * y / (2.0 - z)),
        ("hidden divisor", 1.0 / (x * x - x + 0.5)),
        ("hidden root", (x * x - 2.0 * x + 1.25).then(Op::Sqrt) - x * 0.3),
        ("circle", x.then(sin) * x.then(sin) + x.then(cos) * x.then(cos)),
        ("wave", (x * y).then(sin) * y - (x * 0.3).then(Op::Elementary(Exp))),
        ("kinks", (x * 0.3).then(Op::Abs) - (x * y).with(Op::Min, z) + x.with(Op::Max, z * 0.3) * z),
        ("clamped", limited * limited - x * 0.1),
        ("choice", choice * (1.0 - choice) + x * z),
        ("table", (y * 0.7).then(Op::Lookup(table(w, &[0.3, 1.1, -0.4]))) * y - y),
        ("loose input", loose * (1.0 - loose) * y - loose),
        ("constant part", (x.k(0.3) * 0.7) * x * (y - x) / x.k(1.1).then(Op::Sqrt)),
    ]
}

fn line(name: &str, value: V) -> String {
    let facts = value.0.step.facts;
    let (span, error, bits) = (facts.span, facts.error, value.0.summary.bits);
    format!("{name}: {:?} [{}, {}] [{:.6e}, {:.6e}] {bits}\n", facts.fault, span.lo, span.hi, error.lo, error.hi)
}

#[test]
fn bounds_are_as_pinned() {
    let mut text = String::new();
    // At 52 fraction bits, the margins for the analysis's own floats show in the raw ranges.
    for (layout, count) in [(Layout::word(15, 16), 21), (Layout::word(11, 52).with_rounding(MODES[2]), 6)] {
        for (name, value) in programs(layout).into_iter().take(count) {
            text += &line(name, value.result());
        }
    }
    // An inner step is refined only until it fits its range and its budget.
    let y = input(0, Layout::word(3, 16), 0.5, 2.0);
    let hump = y * y / (1.0 + y * y) - y * 0.5;
    for declared in [range(-0.21, 0.5), range(-1.0, 0.001), range(-0.19, 0.5), budgeted(-4.0, 4.0, 2.1e-5)] {
        text += &line("inner", hump.limit(Op::Narrow, declared));
    }
    let quotient = 1.0 / (y * y - y + 0.3);
    text += &(line("hidden overflow", quotient) + &line("beyond", hump.limit(Op::Narrow, Declared::WHOLE)));
    assert!(text == include_str!("pinned.txt"), "the bounds are now:\n{text}");
}

#[test]
fn the_pinned_programs_hold_in_a_small_format() {
    for mode in [MODES[0], MODES[3]] {
        for (name, value) in programs(Layout::word(12, 2).with_rounding(mode)) {
            if !["six variables", "long product", "forty variables", "forty shared"].contains(&name) {
                super::model::exhaust(value.result());
            }
        }
    }
}
