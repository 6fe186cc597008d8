//! The list of operations, and the family that has each one's rules.

use super::about::{About, Precondition};
use super::choice::{Comparison, Select};
use super::convert::Conversion;
use super::discrete::Discrete;
use super::elementary::Elementary;
use super::extremum::Extremum;
use super::facts::{Facts, Gains, Operands};
use super::fault::Fault;
use super::leaf::Leaf;
use super::limits::Limits;
use super::lower::NEVER;
use super::near::Near;
use super::product::Product;
use super::quotient::Quotient;
use super::root::Root;
use super::sum::Sum;
use super::table::LookupTable;
use crate::arith::decimal::Decimal;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::kernel::Lowering;

#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// The function's input in a slot. Two mentions of a slot are the same value.
    Input(u32, Limits),
    /// A value of which only the type is known. Two of these are never the same value.
    Opaque(Limits),
    Const(Decimal),
    /// The constant π, or its reciprocal.
    Pi {
        inverse: bool,
    },
    /// A constant whose format the library chose.
    Near(Near),
    Add,
    Sub,
    Neg,
    Mul,
    Square,
    Div,
    Sqrt,
    Abs,
    Min,
    Max,
    /// Times 2^n. With n = 0, a change of format.
    Scale(i32),
    Narrow(Limits),
    Saturate(Limits),
    /// As `Narrow`, but a value that passes an end by less than one unit is put on that end.
    Store(Limits),
    /// Half turns, modulo two.
    Wrap,
    /// An angle as a number of half turns in [-1, 1).
    Unwrap,
    Compare(Comparison),
    Select,
    Elementary(Elementary),
    Lookup(LookupTable),
    Discrete(Discrete),
}

/// Calls a rule of the operation's family.
macro_rules! rule {
    ($op:ident.$($call:tt)*) => {
        match $op {
            Op::Input(slot, limits) => Leaf::Input(*slot, limits).$($call)*,
            Op::Opaque(limits) => Leaf::Opaque(limits).$($call)*,
            Op::Const(value) => Leaf::Const(value).$($call)*,
            Op::Pi { inverse } => Leaf::Pi { inverse: *inverse }.$($call)*,
            Op::Near(value) => Leaf::Near(value).$($call)*,
            Op::Add => Sum::Add.$($call)*,
            Op::Sub => Sum::Sub.$($call)*,
            Op::Neg => Sum::Neg.$($call)*,
            Op::Mul => Product::Mul.$($call)*,
            Op::Square => Product::Square.$($call)*,
            Op::Div => Quotient.$($call)*,
            Op::Sqrt => Root.$($call)*,
            Op::Abs => Extremum::Abs.$($call)*,
            Op::Min => Extremum::Min.$($call)*,
            Op::Max => Extremum::Max.$($call)*,
            Op::Scale(by) => Conversion::Scale(*by).$($call)*,
            Op::Narrow(_) => Conversion::Narrow.$($call)*,
            Op::Saturate(limits) => Conversion::Saturate(limits).$($call)*,
            Op::Store(limits) => Conversion::Store(limits).$($call)*,
            Op::Wrap => Conversion::Wrap.$($call)*,
            Op::Unwrap => Conversion::Unwrap.$($call)*,
            Op::Compare(comparison) => comparison.$($call)*,
            Op::Select => Select.$($call)*,
            Op::Elementary(function) => function.$($call)*,
            Op::Lookup(table) => table.$($call)*,
            Op::Discrete(operation) => operation.$($call)*,
        }
    };
}

/// Hands the operations that are plain methods to a front end's macro, as
/// `Type name(second operand) = operation => growth`.
macro_rules! methods {
    ($define:ident) => {
        $define! {
            /// The absolute value. That of a `Word`'s least value overflows.
            Abs abs() = Op::Abs => Carry;
            /// The lesser of two values.
            Min min(other) = Op::Min => Hull;
            /// The greater of two values.
            Max max(other) = Op::Max => Hull;
            /// The square root, correctly rounded. The value must be proved not to be negative.
            Sqrt sqrt() = Op::Sqrt => Hull;
            /// The sine of radians, within 3/4 of a unit in the last place. A format with no integer
            /// bit gives its greatest value for 1, and so errs by up to a whole unit.
            Sin sin() = Op::Elementary(Elementary::Sin) => Hull;
            /// The cosine of radians, as accurate as [`sin`](Self::sin).
            Cos cos() = Op::Elementary(Elementary::Cos) => Hull;
            /// e to the power of the value, within 3/4 of a unit in the last place.
            Exp exp() = Op::Elementary(Elementary::Exp) => Hull;
            /// The natural logarithm, within 3/4 of a unit in the last place. The value must be proved
            /// to be positive.
            Ln ln() = Op::Elementary(Elementary::Ln) => Hull;
            /// The angle of the point (`x`, `self`) in radians, from -π to π, within 3/4 of a unit in
            /// the last place. That of the origin is 0.
            Atan2 atan2(x) = Op::Elementary(Elementary::Atan2) => Hull;
        }
    };
}
pub(crate) use methods;

impl Op {
    pub const LESS: Self = Self::Compare(Comparison::LESS);
    pub const LESS_OR_EQUAL: Self = Self::Compare(Comparison::LESS_OR_EQUAL);

