//! Rounds coefficients to integers.

use super::design::LinearDesign;
use crate::arith::dyadic::{nominal, raw, truncated, values};
use crate::arith::int_interval::{IntInterval, shift};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::{Layout, Rounding};
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::design::coefficient::in_format;
use crate::blocks::flow_graph::{BranchKind, NODES, TERMS};

/// The values that the integers are to stand for.
pub struct Nominal {
    pub values: [f64; TERMS],
    /// They are multiples of 2^-p, and must be kept exactly.
    pub grid: Option<i32>,
    /// No integer may stand for more than its value, in magnitude.
    pub toward_zero: bool,
}

impl Nominal {
    pub const fn of(design: &LinearDesign, format: Option<Layout>, toward_zero: bool) -> Result<Self, Text> {
        let (mut wanted, mut i) = (Self { values: [0.0; TERMS], grid: None, toward_zero }, 0);
        while i < design.graph.len {
            let term = &design.graph.terms[i];
            wanted.values[i] = if toward_zero { truncated(term.ideal) } else { nominal(term.ideal) };
            if let (Some(layout), BranchKind::Coefficient | BranchKind::Minor) = (format, term.kind) {
                // A filter subtracts the `a` that the user wrote.
                let flip = design.graph.transposed && term.from == term.to;
                let (value, minor) =
                    (if flip { term.ideal.neg() } else { term.ideal }, matches!(term.kind, BranchKind::Minor));
                let raw = ok!(in_format(&design.graph.bounds.keys, value, layout, minor));
                wanted.values[i] = (if flip { -raw } else { raw }) as f64 * pow2(-(layout.p as i32));
                wanted.grid = Some(layout.p as i32);
            }
            i += 1;
        }
        Ok(wanted)
    }
}

/// How many more fraction bits term `i`'s result has than its signal.
pub const fn gap(design: &LinearDesign, i: usize) -> i32 {
    let term = &design.graph.terms[i];
    design.stored_p(term.to as usize) - design.stored_p(term.from as usize)
}

/// The fraction bits of term `i`'s integer.
pub const fn places(design: &LinearDesign, i: usize) -> i32 {
    design.shifts[design.stage(design.graph.terms[i].to as usize)] + gap(design, i)
}

/// Of a factored filter, term `i`'s coefficient to more bits than a float has: the integers on each side of it, and
/// their fraction bits.
const fn fine(design: &LinearDesign, i: usize) -> Option<(IntInterval, i32)> {
    let (Some(cascade), term) = (&design.factored, &design.graph.terms[i]) else { return None };
    if matches!(term.kind, BranchKind::Wire) {
        return None;
    }
    let is_fed_back = term.from == term.to;
    let (span, p) = cascade.at(term.to as usize - 1, term.delay as usize + if is_fed_back { 3 } else { 0 });
    Some((if is_fed_back { IntInterval { lo: -span.hi, hi: -span.lo } } else { span }, p))
}

/// Term `i`'s integer, with `p` fraction bits.
const fn integer(design: &LinearDesign, wanted: &Nominal, i: usize, p: i32) -> i128 {
    if let Some((span, own)) = fine(design, i)
        && let Some(raw) =
            shift(span.lo, p - own, if wanted.toward_zero { Rounding::TowardZero } else { Rounding::Nearest })
    {
        return raw;
    }
    if wanted.toward_zero { (wanted.values[i] * pow2(p)) as i128 } else { raw(wanted.values[i], p) }
}

/// Sets the integers for these shifts, or for larger ones where values must be kept exactly,
/// and drops the trailing zeros that a stage's integers share. Returns each stage's widest
/// integer in bits, with the sign; `None` if a coefficient that matters is lost.
pub const fn quantise(design: &mut LinearDesign, wanted: &Nominal, mut shifts: [i32; 2]) -> Option<[u32; 2]> {
    let (len, mut i) = (design.graph.len, 0);
    while i < len {
        let (stage, wire) =
            (design.stage(design.graph.terms[i].to as usize), matches!(design.graph.terms[i].kind, BranchKind::Wire));
        if let Some(grid) = if wire { Some(0) } else { wanted.grid } {
            let needed = grid - gap(design, i);
            shifts[stage] = if wire || needed > shifts[stage] { needed } else { shifts[stage] };
        }
        i += 1;
    }
    let (mut all, mut spans) = ([0; 2], [IntInterval::ZERO; 2]);
    while i > 0 {
        i -= 1;
        let stage = design.stage(design.graph.terms[i].to as usize);
        let p = shifts[stage] + gap(design, i);
        if p.abs() > 1000 {
            return None;
        }
        let (raw, term) = (integer(design, wanted, i, p), &mut design.graph.terms[i]);
        if (raw == 0 && !matches!(term.kind, BranchKind::Minor)) || raw.unsigned_abs() >= 1 << 126 {
            return None;
        }
        (design.raws[i], term.actual) = (raw, values(IntInterval::point(raw), p));
        (all[stage], spans[stage]) = (all[stage] | raw, spans[stage].hull(IntInterval::point(raw)));
    }
    let zeros = [all[0].trailing_zeros() % 128, all[1].trailing_zeros() % 128];
    while i < len {
        design.raws[i] >>= zeros[design.stage(design.graph.terms[i].to as usize)];
        i += 1;
    }
    design.shifts = [
        if all[0] == 0 { 0 } else { shifts[0] - zeros[0] as i32 },
        if all[1] == 0 { 0 } else { shifts[1] - zeros[1] as i32 },
    ];
    Some([spans[0].bits() + 1 - zeros[0], spans[1].bits() + 1 - zeros[1]])
}

/// For each signal, bounds what its coefficients' errors add to it, if each signal is at most
/// `sizes`. The errors are from the ideal values, or from the `wanted` ones.
pub const fn quantisation_error(design: &LinearDesign, sizes: &[f64; NODES], wanted: Option<&Nominal>) -> [f64; NODES] {
    let (mut sums, mut i) = ([0.0; NODES], 0);
    while i < design.graph.len {
        let term = &design.graph.terms[i];
        let from = match wanted {
            Some(wanted) => Interval::point(wanted.values[i]),
            None => term.ideal,
        };
        let mut error = term.actual.sub(from);
        if let Some((span, p)) = fine(design, i)
            && let more @ 0.. = p - places(design, i)
            && let Some(raw) = shift(design.raws[i], more, Rounding::Floor)
        {
            // The integer was rounded from `span`, so their difference is small.
            error = values(IntInterval { lo: raw - span.hi, hi: raw - span.lo }, p);
        }
        sums[term.to as usize] += error.magnitude() * sizes[term.from as usize];
        i += 1;
    }
    sums
}
