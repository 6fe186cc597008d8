//! Bounds a stable block's distance from the ideal one, for all time.

use super::linear::{Design, Options};
use super::survey::Survey;
use crate::arith::real::pow2;
use crate::arith::text::Text;
use crate::blocks::gain::matrix::up;
use crate::blocks::network::NODES;
use crate::blocks::sheet::{Signal, budget, values};
use crate::blocks::warning::Warning;

/// Whether an error is over both four steps of an output and 1% of its range.
const fn is_gross(error: f64, output: &Signal) -> bool {
    let range = values(output.span, output.p);
    error > pow2(2 - output.p) && error > 0.01 * (range.hi - range.lo)
}

impl Design {
    /// The doubt about an output with no budget, to which the inner roundings and the coefficients add `added`.
    const fn doubt(&self, output: &Signal, added: f64, options: Options) -> Option<Warning> {
        let is_long = self.network.transposed && self.taps[1] > 2;
        if options.state.is_some() || options.coefficients.is_some() {
            return if is_gross(added, output) { Some(Warning::CoarseFormats) } else { None };
        }
        // What the manual promises. The formats were chosen by an estimate, which the proof may pass by a little.
        if added <= 1.1 * pow2(-1 - output.p).max(pow2(-24) * output.values().magnitude()) {
            return None;
        }
        Some(if is_long { Warning::IllConditioned } else { Warning::Inaccurate })
    }

    /// The difference from the ideal block obeys the ideal recurrence, driven by the rounding noise
    /// and by each coefficient's error times its actual signal.
    pub(super) const fn bound_error(&mut self, survey: &Survey, options: Options) -> Result<(), Text> {
        let (inputs, first) = (self.network.inputs, self.network.first_output());
        let (mut sizes, mut at) = ([0.0; NODES], 0);
        while at < first {
            (sizes[at], at) = (self.network.sheet.signals[at].values().magnitude(), at + 1);
        }
        let misfit = self.misfit(&sizes, None);
        while at < self.network.nodes() {
            let (noise, signals) = (self.rounding_noise(at), &mut self.network.sheet.signals);
            // Past a limit, the ideal output stops at the declared end and ours at the snapped one.
            let gap = if signals[at].is_clamped() { pow2(-signals[at].p) } else { 0.0 };
            (signals[at].noise, signals[at].share) = (noise, noise.magnitude() + misfit[at] + gap);
            // What the inputs bring with them, and what the block adds beside its last rounding.
            let (mut given, mut added, mut i) = (0.0, misfit[at] + gap, 0);
            while i < first {
                let own = match (i < inputs, budget(&self.input[i % inputs])) {
                    (true, Some(budget)) => budget.hi,
                    (true, None) => 0.0,
                    (false, _) => signals[i].noise.magnitude() + misfit[i],
                };
                let share = if own == 0.0 { 0.0 } else { survey.carry[at - first][i] * own };
                *(if i < inputs { &mut given } else { &mut added }) += share;
                (signals[i].share, i) = (signals[i].share.max(share), i + 1);
            }
            // The last rounding alone is a power of two, which a budget may equal.
            let last = noise.magnitude();
            signals[at].error = if given == 0.0 && added == 0.0 { last } else { up(last + given + added) };
            if let Some(budget) = budget(&self.output[at - first])
                && (signals[at].error.is_nan() || signals[at].error > budget.lo)
            {
                return Err(self.over_budget(at, budget, [given, added], options));
            }
            if budget(&self.output[at - first]).is_none() && self.network.sheet.warning.is_none() {
                self.network.sheet.warning = self.doubt(&self.network.sheet.signals[at], added - gap, options);
            }
            at += 1;
        }
        Ok(())
    }
}
