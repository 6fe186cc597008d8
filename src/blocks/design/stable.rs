//! Proves a stable linear block for all time, from its worst-case peak gains.

use super::formats::Survey;
use super::linear::{Design, Options};
use super::steady;
use crate::arith::real::{Real, pow2};
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::blocks::gain::basis::Unstable;
use crate::blocks::gain::ladder::Effort;
use crate::blocks::gain::matrix::up;
use crate::blocks::network::NODES;
use crate::blocks::sheet::{PORTS, budget, values};

/// The effort for one of `walks` bounds that are to be tight.
pub const fn effort(order: usize, walks: usize) -> Effort {
    let steps = (24000 / (order + 12) / walks) as u32;
    Effort { exact: steps / 4, careful: steps }
}

impl Design {
    const fn unstable(&self, cause: Unstable, quantised: Option<Options>) -> Text {
        let (mut text, cascade) = (self.network.sheet.keys.subject(), self.network.transposed);
        if cause.is_real() {
            text.str(if quantised.is_some() {
                "is unstable once its coefficients are rounded"
            } else {
                "is not stable"
            });
            text.line("it has a pole of radius about ").float(cause.radius * (1.0 + 1e-7), 6, false);
            text.str(", but every radius must be below 1");
        } else {
            text.str("is too sensitive to its coefficients to be proved stable");
            text.line("its slowest pole has a radius of about ").float(cause.radius, 7, false);
        }
        text.line(match quantised {
            Some(Options { coefficients: Some(_), .. }) => "help: give `coefficients` more fraction bits, or leave that key out",
            None if cause.is_real() && cascade => {
                "help: check the signs and digits of `a`; for a controller that integrates or is unstable on purpose, add `saturate: state`"
            }
            None if cause.is_real() => {
                "help: check that `a` is for discrete time; for a controller that integrates or is unstable on purpose, add `saturate: state` and `limits`"
            }
            _ if cascade && self.network.inner == 1 && self.taps[1] > 2 => "help: give it as second-order sections, `sos: [...]`",
            _ => "help: lower the sampling rate, or use better conditioned states",
        });
        text
    }

    const fn survey(&self) -> Result<Survey, Text> {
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
                let effort =
                    if first * network.outputs <= 4 { Effort { exact: 4, careful: 60 } } else { Effort::COARSE };
                stable.peaks(&forms[at], effort, survey.carry[at - first].split_at_mut(first).0);
            }
            at += 1;
        }
        Ok(survey)
    }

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
    const fn reach(&mut self, survey: &Survey, planned: u32, options: Options) -> Result<[Span; NODES], Text> {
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
        let fine = effort(system.states, inputs * self.network.outputs);
        let (mut efforts, mut again) = ([None; NODES], true);
        at = inputs;
        while at < nodes {
            let careful = if self.network.inner == 1 { Effort { exact: 4, careful: 60 } } else { Effort::COARSE };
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
                        (efforts[at], again) = (Some(self::effort(system.states, inputs * self.network.inner)), true);
                    }
                }
            }
        }
        // With no input, an output comes as close as one likes to what the noise alone can do.
        (self.network.sheet.limit_cycle, at) = (0.0, first);
        while at < nodes {
            let signal = self.network.sheet.signals[at];
            let left = ok!(self.rounded(at, Real::around(up(noises[at].magnitude())))).clamp(signal.allowed);
            let left = Real::of(left, signal.p as u32).magnitude();
            (self.network.sheet.limit_cycle, at) = (self.network.sheet.limit_cycle.max(left), at + 1);
        }
        Ok(reach)
    }

    /// The difference from the ideal block obeys the ideal recurrence, driven by the rounding noise
    /// and by each coefficient's error times its actual signal.
    const fn bound_error(&mut self, survey: &Survey) -> Result<(), Text> {
        let (first, mut sizes, mut at) = (self.network.first_output(), [0.0; NODES], 0);
        while at < first {
            (sizes[at], at) = (self.network.sheet.signals[at].values().magnitude(), at + 1);
        }
        let misfit = self.misfit(&sizes, None);
        while at < self.network.nodes() {
            let (noise, signals) = (self.rounding_noise(at), &mut self.network.sheet.signals);
            // Past a limit, the ideal output stops at the declared end and ours at the snapped one.
            let gap = if signals[at].is_clamped() { pow2(-signals[at].p) } else { 0.0 };
            (signals[at].noise, signals[at].share) = (noise, noise.magnitude() + misfit[at] + gap);
            let (mut error, mut i) = (signals[at].share, 0);
            while i < first {
                let own = match (i < self.network.inputs, budget(&self.input[i % self.network.inputs])) {
                    (true, Some(budget)) => budget.hi,
                    (true, None) => 0.0,
                    (false, _) => signals[i].noise.magnitude() + misfit[i],
                };
                let share = if own == 0.0 { 0.0 } else { survey.carry[at - first][i] * own };
                (signals[i].share, error, i) = (signals[i].share.max(share), error + share, i + 1);
            }
            signals[at].error = if error == noise.magnitude() && misfit[at] == 0.0 && self.network.inner == 0 {
                error
            } else {
                up(error)
            };
            if let Some(budget) = budget(&self.output[at - first])
                && (error.is_nan() || signals[at].error > budget.lo)
            {
                let (error, mut text) = (signals[at].error, self.network.sheet.keys.subject());
                self.network.sheet.signals[at].write_name(text.str("can exceed the error budget of `")).str("`");
                refuse!(text => .line("its error reaches ").float(error, 3, true).str(", but the budget is ").float(budget.hi, 6, false)
                    .line("help: give the output more fraction bits, leave out `state` and `coefficients`, or raise the budget"));
            }
            at += 1;
        }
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
        let mut reach = [Span::ZERO; NODES];
        if self.network.inner == 0 {
            (self.network.sheet.limit_cycle, at) = (0.0, self.network.inputs);
            while at < self.network.nodes() {
                let (output, sheet) = (self.network.sheet.signals[at], &mut self.network.sheet);
                sheet.limit_cycle =
                    sheet.limit_cycle.max(values(Span::ZERO.clamp(output.allowed), output.p).magnitude());
                (reach[at], at) = (ok!(self.by_intervals(at)), at + 1);
            }
        } else {
            steady::solve(self);
            reach = ok!(self.reach(&survey, planned, options));
        }
        ok!(self.finish(&reach, options));
        self.bound_error(&survey)
    }
}
