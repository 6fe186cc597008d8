//! Rounding, division, roots and tables in bit vectors.

use super::bits::{Bits, Page};
use crate::arith::layout::{Layout, Rounding};
use alloc::format;

/// Rounds a number with `p` fraction bits into a format.
pub fn round(page: &mut Page, value: Bits, p: i32, layout: Layout) -> Bits {
    let Ok(down @ 1..) = u32::try_from(p - layout.p as i32) else { return value.shl(p.abs_diff(layout.p as i32)) };
    let value = page.keep(value.resized(value.width.max(down)));
    let rest = Bits { text: format!("((_ zero_extend 1) {})", value.resized(down).text), width: down + 1 };
    page.keep(value.shr(down)).rounded(&rest, &Bits::number(1).shl(down), layout.rounding)
}

pub fn quotient(page: &mut Page, n: Bits, d: Bits, rounding: Rounding) -> Bits {
    let flip = d.is_negative();
    let [n, d] = [n, d].map(|x| page.keep(Bits::choose(&flip, &x.neg(), &x)));
    let floor = page.keep(n.floor_over(&d));
    floor.rounded(&page.keep(n.floor_rest(&d)), &d, rounding)
}

/// Every radicand has a root that meets the assertion, so the assertion rules out no input.
pub fn root(page: &mut Page, at: &str, n: Bits, rounding: Rounding) -> Bits {
    let (n, one) = (page.keep(n), Bits::number(1));
    let floor = page.declare(format!("root{at}"), n.width / 2 + 2);
    let rest = page.keep(n.sub(&floor.mul(&floor)));
    let brackets = format!("(and (not {}) {})", rest.is_negative(), rest.is("bvslt", &floor.shl(1).add(&one)));
    page.line(&format!("(assert (or {} {brackets}))", n.is_negative()));
    match rounding {
        // n > (r + 1/2)^2 exactly when n - r^2 > r.
        Rounding::Nearest | Rounding::NearestEven => floor.add(&Bits::truth(&rest.is("bvsgt", &floor))),
        Rounding::Floor | Rounding::TowardZero => floor,
    }
}

/// The table at a position with `p` fraction bits, times 2^p.
pub fn interpolate(page: &mut Page, table: &[i128], position: &Bits, p: u32) -> Bits {
    let whole = page.keep(position.shr(p));
    let [here, next] = [0, 1].map(|skip| {
        let entries = table.iter().skip(skip).enumerate();
        let entry = entries.fold(Bits::number(0), |other, (i, entry)| {
            let value = Bits::number(*entry);
            page.keep(Bits::choose(&whole.is("=", &Bits::number(i as i128)), &value, &other))
        });
        page.keep(entry)
    });
    here.shl(p).add(&next.sub(&here).mul(&position.sub(&whole.shl(p))))
}
