//! Hands the steps behind one value to the polynomial forms and Bernstein bounds that `proved!` uses.

use super::analysis::Analysis;
use super::narrow::narrow;
use crate::analysis::polynomial::Polynomials;
use crate::analysis::refine::{WORK, search};
use crate::arith::int_interval::IntInterval;
use crate::graph::step::Step;
use crate::ops::about::Algebra;
use crate::ops::fault::Fault;
use crate::ops::op::Op;
use crate::trace::input::whole_limits;
use crate::trace::record::NONE;

const CAPACITY: usize = 200;

/// The steps behind a value, with their facts on the current path.
struct Cone {
    steps: [Step; CAPACITY],
    from: [u32; CAPACITY],
    first: usize,
}

impl Cone {
    /// A choice, a jump or a step that is too far back is an input here, with the range that it has.
    const fn of(analysis: &mut Analysis, root: usize) -> Self {
        let mut cone = Self { steps: [Step::NIL; CAPACITY], from: [0; CAPACITY], first: CAPACITY };
        let (mut wanted, mut at) = (1, root + 1);
        analysis.known[root].mark = 0;
        while wanted > 0 {
            at -= 1;
            if analysis.known[at].mark == NONE {
                continue;
            }
            let (mut step, facts) = (analysis.trace.steps[at], analysis.facts(at));
            (step.facts, step.facts.fault, wanted, cone.first) = (facts, Fault::None, wanted - 1, cone.first - 1);
            if matches!(step.op.about().algebra, Algebra::Free)
                || facts.span.lo == facts.span.hi
                || cone.first < wanted + 2
            {
                (step.op, step.args) = (Op::Input(0, whole_limits(facts.span)), [0; 3]);
            }
            let mut i = step.op.arity();
            while i > 0 {
                i -= 1;
                wanted += (analysis.known[step.args[i]].mark == NONE) as usize;
                analysis.known[step.args[i]].mark = 0;
            }
            (cone.steps[cone.first], cone.from[cone.first]) = (step, at as u32);
        }
        let mut i = cone.first;
        while i < CAPACITY {
            analysis.known[cone.from[i] as usize].mark = (i - cone.first) as u32;
            let ([a, b, _], arity) = (cone.steps[i].args, cone.steps[i].op.arity());
            let (a, b) = (analysis.known[a].mark as usize, analysis.known[b].mark as usize);
            cone.steps[i].args = [if arity > 0 { a } else { 0 }, if arity > 1 { b } else { 0 }, 0];
            i += 1;
        }
        while i > cone.first {
            i -= 1;
            analysis.known[cone.from[i] as usize].mark = NONE;
        }
        cone
    }

    /// The steps in order. The last is the root.
    const fn steps(&self) -> &[Step] {
        self.steps.split_at(self.first).1
    }
}

/// Whether a step is a polynomial in its inputs, and in whatever else is not followed.
pub const fn is_polynomial(analysis: &mut Analysis, at: usize) -> bool {
    let cone = Cone::of(analysis, at);
    let mut steps = cone.steps();
    while let [step, rest @ ..] = steps {
        let divisor = cone.steps()[step.args[1]].facts.span;
        match step.op.about().algebra {
            Algebra::Continuous { .. } => return false,
            Algebra::Quotient if divisor.lo != divisor.hi => return false,
            Algebra::Sum { .. } | Algebra::Multiple(_) | Algebra::Product | Algebra::Quotient | Algebra::Free => {
                steps = rest
            }
        }
    }
    true
}

/// Narrows a step on the current path, stopping once it is inside `goal`.
pub const fn refine(analysis: &mut Analysis, at: usize, goal: IntInterval) {
    if analysis.trial || matches!(analysis.trace.steps[at].op.about().algebra, Algebra::Free) {
        return;
    }
    let cone = Cone::of(analysis, at);
    let mut polynomials = Polynomials::new();
    let mut i = 0;
    let (steps, root) = (cone.steps(), cone.steps().len() - 1);
    polynomials.choose_variables(steps, root);
    while i <= root {
        polynomials.expand(steps, i);
        i += 1;
    }
    narrow(analysis, at, search(steps, root, &polynomials, goal, WORK).0, 0);
}
