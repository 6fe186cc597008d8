//! Rounds coefficients to integers.

use super::linear::Design;
use crate::arith::layout::Layout;
use crate::arith::literal::ok;
use crate::arith::real::{Real, pow2};
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::blocks::keys::Keys;
use crate::blocks::network::{NODES, Sort, TERMS};
use crate::blocks::sheet::{exponent, values};

/// The float of 48 significant bits nearest to a coefficient. A number that has no more is itself,
/// whichever way its enclosure was rounded.
pub const fn nominal(value: Real) -> f64 {
    f64::from_bits((value.middle().to_bits() + 16) & !31)
}

/// The same, but no larger in magnitude than the coefficient.
const fn truncated(value: Real) -> f64 {
    f64::from_bits(value.lo.max(value.hi.min(0.0)).to_bits() & !31)
}

/// `x * 2^p` to the nearest integer, with ties away from zero as for a constant. It saturates.
pub const fn raw(x: f64, p: i32) -> i128 {
    let scaled = x * pow2(p / 2) * pow2(p - p / 2);
    let whole = scaled as i128;
    whole.saturating_add((2.0 * (scaled - whole as f64)) as i8 as i128)
}

/// A coefficient in the user's format. Only a `minor` one may round to zero.
pub const fn in_format(keys: &Keys, key: &str, value: Real, layout: Layout, minor: bool) -> Result<i128, Text> {
    let (x, p) = (nominal(value), layout.p as i32);
    let (raw, mut text) = (raw(x, p), keys.place());
    if layout.span().contains(raw) && (raw != 0 || minor || x == 0.0) {
        return Ok(raw);
    }
    text.str("the coefficient ").float(x * (1.0 + 1e-7), 6, x < 0.0);
    if raw == 0 {
        text.str(" rounds to zero in ").layout(layout);
        // One bit of it would compile, and be up to a third off.
        text.line("help: give `").str(key).str("` at least ").count((10 - exponent(x)) as usize);
        text.str(" fraction bits to keep it within 0.1%");
    } else {
        text.str(" does not fit ").layout(layout).str(", which holds ").span(layout.span(), layout.p);
        let needed = exponent(x.abs() + pow2(-p - 1));
        text.line("help: give `").str(key).str("` ").count(needed.unsigned_abs() as usize).str(" integer bits");
    }
    text.str(", or leave that key out");
    Err(text)
}

/// The values that the integers are to stand for.
pub struct Wanted {
    pub values: [f64; TERMS],
    /// They are multiples of 2^-p, and must be kept exactly.
    pub grid: Option<i32>,
    /// No integer may stand for more than its value, in magnitude.
    pub toward_zero: bool,
}

impl Wanted {
    pub const fn of(design: &Design, format: Option<Layout>, toward_zero: bool) -> Result<Self, Text> {
        let (mut wanted, mut i) = (Self { values: [0.0; TERMS], grid: None, toward_zero }, 0);
        while i < design.network.len {
            let term = &design.network.terms[i];
            wanted.values[i] = if toward_zero { truncated(term.ideal) } else { nominal(term.ideal) };
            if let (Some(layout), Sort::Coefficient | Sort::Minor) = (format, term.sort) {
                // A filter subtracts the `a` that the user wrote.
                let flip = design.network.transposed && term.from == term.to;
                let (value, minor) =
                    (if flip { term.ideal.neg() } else { term.ideal }, matches!(term.sort, Sort::Minor));
                let raw = ok!(in_format(&design.network.sheet.keys, "coefficients", value, layout, minor));
                wanted.values[i] = (if flip { -raw } else { raw }) as f64 * pow2(-(layout.p as i32));
                wanted.grid = Some(layout.p as i32);
            }
            i += 1;
        }
        Ok(wanted)
    }
}

impl Design {
    /// How many more fraction bits term `i`'s result has than its signal.
    pub(crate) const fn gap(&self, i: usize) -> i32 {
        let term = &self.network.terms[i];
        self.stored_p(term.to as usize) - self.stored_p(term.from as usize)
    }

    /// Sets the integers for these shifts, or for larger ones where values must be kept exactly,
    /// and drops the trailing zeros that a stage's integers share. Returns each stage's widest
    /// integer in bits, with the sign; `None` if a coefficient that matters is lost.
    pub(crate) const fn quantise(&mut self, wanted: &Wanted, mut shifts: [i32; 2]) -> Option<[u32; 2]> {
        let (len, mut i) = (self.network.len, 0);
        while i < len {
            let (stage, wire) =
                (self.stage(self.network.terms[i].to as usize), matches!(self.network.terms[i].sort, Sort::Wire));
            if let Some(grid) = if wire { Some(0) } else { wanted.grid } {
                let needed = grid - self.gap(i);
                shifts[stage] = if wire || needed > shifts[stage] { needed } else { shifts[stage] };
            }
            i += 1;
        }
        let (mut all, mut spans) = ([0; 2], [Span::ZERO; 2]);
        while i > 0 {
            i -= 1;
            let stage = self.stage(self.network.terms[i].to as usize);
            let p = shifts[stage] + self.gap(i);
            if p.abs() > 1000 {
                return None;
            }
            let (x, term) = (wanted.values[i], &mut self.network.terms[i]);
            let raw = if wanted.toward_zero { (x * pow2(p)) as i128 } else { raw(x, p) };
            if (raw == 0 && !matches!(term.sort, Sort::Minor)) || raw.unsigned_abs() >= 1 << 126 {
                return None;
            }
            (self.raws[i], term.actual) = (raw, values(Span::point(raw), p));
            (all[stage], spans[stage]) = (all[stage] | raw, spans[stage].hull(Span::point(raw)));
        }
        let zeros = [all[0].trailing_zeros() % 128, all[1].trailing_zeros() % 128];
        while i < len {
            self.raws[i] >>= zeros[self.stage(self.network.terms[i].to as usize)];
            i += 1;
        }
        self.shifts = [
            if all[0] == 0 { 0 } else { shifts[0] - zeros[0] as i32 },
            if all[1] == 0 { 0 } else { shifts[1] - zeros[1] as i32 },
        ];
        Some([spans[0].bits() + 1 - zeros[0], spans[1].bits() + 1 - zeros[1]])
    }

    /// For each signal, bounds what its coefficients' errors add to it, if each signal is at most
    /// `sizes`. The errors are from the ideal values, or from the `wanted` ones.
    pub(crate) const fn misfit(&self, sizes: &[f64; NODES], wanted: Option<&Wanted>) -> [f64; NODES] {
        let (mut sums, mut i) = ([0.0; NODES], 0);
        while i < self.network.len {
            let term = &self.network.terms[i];
            let from = match wanted {
                Some(wanted) => Real::point(wanted.values[i]),
                None => term.ideal,
            };
            sums[term.to as usize] += term.actual.sub(from).magnitude() * sizes[term.from as usize];
            i += 1;
        }
        sums
    }
}
