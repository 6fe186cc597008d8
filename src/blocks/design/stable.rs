//! Proves a stable linear block for all time, from its worst-case peak gains.

use super::formats::Attempt;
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

    /// Chooses formats in one way, and proves them. `near` is set if an output overflows by no more than its error.
    const fn attempt(
        &mut self,
        survey: &Survey,
        options: Options,
        attempt: Attempt,
        near: &mut bool,
    ) -> Result<(), Text> {
        let planned = ok!(self.choose(survey, options, attempt));
        let reach = ok!(if self.network.inner == 0 {
            self.reach_by_intervals()
        } else {
            steady::solve(self);
            self.reach(survey, planned, options)
        });
        ok!(self.bound_limit_cycle(&reach.noises));
        let (first, mut at) = (self.network.first_output(), self.network.inputs);
        let end = if options.saturate_output { first } else { self.network.nodes() };
        while at < end && reach.spans[at].within(self.network.sheet.signals[at].allowed) {
            at += 1;
        }
        if at < first {
            let is_named = self.network.sheet.signals[at].layout.is_some();
            return Err(if is_named { self.overflow(at, &reach, false) } else { self.too_wide() });
        }
        // An output that overflows is proved as if it were clamped, to learn whether that is good advice.
        let clamped = match self.finish(&reach) {
            Ok(()) => self.bound_error(survey, options),
            Err(text) => Err(text),
        };
        if at == end {
            return clamped;
        }
        let signal = &self.network.sheet.signals[at];
        let slack = if clamped.is_ok() { signal.error } else { 0.0 };
        let (room, reached) =
            (values(signal.allowed, signal.p).add(Real::around(slack)), values(reach.spans[at], signal.p));
        *near = self.network.sheet.warning.is_none() && room.lo <= reached.lo && reached.hi <= room.hi;
        Err(self.overflow(at, &reach, clamped.is_ok()))
    }

    pub(crate) const fn prove_stable(&mut self, options: Options) -> Result<(), Text> {
        let mut at = self.network.inputs;
        while let (true, Some(layout)) = (at < self.network.first_output(), options.state) {
            let signal = &mut self.network.sheet.signals[at];
            (signal.layout, signal.p, signal.allowed) = (Some(layout), layout.p as i32, layout.span());
            at += 1;
        }
        let survey = ok!(self.survey());
        let (signals, mut near) = (self.network.sheet.signals, false);
        let outcome = self.attempt(&survey, options, Attempt::Cheapest, &mut near);
        let mut others: &[Attempt] = &[Attempt::TowardZero, Attempt::Widest];
        while let ([attempt, rest @ ..], true, None) = (others, near, options.coefficients) {
            (self.network.sheet.signals, self.network.sheet.warning, others) = (signals, None, rest);
            if self.attempt(&survey, options, *attempt, &mut false).is_ok() && self.network.sheet.warning.is_none() {
                return Ok(());
            }
        }
        outcome
    }
}
