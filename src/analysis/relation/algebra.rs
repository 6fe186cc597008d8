//! Proves that a polynomial in a model's terms is at most some slack, by eliminating its terms from the last.
//!
//! | Term | Rule |
//! |---|---|
//! | a sum or a product | It is written out. |
//! | `a / b` | Both sides are multiplied by a power of `abs(b)`. |
//! | `√s` | `A + B √s` is not positive if `A² <= B² s` and `B <= 0`, or if `B² s <= A²` and `A <= 0`. |
//! | `sin` and `cos` of one angle | `B sin + C cos <= √(B² + C²)`, by Cauchy and Schwarz. |
//! | `min`, `max`, `abs`, a choice | Each case is proved, given its condition. `cases` has these. |
//!
//! What is left is a polynomial in variables, which `closing` bounds.

use super::closing::{Claim, GIVEN, Prover};
use super::model::{Kind, Model, Term};
use super::sparse::{FACTORS, Sparse};
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;

/// The rules that may be nested, which the const evaluator's stack limits.
const DEEPEST: u32 = 20;
const ONE: Sparse = Sparse::number(Interval::ONE);

pub struct Elimination {
    pub(super) prover: Prover,
    /// The terms that can be written out, those that have cases, and all that have a rule.
    plain: [bool; FACTORS],
    pub(super) piecewise: [bool; FACTORS],
    ruled: [bool; FACTORS],
    /// For a sine or a cosine, the other of its angle.
    partners: [usize; FACTORS],
    /// Where it is enough, `max(a, b)` is taken for just one of `a` and `b`, which it is not below.
    pub(super) hasty: bool,
    /// One such choice has been made.
    pub(super) choosing: bool,
    /// The conditions are left out.
    pub(super) bare: bool,
    /// Each of those has left something out.
    pub(super) hurried: bool,
    pub(super) stripped: bool,
}

const fn are_partners(a: &Term, b: &Term) -> bool {
    use Elementary::{Cos, CosPi, Sin, SinPi};
    let (Kind::Function(f), Kind::Function(g)) = (a.kind, b.kind) else { return false };
    a.a == b.a && matches!((f, g), (Sin, Cos) | (Cos, Sin) | (SinPi, CosPi) | (CosPi, SinPi))
}

/// Whether `sign` times a model's root is proved to be at most `limit + slack`, and the work that this took.
pub const fn prove(model: &Model, sign: f64, limit: f64, slack: f64, work: u32) -> (bool, u32) {
    if model.len > FACTORS {
        return (false, 0);
    }
    let none = [false; FACTORS];
    let prover = Prover { model: *model, work: 0, most: work };
    let mut this = Elimination {
        prover,
        plain: none,
        piecewise: none,
        ruled: none,
        partners: [0; FACTORS],
        hasty: true,
        choosing: false,
        bare: true,
        hurried: false,
        stripped: false,
    };
    let mut at = 0;
    while at < model.len {
        let term = &model.terms[at];
        match term.kind {
            Kind::Fixed | Kind::Same | Kind::Add | Kind::Sub | Kind::Mul | Kind::Square => this.plain[at] = true,
            Kind::Abs | Kind::Min | Kind::Max | Kind::Either | Kind::Given | Kind::Test => this.piecewise[at] = true,
            Kind::Div | Kind::Sqrt => this.ruled[at] = true,
            Kind::Function(_) => {
                let mut other = term.a;
                while other < at {
                    if are_partners(term, &model.terms[other]) {
                        (this.partners[at], this.partners[other], this.ruled[at], this.ruled[other]) =
                            (other, at, true, true);
                    }
                    other += 1;
                }
            }
            Kind::Free => {}
        }
        this.ruled[at] |= this.plain[at] || this.piecewise[at];
        at += 1;
    }
    let goal = Sparse::number(Interval::point(-limit)).plus(sign, &Sparse::term(model.len - 1));
    let claim = Claim { goal, slack, given: [Sparse::ZERO; GIVEN], count: 0 };
    this.prover.most = if matches!(model.root().kind, Kind::Given) { work / 3 } else { work };
    let mut proved = this.prove(claim, 0);
    let spent = this.prover.work > this.prover.most;
    this.prover.most = work;
    this.bare = false;
    if !proved && this.stripped {
        proved = this.prove(claim, 0);
    }
    if !proved && this.hurried {
        this.hasty = false;
        proved = this.prove(claim, 0);
    }
    (proved, if spent && !proved && this.prover.work < work { work } else { this.prover.work })
}

