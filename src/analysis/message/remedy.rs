//! The last remedy of an overflow error: smaller input ranges with which the function compiles.

use super::writer::Subject;
use crate::analysis::domain;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::text::Text;
use crate::graph::expression;
use crate::graph::step::Step;
use crate::ops::op::Op;

/// Beyond these, the search would keep the user waiting for the error.
const MOST_INPUTS: usize = 16;
const MOST_STEPS: usize = 160;

/// For one input, the widest piece of the exact domain, if the compiler can prove it whole.
const fn widest_piece(steps: &mut [Step], whole: IntInterval, sides: &mut [IntInterval]) -> bool {
    let mut pieces = [IntInterval::ZERO; 8];
    let mut left = domain::pieces(steps, whole, &mut pieces, 2000).count;
    sides[0] = pieces[0];
    let any = left > 0;
    while left > 0 {
        left -= 1;
        if pieces[left].hi.abs_diff(pieces[left].lo) >= sides[0].hi.abs_diff(sides[0].lo) {
            sides[0] = pieces[left];
        }
    }
    any && domain::is_safe(steps, sides)
}

/// Writes a range rounded inward, to three digits of its width.
const fn inward(text: &mut Text, side: Interval) {
    let (mut figures, mut width) = (3, (side.hi - side.lo) * 10.0);
    while width < side.magnitude() && figures < 12 {
        (figures, width) = (figures + 1, width * 10.0);
    }
    text.str(" within [").float(side.lo, figures, true).str(", ").float(side.hi, figures, false).str("]");
}

/// Whether an input would be left with a single value, which is no remedy.
const fn pins_an_input(whole: &[IntInterval], sides: &[IntInterval]) -> bool {
    let mut i = 0;
    while i < whole.len() && (sides[i].lo < sides[i].hi || whole[i].lo == whole[i].hi) {
        i += 1;
    }
    i < whole.len()
}

/// Ends a list of remedies. The steps' facts are overwritten.
pub const fn write(text: &mut Text, steps: &mut [Step], subject: Subject) {
    let count = match subject.inputs {
        Some(count @ 1..=MOST_INPUTS) if steps.len() <= MOST_STEPS => count,
        _ => {
            text.str(", or declare smaller ranges");
            return;
        }
    };
    let (mut whole, mut sides, mut i) = ([IntInterval::ZERO; MOST_INPUTS], [IntInterval::ZERO; MOST_INPUTS], 0);
    while i < count && matches!(steps[i].op, Op::Input(..)) {
        (whole[i], i) = (steps[i].facts.span, i + 1);
    }
    let (whole, sides) = (whole.split_at(count).0, sides.split_at_mut(count).0);
    let found = (count == 1 && widest_piece(steps, whole[0], sides)) || domain::safe_box(steps, whole, sides);
    if !found || pins_an_input(whole, sides) {
        text.str(", or rearrange the expression");
        return;
    }
    let (first, mut alike) = (Interval::of(sides[0], steps[0].facts.layout.p), count > 1);
    while i > 0 {
        i -= 1;
        let side = Interval::of(sides[i], steps[i].facts.layout.p);
        alike &= side.lo == first.lo && side.hi == first.hi;
    }
    if alike {
        return inward(text.str(", or keep the inputs"), first);
    }
    let mut lead = ", or keep ";
    while i < count {
        if !whole[i].within(sides[i]) {
            expression::name(text.str(lead), subject.arguments, i);
            inward(text, Interval::of(sides[i], steps[i].facts.layout.p));
            lead = " and ";
        }
        i += 1;
    }
}
