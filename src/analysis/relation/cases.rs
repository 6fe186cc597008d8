//! The rules of `algebra` for the terms that have cases: `min`, `max`, `abs`, choices and conditions.

use super::algebra::Elimination;
use super::closing::{Claim, GIVEN};
use super::model::{Kind, Term};
use super::sparse::Sparse;
use crate::arith::interval::Interval;

impl Elimination {
    /// Adds that a polynomial is not negative.
    pub(super) const fn assume(&mut self, claim: &mut Claim, polynomial: Sparse) {
        if claim.count < GIVEN {
            let polynomial = self.written_out(polynomial);
            self.prover.give(claim, &polynomial);
        }
    }

    /// Adds what follows from a term's being present, as far as that needs no cases.
    const fn require(&mut self, claim: &mut Claim, mut at: usize, depth: u32) {
        while let Term { kind: Kind::Given, a, b, .. } = self.prover.model.terms[at] {
            if depth < 8 {
                self.require(claim, b, depth + 1);
            }
            at = a;
        }
        if let Term { kind: Kind::Test, a, range, .. } = self.prover.model.terms[at] {
            self.prover.model.narrow(a, range, 1);
            if range.lo >= f64::MIN {
                self.assume(claim, Sparse::number(Interval::point(-range.lo)).plus(1.0, &Sparse::term(a)));
            }
            if range.hi <= f64::MAX {
                self.assume(claim, Sparse::number(Interval::point(range.hi)).plus(-1.0, &Sparse::term(a)));
            }
        }
    }

    /// The claim where a term is `value` and its noise.
    const fn case(&mut self, claim: &Claim, at: usize, value: &Sparse) -> Claim {
        let value = Sparse::number(self.prover.model.terms[at].noise).plus(1.0, value);
        let (mut case, mut i) = (Claim { goal: claim.goal.with(at, &value), count: 0, ..*claim }, 0);
        while i < claim.count {
            let given = &self.prover.pool[claim.given[i]];
            if given.degree(at) > 0 {
                self.assume(&mut case, given.with(at, &value));
            } else {
                (case.given[case.count], case.count) = (claim.given[i], case.count + 1);
            }
            i += 1;
        }
        case
    }

    /// Tries with no cases, given only that each `max` is at least its operands, and so for `min` and `abs`.
    pub(super) const fn by_envelopes(&mut self, mut claim: Claim) -> bool {
        let mut wanted = self.piecewise;
        claim.goal = self.written_out(claim.goal);
        let (mut all, first) = (claim.goal, claim.count);
        while let (Some(at), true) = (all.latest(&wanted), claim.count + 2 <= GIVEN) {
            let (Term { kind, a, b, noise, .. }, before) = (self.prover.model.terms[at], claim.count);
            wanted[at] = false;
            if let Kind::Abs | Kind::Min | Kind::Max = kind {
                let sign = if let Kind::Min = kind { -1.0 } else { 1.0 };
                let own = Sparse::ZERO.plus(sign, &Sparse::term(at)).plus(-sign, &Sparse::number(noise));
                self.assume(&mut claim, own.plus(-sign, &Sparse::term(a)));
                self.assume(&mut claim, own.plus(if let Kind::Abs = kind { 1.0 } else { -sign }, &Sparse::term(b)));
            }
            // Only its terms matter.
            all = if claim.count > before {
                all.plus(0.37, &self.prover.pool[claim.given[before]])
                    .plus(0.61, &self.prover.pool[claim.given[claim.count - 1]])
            } else {
                all
            };
        }
        claim.count > first && self.prover.is_plain(&claim)
    }

    pub(super) const fn by_cases(&mut self, claim: &Claim, at: usize, depth: u32) -> bool {
        let Term { kind, a, b, .. } = self.prover.model.terms[at];
        let (x, y) = (
            Sparse::term(a),
            if let Kind::Abs = kind { Sparse::ZERO.plus(-1.0, &Sparse::term(a)) } else { Sparse::term(b) },
        );
        let (mut first, sign) = (self.case(claim, at, &x), if let Kind::Min = kind { -1.0 } else { 1.0 });
        if let (Kind::Given | Kind::Test, true) = (kind, self.bare) {
            self.stripped = true;
            return self.prove(first, depth);
        }
        if let Kind::Given | Kind::Test = kind {
            self.require(&mut first, at, 0);
            return self.prove(first, depth);
        }
        let mut second = self.case(claim, at, &y);
        if let Kind::Either = kind {
            return self.prove(first, depth) && self.prove(second, depth);
        }
        let weight = claim.goal.part(at, 1).values(&self.prover.model).mul(Interval::point(sign));
        if self.hasty && claim.goal.degree(at) == 1 && (weight.hi <= 0.0 || weight.lo >= 0.0) {
            self.hurried = true;
            // What is given stays true of the term itself.
            let (first, second) = (Claim { goal: first.goal, ..*claim }, Claim { goal: second.goal, ..*claim });
            let outer = core::mem::replace(&mut self.choosing, true);
            let mut proved = self.prove(first, depth);
            if proved != (weight.hi <= 0.0) {
                proved = self.prove(second, depth);
            }
            self.choosing = outer;
            return proved;
        }
        let (lead, trailed) = (Sparse::ZERO.plus(sign, &x).plus(-sign, &y), self.prover.model.trailed);
        self.assume(&mut first, lead);
        self.assume(&mut second, Sparse::ZERO.plus(-1.0, &lead));
        let (mut proved, mut side) = (true, 0);
        while proved && side < 2 {
            // In each case one operand is not below the other, or the operand of `abs` has a sign.
            let (high, low) = if (side == 0) == (sign > 0.0) { (a, b) } else { (b, a) };
            let terms = &self.prover.model.terms;
            let (least, most) =
                if let Kind::Abs = kind { (0.0, 0.0) } else { (terms[low].range.lo, terms[high].range.hi) };
            if side == 0 || !matches!(kind, Kind::Abs) {
                self.prover.model.narrow(high, Interval { lo: least, hi: f64::INFINITY }, 1);
            }
            if side == 1 || !matches!(kind, Kind::Abs) {
                self.prover.model.narrow(low, Interval { lo: f64::NEG_INFINITY, hi: most }, 1);
            }
            (proved, side) = (self.prove(if side == 0 { first } else { second }, depth), side + 1);
            self.prover.model.widen(trailed);
        }
        proved
    }
}
