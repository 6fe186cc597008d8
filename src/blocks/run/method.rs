//! Chooses the quickest way to a filter's sums. Every way gives the same exact sum.

use crate::arith::int_interval::IntInterval;
use crate::blocks::design::linear::design::LinearDesign;
use crate::kernel::product::Factors;
use crate::kernel::target::{Core, NATIVE, VECTORS};
use crate::kernel::{Lowering, Width};

/// Cargo's `opt-level`, if the build script has told it.
const LEVEL: &[u8] = match option_env!("SUREFIX_OPT_LEVEL") {
    Some(level) => level.as_bytes(),
    None => &[],
};
/// Whether a slice is to have no more code than a step.
pub const FOR_SIZE: bool = matches!(LEVEL, b"s" | b"z") && !cfg!(test);
/// Whether LLVM is known to make vectors of straight code. Without that, a sum in lanes is far slower than a plain one.
pub const VECTORISES: bool = matches!(LEVEL, b"3") || cfg!(test);

pub struct SumStrategy {
    /// The lowering of a section, or of an FIR filter's one sum.
    pub lowering: Lowering,
    /// With linear phase, and in the classic recursive designs, a numerator is the same backwards.
    /// Then this many taps of each are left out, and their signals are added to their mirror images'.
    pub shared: usize,
    /// Or subtracted, since the numerator backwards is its negative.
    pub negated: bool,
    /// The coefficients are to be loaded from a table, not folded into the code. That keeps `smlal`
    /// in use on Arm, and lets a vector unit take whole registers of them.
    pub hidden: bool,
    /// A vector unit takes the products as they are.
    pub vectorised: bool,
}

/// Whether it is an FIR filter whose inputs fill the 16-bit lanes of a vector unit.
pub const fn suits_vectors(design: &LinearDesign, core: Core) -> bool {
    VECTORS && core as u8 == NATIVE as u8 && design.rings() == 1 && design.bits[0] < 16 && design.taps[0] >= 16
}

impl SumStrategy {
    pub const fn of(design: &LinearDesign, core: Core) -> Self {
        let ([b, a], [signal, coefficient], finite) = (design.taps, design.bits, design.rings() == 1);
        let lowering = Lowering { core, ..design.lowerings[finite as usize] };
        let (mut even, mut odd, mut zeros, mut fed, mut i) = (true, true, false, IntInterval::ZERO, 0);
        while i < b * if finite { 1 } else { design.graph.inner } {
            let (section, k) = (i / b, i % b);
            let (tap, image) = (design.raws[section * (b + a) + k], design.raws[section * (b + a) + b - 1 - k]);
            (even, odd, zeros) = (even && tap == image, odd && tap == -image, zeros || tap == 0);
            if k == 0 {
                fed = fed.hull(design.stored_span(section));
            }
            i += 1;
        }
        let narrow = matches!(lowering.width, Width::I32);
        let vectorised = suits_vectors(design, core) && narrow && coefficient < 16;
        // Two signals have one bit more than one. In 32 bits they may simply wrap, but a long
        // product must not need a second register for them.
        let (pair, wide) = (fed.bits() + 1, matches!(core, Core::Wide));
        let affordable =
            narrow || pair < if wide { 64 } else { 32 } || Width::holding(pair) as u8 == Width::holding(signal) as u8;
        let shared = if (even || odd) && affordable && !vectorised { b / 2 } else { 0 };
        let mut lowering = lowering.of_factors(coefficient, if shared > 0 && pair > signal { pair } else { signal });
        if wide && !finite {
            // There, every product is as quick, and cutting a pair to 32 bits takes an instruction.
            (lowering.operands[1], lowering.factors) = (Width::I128, Factors::Long);
        }
        // Taps that are zero cost nothing while they are in sight. A loop vectorises best with them in sight too.
        // RISC-V loads a word in one instruction, and builds it in two.
        let loads = lowering.is_long_mac() || (finite && matches!((core, lowering.width), (Core::Plain, Width::I64)));
        let hidden = if vectorised { b <= 64 } else { loads && !(finite && zeros) };
        Self { lowering, shared, negated: !even, hidden, vectorised }
    }

    /// Which coefficient of its section product `k` has, if the numerator has `b`.
    #[inline(always)]
    pub const fn tap(&self, b: usize, k: usize) -> usize {
        if k < b - self.shared { k } else { k + self.shared }
    }

    /// The signal of product `k`, where `signal` numbers the signals as their coefficients are numbered.
    #[inline(always)]
    pub fn factor(&self, b: usize, k: usize, signal: impl Fn(usize) -> i128) -> i128 {
        let own = signal(self.tap(b, k));
        let other = if k < self.shared { signal(b - 1 - k) } else { 0 };
        own.wrapping_add(if self.negated { other.wrapping_neg() } else { other })
    }

    /// The values of that signal, if those that it is made of are in `span`.
    pub const fn span(&self, k: usize, span: IntInterval) -> IntInterval {
        match (k < self.shared, self.negated) {
            (false, _) => span,
            (true, false) => IntInterval { lo: 2 * span.lo, hi: 2 * span.hi },
            (true, true) => IntInterval { lo: span.lo - span.hi, hi: span.hi - span.lo },
        }
    }
}
