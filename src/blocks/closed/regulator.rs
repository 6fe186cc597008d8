//! A PID controller or an integrator as a linear network.

use crate::arith::real::Real;
use crate::arith::span::Span;
use crate::blocks::design::pid::Regulator;
use crate::blocks::network::Network;
use crate::blocks::sheet::values;

impl Regulator {
    /// The controller while its output is inside the limits, if its gains are constant.
    pub(crate) const fn network(&self) -> Network {
        let (mut network, inputs) = (Network::new(self.sheet.keys), self.sheet.len.div_ceil(3));
        (network.sheet.signals, network.sheet.len) = (self.sheet.signals, self.sheet.len);
        (network.inputs, network.inner, network.outputs) = (inputs, inputs, 1);
        let (integral, derivative, output) = (inputs, inputs + 1, 2 * inputs);
        let kept = match self.leak {
            Some(leak) => Real::ONE.sub(leak.value()),
            None => Real::ZERO,
        };
        // The gain of each term from each input.
        let (mut gains, mut i) = ([[Real::ZERO; 2]; 3], 0);
        while i < 6 {
            let weight = if i % 2 == 0 { self.weights[i / 2][0] } else { -self.weights[i / 2][1] };
            let factor = values(Span::point(self.gains[i / 2].factor), self.p - self.sheet.signals[0].p);
            (gains[i / 2][i % 2], i) = (factor.mul(values(Span::point(weight), 0)), i + 1);
        }
        let terms = [
            (integral, integral, 1, if self.gains[1].factor == 0 { Real::ZERO } else { Real::ONE }, true),
            (integral, 0, 0, gains[1][0], true),
            (integral, 1, 0, gains[1][1], false),
            (derivative, derivative, 1, kept, false),
            (derivative, 0, 0, gains[2][0], false),
            (derivative, 1, 0, gains[2][1], false),
            (derivative, 0, 1, gains[2][0].neg(), false),
            (derivative, 1, 1, gains[2][1].neg(), false),
            (output, 0, 0, gains[0][0], false),
            (output, 1, 0, gains[0][1], false),
            (output, derivative, 0, Real::ONE, false),
            (output, integral, 0, Real::ONE, true),
        ];
        i = 0;
        while i < terms.len() {
            let (to, from, delay, value, in_integrator) = terms[i];
            if in_integrator || inputs == 2 {
                network.push(to, from, delay, value, 0.0);
            }
            i += 1;
        }
        network.transposed = true;
        network
    }
}
