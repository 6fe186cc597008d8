//! The rate limiter.

use super::port::{Port, Scalar, first, holds, same};
use crate::blocks::design::rate_limiter::RateLimiterDesign;
use crate::format::integer::Integer;
use crate::format::table::{Numbers, Raw, Source};
use crate::kernel::{Lowering, execute};
use crate::number::narrow::KEY;

/// A rate limiter's types and design, as [`Linear`](super::linear::Linear) has a filter's.
pub trait RateLimiterBlock {
    /// What it takes.
    type Input: Scalar;
    /// What it gives.
    type Output: Scalar;
    /// Stores the state.
    type State: Raw;
    /// The design.
    const DESIGN: &'static RateLimiterDesign;
}

/// The state of a `rate_limiter!`.
pub struct RateLimiter<K: RateLimiterBlock>(K::State);

impl<K: RateLimiterBlock> Clone for RateLimiter<K> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<K: RateLimiterBlock> Numbers for RateLimiter<K> {
    const SOURCE: Source = Source::Plain(&K::DESIGN.start);
}

impl<K: RateLimiterBlock> RateLimiter<K> {
    const GUARD: () = {
        let design = K::DESIGN;
        design.bounds.prove();
        assert!(same(design.input, K::Input::NODES) && same(design.output, K::Output::NODES));
        assert!(holds::<K::State>(design.bits));
    };
    const NARROWING: &'static Lowering = &{ K::DESIGN.narrowing };

    /// At the input that is nearest to zero.
    pub const REST: Self = Self(first::<K::State, Self>());

    /// At this input.
    #[inline(always)]
    pub fn steady(input: K::Input) -> Self {
        let () = Self::GUARD;
        Self(Integer::truncate(input.get(0) << const { K::DESIGN.lift }))
    }

    /// The next output, and whether the rate was limited.
    #[inline(always)]
    pub fn step(&mut self, input: K::Input) -> (K::Output, bool) {
        let wanted = K::State::truncate(Self::steady(input).0.widen().wrapping_sub(self.0.widen())).widen();
        let change = const { K::DESIGN.change }.nearest(wanted);
        self.0 = Integer::truncate(self.0.widen().wrapping_add(change));
        (K::Output::make(KEY, |_| execute(Self::NARROWING, self.0.widen(), 0, 0)), change != wanted)
    }
}
