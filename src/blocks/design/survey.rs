//! The gains of the ideal block, which guide the choice of formats and bound the error.

use super::linear::Design;
use crate::arith::real::{Real, pow2};
use crate::arith::text::Text;
use crate::blocks::gain::basis::Basis;
use crate::blocks::gain::ladder::Effort;
use crate::blocks::gain::matrix::up;
use crate::blocks::network::NODES;
use crate::blocks::sheet::PORTS;

/// The ideal block's gains.
pub struct Survey {
    /// Bounds each signal's magnitude.
    pub sizes: [f64; NODES],
    /// The peak gain to each output from whatever is added to each signal.
    pub carry: [[f64; NODES]; PORTS],
    pub basis: Option<Basis>,
}

impl Design {
    pub(super) const fn survey(&self) -> Result<Survey, Text> {
        let (network, first) = (&self.network, self.network.first_output());
        let (mut survey, mut ranges) =
            (Survey { sizes: [0.0; NODES], carry: [[0.0; NODES]; PORTS], basis: None }, [Real::ZERO; PORTS]);
        let mut at = 0;
        while at < network.inputs {
            ranges[at] = network.sheet.signals[at].values().hull(Real::ZERO);
            (survey.sizes[at], at) = (ranges[at].magnitude(), at + 1);
        }
        if network.inner == 0 {
            let mut terms = network.terms();
            while let [term, rest @ ..] = terms {
                let (to, from, size) = (term.to as usize, term.from as usize, term.ideal.magnitude());
                survey.sizes[to] += size * survey.sizes[from];
                (survey.carry[to - first][from], terms) = (up(survey.carry[to - first][from] + size), rest);
            }
            return Ok(survey);
        }
        let (system, forms) = network.open(true);
        let stable = match system.stable(None) {
            Ok(stable) => stable,
            Err(cause) => return Err(self.unstable(cause, None)),
        };
        survey.basis = Some(stable.basis);
        let response = stable.response(0, ranges.split_at(network.inputs).0);
        while at < network.nodes() {
            survey.sizes[at] = response.at(&forms[at], Effort::COARSE).magnitude();
            if at >= first {
                // Few gains are worth a closer look, and many are not.
                let effort = if first * network.outputs <= 4 { Effort::BRIEF } else { Effort::COARSE };
                stable.peaks(&forms[at], effort, survey.carry[at - first].split_at_mut(first).0);
            }
            at += 1;
        }
        self.size_idle_states(&mut survey.sizes);
        Ok(survey)
    }

    /// A state that no input reaches, or whose terms cancel, is ideally zero, and no format fills
    /// its bits with that. It is given the size of its terms, or else that of the largest signal.
    const fn size_idle_states(&self, sizes: &mut [f64; NODES]) {
        let (inputs, first) = (self.network.inputs, self.network.first_output());
        let (mut reached, mut again) = ([0.0; NODES], true);
        reached.split_at_mut(inputs).0.copy_from_slice(sizes.split_at(inputs).0);
        while again {
            let (mut drives, mut terms, mut at) = ([0.0; NODES], self.network.terms(), inputs);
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
        let (mut largest, mut at) = (pow2(-self.network.sheet.signals[0].p), 0);
        while at < first {
            (largest, at) = (largest.max(reached[at]), at + 1);
        }
        while at > inputs {
            at -= 1;
            sizes[at] = if reached[at] > 0.0 { reached[at] } else { largest };
        }
    }
}
