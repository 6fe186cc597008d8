//! State spaces, and predictive controllers, which update a clamped state several times a step.

use super::linear::{Linear, LinearConstants};
use super::port::{Port, each, zero};
use crate::format::integer::Integer;
use crate::format::table::item;
use crate::kernel::unroll::{sum_of_products, unroll};
use crate::number::narrow::KEY;

/// The state of a `state_space!` or an `mpc!`.
pub struct StateSpace<K: Linear, const N: usize> {
    state: [K::Signal; N],
}

impl<K: Linear, const N: usize> Clone for StateSpace<K, N> {
    fn clone(&self) -> Self {
        Self { state: self.state }
    }
}

impl<K: Linear, const N: usize> StateSpace<K, N> {
    const GUARD: () = {
        let () = LinearConstants::<K, N>::GUARD;
        assert!(!K::DESIGN.graph.transposed);
    };

    /// At rest, with no input.
    #[inline(always)]
    pub const fn rest() -> Self {
        Self { state: [const { zero() }; N] }
    }

    /// At rest under a constant input.
    #[inline]
    pub fn steady(input: K::Input) -> Self {
        let ((), ()) = (Self::GUARD, LinearConstants::<K, N>::STABLE);
        Self::settled(input)
    }

    /// The same, which compiles for a clamped state too.
    #[inline(always)]
    pub(super) fn settled(input: K::Input) -> Self {
        Self { state: core::array::from_fn(|i| Integer::truncate(LinearConstants::<K, N>::at_rest(&input, i))) }
    }

    /// Row `i` of a stage. Each row has a coefficient for every state, then for every input.
    #[inline(always)]
    fn row<const STAGE: usize>(&self, i: usize, input: &K::Input, limited: &mut bool) -> i128 {
        let width = N + LinearConstants::<K, N>::INPUTS;
        let sum = sum_of_products!(
            8,
            &LinearConstants::<K, N>::PLANS[STAGE],
            N + LinearConstants::<K, N>::INPUTS,
            true,
            |j| {
                let signal = if j < N { item(&self.state, j) } else { LinearConstants::<K, N>::lifted(input, j - N) };
                (item(LinearConstants::<K, N>::COEFFICIENTS, (STAGE * N + i) * width + j), signal)
            }
        );
        LinearConstants::<K, N>::limit::<STAGE>(i, sum, limited)
    }

    #[inline(always)]
    fn advance(&mut self, input: &K::Input, limited: &mut bool) {
        let mut next = self.state;
        unroll!(8, N, |i| if let Some(next) = next.get_mut(i) {
            *next = Integer::truncate(self.row::<0>(i, input, limited));
        });
        self.state = next;
    }

    /// The next output, and whether a limit acted.
    #[inline(always)]
    pub fn step(&mut self, input: K::Input) -> (K::Output, bool) {
        let ((), mut limited) = (Self::GUARD, false);
        for _ in 0..const { K::DESIGN.iterations } {
            limited = false;
            self.advance(&input, &mut limited);
        }
        let output = K::Output::make(
            KEY,
            #[inline(always)]
            |i| self.row::<1>(i, &input, &mut limited),
        );
        if const { K::DESIGN.iterations == 0 } {
            self.advance(&input, &mut limited);
        }
        (output, limited)
    }

    /// Steps over a slice.
    #[inline(always)]
    #[track_caller]
    pub fn run(&mut self, inputs: &[K::Input], outputs: &mut [K::Output])
    where
        K::Input: Clone,
    {
        each(
            inputs,
            outputs,
            #[inline(always)]
            |input| self.step(input).0,
        );
    }
}
