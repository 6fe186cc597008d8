//! Finds a left shift whose top bits, which Rust would drop and a body keeps, are then looked at.

use super::analysis::Analysis;
use crate::ops::discrete::Discrete;
use crate::ops::op::Op;
use crate::trace::code::At;
use crate::trace::record::NONE;

/// The first shift that can pass its declared width, and whose bits go on to `>>` or `==` with no mask between.
pub const fn find(analysis: &mut Analysis) -> At {
    let (mut at, mut found) = (0, NONE);
    while at < analysis.trace.len && found == NONE {
        let (step, site) = (&analysis.trace.steps[at], analysis.trace.nodes[at].site);
        if let Op::Discrete(_) | Op::Select | Op::Narrow(_) = step.op {
            let first = matches!(step.op, Op::Select) as usize;
            let (a, b) = (analysis.known[step.args[first]].mark, analysis.known[step.args[first + 1]].mark);
            let carried = if a == NONE { b } else { a };
            if let Op::Discrete(Discrete::Shr | Discrete::Equal) = step.op {
                found = carried;
            } else if matches!(step.op, Op::Discrete(Discrete::Shl))
                && site != NONE
                && !step.facts.span.within(analysis.trace.visits[site as usize].width)
            {
                analysis.known[at].mark = site;
            } else if let Op::Discrete(Discrete::Shl | Discrete::Or | Discrete::Xor) | Op::Select | Op::Narrow(_) =
                step.op
            {
                analysis.known[at].mark = carried;
            }
        }
        at += 1;
    }
    while at > 0 {
        (analysis.known[at - 1].mark, at) = (NONE, at - 1);
    }
    found
}

/// Whether a shift spills, as a type. Stable Rust lets a library warn only of a deprecated item.
pub struct Shift<const SPILLS: bool>;

impl Shift<false> {
    pub const TOP_BITS: () = ();
}

impl Shift<true> {
    #[deprecated = "this `<<` keeps the top bits that Rust would drop, since integers are unbounded under `#[prove]`\n\
        help: to drop them, write `.wrapping_shl(n)`; to keep them, cast to a wider type first"]
    pub const TOP_BITS: () = ();
}
