//! The kernels of the elementary functions.

pub mod arctan;
pub mod exp;
pub mod log;
pub mod pieces;
mod series;
pub mod trig;

use super::target::Core;
use super::width::Width;

/// A function, with what its kernel must know of the formats.
#[derive(Clone, Copy, Debug)]
pub enum Routine {
    Sin(trig::Wave),
    Cos(trig::Wave),
    Exp {
        from: u32,
        to: u32,
        short: bool,
    },
    Ln {
        from: u32,
        to: u32,
        short: bool,
    },
    Atan2 {
        p: u32,
    },
    /// These are for `#[prove]`, whose last bits are free. [`pieces`] says what each needs.
    QuickExp {
        from: u32,
        to: u32,
        long: bool,
    },
    QuickLn {
        from: u32,
        to: u32,
        bits: [u32; 2],
    },
    QuickAtan2 {
        p: u32,
        bits: u32,
    },
    FineExp {
        from: u32,
        to: u32,
    },
}

impl Routine {
    /// The function of raw operands, which are on one grid.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn run(&self, core: Core, width: Width, a: i128, b: i128) -> i128 {
        match *self {
            Self::Sin(wave) => wave.at(core, a, false),
            Self::Cos(wave) => wave.at(core, a, true),
            Self::Exp { from, to, short } => exp::exp(core, a, from, to, short),
            Self::Ln { from, to, short } => log::ln(core, a, from as i32, to, short),
            Self::Atan2 { p } => arctan::atan2(width, a, b, p),
            Self::QuickExp { from, to, long } => pieces::exp(core, a as i32, from, to, long) as i128,
            Self::QuickLn { from, to, bits } => pieces::ln(core, a as u64, bits, from, to) as i128,
            Self::QuickAtan2 { p, bits } => pieces::atan2(core, a as i64, b as i64, bits, p) as i128,
            Self::FineExp { from, to } => pieces::fine_exp(core, a as i64, from, to) as i128,
        }
    }
}
