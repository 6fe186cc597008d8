//! Rounds one coefficient to the format that the user gave.

use crate::arith::dyadic::{exponent, nominal, raw};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;
use crate::arith::text::Text;
use crate::blocks::keys::Keys;

/// A coefficient in the user's format. Only a `minor` one may round to zero.
pub const fn in_format(keys: &Keys, value: Interval, layout: Layout, minor: bool) -> Result<i128, Text> {
    let (x, p) = (nominal(value), layout.p as i32);
    let (raw, mut text) = (raw(x, p), keys.place());
    if layout.span().contains(raw) && (raw != 0 || minor || x == 0.0) {
        return Ok(raw);
    }
    text.str("the coefficient ").float(x * (1.0 + 1e-7), 6, x < 0.0);
    if raw == 0 {
        text.str(" rounds to zero in ").layout(layout);
        // One bit of it would compile, and be up to a third off.
        text.line("help: give `coefficients` at least ").count((10 - exponent(x)) as usize);
        text.str(" fraction bits to keep it within 0.1%");
    } else {
        text.str(" does not fit ").layout(layout).str(", which holds ").span(layout.span(), layout.p);
        let needed = exponent(x.abs() + pow2(-p - 1));
        text.line("help: give `coefficients` ").count(needed.unsigned_abs() as usize).str(" integer bits");
    }
    text.str(", or leave that key out");
    Err(text)
}
