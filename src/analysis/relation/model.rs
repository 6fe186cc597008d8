//! A real function under constraints, as a list of terms.
//!
//! On each run a term has a value or is *absent*, as the side of a branch that is not taken is. A value is the
//! term's operation on its operands' values plus some number in its `noise`, and it lies in its `range`. A term
//! is absent if an operand is. What is bounded is the last term, on the runs on which it is present.

use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;

/// The most terms of a model. The tools run this code too, so all of it must fit a thread's stack.
pub const TERMS: usize = 400;

/// A term that is always present, and one that never is.
pub const ALWAYS: usize = 0;
pub const NEVER: usize = 1;

/// Stands for each value that a full model has no room for. Those differ, so it is no operand.
pub const UNKNOWN: usize = TERMS - 1;

pub const EMPTY: Interval = Interval { lo: f64::INFINITY, hi: f64::NEG_INFINITY };

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A variable.
    Free,
    /// Some number in a range that is not worth dividing.
    Fixed,
    Same,
    Add,
    Sub,
    Mul,
    Square,
    Div,
    /// That of a negative number is zero.
    Sqrt,
    Abs,
    Min,
    Max,
    Function(Elementary),
    /// Its operand, where that lies in its range.
    Test,
    /// Its first operand, where the second is present.
    Given,
    /// One of its operands that is present.
    Either,
}

impl Kind {
    pub const fn is_leaf(self) -> bool {
        matches!(self, Self::Free | Self::Fixed)
    }

    const fn code(self) -> u8 {
        match self {
            Self::Free | Self::Fixed | Self::Same | Self::Test | Self::Given | Self::Either => 0,
            Self::Add => 1,
            Self::Mul => 2,
            Self::Min => 3,
            Self::Max => 4,
            Self::Sub => 5,
            Self::Square => 6,
            Self::Div => 7,
            Self::Sqrt => 8,
            Self::Abs => 9,
            Self::Function(function) => 10 + function as u8,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub kind: Kind,
    /// With one operand, `b` is `a`.
    pub a: usize,
    pub b: usize,
    pub range: Interval,
    /// For a leaf of a model of errors, its error.
    pub noise: Interval,
    /// What is already known of its error.
    pub error: Interval,
    /// It is present on every run that counts.
    pub sure: bool,
    /// The step that it stands for.
    pub origin: usize,
}

impl Term {
    /// One that stands for no step.
    pub const fn new(kind: Kind, a: usize, b: usize, range: Interval) -> Self {
        Self { kind, a, b, range, noise: Interval::ZERO, error: Interval::ALL, sure: false, origin: usize::MAX }
    }
}

#[derive(Clone, Copy)]
pub struct Model {
    pub terms: [Term; TERMS],
    pub len: usize,
    /// It encloses two runs: one with each noise, and the exact one with none.
    pub of_errors: bool,
    /// For value numbering: the latest term whose later operand is this one, and the one before each.
    users: [[u16; 2]; TERMS],
    /// The range that each narrowing replaced, so that it can be undone.
    pub trail: [(usize, Interval); 128],
    pub trailed: usize,
}

impl Model {
    pub const fn new(of_errors: bool) -> Self {
        let zero = Term { error: Interval::ZERO, ..Term::new(Kind::Fixed, 0, 0, Interval::ZERO) };
        let mut terms = [zero; TERMS];
        terms[NEVER].range = EMPTY;
        terms[UNKNOWN] = Term { noise: Interval::ALL, ..Term::new(Kind::Fixed, 0, 0, Interval::ALL) };
        Self { terms, len: 2, of_errors, users: [[0; 2]; TERMS], trail: [(0, EMPTY); 128], trailed: 0 }
    }

    /// Whether the terms of one more step may not fit.
    pub const fn is_crowded(&self) -> bool {
        self.len + 48 > TERMS
    }

    /// Whether the room that is left is needed for a root and its conditions.
    pub const fn is_full(&self) -> bool {
        self.len + 24 > TERMS
    }

    /// Adds a term, unless an equal one is there.
    pub const fn push(&mut self, mut term: Term) -> usize {
        if matches!(term.kind, Kind::Mul) && term.a == term.b {
            term.kind = Kind::Square;
        }
        let code = if term.noise.is_zero() { term.kind.code() } else { 0 };
        if code != 0 {
            if code <= 4 && term.a > term.b {
                (term.a, term.b) = (term.b, term.a);
            }
            let later = if term.a > term.b { term.a } else { term.b };
            let mut at = self.users[later][0] as usize;
            while at != 0 {
                let other = &mut self.terms[at];
                if other.a == term.a && other.b == term.b && other.kind.code() == code {
                    // A range holds only on the runs that compute its step.
                    other.range = match (other.sure, term.sure) {
                        (true, true) => other.range.meet(term.range),
                        (true, false) => other.range,
                        (false, true) => term.range,
                        (false, false) => other.range.hull(term.range),
                    };
                    (other.error, other.sure) = (other.error.hull(term.error), other.sure || term.sure);
                    return at;
                }
                at = self.users[at][1] as usize;
            }
            (self.users[self.len][1], self.users[later][0]) = (self.users[later][0], self.len as u16);
        }
        (self.terms[self.len], self.len) = (term, self.len + 1);
        self.len - 1
    }

    pub const fn apply(&mut self, kind: Kind, a: usize, b: usize) -> usize {
        if a == UNKNOWN || b == UNKNOWN { UNKNOWN } else { self.push(Term::new(kind, a, b, Interval::ALL)) }
    }

    pub const fn number(&mut self, values: Interval) -> usize {
        self.push(Term { error: Interval::ZERO, ..Term::new(Kind::Fixed, 0, 0, values) })
    }

    pub const fn test(&mut self, value: usize, range: Interval) -> usize {
        self.push(Term::new(Kind::Test, value, value, range))
    }

    pub const fn given(&mut self, value: usize, test: usize) -> usize {
        match (value, test) {
            (NEVER, _) | (_, NEVER) => NEVER,
            (one, ALWAYS) | (ALWAYS, one) => one,
            (_, _) => self.apply(Kind::Given, value, test),
        }
    }

    pub const fn either(&mut self, a: usize, b: usize) -> usize {
        match (a, b) {
            (ALWAYS, _) | (_, ALWAYS) => ALWAYS,
            (one, NEVER) | (NEVER, one) => one,
            (_, _) => self.apply(Kind::Either, a, b),
        }
    }

    pub const fn root(&self) -> &Term {
        &self.terms[self.len - 1]
    }
}
