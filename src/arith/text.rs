//! A string buffer for messages, usable in `const fn`. Text that does not fit is cut off.

use super::big::Big;
use super::decimal::Decimal;
use super::int_interval::IntInterval;
use super::interval::{Interval, floor};
use super::layout::{Layout, Rounding};

const CAPACITY: usize = 1400;

pub struct Text {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Text {
    pub const fn new() -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }
    }

    pub const fn len(&self) -> usize {
        self.len
    }

    pub const fn as_str(&self) -> &str {
        let bytes = self.bytes.split_at(self.len).0;
        let valid = match core::str::from_utf8(bytes) {
            Ok(text) => return text,
            Err(error) => error.valid_up_to(),
        };
        match core::str::from_utf8(bytes.split_at(valid).0) {
            Ok(text) => text,
            Err(_) => "",
        }
    }

    /// Stops const evaluation with this text, as an error at the caller.
    #[track_caller]
    pub const fn refuse(&self) -> ! {
        panic!("{}", self.as_str())
    }

    pub const fn is(&self, other: &str) -> bool {
        let (mut a, mut b) = (self.as_str().as_bytes(), other.as_bytes());
        while let ([x, xs @ ..], [y, ys @ ..]) = (a, b)
            && *x == *y
        {
            (a, b) = (xs, ys);
        }
        a.is_empty() && b.is_empty()
    }

    pub const fn byte(&mut self, byte: u8) -> &mut Self {
        if self.len < CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
        self
    }

    pub const fn bytes(&mut self, mut bytes: &[u8]) -> &mut Self {
        while let [first, rest @ ..] = bytes {
            self.byte(*first);
            bytes = rest;
        }
        self
    }

    pub const fn str(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    /// Starts a further line of a compile error.
    pub const fn line(&mut self, text: &str) -> &mut Self {
        self.str("\n").str(text)
    }

    pub const fn count(&mut self, n: usize) -> &mut Self {
        self.pointed(false, Big::new(n as u128), 0)
    }

    /// `±magnitude / 10^places`, with all the places.
    const fn pointed(&mut self, negative: bool, mut magnitude: Big, places: u32) -> &mut Self {
        if negative {
            self.byte(b'-');
        }
        let (start, mut written) = (self.len, 0);
        while !magnitude.is_zero() || written <= places {
            if written == places && places > 0 {
                self.byte(b'.');
            }
            self.byte(b'0' + magnitude.divide(10) as u8);
            written += 1;
        }
        self.bytes.split_at_mut(self.len).0.split_at_mut(start).1.reverse();
        self
    }

    /// `raw / 2^p`, rounded to `places` decimals with ties to even. Both are at most 128.
    pub const fn places(&mut self, raw: i128, p: u32, places: u32) -> &mut Self {
        let mut n = Big::new(raw.unsigned_abs());
        assert!(n.scale_up(10, places) && n.mul_add(2, 0));
        let above_half = n.scale_down(2, p);
        let half = n.divide(2) == 1;
        let odd = { n }.divide(2) == 1;
        assert!(n.mul_add(1, (half && (above_half || odd)) as u64));
        self.pointed(raw < 0, n, places)
    }

    /// `raw / 2^p` to at most `places` decimals, without trailing zeros.
    pub const fn trimmed(&mut self, raw: i128, p: u32, places: u32) -> &mut Self {
        self.places(raw, p, places);
        if places > 0 {
            while self.bytes[self.len - 1] == b'0' {
                self.len -= 1;
            }
            if self.bytes[self.len - 1] == b'.' {
                self.len -= 1;
            }
        }
        self
    }

    /// `raw / 2^p`, with one decimal more than tells it from its neighbours.
    pub const fn fixed(&mut self, raw: i128, p: u32) -> &mut Self {
        self.trimmed(raw, p, (p * 302).div_ceil(1000) + 1)
    }

    pub const fn span(&mut self, span: IntInterval, p: u32) -> &mut Self {
        self.str("[").fixed(span.lo, p).str(", ").fixed(span.hi, p).str("]")
    }

    pub const fn decimal(&mut self, value: Decimal) -> &mut Self {
        let (negative, mut digits) = (value.digits < 0, Big::new(value.digits.unsigned_abs()));
        let length = match value.digits.unsigned_abs().checked_ilog10() {
            Some(log) => log as i32,
            None => 0,
        };
        let order = value.exp + length;
        if order < -7 || order > 20 {
            self.pointed(negative, digits, length as u32);
            self.str(if order < 0 { "e-" } else { "e" }).count(order.unsigned_abs() as usize);
        } else if value.exp < 0 {
            self.pointed(negative, digits, value.exp.unsigned_abs());
        } else {
            assert!(digits.scale_up(10, value.exp as u32));
            self.pointed(negative, digits, 0);
        }
        if value.over != 1 {
            self.str("/").pointed(false, Big::new(value.over as u128), 0);
        }
        self
    }

    /// A float to `figures` significant digits, rounded up or down.
    pub const fn float(&mut self, x: f64, figures: u32, up: bool) -> &mut Self {
        if !x.is_finite() {
            return self.str(if x < 0.0 { "-infinity" } else { "infinity" });
        }
        self.decimal(significant(x, figures, up))
    }

    pub const fn layout(&mut self, layout: Layout) -> &mut Self {
        self.str(if layout.wide { "Wide<U" } else { "Word<U" });
        self.count(layout.q as usize).str(", U").count(layout.p as usize);
        self.str(match layout.rounding {
            Rounding::Nearest => ">",
            Rounding::NearestEven => ", NearestEven>",
            Rounding::Floor => ", Floor>",
            Rounding::TowardZero => ", TowardZero>",
        })
    }
}

/// Writes an interval, rounded outward.
pub const fn write_range(text: &mut Text, values: Interval) -> &mut Text {
    text.str("[").float(values.lo, 6, false).str(", ").float(values.hi, 6, true).str("]")
}

/// A finite float to `figures` significant digits, rounded up or down. For messages only: the
/// scaling is done in floats.
pub const fn significant(x: f64, figures: u32, up: bool) -> Decimal {
    if x == 0.0 {
        return Decimal::ZERO;
    }
    let least = 10u64.pow(figures - 1) as f64;
    let (mut scaled, mut exp) = (x, 0);
    while scaled.abs() < least {
        (scaled, exp) = (scaled * 10.0, exp - 1);
    }
    while scaled.abs() >= 10.0 * least {
        (scaled, exp) = (scaled / 10.0, exp + 1);
    }
    // The margin keeps the scaling's own rounding from moving a digit.
    let margin = least * 1e-13;
    let mut digits = if up { -floor(margin - scaled) } else { floor(scaled + margin) } as i128;
    while digits % 10 == 0 {
        (digits, exp) = (digits / 10, exp + 1);
    }
    Decimal { digits, exp, over: 1 }
}
