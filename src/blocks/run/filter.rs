//! The state of a filter, which is [FIR](super::finite) or [recursive](super::recursive).

use super::finite::Finite;
use super::linear::{Linear, LinearConstants};
use super::port::{Scalar, require_equal};
use super::recursive::{Recursive, ShortTable};

/// The state of a `filter!`.
#[repr(C)]
pub struct Filter<K: Linear, const N: usize, const RINGS: usize, const POINTERS: usize> {
    /// Of an FIR filter: where its newest input is.
    start: [usize; RINGS],
    /// The coefficients must be out of the optimiser's sight for `smlal`. To load their address with the history
    /// takes one instruction, and to pass it through `black_box` takes seven.
    table: [&'static ShortTable; POINTERS],
    /// It comes last, so that the others are within reach of a short load.
    history: [K::Signal; N],
}

impl<K: Linear, const N: usize, const RINGS: usize, const POINTERS: usize> Clone for Filter<K, N, RINGS, POINTERS> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K: Linear<Input: Scalar, Output: Scalar>, const N: usize, const RINGS: usize, const POINTERS: usize>
    Filter<K, N, RINGS, POINTERS>
{
    const GUARD: () = {
        let () = LinearConstants::<K, N>::GUARD;
        assert!(K::DESIGN.graph.transposed && RINGS == K::DESIGN.rings() && POINTERS == K::DESIGN.pointers_on(K::CORE));
    };

    #[inline(always)]
    const fn with(history: [K::Signal; N]) -> Self {
        let table = [Recursive::<K, N>::SHORT_TABLE; POINTERS];
        Self { history, start: [0; RINGS], table: if POINTERS == 0 { table } else { core::hint::black_box(table) } }
    }

    /// At rest, with no input.
    #[inline(always)]
    pub const fn rest() -> Self {
        Self::with([Finite::<K, N>::ZERO; N])
    }

    /// At rest under a constant input.
    #[inline]
    pub fn steady(input: K::Input) -> Self {
        let () = LinearConstants::<K, N>::STABLE;
        Self::settled(input)
    }

    /// The same, which compiles for a clamped state too.
    #[inline(always)]
    pub(super) fn settled(input: K::Input) -> Self {
        Self::with(if const { RINGS == 1 } {
            [Finite::<K, N>::stored(input); N]
        } else {
            Recursive::<K, N>::steady(input)
        })
    }

    /// The next output, and whether a limit acted.
    #[inline(always)]
    pub fn step(&mut self, input: K::Input) -> (K::Output, bool) {
        let () = Self::GUARD;
        if const { RINGS == 1 } {
            Finite::<K, N>::step(&mut self.history, self.start.first_mut().unwrap_or(&mut 0), input)
        } else {
            Recursive::<K, N>::step(&mut self.history, self.table.first().copied(), input)
        }
    }

    /// Steps over a slice.
    #[inline(always)]
    #[track_caller]
    pub fn run(&mut self, inputs: &[K::Input], outputs: &mut [K::Output]) {
        let () = Self::GUARD;
        require_equal(inputs.len(), outputs.len());
        if const { RINGS == 1 } {
            Finite::<K, N>::run(&mut self.history, self.start.first_mut().unwrap_or(&mut 0), inputs, outputs);
        } else {
            Recursive::<K, N>::run(&mut self.history, self.table.first().copied(), inputs, outputs);
        }
    }
}
