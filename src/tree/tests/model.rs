//! Runs a tree on every input, in floats, and holds each node to its facts. The formats are so
//! small that every rounded value is an exact float.

use super::build::V;
use super::std::{vec, vec::Vec};
use crate::arith::decimal::Decimal;
use crate::arith::layout::Rounding;
use crate::kernel::execute;
use crate::ops::elementary::Elementary::*;
use crate::ops::fault::Fault;
use crate::ops::op::Op;
use crate::tree::links::{Element, Links};
use crate::tree::node::{Node, facts_of};
use core::f64::consts::PI;

/// Covers the floats' own rounding in an exact value.
const SLACK: f64 = 1e-9;

fn float(value: Decimal) -> f64 {
    let power = 10i128.pow(value.exp.unsigned_abs()) as f64;
    (if value.exp < 0 { value.digits as f64 / power } else { value.digits as f64 * power }) / value.over as f64
}

fn unit(node: &Node) -> f64 {
    1.0 / (1u64 << node.step.facts.layout.p) as f64
}

/// The real result, with numbers as written if `exact`, and otherwise as stored.
fn real(element: Element, x: &[f64], exact: bool) -> f64 {
    let node = element.node();
    if let Links::Product { .. } = element.tree.links {
        return x.chunks(2).map(|pair| pair[0] * pair[1]).sum();
    }
    match node.step.op {
        Op::Const(value) if exact => float(value),
        Op::Const(value) => (float(value) / unit(node)).round() * unit(node),
        Op::Pi { inverse } => PI.powi(if inverse { -1 } else { 1 }),
        Op::Add => x[0] + x[1],
        Op::Sub => x[0] - x[1],
        Op::Mul => x[0] * x[1],
        Op::Square => x[0] * x[0],
        Op::Div => x[0] / x[1],
        Op::Neg => -x[0],
        Op::Abs => x[0].abs(),
        Op::Min => x[0].min(x[1]),
        Op::Max => x[0].max(x[1]),
        Op::Scale(by) => x[0] * 2f64.powi(by),
        Op::Saturate(limits) => match limits.declared.ends {
            Some([lo, hi]) if exact => x[0].clamp(float(lo), float(hi)),
            _ => x[0].clamp(limits.span.lo as f64 * unit(node), limits.span.hi as f64 * unit(node)),
        },
        Op::Compare(test) => f64::from(x[0] < x[1] || (x[0] == x[1] && if exact { test.or_equal } else { test.tie })),
        Op::Select => x[if x[0] == 1.0 { 1 } else { 2 }],
        Op::Sqrt => (if exact { x[0].max(0.0) } else { x[0] }).sqrt(),
        Op::Elementary(Sin) => x[0].sin(),
        Op::Elementary(Cos) => x[0].cos(),
        Op::Elementary(SinPi) => (x[0] * PI).sin(),
        Op::Elementary(CosPi) => (x[0] * PI).cos(),
        Op::Elementary(Ln) => x[0].ln(),
        Op::Elementary(Exp) => x[0].exp(),
        Op::Elementary(Atan2) => (x[0] + 0.0).atan2(x[1] + 0.0),
        Op::Lookup(table) => {
            let at = x[0].clamp(0.0, table.written.len() as f64 - 1.0);
            let [here, next] = [at.floor(), at.ceil()].map(|i| float(table.written[i as usize]));
            let step = 1.0 / (1u64 << table.layout.p) as f64;
            let [here, next] = [here, next].map(|entry| if exact { entry } else { (entry / step).round() * step });
            if exact || at == x[0] { here + (next - here) * at.fract() } else { f64::NAN }
        }
        Op::Unwrap => (x[0] + 1.0).rem_euclid(2.0) - 1.0,
        Op::Narrow(_) | Op::Wrap => x[0],
        Op::Input(..) | Op::Opaque(_) | Op::Near(_) | Op::Store(_) | Op::Discrete(_) => unreachable!(),
    }
}

/// The stored and the exact value, or `None` if the step fails.
fn step(element: Element, stored: &[f64], exact: &[f64]) -> Option<(f64, f64)> {
    let node = element.node();
    let (unrounded, layout) = (real(element, stored, false) / unit(node), node.step.facts.layout);
    let (mut exact, allowed) = (real(element, exact, true), node.step.allowed());
    let mut raw = match node.step.op {
        _ if unrounded.is_nan() || unrounded.abs() > 1e12 => return None,
        Op::Elementary(function) if unrounded < allowed.hi as f64 + 2.0 => {
            let operands: Vec<_> = (0..).map_while(|i| element.operand(i)).map(Element::node).collect();
            let raw = |i: usize| operands.get(i).map_or(0, |operand| (stored[i] / unit(operand)) as i128);
            execute(&function.lower(&node.step.facts, facts_of(&operands)).unwrap(), raw(0), raw(1), 0) as f64
        }
        Op::Pi { .. } => unrounded.round(),
        _ => match layout.rounding {
            Rounding::Nearest => (unrounded + 0.5).floor(),
            Rounding::NearestEven => unrounded.round_ties_even(),
            Rounding::Floor => unrounded.floor(),
            Rounding::TowardZero => unrounded.trunc(),
        },
    };
    if let Op::Wrap = node.step.op {
        let lost = ((raw * unit(node) + 1.0) / 2.0).floor() * 2.0;
        (raw, exact) = (raw - lost / unit(node), exact - lost);
    }
    (allowed.lo..=allowed.hi).contains(&(raw as i128)).then_some((raw * unit(node), exact))
}

