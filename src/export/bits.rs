//! Integers as signed bit vectors. Each operation widens its result so that it cannot wrap, and
//! the widths follow from the operands' widths alone.

use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Rounding;
use alloc::format;
use alloc::string::String;

#[derive(Clone)]
pub struct Bits {
    pub text: String,
    pub width: u32,
}

impl Bits {
    pub fn number(value: i128) -> Self {
        let width = IntInterval::point(value).bits() + 1;
        let magnitude = format!("(_ bv{} {width})", value.unsigned_abs());
        Self { text: if value < 0 { format!("(bvneg {magnitude})") } else { magnitude }, width }
    }

    /// Extends the sign, or drops high bits.
    pub fn resized(&self, width: u32) -> Self {
        let text = match width.checked_sub(self.width) {
            Some(0) => self.text.clone(),
            Some(more) => format!("((_ sign_extend {more}) {})", self.text),
            None => format!("((_ extract {} 0) {})", width - 1, self.text),
        };
        Self { text, width }
    }

    pub fn apply(&self, operator: &str, other: &Self, width: u32) -> Self {
        Self { text: format!("({operator} {} {})", self.resized(width).text, other.resized(width).text), width }
    }

    pub fn add(&self, other: &Self) -> Self {
        self.apply("bvadd", other, self.width.max(other.width) + 1)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.apply("bvsub", other, self.width.max(other.width) + 1)
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.apply("bvmul", other, self.width + other.width)
    }

    pub fn neg(&self) -> Self {
        Self::number(0).sub(self)
    }

    /// Times 2^by.
    pub fn shl(&self, by: u32) -> Self {
        let text = if by == 0 { self.text.clone() } else { format!("(concat {} (_ bv0 {by}))", self.text) };
        Self { text, width: self.width + by }
    }

    /// Over 2^by, rounded down.
    pub fn shr(&self, by: u32) -> Self {
        let wide = self.resized(self.width.max(by + 1));
        Self { text: format!("((_ extract {} {by}) {})", wide.width - 1, wide.text), width: wide.width - by }
    }

    /// The formula `(relation self other)`.
    pub fn is(&self, relation: &str, other: &Self) -> String {
        self.apply(relation, other, self.width.max(other.width)).text
    }

    pub fn is_negative(&self) -> String {
        self.is("bvslt", &Self::number(0))
    }

    pub fn is_within(&self, span: IntInterval) -> String {
        format!("(and {} {})", self.is("bvsge", &Self::number(span.lo)), self.is("bvsle", &Self::number(span.hi)))
    }

    pub fn choose(condition: &str, yes: &Self, no: &Self) -> Self {
        yes.apply(&format!("ite {condition}"), no, yes.width.max(no.width))
    }

    /// 1 if the formula holds, else 0.
    pub fn truth(condition: &str) -> Self {
        Self::choose(condition, &Self::number(1), &Self::number(0))
    }

    /// The floor of `self / divisor`, for a positive divisor.
    pub fn floor_over(&self, divisor: &Self) -> Self {
        let width = self.width.max(divisor.width);
        let below = self.apply("bvsrem", divisor, width).is_negative();
        self.apply("bvsdiv", divisor, width).sub(&Self::truth(&below)).resized(width)
    }

    /// What [`floor_over`](Self::floor_over) leaves.
    pub fn floor_rest(&self, divisor: &Self) -> Self {
        self.apply("bvsmod", divisor, self.width.max(divisor.width))
    }

    /// Rounds `self + rest / divisor`, where `0 <= rest < divisor`.
    pub fn rounded(&self, rest: &Self, divisor: &Self, rounding: Rounding) -> Self {
        let twice = rest.shl(1);
        let up = match rounding {
            Rounding::Floor => return self.clone(),
            Rounding::Nearest => twice.is("bvsge", divisor),
            Rounding::NearestEven => {
                let odd = format!("(= ((_ extract 0 0) {}) #b1)", self.text);
                format!("(or {} (and {} {odd}))", twice.is("bvsgt", divisor), twice.is("=", divisor))
            }
            Rounding::TowardZero => format!("(and {} {})", self.is_negative(), rest.is("bvsgt", &Self::number(0))),
        };
        self.add(&Self::truth(&up))
    }
}

/// The text of a problem so far.
#[derive(Default)]
pub struct Page {
    pub text: String,
    temporaries: usize,
}

impl Page {
    pub fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    pub fn declare(&mut self, name: String, width: u32) -> Bits {
        self.line(&format!("(declare-const {name} (_ BitVec {width}))"));
        Bits { text: name, width }
    }

    pub fn define(&mut self, name: String, value: &Bits) -> Bits {
        self.line(&format!("(define-fun {name} () (_ BitVec {}) {})", value.width, value.text));
        Bits { text: name, width: value.width }
    }

    /// Names a value that is used more than once.
    pub fn keep(&mut self, value: Bits) -> Bits {
        if !value.text.starts_with('(') {
            return value;
        }
        self.temporaries += 1;
        self.define(format!("t{}", self.temporaries), &value)
    }
}
