//! The gains of the ideal block, which guide the choice of formats and bound the error.

use super::linear::Design;
use crate::arith::real::Real;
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
        Ok(survey)
    }
}
