//! A second, closer look at one gain whose bound may be loose.
//!
//! The bounds on rounding errors grow with the lengths of the source's column and the signal's row. Those are least in
//! the input-normal form, where each state is as large as that one source makes it. So this moves nearly into that form.

use super::basis::Basis;
use super::gramian::{Gramians, ImpulseSums, WorkLimit};
use super::ringing;
use super::system::{IntervalSystem, LinearForm};
use crate::arith::interval::Interval;

/// No state is scaled up by more than the root of this, since the errors of the matrix are scaled up with it.
const FLOOR: f64 = 1e-5;

const fn input_normal(system: &IntervalSystem, source: usize) -> Option<Basis> {
    let Ok(stable) = system.stable(None) else { return None };
    match stable.powers.gramian_factor(&stable.source(source, Interval::ONE).vector, false, FLOOR) {
        Some(factor) => Some(stable.basis.then(&factor)),
        None => None,
    }
}

/// The response of a signal to a source, unless the system cannot be proved stable.
pub const fn look(system: &IntervalSystem, source: usize, signal: &LinearForm) -> Option<ImpulseSums> {
    let Ok(stable) = system.stable(input_normal(system, source)) else { return None };
    let (b, c) = (stable.source(source, Interval::ONE), stable.signal(signal));
    let (gramians, direct) = (Gramians::new(&stable.powers, &[b], false), signal[system.states + source]);
    let (mut sums, doubt) = gramians.walk_with_doubt(&c, WorkLimit::tight(system.states, 4));
    if sums.after(direct).is_loose(doubt) {
        sums.peak = sums.peak.min(ringing::peak(&stable.powers, &gramians, &b, &c));
    }
    Some(sums.after(direct))
}
