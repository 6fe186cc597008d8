//! FIR filters, and recursive ones in direct form I: an exact sum for each section, rounded once.

use super::linear::{Linear, Of};
use super::port::{Port, Scalar, each, zero};
use crate::format::raw::{Integer, item};
use crate::kernel::ring::dot;
use crate::number::narrow::KEY;

/// The state of a `filter!`.
///
/// A recursive filter stores its past inputs, then each section's past outputs, which are the next
/// section's past inputs; the newest come first. An FIR filter stores each input twice, a window
/// apart, so that the window is in one piece wherever it starts.
pub struct Filter<K: Linear, const N: usize, const RINGS: usize> {
    history: [K::Signal; N],
    start: [u16; RINGS],
}

impl<K: Linear, const N: usize, const RINGS: usize> Clone for Filter<K, N, RINGS> {
    fn clone(&self) -> Self {
        Self { history: self.history, start: self.start }
    }
}

impl<K: Linear<Input: Scalar, Output: Scalar>, const N: usize, const RINGS: usize> Filter<K, N, RINGS> {
    const GUARD: () = {
        let () = Of::<K, N>::GUARD;
        assert!(K::DESIGN.network.transposed && RINGS == K::DESIGN.rings());
    };
    const B: usize = K::DESIGN.taps[0];
    const A: usize = K::DESIGN.taps[1];

    /// At rest, with no input.
    pub const REST: Self = Self { history: [zero(); N], start: [0; RINGS] };

    /// At rest under a constant input.
    #[inline]
    pub fn steady(input: K::Input) -> Self {
        let ((), mut filter) = (Of::<K, N>::STABLE, Self::REST);
        for (i, past) in filter.history.iter_mut().enumerate() {
            let section = i.checked_sub(Self::B - 1).and_then(|i| i.checked_div(Self::A));
            *past = Integer::truncate(match section {
                Some(section) => Of::<K, N>::at_rest(&input, section),
                None => Of::<K, N>::lifted(&input, 0),
            });
        }
        filter
    }

    /// Makes `value` the newest of the `len` signals from `first` on.
    #[inline(always)]
    fn push(&mut self, first: usize, len: usize, value: i128) {
        let mut carried = K::Signal::truncate(value);
        for past in self.history.iter_mut().skip(first).take(len) {
            carried = core::mem::replace(past, carried);
        }
    }

    #[inline(always)]
    fn recursive(&mut self, input: i128, limited: &mut bool) -> i128 {
        let (mut value, mut first) = (input, 0);
        for section in 0..Of::<K, N>::STATES {
            // The section's past inputs and past outputs lie side by side, as its coefficients do.
            let (terms, history) = (Self::B + Self::A, &self.history);
            let pairs = (0..terms).map(|k| {
                let signal = if k == 0 { value } else { item(history, first + k - 1) };
                (item(Of::<K, N>::COEFFICIENTS, section * terms + k), signal)
            });
            let sum = dot(&Of::<K, N>::PLANS[0], pairs);
            self.push(first, Self::B - 1, value);
            (value, first) = (Of::<K, N>::limit::<0>(section, sum, limited), first + Self::B - 1);
        }
        self.push(first, Self::A, value);
        dot(&Of::<K, N>::PLANS[1], core::iter::once((1, value)))
    }

    #[inline(always)]
    fn finite(&mut self, input: i128) -> i128 {
        let mut start = 0;
        for stored in &mut self.start {
            start = usize::from(*stored).wrapping_sub(1).min(Self::B - 1);
            *stored = start as u16;
        }
        for at in [start, start + Self::B] {
            if let Some(slot) = self.history.get_mut(at) {
                *slot = Integer::truncate(input);
            }
        }
        let window = self.history.get(start..start + Self::B).unwrap_or_default();
        dot(&Of::<K, N>::PLANS[1], Of::<K, N>::COEFFICIENTS.iter().zip(window).map(|(c, x)| (c.widen(), x.widen())))
    }

    /// The next output, and whether a limit acted.
    #[inline(always)]
    pub fn step(&mut self, input: K::Input) -> (K::Output, bool) {
        let ((), input, mut limited) = (Self::GUARD, Of::<K, N>::lifted(&input, 0), false);
        let sum = if const { RINGS == 1 } { self.finite(input) } else { self.recursive(input, &mut limited) };
        let output = Of::<K, N>::limit::<1>(0, sum, &mut limited);
        (K::Output::make(KEY, |_| output), limited)
    }

    /// Steps over a slice.
    #[inline(always)]
    #[track_caller]
    pub fn run(&mut self, inputs: &[K::Input], outputs: &mut [K::Output]) {
        each(inputs, outputs, |input| self.step(input).0);
    }
}
