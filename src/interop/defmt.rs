//! Logging with `defmt`. The target sends a float or the raw integer, and the host makes the digits.

use crate::number::angle::Turn;
use crate::number::scope::History;
use crate::{Angle, Breach, DomainError, Fix, Format, Length, Matrix, ParseError, RangeError};
use defmt::{Display2Format, Formatter, write};
use typenum::Unsigned;

/// The smallest float that holds every value of the format exactly, or else `raw/2^P`.
impl<F: Format, B> defmt::Format for Fix<F, B> {
    fn format(&self, f: Formatter<'_>) {
        match const { F::LAYOUT.bits() - 1 } {
            ..=24 => write!(f, "{=f32}", self.to_f32()),
            25..=53 => write!(f, "{=f64}", self.to_f64()),
            _ => write!(f, "{=i128}/2^{=u8}", self.to_raw().into(), F::LAYOUT.p as u8),
        }
    }
}

/// As `[1.0, 2.0]` or `[1.0, 2.0; 3.0, 4.0]`.
impl<F: Format, R: Length, C: Length, B> defmt::Format for Matrix<F, R, C, B> {
    fn format(&self, f: Formatter<'_>) {
        for (i, raw) in self.as_raw().iter().enumerate() {
            let element = Fix::<F>::stored(*raw);
            match i {
                0 => write!(f, "[{}", element),
                _ if C::USIZE > 1 && i % C::USIZE == 0 => write!(f, "; {}", element),
                _ => write!(f, ", {}", element),
            }
        }
        write!(f, "]");
    }
}

/// The degrees, from -180 to 180: exact up to `Angle<i32>`, and the nearest `f64` beyond.
impl<I: Turn, H: History> defmt::Format for Angle<I, H> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=f64}°", crate::number::error::to_f64(self.to_raw().widen() * 180, I::P::U32));
    }
}

impl<T: defmt::Format> defmt::Format for Breach<T> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "a signal has reached its limit; the output is {}", self.0);
    }
}

macro_rules! errors {
    ($($error:ident)*) => {$(
        /// The text of `Display`, which links `core::fmt`.
        impl defmt::Format for $error {
            fn format(&self, f: Formatter<'_>) {
                Display2Format(self).format(f);
            }
        }
    )*};
}

errors!(DomainError ParseError RangeError);
