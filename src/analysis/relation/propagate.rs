//! Narrows the ranges of a model's terms by its tests, as in HC4 (Benhamou and others, 1999).

use super::linearise::quick_image;
use super::model::{Kind, Model, TERMS, Term};
use crate::arith::interval::Interval;

const DEEPEST: u32 = 10;

impl Model {
    /// Keeps only the runs on which a term is present and in `range`. Its operands are narrowed to match.
    /// If no run is left, the ranges stay as they are.
    pub const fn narrow(&mut self, at: usize, range: Interval, depth: u32) {
        let Term { kind, a, b, range: old, noise, .. } = self.terms[at];
        let new = old.meet(range);
        let gained = new.hi - new.lo < 0.999 * (old.hi - old.lo) || (new.lo > old.lo || new.hi < old.hi) && depth < 3;
        if new.lo > new.hi || !gained || self.trailed == self.trail.len() {
            return;
        }
        (self.terms[at].range, self.trail[self.trailed], self.trailed) = (new, (at, old), self.trailed + 1);
        if depth == DEEPEST || kind.is_leaf() {
            return;
        }
        let (real, x, y) = (new.sub(noise), self.terms[a].range, self.terms[b].range);
        let (first, second) = match kind {
            Kind::Same | Kind::Test | Kind::Given => (real, Interval::ALL),
            Kind::Add => (real.sub(y), real.sub(x)),
            Kind::Sub => (real.add(y), x.sub(real)),
            Kind::Mul => (real.cofactor(y), real.cofactor(x)),
            Kind::Div => (real.mul(y), x.cofactor(real)),
            Kind::Square => (Interval::around(real.sqrt().hi), Interval::ALL),
            // The root of a negative number is zero.
            Kind::Sqrt if real.lo > 0.0 => (real.square(), Interval::ALL),
            Kind::Sqrt => (Interval { lo: f64::NEG_INFINITY, hi: real.square().hi }, Interval::ALL),
            Kind::Abs => (Interval::around(real.hi), Interval::ALL),
            Kind::Min => (Interval { hi: f64::INFINITY, ..real }, Interval { hi: f64::INFINITY, ..real }),
            Kind::Max => (Interval { lo: f64::NEG_INFINITY, ..real }, Interval { lo: f64::NEG_INFINITY, ..real }),
            Kind::Free | Kind::Fixed | Kind::Function(_) | Kind::Either => return,
        };
        self.narrow(a, first, depth + 1);
        self.narrow(b, second, depth + 1);
    }

    /// If the root is given that the difference of two terms is in a range, the model in which the later of them is
    /// the other plus that range. That forgets how it was computed, and shows that their quotient is near one.
    pub const fn equated(&self) -> Option<Self> {
        let (Term { kind: Kind::Given, b: test, .. }, false) = (self.root(), self.of_errors) else { return None };
        let Term { kind: Kind::Test, a: difference, range, .. } = self.terms[*test] else { return None };
        let Term { kind: Kind::Sub, a, b, noise, .. } = self.terms[difference] else { return None };
        let (later, other, gap) = if a > b { (a, b, range.sub(noise)) } else { (b, a, noise.sub(range)) };
        if a == b || !gap.is_bounded() || matches!(self.terms[later].kind, Kind::Fixed) {
            return None;
        }
        let mut model = *self;
        model.terms[later] = Term { kind: Kind::Same, a: other, b: other, noise: gap, ..self.terms[later] };
        Some(model.behind(model.len - 1))
    }

    /// Takes back all narrowings but the first so many.
    pub const fn widen(&mut self, to: usize) {
        while self.trailed > to {
            self.trailed -= 1;
            self.terms[self.trail[self.trailed].0].range = self.trail[self.trailed].1;
        }
    }

    /// The same model, with each range met with its term's image, and narrowed by the tests that every run passes.
    pub const fn propagated(mut self) -> Self {
        let (mut needed, mut at) = ([false; TERMS], 0);
        while at < self.len {
            let term = &self.terms[at];
            let (x, y) = (self.terms[term.a].range, self.terms[term.b].range);
            if !matches!(term.kind, Kind::Free | Kind::Fixed | Kind::Either) && x.lo <= x.hi && y.lo <= y.hi {
                let image = quick_image(term.kind, x, y);
                let range = term.range.meet(if term.noise.is_zero() { image } else { image.add(term.noise) });
                // A test is to keep its own range, which says what it rules out.
                if range.lo <= range.hi && !matches!(term.kind, Kind::Test) {
                    self.terms[at].range = range;
                }
            }
            at += 1;
        }
        needed[at - 1] = true;
        while at > 0 {
            at -= 1;
            let Term { kind, a, b, range, .. } = self.terms[at];
            if needed[at] && matches!(kind, Kind::Test) {
                self.narrow(a, range, 1);
                self.trailed = 0;
            } else if needed[at] && matches!(kind, Kind::Given) {
                (needed[a], needed[b]) = (true, true);
            }
        }
        self
    }
}
