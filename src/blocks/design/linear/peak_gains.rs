//! The gains of the ideal block, which guide the choice of formats and bound the error.

use super::design::LinearDesign;
use super::refusal::unstable;
use crate::analysis::linear::basis::Basis;
use crate::analysis::linear::gramian::WorkLimit;
use crate::analysis::linear::matrix::up;
use crate::arith::interval::{Interval, pow2};
use crate::arith::text::Text;
use crate::blocks::declared::PORTS;
use crate::blocks::flow_graph::NODES;

/// The ideal block's gains.
pub struct PeakGains {
    /// Bounds each signal's magnitude.
    pub sizes: [f64; NODES],
    /// The peak gain to each output from whatever is added to each signal.
    pub to_output: [[f64; NODES]; PORTS],
    pub basis: Option<Basis>,
}

pub const fn peak_gains(design: &LinearDesign) -> Result<PeakGains, Text> {
    let (graph, first) = (&design.graph, design.graph.first_output());
    let (mut gains, mut ranges) =
        (PeakGains { sizes: [0.0; NODES], to_output: [[0.0; NODES]; PORTS], basis: None }, [Interval::ZERO; PORTS]);
    let mut at = 0;
    while at < graph.inputs {
        ranges[at] = graph.bounds.signals[at].values().hull(Interval::ZERO);
        (gains.sizes[at], at) = (ranges[at].magnitude(), at + 1);
    }
    if graph.inner == 0 {
        let mut terms = graph.terms();
        while let [term, rest @ ..] = terms {
            let (to, from, size) = (term.to as usize, term.from as usize, term.ideal.magnitude());
            gains.sizes[to] += size * gains.sizes[from];
            (gains.to_output[to - first][from], terms) = (up(gains.to_output[to - first][from] + size), rest);
        }
        return Ok(gains);
    }
    let (system, forms) = graph.open(true);
    let stable = match system.stable(None) {
        Ok(stable) => stable,
        Err(cause) => return Err(unstable(design, cause, None)),
    };
    gains.basis = Some(stable.basis);
    let response = stable.response(0, ranges.split_at(graph.inputs).0);
    while at < graph.nodes() {
        gains.sizes[at] = response.at(&forms[at], WorkLimit::COARSE).magnitude();
        if at >= first {
            // Few gains are worth a closer look, and many are not.
            let effort = if first * graph.outputs <= 4 { WorkLimit::BRIEF } else { WorkLimit::COARSE };
            stable.peaks(&forms[at], effort, gains.to_output[at - first].split_at_mut(first).0);
        }
        at += 1;
    }
    size_idle_states(design, &mut gains.sizes);
    Ok(gains)
}

/// A state that no input reaches, or whose terms cancel, is ideally zero, and no format fills
/// its bits with that. It is given the size of its terms, or else that of the largest signal.
const fn size_idle_states(design: &LinearDesign, sizes: &mut [f64; NODES]) {
    let (inputs, first) = (design.graph.inputs, design.graph.first_output());
    let (mut reached, mut again) = ([0.0; NODES], true);
    reached.split_at_mut(inputs).0.copy_from_slice(sizes.split_at(inputs).0);
    while again {
        let (mut drives, mut terms, mut at) = ([0.0; NODES], design.graph.terms(), inputs);
        while let [term, rest @ ..] = terms {
            if reached[term.to as usize] == 0.0 {
                drives[term.to as usize] += term.ideal.magnitude() * reached[term.from as usize];
            }
            terms = rest;
        }
        again = false;
        while at < first {
            if drives[at] > 0.0 {
                (reached[at], again) = (if sizes[at] > 1e-11 * drives[at] { sizes[at] } else { drives[at] }, true);
            }
            at += 1;
        }
    }
    let (mut largest, mut at) = (pow2(-design.graph.bounds.signals[0].p), 0);
    while at < first {
        (largest, at) = (largest.max(reached[at]), at + 1);
    }
    while at > inputs {
        at -= 1;
        sizes[at] = if reached[at] > 0.0 { reached[at] } else { largest };
    }
}
