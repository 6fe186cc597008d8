//! Bounds a stable block's distance from the ideal one, for all time.

use super::linear::Design;
use super::survey::Survey;
use crate::arith::real::pow2;
use crate::arith::text::Text;
use crate::blocks::gain::matrix::up;
use crate::blocks::network::NODES;
use crate::blocks::sheet::budget;

impl Design {
    /// The difference from the ideal block obeys the ideal recurrence, driven by the rounding noise
    /// and by each coefficient's error times its actual signal.
    pub(super) const fn bound_error(&mut self, survey: &Survey) -> Result<(), Text> {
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
}
