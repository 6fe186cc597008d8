//! FIR filters, and recursive ones in direct form I: an exact sum for each section, rounded once.

use super::linear::{Linear, Of};
use super::port::{Port, Scalar, each, zero};
use crate::format::raw::{Integer, item};
use crate::kernel::ring::finish;
use crate::kernel::unroll::{sum_of_products, unroll};
use crate::kernel::{Lane, Plan};
use crate::number::narrow::KEY;

/// Whether the target has a vector unit, which sums 16-bit products fastest in a plain loop.
const VECTORS: bool = cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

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

    /// 1 if every numerator is the same backwards, or -1 if it is its negative, as with linear phase
    /// and the classic designs. Two such taps then share a product. Otherwise 0.
    const MIRROR: i128 = {
        let (raws, mut mirror, mut i) = (&K::DESIGN.raws, [true; 2], 0);
        while i < Self::B * if RINGS == 1 { 1 } else { K::DESIGN.network.inner } {
            let (first, k) = (i / Self::B * (Self::B + Self::A), i % Self::B);
            let (tap, other) = (raws[first + k], raws[first + Self::B - 1 - k]);
            (mirror, i) = ([mirror[0] && tap == other, mirror[1] && tap == -other], i + 1);
        }
        // A long product must not need longer factors for it. In 32 bits, the pair may simply wrap.
        let (bits, narrow) = (K::DESIGN.bits, matches!(K::DESIGN.plans[RINGS].lane, Lane::I32));
        let vectorised = RINGS == 1 && VECTORS && narrow && bits[0] < 16 && bits[1] < 16;
        match mirror {
            _ if vectorised || (!narrow && (bits[0] == 31 || bits[0] == 63)) => 0,
            [true, _] => 1,
            [_, true] => -1,
            _ => 0,
        }
    };
    /// The taps that another one stands for.
    const SHARED: usize = if Self::MIRROR == 0 { 0 } else { Self::B / 2 };
    /// The plan of a section, or of an FIR filter's one sum. A pair of signals has one bit more.
    const SUM: &'static Plan =
        &K::DESIGN.plans[RINGS].of_factors(K::DESIGN.bits[1], K::DESIGN.bits[0] + (Self::SHARED > 0) as u32);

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

    /// Makes `value` the newest of the signals from `first` on, of which a section has as many as
    /// it has past inputs or, with `OUTPUTS`, past outputs.
    #[inline(always)]
    fn push<const OUTPUTS: bool>(&mut self, first: usize, value: i128) {
        let mut carried = K::Signal::truncate(value);
        unroll!(8, if OUTPUTS { Self::A } else { Self::B - 1 }, |i| {
            if let Some(past) = self.history.get_mut(first + i) {
                carried = core::mem::replace(past, carried);
            }
        });
    }

    /// The coefficient and the signal of product `k`, where `signal` numbers the signals as the
    /// coefficients from `first` on are numbered.
    #[inline(always)]
    fn pair(first: usize, k: usize, signal: impl Fn(usize) -> i128) -> (i128, i128) {
        let at = if k < Self::B - Self::SHARED { k } else { k + Self::SHARED };
        let other = if k < Self::SHARED { Self::MIRROR.wrapping_mul(signal(Self::B - 1 - k)) } else { 0 };
        (item(Of::<K, N>::COEFFICIENTS, first + at), signal(at).wrapping_add(other))
    }

    #[inline(always)]
    fn recursive(&mut self, input: i128, limited: &mut bool) -> i128 {
        let mut value = input;
        unroll!(8, Of::<K, N>::STATES, |section| {
            // The section's past inputs and past outputs lie side by side, as its coefficients do.
            let (first, terms) = (section * (Self::B - 1), Self::B + Self::A);
            let sum = sum_of_products!(8, Self::SUM, Self::B + Self::A - Self::SHARED, |k| {
                Self::pair(
                    section * terms,
                    k,
                    #[inline(always)]
                    |k| if k == 0 { value } else { item(&self.history, first + k - 1) },
                )
            });
            self.push::<false>(first, value);
            value = Of::<K, N>::limit::<0>(section, sum, limited);
        });
        self.push::<true>(Of::<K, N>::STATES * (Self::B - 1), value);
        finish(&Of::<K, N>::PLANS[1], value)
    }

    #[inline(always)]
    fn finite(&mut self, input: i128) -> i128 {
        let mut start = 0;
        for stored in &mut self.start {
            start = usize::from(*stored).wrapping_sub(1);
            start = if Self::B.is_power_of_two() { start % Self::B } else { start.min(Self::B - 1) };
            *stored = start as u16;
        }
        for at in [start, start + Self::B] {
            if let Some(slot) = self.history.get_mut(at) {
                *slot = Integer::truncate(input);
            }
        }
        let window = self.history.get(start..start + Self::B).unwrap_or_default();
        sum_of_products!(32, Self::SUM, Self::B - Self::SHARED, |k| {
            Self::pair(
                0,
                k,
                #[inline(always)]
                |k| item(window, k),
            )
        })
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
