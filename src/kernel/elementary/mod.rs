//! The kernels of the elementary functions.

pub mod arctan;
pub mod exp;
pub mod log;
pub mod trig;

use super::width::Width;

/// A function, with what its kernel must know of the formats.
#[derive(Clone, Copy, Debug)]
pub enum Routine {
    Sin(trig::Wave),
    Cos(trig::Wave),
    Exp { from: u32, to: u32, short: bool },
    Ln { from: u32, to: u32, short: bool },
    Atan2 { p: u32 },
}

impl Routine {
    /// The function of raw operands, which are on one grid.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn run(&self, width: Width, a: i128, b: i128) -> i128 {
        match *self {
            Self::Sin(wave) => wave.at(a, false),
            Self::Cos(wave) => wave.at(a, true),
            Self::Exp { from, to, short } => exp::exp(a, from, to, short),
            Self::Ln { from, to, short } => log::ln(a, from as i32, to, short),
            Self::Atan2 { p } => arctan::atan2(width, a, b, p),
        }
    }
}
