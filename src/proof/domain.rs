//! The reliable domain as a value.

use crate::analysis::domain::{self, Found};
use crate::analysis::step::{Step, first_fault};
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::number::error::to_f64;
use core::fmt;

/// The most intervals in a domain, and the most inputs.
pub const ROOM: usize = 16;

/// The inputs for which no step of an algorithm overflows: the paper's reliable domain.
///
/// For one input it is a union of intervals on the input's grid. For several it is a box, with one
/// interval for each input, that is proved safe.
///
/// ```
/// use surefix::prelude::*;
///
/// type X = Fix<Word<U3, U4>>;
///
/// guarded! {
///     fn inverse(x: X) -> X {
///         x.recip()
///     }
/// }
/// assert_eq!(inverse::DOMAIN.to_string(), "[-8, -0.125] ∪ [0.188, 7.938]");
/// assert!(inverse::DOMAIN.is_exact());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Domain<S = [Span; ROOM]> {
    pub(crate) spans: S,
    pub(crate) found: Found,
    pub(crate) inputs: usize,
    /// The fraction bits of each input.
    pub(crate) p: [u32; ROOM],
}

/// Searches the domain of a graph that starts with from 1 to [`ROOM`] inputs.
pub const fn search(steps: &mut [Step], inputs: usize, spans: &mut [Span], work: u64) -> Domain<()> {
    let (mut whole, mut p, mut i) = ([Span::ZERO; ROOM], [0; ROOM], 0);
    while i < inputs {
        (whole[i], p[i]) = (steps[i].facts.span, steps[i].layout.p);
        i += 1;
    }
    let found = if first_fault(steps, false).is_none() {
        spans.split_at_mut(inputs).0.copy_from_slice(whole.split_at(inputs).0);
        Found { count: inputs, exact: true }
    } else if inputs == 1 {
        domain::pieces(steps, whole[0], spans, work)
    } else {
        let sides = spans.split_at_mut(inputs).0;
        let (any, mut exact) = (domain::safe_box(steps, whole.split_at(inputs).0, sides), true);
        while i > 0 {
            i -= 1;
            exact &= whole[i].within(sides[i]);
        }
        Found { count: if any { inputs } else { 0 }, exact: any && exact }
    };
    Domain { spans: (), found, inputs, p }
}

impl Domain<()> {
    pub(crate) const fn with<S>(self, spans: S) -> Domain<S> {
        Domain { spans, found: self.found, inputs: self.inputs, p: self.p }
    }
}

impl<S> Domain<S> {
    /// Whether no input is in it.
    pub const fn is_empty(&self) -> bool {
        self.found.count == 0
    }

    /// Whether every input outside it overflows. That fails for most boxes, and for one input only
    /// if the search ran out of work or room. Every input inside is safe either way.
    pub const fn is_exact(&self) -> bool {
        self.found.exact
    }

    /// The number of intervals: the pieces of the union, or the sides of the box.
    pub const fn len(&self) -> usize {
        self.found.count
    }

    const fn fraction_bits(&self, interval: usize) -> u32 {
        self.p[if self.inputs == 1 { 0 } else { interval }]
    }
}

impl Domain {
    /// The ends of an interval, in a `const`.
    ///
    /// # Panics
    /// If `index` is not below [`len`](Self::len).
    pub const fn interval(&self, index: usize) -> (f64, f64) {
        assert!(index < self.len(), "the domain has fewer intervals than this index");
        let (span, p) = (self.spans[index], self.fraction_bits(index));
        (to_f64(span.lo, p), to_f64(span.hi, p))
    }
}

impl<S: AsRef<[Span]>> Domain<S> {
    #[inline(always)]
    fn spans(&self) -> impl Iterator<Item = &Span> {
        self.spans.as_ref().iter().take(self.found.count)
    }

    /// The ends of each interval, as the nearest `f64`s.
    pub fn intervals(&self) -> impl Iterator<Item = (f64, f64)> {
        self.spans()
            .enumerate()
            .map(|(i, span)| (to_f64(span.lo, self.fraction_bits(i)), to_f64(span.hi, self.fraction_bits(i))))
    }

    /// Whether it has these raw inputs, one for each of the algorithm's.
    #[inline(always)]
    pub fn contains_raw(&self, inputs: &[i128]) -> bool {
        match inputs {
            _ if inputs.len() != self.inputs || self.is_empty() => false,
            [only] => self.spans().any(|span| span.contains(*only)),
            _ => self.spans().zip(inputs).all(|(span, input)| span.contains(*input)),
        }
    }
}

/// As `[-8, -1] ∪ [1, 7.5]` or `[-1, 1] × [0, 2]`.
impl<S: AsRef<[Span]>> fmt::Display for Domain<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, span) in self.spans().enumerate() {
            f.write_str(if i == 0 {
                ""
            } else if self.inputs == 1 {
                " ∪ "
            } else {
                " × "
            })?;
            f.write_str(Text::new().span(*span, self.fraction_bits(i)).as_str())?;
        }
        f.write_str(if self.is_empty() { "empty" } else { "" })
    }
}
