//! What filters and state spaces share: their constants, and how a signal is limited.

use super::port::{Port, holds, same};
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::design::linear::steady;
use crate::blocks::flow_graph::NODES;
use crate::format::table::{Numbers, Raw, Shape, Source, Table, item};
use crate::kernel::Lowering;
use crate::kernel::target::{Core, NATIVE};
use crate::number::narrow::KEY;
use core::marker::PhantomData;

/// A linear block's types and design. A macro implements this in the user's crate, so it cannot be
/// sealed; a design that does not match the types fails the build.
pub trait Linear {
    /// What it takes.
    type Input: Port;
    /// What it gives.
    type Output: Port;
    /// Stores a signal.
    type Signal: Raw;
    /// Stores a coefficient.
    type Coefficient: Raw;
    /// `[(); the number of terms]`
    type Terms: Shape;
    /// The design.
    const DESIGN: &'static LinearDesign;
    /// The processor that the ways to its sums are chosen for. Only tests name another.
    const CORE: Core = NATIVE;
}

/// The constants of the block `K`, which stores `N` signals.
pub struct LinearConstants<K, const N: usize>(PhantomData<K>);

struct Coefficients<K>(PhantomData<K>);
struct ClampLimits<K, const HIGH: bool>(PhantomData<K>);

impl<K: Linear> Numbers for Coefficients<K> {
    const SOURCE: Source = Source::Plain(&K::DESIGN.raws);
}

impl<K: Linear, const HIGH: bool> ClampLimits<K, HIGH> {
    const ALL: &'static [i128; NODES] = &{
        let (mut limits, mut i) = ([0; NODES], 0);
        while i < K::DESIGN.graph.nodes() {
            let allowed = K::DESIGN.graph.bounds.signals[i].allowed;
            (limits[i], i) = (if HIGH { allowed.hi } else { allowed.lo }, i + 1);
        }
        limits
    };
}

impl<K: Linear, const HIGH: bool> Numbers for ClampLimits<K, HIGH> {
    const SOURCE: Source = Source::Plain(Self::ALL);
}

impl<K: Linear, const N: usize> LinearConstants<K, N> {
    /// Whatever steps a block must mention this. `rest` must not, or a fault is reported twice.
    pub const GUARD: () = {
        let design = K::DESIGN;
        design.graph.bounds.prove();
        assert!(same(design.input, K::Input::NODES) && same(design.output, K::Output::NODES));
        assert!(holds::<K::Signal>(design.bits[0]) && holds::<K::Coefficient>(design.bits[1]));
        assert!(N == design.history() && Self::COEFFICIENTS.len() == design.graph.len);
    };

    /// The integers of the terms, in order.
    pub const COEFFICIENTS: &'static [K::Coefficient] =
        <K::Terms as Shape>::Raws::<K::Coefficient, Coefficients<K>>::ITEMS;
    pub const PLANS: &'static [Lowering; 2] = &{
        let [states, outputs] = K::DESIGN.lowerings;
        [Lowering { core: K::CORE, ..states }, Lowering { core: K::CORE, ..outputs }]
    };
    pub const INPUTS: usize = K::DESIGN.graph.inputs;
    pub const STATES: usize = K::DESIGN.graph.inner;
    const LIFT: u32 = K::DESIGN.lift;

    /// For each stage, whether any of its signals is clamped at the low end and at the high.
    const CLAMPS: [[bool; 2]; 2] = {
        let (mut clamps, mut i) = ([[false; 2]; 2], 0);
        while i < K::DESIGN.graph.nodes() {
            let (own, stage) = (K::DESIGN.graph.bounds.signals[i].clamps, &mut clamps[K::DESIGN.stage(i)]);
            (*stage, i) = ([stage[0] | own[0], stage[1] | own[1]], i + 1);
        }
        clamps
    };

    /// An input as it is stored.
    #[inline(always)]
    pub fn lifted(input: &K::Input, i: usize) -> i128 {
        input.get(i) << Self::LIFT
    }

    /// The coefficients, out of the optimiser's sight if they are to be `hidden`.
    #[inline(always)]
    pub fn table(hidden: bool) -> &'static [K::Coefficient] {
        if hidden { <K::Terms as Shape>::Raws::<K::Coefficient, Coefficients<K>>::hidden() } else { Self::COEFFICIENTS }
    }

    /// A filter's output for its rounded sum, and whether a limit has acted, here or before.
    #[inline(always)]
    pub fn output(sum: i128, mut limited: bool) -> (K::Output, bool) {
        let output = Self::limit::<1>(0, sum, &mut limited);
        (K::Output::make(KEY, |_| output), limited)
    }

    /// Holds signal `i` of a stage within its limits, where it can pass them.
    #[inline(always)]
    pub fn limit<const STAGE: usize>(i: usize, value: i128, limited: &mut bool) -> i128 {
        // A limit that is clamped to belongs to a signal of at most 64 bits.
        let at = Self::INPUTS + STAGE * Self::STATES + i;
        let low = item::<i64>(<i64 as Raw>::Table::<ClampLimits<K, false>, NODES>::ITEMS, at);
        let high = item::<i64>(<i64 as Raw>::Table::<ClampLimits<K, true>, NODES>::ITEMS, at);
        if const { Self::CLAMPS[STAGE][0] } && value < low {
            *limited = true;
            low
        } else if const { Self::CLAMPS[STAGE][1] } && value > high {
            *limited = true;
            high
        } else {
            value
        }
    }

    /// State `i` at rest under a constant input. The sum may wrap on the way, but its value fits.
    #[inline]
    pub fn at_rest(input: &K::Input, i: usize) -> i128 {
        struct SteadyGains<K>(PhantomData<K>);
        impl<K: Linear> Numbers for SteadyGains<K> {
            const SOURCE: Source = Source::Plain(&K::DESIGN.steady);
        }
        let gains = <K::Terms as Shape>::Raws::<i128, SteadyGains<K>>::ITEMS;
        let terms = (0..Self::INPUTS).map(|j| item(gains, i * Self::INPUTS + j).wrapping_mul(input.get(j)));
        terms.fold(1 << (steady::BITS - 1), i128::wrapping_add) >> steady::BITS
    }

    /// Fails the build unless the block was proved stable.
    pub const STABLE: () =
        assert!(K::DESIGN.graph.bounds.limit_cycle.is_finite(), "a block with a clamped state has no steady state");
}
