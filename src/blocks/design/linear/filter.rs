//! A filter as a signal-flow graph: one fraction in direct form I, or a cascade of second-order sections.

use super::clamped::prove_limited;
use super::design::LinearDesign;
use super::options::Options;
use super::stable::prove_stable;
use crate::analysis::linear::matrix::ORDER;
use crate::arith::dyadic::over;
use crate::arith::interval::{Interval, root};
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::flow_graph::BranchKind;
use crate::blocks::keys::Keys;
use crate::blocks::keys::table::{IntervalMatrix, largest};
use crate::blocks::transfer::forms::{self, DesignForm, PolynomialRatio};
use crate::tree::node::Node;

/// Adds the terms of the signal `to`, whose input is the signal before it.
const fn section(design: &mut LinearDesign, to: usize, b: &[Interval], a: &[Interval]) -> Result<(), Text> {
    if a[0].is_zero() {
        refuse!(design.graph.bounds.keys.place() => .str("`a[0]` is zero, so the output is not defined")
            .line("help: `b` and `a` start at z^0, as `lfilter` takes them; for falling powers of z, as `tf` takes them, name them `num` and `den`"));
    }
    let (most_b, most_a, mut k) = (largest(b) / a[0].magnitude(), largest(a) / a[0].magnitude(), 0);
    while k < b.len() + a.len() - 1 {
        if k < b.len() {
            design.graph.push(to, to - 1, k, over(b[k], a[0]), most_b);
        } else {
            design.graph.push(to, to, k + 1 - b.len(), over(a[k + 1 - b.len()], a[0]).neg(), most_a);
        }
        k += 1;
    }
    design.taps = [b.len(), a.len() - 1];
    Ok(())
}

const fn read_sections(design: &mut LinearDesign, table: &IntervalMatrix) -> Result<(), Text> {
    let (sections, mut i) = (table.rows, 0);
    ok!(design.declare("section", sections));
    while i < sections {
        let (b, a) = table.values.split_at(6 * i).1.split_at(6).0.split_at(3);
        ok!(section(design, 1 + i, b, a));
        i += 1;
    }
    guess_scales(design, table);
    Ok(())
}

/// SciPy puts the whole gain in the first section, so the sections' outputs differ vastly in
/// size. Each one's largest gain is near 0, Nyquist or the angle of some pole.
const fn guess_scales(design: &mut LinearDesign, table: &IntervalMatrix) {
    /// `|c0 + c1 / z + c2 / z^2|^2` where `z` is on the unit circle, with real part `cos`.
    const fn power(c: &[Interval], cos: f64) -> f64 {
        let (c0, c1, c2) = (c[0].lo, c[1].lo, c[2].lo);
        let (re, im) = (c1 + (c0 + c2) * cos, c0 - c2);
        re * re + im * im * (1.0 - cos * cos)
    }
    let (sections, mut most, mut k) = (design.graph.inner, [0.0f64; ORDER / 2], 0);
    while k < sections + 3 {
        let a = table.values.split_at(6 * k + 3).1;
        let cos =
            if k < sections { -0.5 * a[1].lo / a[0].lo / root(a[2].lo / a[0].lo) } else { (k - sections) as f64 - 1.0 };
        let (mut gain, mut i) = (1.0, 0);
        while i < sections && cos.abs() <= 1.0 {
            let (b, a) = table.values.split_at(6 * i).1.split_at(3);
            gain *= power(b, cos) / power(a, cos);
            (most[i], i) = (most[i].max(gain), i + 1);
        }
        k += 1;
    }
    k = 0;
    while k < sections && 1e-250 < most[k] && most[k] < 1e250 {
        (design.graph.scales[1 + k], k) = (root(most[k]), k + 1);
    }
}

const fn read_fraction(
    design: &mut LinearDesign,
    keys: &Keys,
    fraction: &PolynomialRatio,
    options: Options,
) -> Result<(), Text> {
    let (b, a) = (fraction.b.trimmed(), fraction.a.trimmed());
    let order = if a.len() > b.len() { a.len() } else { b.len() } - 1;
    if a.len() > 1 && order > ORDER {
        refuse!(keys.subject() => .str("has order ").count(order).str(", but the most for a recursive filter is ").count(ORDER)
            .line("help: split it into an FIR filter and a recursive one, or into two cascades"));
    }
    if a.len() == 1 && (options.state.is_some() || options.saturate_state) {
        refuse!(keys.subject() => .str("has no feedback, so its only state is its past inputs")
            .line("help: leave out `state`, and write `saturate: output` for a limit"));
    }
    ok!(design.declare("state", (a.len() > 1) as usize));
    section(design, 1, b, a)
}

const fn build_filter(design: &mut LinearDesign, keys: &Keys) -> Result<(), Text> {
    ok!(keys.allow(&["b", "a", "num", "den", "sos", "zeros", "poles", "gain", "saturate", "coefficients", "state"]));
    let options = ok!(Options::read(keys));
    design.graph.transposed = true;
    let notation = ok!(DesignForm::of(keys));
    ok!(match ok!(forms::sections(keys, notation, options.saturate_state)) {
        Some(table) => read_sections(design, &table),
        None => read_fraction(design, keys, &ok!(PolynomialRatio::read(keys, notation)), options),
    });
    let sections = design.graph.inner;
    if sections > 0 {
        design.graph.push(sections + 1, sections, 0, Interval::ONE, 1.0);
        design.graph.terms[design.graph.len - 1].kind = BranchKind::Wire;
    }
    if !options.saturate_state {
        return prove_stable(design, options);
    }
    if sections > 1 {
        refuse!(keys.place() => .str("`saturate: state` has no limits for the signals between sections")
            .line("help: give it as `zeros`, `poles` and `gain`, or as `b` and `a`; or use `state_space!` with `limits`"));
    }
    prove_limited(design, &[design.output[0].step.facts.values()], None, options)
}

/// The design of a `filter!`.
pub const fn filter(keys: Keys, input: &'static [Node], output: &'static [Node]) -> LinearDesign {
    let mut design = LinearDesign::new(keys, input, output);
    let outcome = build_filter(&mut design, &keys);
    design.or_fault(outcome)
}
