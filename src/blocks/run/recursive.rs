//! Recursive filters in direct form I: an exact sum for each section, rounded once.
//!
//! The history is the past inputs, then each section's past outputs, which are the next section's past inputs.
//! The newest come first.

use super::linear::{Linear, LinearConstants};
use super::method::{FOR_SIZE, SumStrategy};
use super::port::{Port, Scalar, zero};
use super::section::{SECTIONS, Section};
use crate::blocks::design::linear::design::SHORT;
use crate::format::integer::Integer;
use crate::format::table::{Raw, item};
use crate::kernel::Width;
use crate::kernel::columns::COLUMNS;
use crate::kernel::ring::finish;
use crate::kernel::target::Core;
use crate::kernel::unroll::{sum_of_products, unroll};
use core::hint::black_box;
use core::marker::PhantomData;

/// The coefficient of each product of a short section.
pub type ShortTable = [i32; SHORT];

/// How many samples of a slice are taken in one pass.
const GROUP: usize = 4;

/// The code of the recursive filter `K`, which stores `N` signals.
pub struct Recursive<K, const N: usize>(PhantomData<K>);

impl<K: Linear<Input: Scalar, Output: Scalar>, const N: usize> Recursive<K, N> {
    const B: usize = K::DESIGN.taps[0];
    const A: usize = K::DESIGN.taps[1];
    const STRATEGY: &'static SumStrategy = &SumStrategy::of(K::DESIGN, K::CORE);
    /// The number of products in a section.
    const LEN: usize = Self::B + Self::A - Self::STRATEGY.shared;
    const COLUMNS: &'static Option<[Section; SECTIONS]> = &Section::all(K::DESIGN, Self::STRATEGY);
    /// Whether a few samples in a row keep the history and the coefficients in registers.
    const GROUPED: bool = !FOR_SIZE
        && K::DESIGN.graph.inner == 1
        && Self::B + Self::A <= 5
        && !K::CORE.by_halves()
        && !matches!(Self::STRATEGY.lowering.width, Width::I128);

