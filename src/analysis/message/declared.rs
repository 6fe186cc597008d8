//! A constant or a range that does not suit its format.

use super::Message;
use crate::analysis::fault::Fault;
use crate::analysis::op::Op;
use crate::arith::decimal::Decimal;
use crate::arith::layout::Layout;
use crate::arith::real::Real;

impl Message<'_> {
    pub(super) const fn constant(&mut self, value: Decimal) {
        let (layout, size) = (self.step.layout, value.real().abs());
        self.place().str("the constant ").decimal(value);
        let mut bits = 0;
        if matches!(self.step.facts.fault, Fault::ConstantVanishes) {
            while bits < 1000 && size.scale(bits + 1).hi < 1.0 {
                bits += 1;
            }
            self.text.str(" rounds to zero in ").layout(layout).line("the smallest step there is ").fixed(1, layout.p);
            self.text.line("help: use at least ").count(bits as usize).str(" fraction bits");
            if bits + 8 <= 63 {
                self.text.str(", or give the constant a finer format, as in `k!(").decimal(value).str(", ");
                self.text.layout(Layout::word(0, if bits + 8 <= 31 { 31 } else { 63 })).str(")`");
            } else {
                self.text.str(", or write 0");
            }
            return;
        }
        let rounded = value.real().add(Real::point(0.5).scale(-(layout.p as i32)));
        while bits < 1000 && (rounded.scale(-bits).hi >= 1.0 || rounded.scale(-bits).lo < -1.0) {
            bits += 1;
        }
        self.text.str(" does not fit its format").line("");
        self.holds(layout).line("help: use ").count(bits as usize).str(" integer bits, or give the constant a format");
        self.text.str(" of its own, as in `k!(").decimal(value).str(", ");
        self.text.layout(Layout::word(bits as u32, (layout.q + layout.p).saturating_sub(bits as u32))).str(")`");
    }

    pub(super) const fn declaration(&mut self, [lo, hi]: [Decimal; 2]) {
        let layout = self.step.layout;
        self.place().str("the range [").decimal(lo).str(", ").decimal(hi).str("]");
        if matches!(self.step.op, Op::Input(..)) {
            self.text.str(" of ");
            self.quote(self.at);
        }
        if matches!(self.step.facts.fault, Fault::RangeOutsideFormat) {
            self.text.str(" is outside its format").line("");
            self.holds(layout)
                .line("help: use more integer bits, or a smaller range; `Fix<Format>` alone is the whole range");
        } else if lo.real().lo > hi.real().hi {
            self.text.str(" is empty").line("help: put the lower end first");
        } else {
            self.text.str(" is empty").line("no value of ").layout(layout).str(" lies in it, since they are ");
            self.text.fixed(1, layout.p).str(" apart").line("help: widen the range, or use more fraction bits");
        }
    }
}
