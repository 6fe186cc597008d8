//! Gives a linear block its clamps and its machine integers, once its signals are enclosed.

use super::design::LinearDesign;
use super::enclosure::Enclosures;
use super::refusal::too_wide;
use crate::arith::int_interval::IntInterval;
use crate::arith::text::Text;
use crate::blocks::signal::Signal;
use crate::kernel::Lowering;

/// Clamps each signal whose `reach` passes its limits, and chooses the machine integers.
pub const fn finish(design: &mut LinearDesign, reach: &Enclosures) -> Result<(), Text> {
    let reach = &reach.spans;
    let (mut stored, mut results, mut at) = (IntInterval::ZERO, [IntInterval::ZERO; 2], 0);
    while at < design.graph.nodes() {
        let (stage, signal) = (design.stage(at), design.graph.bounds.signals[at]);
        if at >= design.graph.inputs {
            let clamps = [reach[at].lo < signal.allowed.lo, reach[at].hi > signal.allowed.hi];
            design.graph.bounds.signals[at] = Signal { span: reach[at].clamp(signal.allowed), clamps, ..signal };
            results[stage] = results[stage].hull(reach[at]);
        }
        stored = if stage == 0 { stored.hull(design.stored_span(at)) } else { stored };
        at += 1;
    }
    let (mut coefficients, mut i) = (IntInterval::ZERO, 0);
    while i < design.graph.len {
        (coefficients, i) = (coefficients.hull(IntInterval::point(design.raws[i])), i + 1);
    }
    design.bits = [stored.bits(), coefficients.bits()];
    design.result_bits = [results[0].bits(), results[1].bits()];
    let mut stage = 0;
    while stage < 2 {
        let shift = design.shifts[stage];
        let (down, up) = if shift > 0 { (shift as u32, 0) } else { (0, shift.unsigned_abs()) };
        if design.bits[0] > 63 || design.bits[1] > 63 || results[stage].bits() + down > 126 {
            return Err(too_wide(design));
        }
        let first = if stage == 0 { design.graph.inputs } else { design.graph.first_output() };
        let rounding = design.graph.bounds.signals[first].rounding();
        design.lowerings[stage] = Lowering { up, ..Lowering::rounding(results[stage], down, rounding) }
            .of_factors(design.bits[1], design.bits[0]);
        stage += 1;
    }
    Ok(())
}
