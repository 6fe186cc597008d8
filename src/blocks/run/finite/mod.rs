//! FIR filters: one exact sum, rounded once.
//!
//! The history is a ring that stores each input twice, a window apart, so that the window is in one piece
//! wherever it starts. The newest input comes first.

mod digits;
mod group;
mod lanes;

use super::linear::{Linear, LinearConstants};
use super::method::{SumStrategy, VECTORISES};
use super::port::{Port, Scalar, first};
use crate::format::integer::Integer;
use crate::format::table::{Numbers, Source, item};
use crate::kernel::columns::COLUMNS;
use crate::kernel::ring::{accumulate, finish};
use crate::kernel::target::Core;
use crate::kernel::unroll::{sum_of_products, unroll};
use core::marker::PhantomData;
use digits::{Digits, WRITTEN};
use group::Group;
use lanes::Lanes;

/// The code of the FIR filter `K`, which stores `N` signals.
pub struct Finite<K, const N: usize>(PhantomData<K>);

impl<K: Linear<Input: Scalar, Output: Scalar>, const N: usize> Numbers for Finite<K, N> {
    const SOURCE: Source = Source::Plain(&[Self::BIAS]);
}

impl<K: Linear<Input: Scalar, Output: Scalar>, const N: usize> Finite<K, N> {
    const B: usize = K::DESIGN.taps[0];
    const STRATEGY: &'static SumStrategy = &SumStrategy::of(K::DESIGN, K::CORE);
    /// The number of products.
    const LEN: usize = Self::B - Self::STRATEGY.shared;
    const DIGITS: &'static Option<Digits> = &Digits::of(K::DESIGN, Self::STRATEGY);
    const LANES: &'static Option<Lanes<N>> = &Lanes::of(K::DESIGN, Self::STRATEGY);
    const BIAS: i128 = if let Some(digits) = Self::DIGITS { digits.bias } else { 0 };
    const GROUP: usize = Group::<K, N>::SIZE;

    /// Zero as it is stored, which for a recursive filter is zero.
    pub const ZERO: K::Signal = first::<K::Signal, Self>();

    /// An input as it is stored.
    #[inline(always)]
    pub fn stored(input: K::Input) -> K::Signal {
        Integer::truncate(input.get(0).wrapping_add(Self::BIAS))
    }

    /// The sum over a window.
    #[inline(always)]
    fn sum(window: &[K::Signal]) -> i128 {
        if const { Self::DIGITS.is_some() } {
            let (Some(digits), parts, mut sums) = (Self::DIGITS, Digits::parts(window), [0; COLUMNS]) else { return 0 };
            unroll!(64, Self::LEN, |k| {
                let signal = Self::STRATEGY.factor(
                    Self::B,
                    k,
                    #[inline(always)]
                    |k| Digits::signal(&parts, k),
                );
                digits.add(&mut sums, k, signal as i32);
            });
            digits.finish(&sums).into()
        } else if const { Self::LANES.is_some() } {
            let Some(lanes) = Self::LANES else { return 0 };
            lanes.sum(window).into()
        } else if const {
            matches!(K::CORE, Core::Plain)
                && Self::STRATEGY.hidden
                && !Self::STRATEGY.vectorised
                && Self::LEN <= WRITTEN
        } {
            // With no `smlal`, LLVM would keep the products on the stack and add them last. A branch around each,
            // which is one instruction, has it added at once.
            let (table, lowering, mut sum) = (LinearConstants::<K, N>::table(true), &Self::STRATEGY.lowering, 0);
            unroll!(64, Self::LEN, |k| if item(table, k) != 0 {
                let pair = (
                    item(table, k),
                    Self::STRATEGY.factor(
                        Self::B,
                        k,
                        #[inline(always)]
                        |k| item(window, k),
                    ),
                );
                core::hint::black_box(());
                sum = accumulate(lowering, sum, pair);
            });
            finish(lowering, sum)
        } else {
            let table = LinearConstants::<K, N>::table(Self::STRATEGY.hidden);
            sum_of_products!(64, &Self::STRATEGY.lowering, Self::LEN, false, |k| {
                (
                    item(table, k),
                    Self::STRATEGY.factor(
                        Self::B,
                        k,
                        #[inline(always)]
                        |k| item(window, k),
                    ),
                )
            })
        }
    }

