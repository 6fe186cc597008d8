//! The operations of a sequenced algorithm.

use super::limits::Limits;
use super::node::Node;
use crate::arith::decimal::Decimal;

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
    Add,
    Sub,
    Mul,
    Square,
    Div,
    Neg,
    Abs,
    Min,
    Max,
    /// Times 2^n. With n = 0, a change of format.
    Scale(i32),
    Narrow(Limits),
    Saturate(Limits),
    /// 1 if the comparison holds, else 0.
    Less,
    LessEq,
    /// The second operand if the first is 1, else the third.
    Select,
    Sqrt,
    /// The operand is in radians, or is an angle: a number of half turns.
    Sin {
        angle: bool,
    },
    Cos {
        angle: bool,
    },
    Exp,
    /// The operands are y, then x.
    Atan2,
    /// Linear interpolation between constants, at a position from 0 to their count less one.
    Lookup(&'static [Node]),
    /// Half turns, modulo two.
    Wrap,
    /// An angle as a number of half turns in [-1, 1).
    Unwrap,
}

impl Op {
    pub const fn arity(&self) -> usize {
        match self {
            Self::Input(..) | Self::Opaque(_) | Self::Const(_) | Self::Pi { .. } => 0,
            Self::Add | Self::Sub | Self::Mul | Self::Div | Self::Min | Self::Max => 2,
            Self::Less | Self::LessEq | Self::Atan2 => 2,
            Self::Select => 3,
            _ => 1,
        }
    }

    /// The range and budget that the step's value must keep to, beside its format.
    pub const fn limits(&self) -> Option<&Limits> {
        match self {
            Self::Input(_, limits) | Self::Opaque(limits) | Self::Narrow(limits) | Self::Saturate(limits) => {
                Some(limits)
            }
            _ => None,
        }
    }

    /// Whether equal operands and formats give these two the same fixed and exact values.
    pub const fn same(&self, other: &Self) -> bool {
        use Op::*;
        match (self, other) {
            (Input(a, _), Input(b, _)) => *a == *b,
            (Const(a), Const(b)) => a.same(*b),
            (Scale(a), Scale(b)) => *a == *b,
            (Narrow(a), Narrow(b)) | (Saturate(a), Saturate(b)) => a.declared.same(&b.declared),
            (Pi { inverse: a }, Pi { inverse: b })
            | (Sin { angle: a }, Sin { angle: b })
            | (Cos { angle: a }, Cos { angle: b }) => *a == *b,
            (Add, Add) | (Sub, Sub) | (Mul, Mul) | (Square, Square) | (Div, Div) | (Neg, Neg) => true,
            (Abs, Abs) | (Min, Min) | (Max, Max) | (Less, Less) | (LessEq, LessEq) | (Select, Select) => true,
            (Sqrt, Sqrt) | (Exp, Exp) | (Atan2, Atan2) | (Wrap, Wrap) | (Unwrap, Unwrap) => true,
            (Lookup(a), Lookup(b)) if a.len() == b.len() => {
                let mut i = 0;
                while i < a.len() && a[i].step.op.same(&b[i].step.op) && a[i].step.layout.same(b[i].step.layout) {
                    i += 1;
                }
                i == a.len()
            }
            _ => false,
        }
    }
}