impl Elimination {
    /// A term that can be written out, in its operands.
    const fn definition(&self, at: usize) -> Sparse {
        let Term { kind, a, b, range, noise, .. } = self.prover.model.terms[at];
        let (x, y, noise) = (Sparse::term(a), Sparse::term(b), Sparse::number(noise));
        match kind {
            Kind::Fixed => Sparse::number(range),
            Kind::Add | Kind::Sub => noise.plus(1.0, &x).plus(if matches!(kind, Kind::Add) { 1.0 } else { -1.0 }, &y),
            Kind::Mul | Kind::Square => noise.plus_product(&x, &y),
            Kind::Same => noise.plus(1.0, &x),
            Kind::Free | Kind::Div | Kind::Sqrt | Kind::Abs | Kind::Min | Kind::Max | Kind::Function(_) => {
                Sparse::term(at)
            }
            Kind::Test | Kind::Given | Kind::Either => Sparse::term(at),
        }
    }

    pub(super) const fn written_out(&mut self, mut polynomial: Sparse) -> Sparse {
        while let (Some(at), true) = (polynomial.latest(&self.plain), self.prover.spend(&polynomial)) {
            polynomial = polynomial.with(at, &self.definition(at));
        }
        polynomial
    }

    const fn quotient(&mut self, claim: &Claim, at: usize, depth: u32) -> bool {
        let Term { a, b, noise, .. } = self.prover.model.terms[at];
        let (divisor, below) = (self.prover.model.terms[b].range, Sparse::term(b));
        let (above, mut power) = (Sparse::term(a).plus_product(&below, &Sparse::number(noise)), claim.goal.degree(at));
        let (goal, odd, mut slack) = (claim.goal.cleared(at, &above, &below), power % 2 == 1, claim.slack);
        while power > 0 {
            (slack, power) = (Interval::point(slack).mul(divisor.abs()).lo.max(0.0), power - 1);
        }
        let (mut positive, mut negative) =
            (Claim { goal, slack, ..*claim }, Claim { goal: Sparse::ZERO.plus(-1.0, &goal), slack, ..*claim });
        if !odd || divisor.lo >= 0.0 || divisor.hi <= 0.0 {
            return self.prove(if odd && divisor.lo < 0.0 { negative } else { positive }, depth);
        }
        self.assume(&mut positive, below);
        self.assume(&mut negative, Sparse::ZERO.plus(-1.0, &below));
        self.prove(positive, depth) && self.prove(negative, depth)
    }

    /// `a + √square <= slack`
    const fn under(&mut self, claim: &Claim, a: Sparse, square: Sparse, depth: u32) -> bool {
        // With m = -a, which is not negative: square <= m² + e gives √square <= m + min(√e, e / 2m).
        let least = a.values(&self.prover.model).neg().scale(1).max(Interval::point(claim.slack)).lo;
        let slack = Interval::point(claim.slack).mul(Interval::point(least)).lo.max(0.0);
        self.prove(Claim { goal: a, slack: 0.0, ..*claim }, depth)
            && self.prove(Claim { goal: square.plus(-1.0, &a.times(&a)), slack, ..*claim }, depth)
    }

