//! Reads a user's own block as a linear network, from the steps of its body.

use crate::analysis::expression;
use crate::analysis::graph::{CAPACITY, Graph, WHOLE};
use crate::analysis::op::Op;
use crate::analysis::step::Step;
use crate::arith::real::{Real, pow2};
use crate::arith::text::Text;
use crate::blocks::design::custom::{Custom, last_clamp};
use crate::blocks::gain::matrix::ORDER;
use crate::blocks::keys::Keys;
use crate::blocks::network::{NODES, Network, TERMS};
use crate::blocks::sheet::PORTS;

/// The value of a step that has only one.
const fn constant(step: &Step) -> Option<Real> {
    if step.facts.span.lo == step.facts.span.hi { Some(step.values()) } else { None }
}

/// Writes `steps[root]` as `gains` times the input slots, plus the returned offset, which takes in
/// the constants and each step's rounding. The error is a step that is not linear.
const fn linear(steps: &[Step], root: usize, clamped: bool, gains: &mut [Real; NODES]) -> Result<Real, usize> {
    let (mut weights, mut offset, mut at) = ([Real::ZERO; CAPACITY], Real::ZERO, root + 1);
    weights[root] = Real::ONE;
    while at > 0 {
        at -= 1;
        let (step, weight) = (&steps[at], weights[at]);
        if weight.is_zero() {
            continue;
        }
        let [a, b, _] = step.args;
        let (first, second) = match (step.op, constant(&steps[a]), constant(&steps[b])) {
            (Op::Input(slot, _), ..) => {
                gains[slot as usize] = gains[slot as usize].add(weight);
                continue;
            }
            (Op::Saturate(_), ..) if clamped && at == root => (Real::ONE, Real::ZERO),
            _ if constant(step).is_some() => {
                offset = offset.add(weight.mul(step.values()));
                continue;
            }
            (Op::Add, ..) => (Real::ONE, Real::ONE),
            (Op::Sub, ..) => (Real::ONE, Real::ONE.neg()),
            (Op::Neg, ..) => (Real::ONE.neg(), Real::ZERO),
            (Op::Narrow(_), ..) => (Real::ONE, Real::ZERO),
            (Op::Scale(by), ..) => (Real::point(pow2(by)), Real::ZERO),
            (Op::Mul, Some(factor), _) => (Real::ZERO, factor),
            (Op::Mul, _, Some(factor)) => (factor, Real::ZERO),
            (Op::Div, _, Some(divisor)) => (divisor.recip(), Real::ZERO),
            _ => return Err(at),
        };
        weights[a] = weights[a].add(weight.mul(first));
        weights[b] = weights[b].add(weight.mul(second));
        offset = offset.add(weight.mul(step.facts.noise));
    }
    Ok(offset)
}

impl Custom {
    /// The block while no clamp acts. `keys` are the loop's.
    pub(crate) const fn network(&self, keys: &Keys) -> Result<Network, Text> {
        let (function, mut network) = (self.function, Network::new(self.sheet.keys));
        let (n, outputs) = (function.results[0].len(), function.results[1].len());
        let inputs = self.sheet.len - n - outputs;
        if n > ORDER || inputs > PORTS || outputs > PORTS || (n + inputs) * (n + outputs) > TERMS {
            refuse!(keys.place() => .str("the controller is too large").line("help: keep it to 24 states, 8 inputs and 8 outputs"));
        }
        (network.sheet.signals, network.sheet.len, network.sheet.bits) =
            (self.sheet.signals, self.sheet.len, self.sheet.bits);
        (network.inputs, network.inner, network.outputs) = (inputs, n, outputs);
        let (mut buffer, mut i) = ([Step::NIL; CAPACITY], 0);
        while i < n + outputs {
            let result = if i < n { &function.results[0][i] } else { &function.results[1][i - n] };
            if result.summary.size as usize > CAPACITY {
                refuse!(keys.place() => .str("a result of the controller has ").count(result.summary.size as usize)
                    .str(" steps, but the most is ").count(CAPACITY).line("help: write it with `state_space!`"));
            }
            if i < n && self.start[i] != 0 {
                refuse!(keys.place() => .str("the controller's state does not start at zero").line("help: give it a range that has zero"));
            }
            let (mut graph, mut gains, clamp) = (Graph::new(&mut buffer), [Real::ZERO; NODES], last_clamp(result));
            let root = graph.add(if let Some(clamp) = clamp { clamp } else { result }, WHOLE);
            let steps = graph.steps();
            network.sheet.signals[inputs + i].noise = match linear(steps, root, clamp.is_some(), &mut gains) {
                Ok(offset) => offset,
                Err(at) => {
                    let mut text = keys.place();
                    expression::write(text.str("the controller is not linear at `"), steps, at, function.ports);
                    refuse!(text => .str("`").line("help: use sums and constant factors, with no branches, and `saturate` only as a result's last step"));
                }
            };
            let mut slot = 0;
            while slot < n + inputs {
                // The state's slots come first.
                network.push(
                    inputs + i,
                    if slot < n { inputs + slot } else { slot - n },
                    (slot < n) as usize,
                    gains[slot],
                    0.0,
                );
                slot += 1;
            }
            i += 1;
        }
        Ok(network)
    }
}
