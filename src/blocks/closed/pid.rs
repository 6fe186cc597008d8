//! A PID controller or an integrator as a signal-flow graph.

use crate::arith::dyadic::values;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::flow_graph::FlowGraph;

/// The controller while its output is inside the limits, if its gains are constant.
pub const fn flow_graph(design: &PidDesign) -> FlowGraph {
    let (mut graph, inputs) = (FlowGraph::new(design.bounds.keys), design.bounds.len.div_ceil(3));
    (graph.bounds.signals, graph.bounds.len) = (design.bounds.signals, design.bounds.len);
    (graph.inputs, graph.inner, graph.outputs) = (inputs, inputs, 1);
    let (integral, derivative, output) = (inputs, inputs + 1, 2 * inputs);
    let kept = match design.leak {
        Some(leak) => Interval::ONE.sub(leak.value()),
        None => Interval::ZERO,
    };
    // The gain of each term from each input.
    let (mut gains, mut i) = ([[Interval::ZERO; 2]; 3], 0);
    while i < 6 {
        let weight = if i % 2 == 0 { design.weights[i / 2][0] } else { -design.weights[i / 2][1] };
        let factor = values(IntInterval::point(design.gains[i / 2].factor), design.p - design.bounds.signals[0].p);
        (gains[i / 2][i % 2], i) = (factor.mul(values(IntInterval::point(weight), 0)), i + 1);
    }
    let terms = [
        (integral, integral, 1, if design.gains[1].factor == 0 { Interval::ZERO } else { Interval::ONE }, true),
        (integral, 0, 0, gains[1][0], true),
        (integral, 1, 0, gains[1][1], false),
        (derivative, derivative, 1, kept, false),
        (derivative, 0, 0, gains[2][0], false),
        (derivative, 1, 0, gains[2][1], false),
        (derivative, 0, 1, gains[2][0].neg(), false),
        (derivative, 1, 1, gains[2][1].neg(), false),
        (output, 0, 0, gains[0][0], false),
        (output, 1, 0, gains[0][1], false),
        (output, derivative, 0, Interval::ONE, false),
        (output, integral, 0, Interval::ONE, true),
    ];
    i = 0;
    while i < terms.len() {
        let (to, from, delay, value, in_integrator) = terms[i];
        if in_integrator || inputs == 2 {
            graph.push(to, from, delay, value, 0.0);
        }
        i += 1;
    }
    graph.transposed = true;
    graph
}
