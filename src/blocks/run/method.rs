//! Chooses the quickest way to a filter's sums. Every way gives the same exact sum.

use crate::arith::int_interval::IntInterval;
use crate::blocks::design::linear::design::LinearDesign;
use crate::kernel::product::Factors;
use crate::kernel::target::VECTORS;
use crate::kernel::{Lowering, Width};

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
}

impl SumStrategy {
    pub const fn of(design: &LinearDesign) -> Self {
        let ([b, a], [signal, coefficient], finite) = (design.taps, design.bits, design.rings() == 1);
        let lowering = design.lowerings[finite as usize];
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
        let vectorised = finite && VECTORS && narrow && signal < 16 && coefficient < 16 && b >= 16;
        // Two signals have one bit more than one. In 32 bits they may simply wrap, but a long
        // product must not need a second register for them.
        let pair = fed.bits() + 1;
        let affordable = narrow || pair < usize::BITS || Width::holding(pair) as u8 == Width::holding(signal) as u8;
        let shared = if (even || odd) && affordable && !vectorised { b / 2 } else { 0 };
        let mut lowering = lowering.of_factors(coefficient, if shared > 0 && pair > signal { pair } else { signal });
        if usize::BITS == 64 && !finite {
            // There, every product is as quick, and cutting a pair to 32 bits takes an instruction.
            (lowering.operands[1], lowering.factors) = (Width::I128, Factors::Long);
        }
        // Taps that are zero cost nothing while they are in sight. A loop vectorises best with them in sight too.
        let hidden = if vectorised { b <= 64 } else { lowering.is_long_mac() && !(finite && zeros) };
        Self { lowering, shared, negated: !even, hidden }
    }
}
