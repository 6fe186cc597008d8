//! The model of a step in a graph, whose steps are all computed on every run. It models the stored values.

use super::model::Model;
use super::read::{Entry, Reading, is_followed, read};
use crate::arith::interval::{Interval, pow2};
use crate::graph::numbering::CAPACITY;
use crate::graph::step::Step;
use crate::ops::op::Op;

/// The most steps that are followed.
const FOLLOWED: usize = 110;

/// `known` encloses the root, whose own range may be that of a fault.
pub const fn model(steps: &[Step], root: usize, known: Interval, of_errors: bool) -> Model {
    let (mut wanted, mut followed, mut count, mut at) = ([false; CAPACITY], [false; CAPACITY], 0, root + 1);
    wanted[root] = true;
    while at > 0 {
        at -= 1;
        let Step { op, args, facts } = &steps[at];
        let (a, b) = (&steps[args[0]].facts, &steps[args[1]].facts);
        // Rounding can flip a choice, and the error of a truth is a jump.
        let jumps = of_errors && matches!(op, Op::Select) && !a.error.is_zero();
        let varies = at == root || facts.span.lo != facts.span.hi;
        if wanted[at] && varies && count < FOLLOWED && !jumps && is_followed(op, a, b) {
            let mut i = op.arity();
            (followed[at], count) = (true, count + 1);
            while i > 0 {
                (wanted[args[i - 1]], i) = (true, i - 1);
            }
        }
    }
    let mut model = Model::new(of_errors);
    let mut entries = [Entry::ABSENT; 3 * FOLLOWED + 2];
    let (mut places, mut count) = ([0u16; CAPACITY], 0);
    while at <= root {
        let Step { op, args: [a, b, c], facts } = &steps[at];
        if wanted[at] {
            let values = match (at == root, facts.fault.is_of_range()) {
                (true, _) => known,
                (false, true) => Interval::ALL,
                (false, false) => facts.values(),
            };
            let offset = if of_errors { facts.error.hull(Interval::ZERO) } else { Interval::ZERO };
            let (range, grain, leaf) = (values.sub(offset), pow2(-(facts.layout.p as i32)), !followed[at]);
            let reading =
                Reading { range, noise: facts.noise, error: facts.error, offset, grain, sure: true, origin: at, leaf };
            let [a, b, c] = [places[*a] as usize, places[*b] as usize, places[*c] as usize];
            (places[at], count) = (count as u16 + 1, count + 1);
            entries[count] = read(&mut model, op, [&entries[a], &entries[b], &entries[c]], reading);
        }
        at += 1;
    }
    model.behind(entries[count].value)
}
