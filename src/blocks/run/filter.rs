//! FIR filters, and recursive ones in direct form I: an exact sum for each section, rounded once.

use super::linear::{Coefficients, Linear, LinearConstants};
use super::method::SumStrategy;
use super::port::{Port, Scalar, each, zero};
use crate::format::integer::Integer;
use crate::format::table::{Shape, Table, item};
use crate::kernel::ring::finish;
use crate::kernel::unroll::{sum_of_products, unroll};
use crate::number::narrow::KEY;

/// The state of a `filter!`.
///
/// A recursive filter stores its past inputs, then each section's past outputs, which are the next
/// section's past inputs; the newest come first. An FIR filter stores each input twice, a window
/// apart, so that the window is in one piece wherever it starts.
pub struct Filter<K: Linear, const N: usize, const RINGS: usize> {
    history: [K::Signal; N],
    start: [usize; RINGS],
}

impl<K: Linear, const N: usize, const RINGS: usize> Clone for Filter<K, N, RINGS> {
    fn clone(&self) -> Self {
        Self { history: self.history, start: self.start }
    }
}

impl<K: Linear<Input: Scalar, Output: Scalar>, const N: usize, const RINGS: usize> Filter<K, N, RINGS> {
    const GUARD: () = {
        let () = LinearConstants::<K, N>::GUARD;
        assert!(K::DESIGN.graph.transposed && RINGS == K::DESIGN.rings());
    };
    const B: usize = K::DESIGN.taps[0];
    const A: usize = K::DESIGN.taps[1];

    /// How its sums are computed.
    const STRATEGY: &'static SumStrategy = &SumStrategy::of(K::DESIGN);
    const SHARED: usize = Self::STRATEGY.shared;

    /// At rest, with no input.
    pub const REST: Self = Self { history: [zero(); N], start: [0; RINGS] };

    /// At rest under a constant input.
    #[inline]
    pub fn steady(input: K::Input) -> Self {
        let ((), mut filter) = (LinearConstants::<K, N>::STABLE, Self::REST);
        for (i, past) in filter.history.iter_mut().enumerate() {
            let section = i.checked_sub(Self::B - 1).and_then(|i| i.checked_div(Self::A));
            *past = Integer::truncate(match section {
                Some(section) => LinearConstants::<K, N>::at_rest(&input, section),
                None => LinearConstants::<K, N>::lifted(&input, 0),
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

    /// The coefficients, out of the optimiser's sight if the method says so.
    #[inline(always)]
    fn table() -> &'static [K::Coefficient] {
        if const { Self::STRATEGY.hidden } {
            <K::Terms as Shape>::Raws::<K::Coefficient, Coefficients<K>>::hidden()
        } else {
            LinearConstants::<K, N>::COEFFICIENTS
        }
    }

    /// The coefficient and the signal of product `k`, where `signal` numbers the signals as the
    /// coefficients from `first` on are numbered.
    #[inline(always)]
    fn pair(table: &[K::Coefficient], first: usize, k: usize, signal: impl Fn(usize) -> i128) -> (i128, i128) {
        let at = if k < Self::B - Self::SHARED { k } else { k + Self::SHARED };
        let own = signal(at);
        let other = if k < Self::SHARED { signal(Self::B - 1 - k) } else { 0 };
        let other = if const { Self::STRATEGY.negated } { other.wrapping_neg() } else { other };
        (item(table, first + at), own.wrapping_add(other))
    }

    #[inline(always)]
    fn recursive(&mut self, input: i128, limited: &mut bool) -> i128 {
        let (mut value, table) = (input, Self::table());
        unroll!(8, LinearConstants::<K, N>::STATES, |section| {
            // The section's past inputs and past outputs lie side by side, as its coefficients do.
            let (first, terms) = (section * (Self::B - 1), Self::B + Self::A);
            let sum = sum_of_products!(8, &Self::STRATEGY.lowering, Self::B + Self::A - Self::SHARED, false, |k| {
                Self::pair(
                    table,
                    section * terms,
                    k,
                    #[inline(always)]
                    |k| if k == 0 { value } else { item(&self.history, first + k - 1) },
                )
            });
            self.push::<false>(first, value);
            value = LinearConstants::<K, N>::limit::<0>(section, sum, limited);
        });
        self.push::<true>(LinearConstants::<K, N>::STATES * (Self::B - 1), value);
        finish(&LinearConstants::<K, N>::PLANS[1], value)
    }

    #[inline(always)]
    fn finite(&mut self, input: i128) -> i128 {
        let mut start = 0;
        for stored in &mut self.start {
            start = stored.wrapping_sub(1);
            start = if Self::B.is_power_of_two() { start % Self::B } else { start.min(Self::B - 1) };
            *stored = start;
        }
        if let Some([first, .., second]) = self.history.get_mut(start..=start + Self::B) {
            (*first, *second) = (Integer::truncate(input), Integer::truncate(input));
        }
        let table = Self::table();
        let window = self.history.get(start..start + Self::B).unwrap_or_default();
        sum_of_products!(64, &Self::STRATEGY.lowering, Self::B - Self::SHARED, false, |k| {
            Self::pair(
                table,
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
        let ((), input, mut limited) = (Self::GUARD, LinearConstants::<K, N>::lifted(&input, 0), false);
        let sum = if const { RINGS == 1 } { self.finite(input) } else { self.recursive(input, &mut limited) };
        let output = LinearConstants::<K, N>::limit::<1>(0, sum, &mut limited);
        (K::Output::make(KEY, |_| output), limited)
    }

    /// Steps over a slice.
    #[inline(always)]
    #[track_caller]
    pub fn run(&mut self, inputs: &[K::Input], outputs: &mut [K::Output]) {
        if const { RINGS == 0 && Self::STRATEGY.hidden } {
            // `black_box` would have the state written back in every step, but a copy stays in registers.
            let mut copy = self.clone();
            each(
                inputs,
                outputs,
                #[inline(always)]
                |input| copy.step(input).0,
            );
            *self = copy;
        } else {
            each(
                inputs,
                outputs,
                #[inline(always)]
                |input| self.step(input).0,
            );
        }
    }
}