    const fn root(&mut self, claim: &Claim, at: usize, depth: u32) -> bool {
        let (model, root) = (&self.prover.model, Sparse::term(at));
        let Term { a, noise, range, .. } = model.terms[at];
        // From here on the term stands for the root without its noise. That of a negative number is zero.
        let square =
            Sparse::number(Interval { lo: 0.0, hi: (-model.terms[a].range.lo).max(0.0) }).plus(1.0, &Sparse::term(a));
        let [a, b] = claim.goal.with(at, &Sparse::number(noise).plus(1.0, &root)).reduced(at, &square);
        let (weight, product) = (b.values(model), b.times(&b).times(&square));
        if b.len == 0 && !b.lost {
            return self.prove(Claim { goal: a, ..*claim }, depth);
        }
        if weight.hi > 0.0 {
            return self.under(claim, a, product, depth);
        }
        // With m = |b| √s: a² <= m² + e gives a <= m + min(√e, e / 2m).
        let least =
            weight.neg().mul(range.sub(noise).max(Interval::ZERO)).scale(1).max(Interval::point(claim.slack)).lo;
        let slack = Interval::point(claim.slack).mul(Interval::point(least)).lo.max(0.0);
        self.prove(Claim { goal: a.times(&a).plus(-1.0, &product), slack, ..*claim }, depth)
    }

    const fn wave(&mut self, claim: &Claim, at: usize, depth: u32) -> bool {
        // The partner may be behind a product that is not written out yet.
        let (goal, other, terms) = (self.written_out(claim.goal), self.partners[at], &self.prover.model.terms);
        let (s, c) = (Sparse::term(at), Sparse::term(other));
        // From here on the two stand for the sine and the cosine without their noise.
        let goal = goal.with(at, &Sparse::number(terms[at].noise).plus(1.0, &s));
        let goal = goal.with(other, &Sparse::number(terms[other].noise).plus(1.0, &c));
        let [rest, b] = goal.reduced(at, &ONE.plus(-1.0, &c.times(&c)));
        let (mut a, with_c, mut power) = (rest.part(other, 0), rest.part(other, 1), rest.degree(other));
        // Higher powers are bounded alone. Those of a rotation cancel but for their rounding.
        while power > 1 {
            let values = if power % 2 == 0 { Interval { lo: 0.0, hi: 1.0 } } else { Interval::around(1.0) };
            (a, power) = (a.plus_product(&rest.part(other, power), &Sparse::number(values)), power - 1);
        }
        let with_s = b.part(other, 0);
        a = a.plus_product(
            &b.plus(-1.0, &with_s).with(other, &Sparse::number(Interval::around(1.0))),
            &Sparse::number(Interval::around(1.0)),
        );
        if with_s.len + with_c.len == 0 && !goal.lost && !with_s.lost && !with_c.lost {
            return self.prove(Claim { goal: a, ..*claim }, depth);
        }
        self.under(claim, a, with_s.times(&with_s).plus_product(&with_c, &with_c), depth)
    }

    pub(super) const fn prove(&mut self, mut claim: Claim, depth: u32) -> bool {
        self.prover.work += 2;
        if depth > DEEPEST {
            return false;
        }
        let depth = depth + 1;
        while let Some(at) = claim.goal.latest(&self.ruled) {
            if !self.prover.spend(&claim.goal) {
                return false;
            }
            if self.plain[at] {
                claim.goal = claim.goal.with(at, &self.definition(at));
                continue;
            }
            if self.prover.is_plain(&claim) {
                return true;
            }
            let extreme = matches!(self.prover.model.terms[at].kind, Kind::Abs | Kind::Min | Kind::Max);
            if extreme && self.hasty && !self.choosing && self.by_envelopes(claim) {
                return true;
            }
            return match self.prover.model.terms[at].kind {
                Kind::Div => self.quotient(&claim, at, depth),
                Kind::Sqrt => self.root(&claim, at, depth),
                Kind::Function(_) => self.wave(&claim, at, depth),
                Kind::Abs | Kind::Min | Kind::Max | Kind::Either | Kind::Given | Kind::Test => {
                    self.by_cases(&claim, at, depth)
                }
                Kind::Free | Kind::Fixed | Kind::Same | Kind::Add | Kind::Sub | Kind::Mul | Kind::Square => false,
            };
        }
        if self.prover.close(&claim, 0) {
            return true;
        }
        let mut i = 0;
        while i < claim.count {
            if let Some(at) = claim.given[i].latest(&self.piecewise) {
                self.hurried = true;
                return !self.hasty && self.by_cases(&claim, at, depth);
            }
            i += 1;
        }
        false
    }
}
