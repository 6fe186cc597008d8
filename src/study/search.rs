//! The smallest format in which an algorithm is proved.

use super::algorithm::Algorithm;
use crate::Layout;
use crate::ops::fault::Fault;

impl Algorithm {
    /// The least q up to `most` with which `p` fraction bits are proved and keep to the budget.
    fn least_q(&self, p: u32, most: u32, budget: f64) -> Option<Layout> {
        for q in 0..=most {
            let trial = self.in_format(Layout { q, p, ..self.format() });
            let mut faults = trial.program().steps.iter().map(|step| step.facts.fault).filter(|fault| !fault.is_none());
            match faults.next() {
                None if trial.bounds().all(|bounds| bounds.error <= budget) => return Some(trial.format()),
                Some(Fault::Overflow | Fault::ConstantTooLarge | Fault::RangeOutsideFormat | Fault::MixedFormats) => {}
                // Without an integer bit, a sine stops short of 1, which adds to its error.
                _ if q == 0 => {}
                // More integer bits cure nothing else.
                _ => break,
            }
        }
        None
    }

    /// The format with the fewest integer bits that [`check`](Self::check) accepts. It keeps the
    /// fraction bits and the rounding. `None` if there is none within 128 bits.
    ///
    /// ```
    /// use surefix::{study::Algorithm, Layout};
    ///
    /// let gain = Algorithm::build("gain", Layout::word(3, 8), |b| [b.constant(40.1) * b.input("x", -2, 2)])?;
    /// assert_eq!(gain.smallest_safe_format(), Some(Layout::word(7, 8)));
    /// assert_eq!(gain.smallest_format_within(0.001), Some(Layout::word(7, 11)));
    /// # Ok::<(), surefix::study::Refusal>(())
    /// ```
    pub fn smallest_safe_format(&self) -> Option<Layout> {
        let p = self.format().p;
        self.least_q(p, 127u32.checked_sub(p)?, f64::INFINITY)
    }

    /// The format with the fewest bits that [`check`](Self::check) accepts, and in which no result
    /// can be off by more than `budget`. It keeps the rounding. `None` if there is none within 128 bits.
    pub fn smallest_format_within(&self, budget: f64) -> Option<Layout> {
        let mut best: Option<Layout> = None;
        for p in 0..128 {
            let bits = best.map_or(128, |best| best.q + best.p);
            let Some(most) = bits.checked_sub(p + 1) else { break };
            best = self.least_q(p, most, budget).or(best);
        }
        best
    }
}
