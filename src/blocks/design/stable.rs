//! Proves a stable linear block for all time, from its worst-case peak gains.

use super::linear::{Design, Options, Reach};
use super::steady;
use super::survey::Survey;
use crate::arith::literal::ok;
use crate::arith::real::Real;
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::blocks::gain::ladder::Effort;
use crate::blocks::gain::matrix::up;
use crate::blocks::network::NODES;
use crate::blocks::sheet::values;

impl Design {
    /// The raw values of an output whose exact sum is in `sum`. That sum is an integer before its
    /// shift, and rounding is monotone.
    const fn rounded(&self, at: usize, sum: Real) -> Result<Span, Text> {
        let (signal, shift) = (&self.network.sheet.signals[at], self.shifts[1]);
        let sum = sum.scale(signal.p).scale(shift).hull(Real::ZERO).grid(0);
        match sum.shift(-shift, signal.rounding()) {
            Some(span) if sum.bits() < 127 => Ok(span),
            _ => Err(self.too_wide()),
        }
    }

    /// The raw values of every signal, from the rounded coefficients and the noise that is fed back.
    const fn reach(&self, survey: &Survey, planned: u32, options: Options) -> Result<Reach, Text> {
        let (inputs, first, nodes) = (self.network.inputs, self.network.first_output(), self.network.nodes());
        let (system, forms) = self.network.open(false);
        let stable = match system.stable(survey.basis) {
            Ok(stable) => stable,
            Err(cause) => return Err(self.unstable(cause, Some(options))),
        };
        let (mut ranges, mut at) = ([Real::ZERO; NODES], 0);
        while at < first {
            let signal = &self.network.sheet.signals[at];
            (ranges[at], at) = (if at < inputs { signal.values().hull(Real::ZERO) } else { signal.noise }, at + 1);
        }
        let noise = stable.response(inputs, ranges.split_at(first).0.split_at(inputs).1);
        let (mut sums, mut noises, mut reach) = ([Real::ALL; NODES], [Real::ZERO; NODES], [Span::ZERO; NODES]);
        let fine = Effort::tight(system.states, inputs * self.network.outputs);
        let (mut efforts, mut again) = ([None; NODES], true);
        at = inputs;
        while at < nodes {
            let careful = if self.network.inner == 1 { Effort::BRIEF } else { Effort::COARSE };
            (noises[at], efforts[at]) =
                (noise.at(&forms[at], careful), Some(if at < first { Effort::COARSE } else { fine }));
            at += 1;
        }
        // A state gets a second, closer look if its first bound does not fit.
        while again {
            let (mut fresh, mut input) = (noises, 0);
            while input < inputs {
                let response = stable.response(input, core::slice::from_ref(&ranges[input]));
                at = inputs;
                while at < nodes {
                    if let Some(effort) = efforts[at] {
                        fresh[at] = fresh[at].add(response.at(&forms[at], effort));
                    }
                    at += 1;
                }
                input += 1;
            }
            (again, at) = (false, nodes);
            while at > inputs {
                at -= 1;
                let Some(effort) = efforts[at].take() else { continue };
                sums[at] = sums[at].meet(fresh[at]);
                if at >= first {
                    reach[at] = ok!(self.rounded(at, sums[at]));
                    // A cascade's output is its last section.
                    sums[at - 1] = if self.network.transposed { sums[at] } else { sums[at - 1] };
                } else {
                    reach[at] = sums[at].scale(self.network.sheet.signals[at].p).hull(Real::ZERO).grid(0);
                    if reach[at].bits() >= planned && effort.careful == 0 {
                        (efforts[at], again) = (Some(Effort::tight(system.states, inputs * self.network.inner)), true);
                    }
                }
            }
        }
        Ok(Reach { spans: reach, noises })
    }

    /// With no input, an output comes as close as one likes to what the noise alone can do.
    const fn bound_limit_cycle(&mut self, noises: &[Real; NODES]) -> Result<(), Text> {
        let (mut most, mut at) = (0.0f64, self.network.first_output());
        while at < self.network.nodes() {
            let (signal, noise) = (&self.network.sheet.signals[at], noises[at].magnitude());
            let left =
                if self.network.inner == 0 { Span::ZERO } else { ok!(self.rounded(at, Real::around(up(noise)))) };
            (most, at) = (most.max(values(left.clamp(signal.allowed), signal.p).magnitude()), at + 1);
        }
        self.network.sheet.limit_cycle = most;
        Ok(())
    }

    pub(crate) const fn prove_stable(&mut self, options: Options) -> Result<(), Text> {
        let mut at = self.network.inputs;
        while let (true, Some(layout)) = (at < self.network.first_output(), options.state) {
            let signal = &mut self.network.sheet.signals[at];
            (signal.layout, signal.p, signal.allowed) = (Some(layout), layout.p as i32, layout.span());
            at += 1;
        }
        let survey = ok!(self.survey());
        let planned = ok!(self.choose(&survey, options));
        let reach = ok!(if self.network.inner == 0 {
            self.reach_by_intervals()
        } else {
            steady::solve(self);
            self.reach(&survey, planned, options)
        });
        ok!(self.bound_limit_cycle(&reach.noises));
        ok!(self.finish(&reach, options));
        self.bound_error(&survey, options)
    }
}