    pub const fn arity(&self) -> usize {
        match self {
            Self::Input(..) | Self::Opaque(_) | Self::Const(_) | Self::Pi { .. } | Self::Near(_) => 0,
            Self::Neg | Self::Square | Self::Sqrt | Self::Abs | Self::Lookup(_) => 1,
            Self::Scale(_) | Self::Narrow(_) | Self::Saturate(_) | Self::Store(_) | Self::Wrap | Self::Unwrap => 1,
            Self::Add | Self::Sub | Self::Mul | Self::Div | Self::Min | Self::Max | Self::Compare(_) => 2,
            Self::Select => 3,
            Self::Elementary(function) => function.arity(),
            Self::Discrete(operation) => operation.arity(),
        }
    }

    /// The range and budget that the step's value must keep to, beside its format.
    pub const fn limits(&self) -> Option<&Limits> {
        if let Self::Input(_, limits)
        | Self::Opaque(limits)
        | Self::Narrow(limits)
        | Self::Saturate(limits)
        | Self::Store(limits) = self
        {
            return Some(limits);
        }
        None
    }

    /// Whether equal operands and formats give these two the same stored and exact values.
    pub const fn same(&self, other: &Self) -> bool {
        match self {
            Self::Input(a, x) => matches!(other, Self::Input(b, y) if *a == *b && x.declared.same(&y.declared)),
            Self::Opaque(_) => false,
            Self::Const(a) => matches!(other, Self::Const(b) if a.same(*b)),
            Self::Pi { inverse: a } => matches!(other, Self::Pi { inverse: b } if *a == *b),
            Self::Add => matches!(other, Self::Add),
            Self::Sub => matches!(other, Self::Sub),
            Self::Neg => matches!(other, Self::Neg),
            Self::Mul => matches!(other, Self::Mul),
            Self::Square => matches!(other, Self::Square),
            Self::Div => matches!(other, Self::Div),
            Self::Sqrt => matches!(other, Self::Sqrt),
            Self::Abs => matches!(other, Self::Abs),
            Self::Min => matches!(other, Self::Min),
            Self::Max => matches!(other, Self::Max),
            Self::Scale(a) => matches!(other, Self::Scale(b) if *a == *b),
            Self::Narrow(a) => matches!(other, Self::Narrow(b) if a.declared.same(&b.declared)),
            Self::Saturate(a) => matches!(other, Self::Saturate(b) if a.declared.same(&b.declared)),
            Self::Store(a) => matches!(other, Self::Store(b) if a.declared.same(&b.declared)),
            Self::Near(a) => matches!(other, Self::Near(b) if a.same(b)),
            Self::Discrete(a) => matches!(other, Self::Discrete(b) if *a as u8 == *b as u8),
            Self::Wrap => matches!(other, Self::Wrap),
            Self::Unwrap => matches!(other, Self::Unwrap),
            Self::Compare(a) => matches!(other, Self::Compare(b) if a.or_equal == b.or_equal && a.tie == b.tie),
            Self::Select => matches!(other, Self::Select),
            Self::Elementary(a) => matches!(other, Self::Elementary(b) if *a as u8 == *b as u8),
            Self::Lookup(a) => matches!(other, Self::Lookup(b) if a.same(b)),
        }
    }

    pub const fn about(&self) -> About {
        rule!(self.about())
    }

    pub const fn precondition(&self, operands: Operands) -> Option<Precondition> {
        rule!(self.precondition(operands))
    }

    /// The raw values and the noise of the result, on the runs that meet the precondition. The values
    /// may exceed the format, and the error is not yet set.
    pub const fn enclose(&self, layout: Layout, operands: Operands) -> Facts {
        let Some(mut facts) = rule!(self.enclose(layout, operands)) else {
            return Facts::faulty(layout, Fault::IntermediateTooWide);
        };
        if facts.fault.is_none()
            && let Some(needed) = rule!(self.precondition(operands))
            && !needed.holds(operands[needed.operand].span)
        {
            facts.fault = Fault::Precondition;
        }
        facts
    }

    /// Encloses the real result on a box.
    pub const fn image(&self, layout: Layout, a: Interval, b: Interval) -> Interval {
        rule!(self.image(layout, a, b))
    }

    /// Intervals `[s, t, _]` such that between any two points of the box `a × b`, the result changes
    /// by `s Δa + t Δb`. They are unbounded where it can jump.
    pub const fn derivative(&self, a: Interval, b: Interval) -> Gains {
        rule!(self.derivative(a, b))
    }

    /// What each operand's error is multiplied by on its way into the result.
    pub const fn gains(&self, operands: Operands) -> Gains {
        rule!(self.gains(operands))
    }

    /// The part of the result's error that comes from the operands.
    pub const fn error(&self, operands: Operands) -> Interval {
        let mut i = self.arity();
        while i > 0 {
            i -= 1;
            if operands[i].error.lo != 0.0 || operands[i].error.hi != 0.0 {
                return rule!(self.error(operands));
            }
        }
        Interval::ZERO
    }

    /// The machine arithmetic, unless an intermediate needs more than 128 bits.
    pub const fn try_lower(&self, result: &Facts, operands: Operands) -> Option<Lowering> {
        rule!(self.lower(result, operands))
    }

    /// The machine arithmetic of an operation that has operands, and this proved result.
    pub const fn lower(&self, result: &Facts, operands: Operands) -> Lowering {
        if !result.fault.is_none() && !result.fault.is_of_range() {
            return NEVER;
        }
        match self.try_lower(result, operands) {
            Some(lowering) => lowering,
            None if !result.fault.is_none() => NEVER,
            None => panic!("surefix: an intermediate result needs more than 128 bits"),
        }
    }
}