    /// The next output, and whether a limit acted.
    #[inline(always)]
    pub fn step(history: &mut [K::Signal; N], newest: &mut usize, input: K::Input) -> (K::Output, bool) {
        let start = newest.wrapping_sub(1);
        let start = if Self::B.is_power_of_two() { start % Self::B } else { start.min(Self::B - 1) };
        *newest = start;
        if let Some([first, .., second]) = history.get_mut(start..=start + Self::B) {
            (*first, *second) = (Self::stored(input), Self::stored(input));
        }
        LinearConstants::<K, N>::output(Self::sum(history.get(start..start + Self::B).unwrap_or_default()), false)
    }

    /// Steps over slices of one length.
    #[inline(always)]
    pub fn run(history: &mut [K::Signal; N], newest: &mut usize, inputs: &[K::Input], outputs: &mut [K::Output]) {
        if const { VECTORISES && Self::STRATEGY.vectorised || Self::LANES.is_some() } {
            Self::run_ahead(history, newest, inputs, outputs);
        } else if const { Self::GROUP > 1 } {
            Self::run_in_groups(history, newest, inputs, outputs);
        } else {
            for (input, output) in inputs.iter().zip(outputs) {
                *output = Self::step(history, newest, *input).0;
            }
        }
    }

    /// Stores inputs from `start` on, the newest first.
    ///
    /// Several inputs may be stored just before the window, where they replace only copies. Their own second copies
    /// replace the end of the window, and so must wait until their outputs are known.
    #[inline(always)]
    fn write(history: &mut [K::Signal], start: usize, inputs: &[K::Input]) {
        let cells = history.get_mut(start..start + inputs.len()).unwrap_or_default();
        for (cell, input) in cells.iter_mut().zip(inputs.iter().rev()) {
            *cell = Self::stored(*input);
        }
    }

    /// Stores as many inputs as there is room for before it sums. A vector that has just been written in part is
    /// slow to load.
    #[inline(always)]
    fn run_ahead(
        history: &mut [K::Signal; N],
        newest: &mut usize,
        mut inputs: &[K::Input],
        mut outputs: &mut [K::Output],
    ) {
        while !inputs.is_empty() {
            // The window at the start of the ring is also its second half.
            let end = newest.wrapping_sub(1).min(Self::B - 1) + 1;
            let len = end.min(inputs.len());
            let (Some(now), Some(results)) = (inputs.split_off(..len), outputs.split_off_mut(..len)) else { return };
            *newest = end - len;
            Self::write(history, end - len, now);
            let windows = history.get(end - len..end + Self::B - 1).unwrap_or_default().windows(Self::B);
            for (window, result) in windows.rev().zip(results) {
                *result = LinearConstants::<K, N>::output(Self::sum(window), false).0;
            }
            Self::write(history, end - len + Self::B, now);
        }
    }

    /// Takes a [`Group`] wherever one fits before the window, and otherwise a single step.
    #[inline(always)]
    fn run_in_groups(
        history: &mut [K::Signal; N],
        newest: &mut usize,
        mut inputs: &[K::Input],
        mut outputs: &mut [K::Output],
    ) {
        loop {
            // The window at the start of the ring is also its second half.
            let end = newest.wrapping_sub(1).min(Self::B - 1) + 1;
            let len = end.min(inputs.len()) / Self::GROUP * Self::GROUP;
            let (Some(now), Some(results)) = (inputs.split_off(..len), outputs.split_off_mut(..len)) else { return };
            let mut start = end;
            for (now, results) in now.chunks_exact(Self::GROUP).zip(results.chunks_exact_mut(Self::GROUP)) {
                // In sight, the start would become a pointer for each of its uses, and there are no registers for them.
                start = core::hint::black_box(start.wrapping_sub(Self::GROUP));
                let Some(signals) = history.get_mut(start..).and_then(|rest| rest.get_mut(..Self::B + Self::GROUP))
                else {
                    return;
                };
                Self::write(signals, 0, now);
                let sums = Group::<K, N>::sums(signals);
                unroll!([0 1 2] 3, Self::GROUP, |i| if let Some(result) = results.get_mut(i) {
                    *result = LinearConstants::<K, N>::output(item(&sums, Self::GROUP - 1 - i), false).0;
                });
                Self::write(signals, Self::B, now);
            }
            *newest = start;
            if len < end {
                let (Some(input), Some(output)) = (inputs.split_off_first(), outputs.split_off_first_mut()) else {
                    return;
                };
                *output = Self::step(history, newest, *input).0;
            }
        }
    }
}