    pub const SHORT_TABLE: &'static ShortTable = &{
        let (mut table, mut k) = ([0; SHORT], 0);
        while K::DESIGN.pointers_on(K::CORE) == 1 && k < Self::LEN {
            (table[k], k) = (K::DESIGN.raws[Self::STRATEGY.tap(Self::B, k)] as i32, k + 1);
        }
        table
    };

    /// An input as it is stored.
    #[inline(always)]
    fn stored(input: K::Input) -> i128 {
        if const { Self::COLUMNS.is_some() } { input.get(0) } else { LinearConstants::<K, N>::lifted(&input, 0) }
    }

    /// The history at rest under a constant input.
    #[inline(always)]
    pub fn steady(input: K::Input) -> [K::Signal; N] {
        let mut history = [zero(); N];
        for (i, past) in history.iter_mut().enumerate() {
            *past = Integer::truncate(match i.checked_sub(Self::B - 1).and_then(|i| i.checked_div(Self::A)) {
                Some(section) => LinearConstants::<K, N>::at_rest(&input, section),
                None => Self::stored(input),
            });
        }
        history
    }

    /// Makes `value` the newest of the signals from `first` on, of which a section has as many as
    /// it has past inputs or, with `OUTPUTS`, past outputs.
    #[inline(always)]
    fn push<const OUTPUTS: bool>(history: &mut [impl Raw; N], first: usize, value: i128) {
        let mut carried = Integer::truncate(value);
        unroll!(8, if OUTPUTS { Self::A } else { Self::B - 1 }, |i| {
            if let Some(past) = history.get_mut(first + i) {
                carried = core::mem::replace(past, carried);
            }
        });
    }

    /// A section's rounded sum, where `signal` numbers the signals as the section's coefficients are numbered.
    #[inline(always)]
    fn sum(
        section: usize,
        (short, table): (Option<&ShortTable>, &[K::Coefficient]),
        signal: impl Fn(usize) -> i128 + Copy,
    ) -> i128 {
        if const { Self::COLUMNS.is_some() } {
            let Some(plan) = Self::COLUMNS.as_ref().and_then(|plans| plans.get(section)) else { return 0 };
            let mut sums = [0; COLUMNS];
            unroll!(8, Self::LEN, |k| plan.add(&mut sums, k, Self::STRATEGY.factor(Self::B, k, signal), signal(1)));
            return plan.finish(&sums).into();
        }
        sum_of_products!(8, &Self::STRATEGY.lowering, Self::LEN, false, |k| {
            let coefficient = match short {
                // A zero stays in sight, where it costs nothing.
                Some(_) if item(Self::SHORT_TABLE, k) == 0 => 0,
                Some(short) => item(short, k),
                None => item(table, section * (Self::B + Self::A) + Self::STRATEGY.tap(Self::B, k)),
            };
            (coefficient, Self::STRATEGY.factor(Self::B, k, signal))
        })
    }

    /// The next output, and whether a limit acted. The coefficients are those of `short`, if the filter has that.
    #[inline(always)]
    pub fn step(history: &mut [impl Raw; N], short: Option<&ShortTable>, input: K::Input) -> (K::Output, bool) {
        let table = LinearConstants::<K, N>::table(Self::STRATEGY.hidden && short.is_none());
        let (mut value, mut limited) = (Self::stored(input), false);
        unroll!(8, LinearConstants::<K, N>::STATES, |section| {
            // The section's past inputs and past outputs lie side by side, as its coefficients do.
            let first = section * (Self::B - 1);
            let sum = Self::sum(
                section,
                (short, table),
                #[inline(always)]
                |k| if k == 0 { value } else { item(history, first + k - 1) },
            );
            Self::push::<false>(history, first, value);
            value = LinearConstants::<K, N>::limit::<0>(section, sum, &mut limited);
        });
        Self::push::<true>(history, LinearConstants::<K, N>::STATES * (Self::B - 1), value);
        LinearConstants::<K, N>::output(finish(&LinearConstants::<K, N>::PLANS[1], value), limited)
    }

    /// Steps over slices of one length.
    #[inline(always)]
    pub fn run(
        history: &mut [K::Signal; N],
        short: Option<&ShortTable>,
        inputs: &[K::Input],
        outputs: &mut [K::Output],
    ) {
        // Short products are best with their constants in sight, which a loop keeps in registers.
        let short = short.filter(|_| Self::STRATEGY.hidden);
        if const { Self::GROUPED && matches!(K::CORE, Core::Wide) && matches!(Self::STRATEGY.lowering.width, Width::I64) }
        {
            // In whole registers, an output is not cut and extended on its way back in, which the next must wait for.
            let mut copy = history.map(|past| past.widen() as i64);
            Self::steps(&mut copy, short, inputs, outputs);
            *history = copy.map(|past| Integer::truncate(past.into()));
        } else if const { Self::STRATEGY.hidden || Self::GROUPED } {
            // `black_box` would have the history written back in every step, but a copy stays in registers.
            let mut copy = *history;
            Self::steps(&mut copy, short, inputs, outputs);
            *history = copy;
        } else {
            Self::steps(history, short, inputs, outputs);
        }
    }

    /// `black_box` has the coefficients loaded in each pass. Before the loop they would be widened once and for all,
    /// and no longer suit `smlal`.
    #[inline(always)]
    fn steps(
        history: &mut [impl Raw; N],
        short: Option<&ShortTable>,
        mut inputs: &[K::Input],
        mut outputs: &mut [K::Output],
    ) {
        if const { Self::GROUPED } {
            let (groups, results);
            ((groups, inputs), (results, outputs)) = (inputs.as_chunks::<GROUP>(), outputs.as_chunks_mut::<GROUP>());
            for (group, results) in groups.iter().zip(results) {
                let short = short.map(|short| *black_box(short));
                // LLVM adds last what it met last. With the inputs read first, that is the product of the feedback.
                let group = if const { matches!(K::CORE, Core::Wide) } { &{ *group } } else { group };
                unroll!(8, GROUP, |i| if let (Some(input), Some(result)) = (group.get(i), results.get_mut(i)) {
                    *result = Self::step(history, short.as_ref(), *input).0;
                });
            }
            // The loop below would be written out too, if it were seen to be short.
            (inputs, outputs) = (black_box(inputs), black_box(outputs));
        }
        for (input, output) in inputs.iter().zip(outputs) {
            *output = Self::step(history, short.map(black_box), *input).0;
        }
    }
}
