//! The checked ways in, and the proved ways out.

use super::bound::{Bound, Within};
use super::error::{Given, RangeError};
use super::fix::{Fix, TermOf};
use super::operand::Operand;
use super::ranges::RangeSpec;
use super::term::{Opaque, Term};
use crate::arith::decimal::Scaled;
use crate::arith::int_interval::{IntInterval, shift};
use crate::arith::interval::Interval;
use crate::arith::layout::{Layout, Rounding};
use crate::arith::text::Text;
use crate::format::Format;
use crate::format::integer::Integer;
use crate::kernel::{Lowering, execute};
use crate::ops::lower::rescale;
use crate::tree::node::Node;
use typenum::U1;

/// What a constructor needs to know of a declared range.
#[derive(Clone, Copy)]
pub struct RangeCheck {
    pub span: IntInterval,
    pub layout: Layout,
    /// The declared ends, if there are any, widened to take in the floats nearest to them.
    ends: Option<Interval>,
}

impl RangeCheck {
    pub const fn of(node: &Node) -> Self {
        let mut range_check = Self { span: node.step.facts.span, layout: node.step.facts.layout, ends: None };
        if let Some(limits) = node.step.op.limits()
            && let Some([lo, hi]) = limits.declared.ends
        {
            range_check.ends = Some(lo.real().hull(hi.real()));
        }
        range_check
    }

    #[inline(always)]
    pub const fn between(lo: i128, hi: i128, layout: Layout) -> Self {
        Self { span: IntInterval { lo, hi }, layout, ends: None }
    }

    pub(crate) const fn refuse(&self, given: Given) -> RangeError {
        RangeError { given, span: self.span, p: self.layout.p, element: None }
    }

    #[inline(always)]
    pub fn raw(&self, raw: i128) -> Result<i128, RangeError> {
        if self.span.contains(raw) { Ok(raw) } else { Err(self.refuse(Given::Raw(raw))) }
    }

    /// Rounds a number. One between a declared end and the last value of the grid gets that value.
    pub fn round(&self, scaled: Scaled) -> Option<i128> {
        let raw = scaled.round(self.layout.rounding)?;
        let nearest = self.span.nearest(raw);
        (raw == nearest || (self.ends.is_some() && raw.abs_diff(nearest) == 1)).then_some(nearest)
    }

    pub fn float(&self, value: f64) -> Result<i128, RangeError> {
        Scaled::of_float(value, self.layout.p)
            .filter(|_| self.ends.is_none_or(|ends| ends.lo <= value && value <= ends.hi))
            .and_then(|scaled| self.round(scaled))
            .ok_or(self.refuse(Given::Float(value)))
    }
}

impl<F: Format, R: RangeSpec> Fix<F, Within<R>> {
    pub(crate) const RANGE_CHECK: RangeCheck = {
        let () = Opaque::<F, R, U1>::GUARD;
        RangeCheck::of(&Opaque::<F, R, U1>::TREE.nodes[0])
    };

    /// The value whose stored integer is `raw`: `raw / 2^P`.
    ///
    /// # Errors
    /// If that is outside the range.
    #[inline(always)]
    pub fn try_from_raw(raw: F::Raw) -> Result<Self, RangeError> {
        Self::RANGE_CHECK.raw(raw.widen()).map(Self::proved)
    }

    /// As [`try_from_raw`](Self::try_from_raw), from any integer type, such as a `u16` register.
    ///
    /// # Errors
    /// If the value is outside the range.
    #[inline(always)]
    pub fn try_from_raw_int(raw: impl Integer) -> Result<Self, RangeError> {
        Self::RANGE_CHECK.raw(raw.widen()).map(Self::proved)
    }

    /// The value `raw / 2^P`, clamped to the range.
    #[inline(always)]
    pub fn saturating_from_raw(raw: F::Raw) -> Self {
        let span = Self::RANGE_CHECK.span;
        Self::stored(raw.max(F::Raw::truncate(span.lo)).min(F::Raw::truncate(span.hi)))
    }

    /// The value `value`.
    ///
    /// # Errors
    /// If it is outside the range.
    #[inline]
    pub fn try_from_int(value: impl Integer) -> Result<Self, RangeError> {
        match shift(value.widen(), F::LAYOUT.p as i32, Rounding::Floor) {
            Some(raw) if Self::RANGE_CHECK.span.contains(raw) => Ok(Self::proved(raw)),
            _ => Err(Self::RANGE_CHECK.refuse(Given::Integer(value.widen()))),
        }
    }

    /// A float, rounded as the format says. Every float in the declared range is accepted, even
    /// where an end lies between two values of the format.
    ///
    /// # Errors
    /// If it is outside the range, or is NaN.
    pub fn try_from_f64(value: f64) -> Result<Self, RangeError> {
        Self::RANGE_CHECK.float(value).map(Self::proved)
    }

    /// As [`try_from_f64`](Self::try_from_f64).
    ///
    /// # Errors
    /// If the value is outside the range, or is NaN.
    pub fn try_from_f32(value: f32) -> Result<Self, RangeError> {
        // The nearest f32 to a declared end may lie beyond it.
        let ends = Self::RANGE_CHECK
            .ends
            .map(|ends| ends.hull(Interval { lo: ends.lo as f32 as f64, hi: ends.hi as f32 as f64 }));
        RangeCheck { ends, ..Self::RANGE_CHECK }.float(value.into()).map(Self::proved)
    }
}

/// The lowering that rounds a step's value to `p` fraction bits, if the result fits an integer type.
#[track_caller]
const fn way_out(node: &Node, p: u32, span: IntInterval, name: &str) -> Lowering {
    let (step, what) = (&node.step, if p == 0 { "value" } else { "raw value" });
    let layout = Layout { p, ..step.facts.layout };
    let reach = match step.facts.span.shift(p as i32 - step.facts.layout.p as i32, layout.rounding) {
        Some(reach) if !node.is_broken() => reach,
        _ => IntInterval::ZERO,
    };
    if !reach.within(span) {
        let mut text = Text::new();
        text.str("a ").str(what).str(" does not fit `").str(name).str("`").line("it reaches ").span(reach, 0);
        text.str(", but `").str(name).str("` holds ").span(span, 0);
        text.line("help: use a wider integer, or `.saturate()` to a range that fits").refuse()
    }
    rescale(step.facts.layout.p as i32, layout, reach)
}

impl<F: Format, B: Bound> Fix<F, B> {
    /// The value rounded to an integer, as the format says. The range must be proved to fit `I`.
    #[inline(always)]
    pub fn to_int<I: Integer>(self) -> I {
        I::truncate(execute(
            const { &way_out(&TermOf::<F, B>::TREE.nodes[0], 0, I::SPAN, I::NAME) },
            self.raw::<F>(),
            0,
            0,
        ))
    }

    /// The stored integer as another integer type. The range must be proved to fit `I`.
    #[inline(always)]
    pub fn to_raw_int<I: Integer>(self) -> I {
        const { way_out(&TermOf::<F, B>::TREE.nodes[0], F::LAYOUT.p, I::SPAN, I::NAME) };
        I::truncate(self.raw::<F>())
    }
}
