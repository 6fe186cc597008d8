//! Several outputs of an FIR filter in one pass, which loads each coefficient and each input once for all of them.

use super::digits::WRITTEN;
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::run::linear::{Linear, LinearConstants};
use crate::blocks::run::method::{FOR_SIZE, SumStrategy};
use crate::format::table::item;
use crate::kernel::Width;
use crate::kernel::ring::{accumulate, finish};
use crate::kernel::target::Core;
use crate::kernel::unroll::unroll;
use core::marker::PhantomData;

/// The most outputs of a pass.
const MOST: usize = 3;

/// As many outputs as Thumb-2 has registers for, each with a sum and two inputs.
const fn size(design: &LinearDesign, strategy: &SumStrategy) -> usize {
    let (taps, lowering) = (design.taps[0], &strategy.lowering);
    let suits = taps >= 16 && taps - strategy.shared <= WRITTEN && design.bits[0] <= 31 && design.bits[1] <= 31;
    match (lowering.core, lowering.width) {
        _ if FOR_SIZE || !suits => 1,
        (Core::Thumb2 | Core::Dsp | Core::Plain, Width::I32) => 3,
        (Core::Thumb2 | Core::Dsp | Core::Plain, Width::I64) => 2,
        _ => 1,
    }
}

/// A pass of the FIR filter `K`, which stores `N` signals.
pub struct Group<K, const N: usize>(PhantomData<K>);

impl<K: Linear, const N: usize> Group<K, N> {
    const B: usize = K::DESIGN.taps[0];
    const STRATEGY: &'static SumStrategy = &SumStrategy::of(K::DESIGN, K::CORE);
    /// The number of products.
    const LEN: usize = Self::B - Self::STRATEGY.shared;
    /// The number of outputs.
    pub const SIZE: usize = size(K::DESIGN, Self::STRATEGY);

    /// The rounded sums of the windows that start at each of the first `SIZE` signals. Each has the value of a
    /// single step's sum, and is computed modulo the same width.
    #[inline(always)]
    pub fn sums(signals: &[K::Signal]) -> [i128; MOST] {
        let (table, lowering) = (LinearConstants::<K, N>::table(true), &Self::STRATEGY.lowering);
        // The signals in use at each end of the windows. Signal `i` is in place `i % SIZE`.
        let (mut sums, mut near, mut far) = ([0; MOST], [0i32; MOST], [0i32; MOST]);
        unroll!(64, Self::LEN, |k| {
            unroll!([0 1 2] 3, Self::SIZE, |i| {
                Self::load(&mut near, signals, k + i, k == 0 || i == Self::SIZE - 1);
                Self::load(&mut far, signals, Self::B - 1 - k + i, k == 0 || i == 0);
            });
            // LLVM would finish one sum before it began the next, and keep every signal on the stack meanwhile.
            // A branch around each tap's products, which is one instruction, keeps them together.
            let coefficient = item(table, k);
            if item(LinearConstants::<K, N>::COEFFICIENTS, k) != 0 && (k == 0 || k == Self::LEN - 1 || coefficient != 0)
            {
                core::hint::black_box(());
                unroll!([0 1 2] 3, Self::SIZE, |i| if let Some(sum) = sums.get_mut(i) {
                    let signal = Self::STRATEGY.factor(
                        Self::B,
                        k,
                        #[inline(always)]
                        |at| item(if at == k { &near } else { &far }, (at + i) % Self::SIZE),
                    );
                    *sum = accumulate(lowering, *sum, (coefficient, signal));
                });
            }
        });
        [finish(lowering, sums[0]), finish(lowering, sums[1]), finish(lowering, sums[2])]
    }

    #[inline(always)]
    fn load(places: &mut [i32; MOST], signals: &[K::Signal], i: usize, is_new: bool) {
        if is_new && let Some(place) = places.get_mut(i % Self::SIZE) {
            *place = item(signals, i) as i32;
        }
    }
}
