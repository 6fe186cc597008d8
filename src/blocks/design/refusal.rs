//! Why a filter or a state space is refused, and what to do about it.

use super::linear::{Design, Options};
use crate::arith::real::Real;
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::blocks::gain::basis::Unstable;
use crate::blocks::sheet::{Role, values, write_range};

impl Design {
    pub(super) const fn too_wide(&self) -> Text {
        let mut text = self.network.sheet.keys.subject();
        text.str("needs more than 64 bits for a signal or a coefficient, or 128 for a sum");
        text.line("help: use narrower formats, or change the units so that the coefficients are closer in size");
        text
    }

    pub(super) const fn overflow(&self, at: usize, reach: Span) -> Text {
        let (signal, input) = (&self.network.sheet.signals[at], &self.network.sheet.signals[0]);
        let (reach, allowed) = (values(reach, signal.p), values(signal.allowed, signal.p));
        let mut text = self.network.sheet.keys.subject();
        signal.write_name(text.str("can overflow in `")).str("`");
        write_range(text.line("its worst-case range is "), reach).str(", but its type holds ");
        text.span(signal.allowed, signal.p as u32);
        text.line(match signal.role {
            Role::Output => "help: widen the type, or add `saturate: output`",
            _ => "help: give `state` more integer bits, or leave that key out",
        });
        let above = if reach.hi > allowed.hi { allowed.hi / reach.hi } else { 1.0 };
        let scale = 0.99 * above.min(if reach.lo < allowed.lo { allowed.lo / reach.lo } else { 1.0 });
        if scale > 0.0 && allowed.lo <= 0.0 && allowed.hi >= 0.0 && self.network.inputs == 1 {
            let Real { lo, hi } = input.values();
            text.str(", or keep the input within about [").float(scale * lo, 3, true);
            text.str(", ").float(scale * hi, 3, false).str("]");
        }
        text
    }

    pub(super) const fn unstable(&self, cause: Unstable, quantised: Option<Options>) -> Text {
        let (mut text, cascade) = (self.network.sheet.keys.subject(), self.network.transposed);
        if cause.is_real() {
            text.str(if quantised.is_some() {
                "is unstable once its coefficients are rounded"
            } else {
                "is not stable"
            });
            text.line("it has a pole of radius about ").float(cause.radius * (1.0 + 1e-7), 6, false);
            text.str(", but every radius must be below 1");
        } else {
            text.str("is too sensitive to its coefficients to be proved stable");
            text.line("its slowest pole has a radius of about ").float(cause.radius, 7, false);
        }
        text.line(match quantised {
            Some(Options { coefficients: Some(_), .. }) => "help: give `coefficients` more fraction bits, or leave that key out",
            None if cause.is_real() && cascade => {
                "help: check the signs and digits of `a`; for a controller that integrates or is unstable on purpose, add `saturate: state`"
            }
            None if cause.is_real() => {
                "help: check that `a` is for discrete time; for a controller that integrates or is unstable on purpose, add `saturate: state` and `limits`"
            }
            _ if cascade && self.network.inner == 1 && self.taps[1] > 2 => "help: give it as second-order sections, `sos: [...]`",
            _ => "help: lower the sampling rate, or use better conditioned states",
        });
        text
    }
}
