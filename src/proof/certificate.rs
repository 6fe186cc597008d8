//! What `proved!` certifies.

use crate::analysis::expression::{self, Port};
use crate::analysis::message::{self, Subject, nth};
use crate::analysis::node::Node;
use crate::arith::real::Real;
use crate::arith::text::Text;
use core::fmt;

/// A function as the analysis sees it.
#[derive(Clone, Copy)]
pub struct Function {
    pub(crate) name: &'static str,
    pub(crate) ports: &'static [Port<'static>],
    /// The nodes of each argument, and of each result.
    pub(crate) inputs: &'static [&'static [Node]],
    pub(crate) results: &'static [&'static [Node]],
}

impl Function {
    pub(crate) const fn integer_bits(&self) -> Option<u32> {
        let (mut bits, mut i) = (0, 0);
        while let Some(node) = nth(self.results, i) {
            if node.is_opaque() {
                return None;
            }
            (bits, i) = (if node.summary.bits > bits { node.summary.bits } else { bits }, i + 1);
        }
        Some(bits)
    }

    /// The error of the function's first fault, if it has one. With `incurable`, of the first
    /// that is not about ranges, if there is one.
    pub(crate) const fn fault(&self, incurable: bool) -> Option<Text> {
        let (mut lists, mut slots, mut i) = ([&[] as &[_]; 32], 0, 0);
        while i < self.inputs.len() + self.results.len() {
            lists[i] = if i < self.inputs.len() { self.inputs[i] } else { self.results[i - self.inputs.len()] };
            slots += if i < self.inputs.len() { lists[i].len() } else { 0 };
            i += 1;
        }
        message::first(
            lists.split_at(i).0,
            Subject { name: self.name, ports: self.ports, inputs: Some(slots) },
            incurable,
        )
    }
}

/// What is proved of one number, or of several together.
///
/// ```
/// use surefix::prelude::*;
///
/// type X = Fix<Word<U3, U12>, range!(0, 2)>;
///
/// proved! {
///     fn both(x: X) -> (X, Fix<Word<U3, U12>>) {
///         (x, -x * x)
///     }
/// }
/// assert_eq!(both::PROOF.result(0).error(), Some(0.0));
/// assert_eq!(both::PROOF.result(1).range(), (-4.0, 0.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub(crate) values: Real,
    /// Infinite if unknown.
    pub(crate) error: f64,
}

impl Bounds {
    pub(crate) const fn of(node: &Node) -> Self {
        Self { values: node.step.values(), error: node.step.facts.error.magnitude() }
    }

    pub(crate) const fn hull(self, other: Self) -> Self {
        Self { values: self.values.hull(other.values), error: self.error.max(other.error) }
    }

    /// The least and greatest values. They are exact up to 53 bits, and rounded outward beyond.
    pub const fn range(&self) -> (f64, f64) {
        (self.values.lo, self.values.hi)
    }

    /// A bound on the distance from the exact result, or `None` if that is unknown.
    pub const fn error(&self) -> Option<f64> {
        if self.error.is_finite() { Some(self.error) } else { None }
    }
}

/// As in `[-6.5, 6.5], error at most 0.000245`, with the numbers rounded outward.
impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Text::new();
        text.str("[").float(self.values.lo, 7, false).str(", ").float(self.values.hi, 7, true).str("], ");
        match self.error() {
            Some(0.0) => text.str("exact"),
            Some(error) => text.str("error at most ").float(error, 3, true),
            None => text.str("error unknown"),
        };
        f.write_str(text.as_str())
    }
}

/// The proof of a [`proved!`](crate::proved) function: its `PROOF`.
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U7, U8>;
///
/// proved! {
///     fn triple(x: Fix<W, range!(-2, 2)>) -> Fix<W> {
///         k!(3) * x
///     }
/// }
///
/// const RANGE: (f64, f64) = triple::PROOF.range();
/// assert_eq!(RANGE, (-6.0, 6.0));
/// assert_eq!(triple::PROOF.error(), Some(0.0));
/// assert_eq!(triple::PROOF.integer_bits(), Some(3));
/// ```
#[derive(Clone, Copy)]
pub struct Certificate {
    pub(crate) function: Function,
    /// The shipped code, on raw inputs.
    #[cfg_attr(not(feature = "exact"), allow(dead_code))]
    pub(crate) run: fn(&[i128], &mut dyn FnMut(i128)) -> bool,
}

impl Certificate {
    /// The function's name.
    pub const fn name(&self) -> &'static str {
        self.function.name
    }

    /// How many numbers the function returns, counting each element of a tuple, vector or matrix.
    pub const fn result_count(&self) -> usize {
        let (mut count, mut i) = (0, 0);
        while i < self.function.results.len() {
            (count, i) = (count + self.function.results[i].len(), i + 1);
        }
        count
    }

    /// The bounds of one of those numbers.
    ///
    /// # Panics
    /// If `index` is not below [`result_count`](Self::result_count).
    pub const fn result(&self, index: usize) -> Bounds {
        Bounds::of(nth(self.function.results, index).expect("the function has fewer results than this index"))
    }

    const fn all(&self) -> Bounds {
        let (mut all, mut i) = (self.result(0), 1);
        while i < self.result_count() {
            (all, i) = (all.hull(self.result(i)), i + 1);
        }
        all
    }

    /// The least and greatest values of the result; of all results together, if there are several.
    pub const fn range(&self) -> (f64, f64) {
        self.all().range()
    }

    /// A bound on the distance of any result from the exact one: what the body gives in real
    /// arithmetic, with its constants as written. `None` if some value's history is lost, or if
    /// rounding could flip a choice.
    pub const fn error(&self) -> Option<f64> {
        self.all().error()
    }

    /// The integer bits that hold every `Word` value on the way to the results. `None` if some
    /// value's history is lost, since the steps behind that value are not seen.
    pub const fn integer_bits(&self) -> Option<u32> {
        self.function.integer_bits()
    }
}

/// Takes a certificate's words, a line at a time.
pub type Lines<'a> = &'a mut dyn FnMut(fmt::Arguments) -> fmt::Result;

impl Certificate {
    /// What the proof says, in a line.
    pub(crate) fn headline(&self, put: Lines) -> fmt::Result {
        match self.integer_bits() {
            Some(bits) => put(format_args!("`{}` cannot overflow, and needs {bits} integer bits", self.name())),
            None => put(format_args!("`{}` cannot overflow", self.name())),
        }
    }

    /// The range of each input.
    pub(crate) fn assumptions(&self, put: Lines) -> fmt::Result {
        self.function.inputs.iter().copied().flatten().enumerate().try_for_each(|(slot, node)| {
            let mut text = Text::new();
            expression::name(&mut text, self.function.ports, slot);
            put(format_args!("{}", text.str(" in ").span(node.step.facts.span, node.step.layout.p).as_str()))
        })
    }

    /// The bounds of each result.
    pub(crate) fn claims(&self, put: Lines) -> fmt::Result {
        match self.result_count() {
            1 => put(format_args!("result in {}", self.result(0))),
            count => (0..count).try_for_each(|i| put(format_args!("result {i} in {}", self.result(i)))),
        }
    }
}

/// A summary: a line for each input and each result.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.headline(&mut |line| f.write_fmt(line))?;
        self.assumptions(&mut |line| write!(f, "\n  given {line}"))?;
        self.claims(&mut |line| write!(f, "\n  {line}"))
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
