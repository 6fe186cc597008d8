//! A PID controller or an integrator as a signal-flow graph.

use crate::arith::dyadic::values;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::flow_graph::FlowGraph;

/// The gain of a term from the setpoint and from the measurement, where its tuned integer is `raw`.
pub const fn gains(design: &PidDesign, term: usize, raw: f64) -> [Interval; 2] {
    let mut factor = values(IntInterval::point(design.gains[term].factor), design.p - design.bounds.signals[0].p);
    if raw != 1.0 {
        factor = factor.mul(Interval::point(raw));
    }
    let [wanted, measured] = design.weights[term];
    [factor.mul(values(IntInterval::point(wanted), 0)), factor.mul(values(IntInterval::point(-measured), 0))]
}

/// The controller while its output is inside the limits, with these tuned integers. That of a constant gain is 1.
pub const fn flow_graph(design: &PidDesign, raws: [f64; 3]) -> FlowGraph {
    let (mut graph, inputs) = (FlowGraph::new(design.bounds.keys), design.bounds.len.div_ceil(3));
    (graph.bounds.signals, graph.bounds.len) = (design.bounds.signals, design.bounds.len);
    (graph.inputs, graph.inner, graph.outputs) = (inputs, inputs, 1);
    let (integral, derivative, output) = (inputs, inputs + 1, 2 * inputs);
    let kept = match design.leak {
        Some(leak) => Interval::ONE.sub(leak.value()),
        None => Interval::ZERO,
    };
    let gains = [gains(design, 0, raws[0]), gains(design, 1, raws[1]), gains(design, 2, raws[2])];
    let terms = [
        (integral, integral, 1, if gains[1][0].is_zero() { Interval::ZERO } else { Interval::ONE }, true),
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
    let mut i = 0;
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