/// The distinct nodes below `node`, operands first, each with the places of its operands.
fn list(element: Element, nodes: &mut Vec<(&'static Node, Element, Vec<usize>)>) -> usize {
    let node = element.node();
    let same = |seen: &Node| {
        core::ptr::eq(seen, node)
            || matches!((seen.step.op, node.step.op), (Op::Input(a, _), Op::Input(b, _)) if a == b)
    };
    nodes.iter().position(|(seen, ..)| same(seen)).unwrap_or_else(|| {
        let operands = (0..).map_while(|i| element.operand(i)).map(|child| list(child, nodes)).collect();
        nodes.push((node, element, operands));
        nodes.len() - 1
    })
}

/// Each stored value of an input, with exact values at both ends of its budget.
fn choices(node: &Node) -> Vec<(f64, f64)> {
    let (Op::Input(_, limits) | Op::Opaque(limits)) = node.step.op else { return vec![] };
    let offsets = limits.declared.budget.map_or(vec![0.0], |budget| vec![-float(budget), float(budget)]);
    let values = (limits.span.lo..=limits.span.hi).map(|raw| raw as f64 * unit(node));
    values.flat_map(|value| offsets.iter().map(move |offset| (value, value + offset))).collect()
}

fn holds(node: &Node, (stored, exact): (f64, f64)) -> bool {
    let (facts, raw, error) = (node.step.facts, (stored / unit(node)) as i128, stored - exact);
    let budget = node.step.op.limits().and_then(|limits| limits.declared.budget).map_or(f64::INFINITY, float);
    let slack = SLACK * exact.abs().max(1.0);
    // Where the exact result divides by zero, nothing is claimed of the error.
    let near = !exact.is_finite()
        || (facts.error.lo - slack <= error
            && error <= facts.error.hi + slack
            && (node.is_broken() || error.abs() <= budget + slack));
    (facts.span.lo..=facts.span.hi).contains(&raw) && raw.trailing_zeros() >= facts.zeros.min(128) && near
}

/// What the root did on all inputs.
#[derive(Debug)]
pub struct Seen {
    pub ends: (f64, f64),
    pub error: f64,
    /// Some step failed on some input.
    pub failed: bool,
}

/// `None` if a step has a fault that leaves it without a value.
#[track_caller]
pub fn exhaust(root: V) -> Option<Seen> {
    let mut nodes = vec![];
    list(root.1.element(0), &mut nodes);
    let mut faults = nodes.iter().map(|(node, ..)| node.step.facts.fault);
    if !faults.all(|fault| matches!(fault, Fault::None | Fault::Budget) || fault.is_of_range()) {
        assert!(root.0.is_broken());
        return None;
    }
    let choices: Vec<_> = nodes.iter().map(|(node, ..)| choices(node)).collect();
    let mut seen = Seen { ends: (f64::INFINITY, f64::NEG_INFINITY), error: 0.0, failed: false };
    let (mut values, mut stored, mut exact) = (Vec::<(f64, f64)>::new(), vec![], vec![]);
    'inputs: for mut index in 0..choices.iter().map(|choices| choices.len().max(1)).product() {
        values.clear();
        for ((node, element, operands), choices) in nodes.iter().zip(&choices) {
            stored.clear();
            exact.clear();
            for &i in operands {
                stored.push(values[i].0);
                exact.push(values[i].1);
            }
            let value =
                if choices.is_empty() { step(*element, &stored, &exact) } else { Some(choices[index % choices.len()]) };
            index /= choices.len().max(1);
            let Some(mut value) = value else {
                assert!(node.is_broken(), "{:?} fails after {values:?}", node.step);
                seen.failed = true;
                continue 'inputs;
            };
            if exact.iter().any(|x| !x.is_finite() || x.abs() > 1e9) {
                value.1 = f64::NAN;
            }
            assert!(holds(node, value), "{:?} is {value:?} after {values:?}", node.step);
            values.push(value);
        }
        let (value, exact) = values[values.len() - 1];
        (seen.ends, seen.error) =
            ((seen.ends.0.min(value), seen.ends.1.max(value)), seen.error.max((value - exact).abs()));
    }
    Some(seen)
}

/// Checks a value that must be proved, and hands it back.
#[track_caller]
pub fn sound(value: V) -> V {
    assert!(!value.0.is_broken(), "{:?}", value.0.step);
    exhaust(value).unwrap();
    value
}
