//! What a step is, to the loop.

use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::graph::step::Step;
use crate::trace::code::Function;
use crate::trace::heap::Heap;
use crate::trace::record::{Node, Trace};

/// Why a step is not linear.
#[derive(Clone, Copy)]
pub enum Cause {
    Product,
    Divisor,
    /// A `min` or a `max` of two values.
    MovingLimit,
    /// A test that is no limit.
    Test,
    Operation,
    /// A field that the function does not write.
    Setting,
    /// A value that is neither an argument nor a field.
    Unknown,
}

/// A cause, and the step that has it.
pub type Flaw = (Cause, usize);

/// What must hold for a step to be as it is read, besides what holds for the steps that it needs.
#[derive(Clone, Copy)]
pub enum Premise {
    None,
    /// A step stays within some raw values.
    Within(usize, IntInterval),
    /// The limits of two steps do not act.
    Unlimited([usize; 2]),
    /// It is a `bool` field, and each call leaves it false.
    StaysFalse,
}

/// A step's value, on the runs that compute it and meet the premises.
#[derive(Clone, Copy)]
pub struct Reading {
    /// The step of which it is a copy, or itself. Of a copy, only this and `needs` are read.
    pub same: usize,
    /// It is the sum of these gains times earlier steps, plus something in `noise`, and then clamped to `allowed`.
    pub terms: [(usize, Interval); 2],
    pub noise: Interval,
    pub allowed: IntInterval,
    /// It is also this step plus something in this interval, and then clamped to `allowed`.
    pub core: (usize, Interval),
    /// The earliest step that it equals while its limits do not act.
    pub unlimited: usize,
    /// Its raw values, if they depend on no input.
    pub constant: Option<IntInterval>,
    /// For a `bool` that is not constant: a bit for each outcome of the open tests.
    pub truth: Option<u64>,
    /// Its value when all the inputs and fields are zero. It only chooses which side of a test to follow.
    pub rest: Interval,
    pub needs: [usize; 4],
    pub premise: Premise,
    pub flaw: Option<Flaw>,
    pub marks: Marks,
}

/// What the results ask of a step.
#[derive(Clone, Copy)]
pub struct Marks {
    /// Its premise must hold.
    pub needed: bool,
    /// Its terms are part of some signal.
    pub summed: bool,
    /// It is a term of another step, so a limit on it needs a signal.
    pub read: bool,
    /// A field ends as it.
    pub kept: bool,
    /// The raw values that the tests hold it to.
    pub within: IntInterval,
    /// The signal that it is, and the delay. For a field as it was, that is at first the number of the field.
    pub signal: Option<(usize, usize)>,
    /// Scratch for a sweep.
    pub weight: Option<Interval>,
}

/// Step 0 is the constant zero, so it stands for no step.
pub const NO_TERM: (usize, Interval) = (0, Interval::ZERO);

impl Reading {
    pub const ZERO: Self = Self {
        same: 0,
        terms: [NO_TERM; 2],
        noise: Interval::ZERO,
        allowed: IntInterval::ALL,
        core: NO_TERM,
        unlimited: 0,
        constant: None,
        truth: None,
        rest: Interval::ZERO,
        needs: [0; 4],
        premise: Premise::None,
        flaw: None,
        marks: Marks {
            needed: false,
            summed: false,
            read: false,
            kept: false,
            within: IntInterval::ALL,
            signal: None,
            weight: None,
        },
    };

    /// A step that is only itself.
    pub const fn of(at: usize) -> Self {
        Self { same: at, core: (at, Interval::ZERO), unlimited: at, ..Self::ZERO }
    }

    pub const fn flawed(at: usize, flaw: Flaw) -> Self {
        Self { flaw: Some(flaw), ..Self::of(at) }
    }

    pub const fn is_limited(&self) -> bool {
        let [low, high] = sides(self.allowed);
        low || high
    }
}

/// Whether some limits have a low end, and a high one.
pub const fn sides(allowed: IntInterval) -> [bool; 2] {
    [allowed.lo != IntInterval::ALL.lo, allowed.hi != IntInterval::ALL.hi]
}

/// The most inner signals.
pub const INNER: usize = 24;

/// The most tests whose outcome is left open. A truth table of so many fills a `u64`.
pub const OPEN: usize = 6;

pub struct Reader<'a> {
    pub function: &'static Function,
    pub steps: &'a [Step],
    pub nodes: &'a [Node],
    pub heap: &'a Heap<'a>,
    pub readings: &'a mut [Reading],
    /// The steps that have been read.
    pub len: usize,
    /// Why each open test is no limit.
    pub open: [Option<Flaw>; OPEN],
}

impl<'a> Reader<'a> {
    pub const fn new(
        function: &'static Function,
        trace: &'a Trace,
        heap: &'a Heap<'a>,
        readings: &'a mut [Reading],
    ) -> Self {
        let (steps, nodes) = (trace.steps.split_at(trace.len).0, trace.nodes.split_at(trace.len).0);
        Self { function, steps, nodes, heap, readings, len: 0, open: [None; OPEN] }
    }

    /// The reading of a step, or of the one that it is a copy of.
    pub const fn get(&self, at: usize) -> &Reading {
        &self.readings[self.readings[at].same]
    }

    /// The fraction bits of a step.
    pub const fn p(&self, at: usize) -> u32 {
        self.steps[at].facts.layout.p
    }

    /// The raw value of a step that has only one, and its fraction bits.
    pub const fn point(&self, at: usize) -> Option<(i128, u32)> {
        match self.get(at) {
            Reading { constant: Some(span), same, .. } if span.lo == span.hi => Some((span.lo, self.p(*same))),
            Reading { .. } => None,
        }
    }

    pub const fn constant(&self, at: usize, span: IntInterval, needs: [usize; 4]) -> Reading {
        let values = Interval::of(span, self.p(at));
        Reading { noise: values, rest: values, constant: Some(span), needs, ..Reading::of(at) }
    }

    pub const fn copy(&self, of: usize, condition: usize) -> Reading {
        Reading { same: self.readings[of].same, needs: [of, condition, 0, 0], ..Reading::ZERO }
    }
}
