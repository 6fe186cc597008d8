//! The reliable domain as a value.

use crate::analysis::domain::{self, Found};
use crate::arith::int_interval::IntInterval;
use crate::arith::text::Text;
use crate::graph::step::{Step, first_fault};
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
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Domain {
    pub(crate) spans: [IntInterval; ROOM],
    pub(crate) outline: Outline,
}

impl Domain {
    const fn spans(&self) -> &[IntInterval] {
        &self.spans
    }
}

/// All of a domain but its intervals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outline {
    pub found: Found,
    pub inputs: usize,
    /// The fraction bits of each input.
    pub p: [u32; ROOM],
}

/// Searches the domain of a graph that starts with from 1 to [`ROOM`] inputs.
pub const fn search(steps: &mut [Step], inputs: usize, spans: &mut [IntInterval], work: u64) -> Outline {
    let (mut whole, mut p, mut i) = ([IntInterval::ZERO; ROOM], [0; ROOM], 0);
    while i < inputs {
        (whole[i], p[i]) = (steps[i].facts.span, steps[i].facts.layout.p);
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
    Outline { found, inputs, p }
}

impl Outline {
    const fn fraction_bits(&self, interval: usize) -> u32 {
        self.p[if self.inputs == 1 { 0 } else { interval }]
    }

    #[track_caller]
    pub const fn interval(&self, spans: &[IntInterval], index: usize) -> (f64, f64) {
        assert!(index < self.found.count, "the domain has fewer intervals than this index");
        let p = self.fraction_bits(index);
        (to_f64(spans[index].lo, p), to_f64(spans[index].hi, p))
    }

    #[inline(always)]
    pub fn contains(&self, spans: &[IntInterval], inputs: &[i128]) -> bool {
        let mut spans = spans.iter().take(self.found.count);
        match inputs {
            _ if inputs.len() != self.inputs || self.found.count == 0 => false,
            [only] => spans.any(|span| span.contains(*only)),
            _ => spans.zip(inputs).all(|(span, input)| span.contains(*input)),
        }
    }

    pub fn write(&self, spans: &[IntInterval], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let between = if self.inputs == 1 { " ∪ " } else { " × " };
        for (i, span) in spans.iter().take(self.found.count).enumerate() {
            f.write_str(if i == 0 { "" } else { between })?;
            f.write_str(Text::new().span(*span, self.fraction_bits(i)).as_str())?;
        }
        f.write_str(if self.found.count == 0 { "empty" } else { "" })
    }
}

/// The API of a type that has an `outline` and `spans()`.
macro_rules! domain_api {
    ($domain:ty) => {
        impl $domain {
            /// Whether no input is in it.
            pub const fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Whether every input outside it overflows. That fails for most boxes, and for one input
            /// only if the search ran out of work or room. Every input inside is safe either way.
            pub const fn is_exact(&self) -> bool {
                self.outline.found.exact
            }

            /// The number of intervals: the pieces of the union, or the sides of the box.
            pub const fn len(&self) -> usize {
                self.outline.found.count
            }

            /// The ends of an interval, as the nearest `f64`s.
            ///
            /// # Panics
            /// If `index` is not below [`len`](Self::len).
            #[track_caller]
            pub const fn interval(&self, index: usize) -> (f64, f64) {
                self.outline.interval(self.spans(), index)
            }

            /// The ends of each interval.
            pub fn intervals(&self) -> impl Iterator<Item = (f64, f64)> {
                (0..self.len()).map(|index| self.interval(index))
            }

            /// Whether it has these raw inputs, one for each of the algorithm's.
            #[inline(always)]
            pub fn contains_raw(&self, inputs: &[i128]) -> bool {
                self.outline.contains(self.spans(), inputs)
            }
        }

        /// As `[-8, -1] ∪ [1, 7.5]` or `[-1, 1] × [0, 2]`.
        impl core::fmt::Display for $domain {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.outline.write(self.spans(), f)
            }
        }

        impl core::fmt::Debug for $domain {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    };
}
#[cfg(feature = "alloc")]
pub(crate) use domain_api;

domain_api!(Domain);
