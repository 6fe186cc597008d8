//! What a user's own block needs beside its body.

use crate::arith::span::Span;
use crate::blocks::design::custom::{Custom, NUMBERS};
use crate::proof::signature::Value;

impl Custom {
    /// The raw values of the first state.
    pub const fn start(&self) -> [i128; NUMBERS] {
        self.start
    }

    /// The values of the next state, and then of the output, that are short of every clamp.
    pub const fn clear(&self) -> [Span; NUMBERS] {
        self.clear
    }
}

/// The first state. `start` is in range, so the check folds away.
#[inline(always)]
pub fn start<S: Value>(start: &[i128; NUMBERS]) -> S {
    S::read(start).expect("the first state is in range")
}

/// Whether a number that a `saturate` gave lies on its limit.
#[inline(always)]
pub fn on_a_limit<S: Value, O: Value>(clear: &[Span; NUMBERS], state: &S, output: &O) -> bool {
    let (mut spans, mut found) = (clear.iter(), false);
    let mut look = |raw| found |= spans.next().is_some_and(|span| !span.contains(raw));
    state.write(&mut look);
    output.write(&mut look);
    found
}
