//! The widths of machine arithmetic, and code that is written once for all of them.

/// The machine integer that a step is computed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    I32,
    I64,
    I128,
}

impl Width {
    /// The narrowest width with `bits` bits beside the sign.
    pub const fn holding(bits: u32) -> Self {
        match bits {
            0..32 => Self::I32,
            32..64 => Self::I64,
            _ => Self::I128,
        }
    }

    /// The identity on a value that fits. It tells the optimiser that a narrow multiply will do.
    #[inline(always)]
    pub const fn hint(self, x: i128) -> i128 {
        match self {
            Self::I32 => x as i32 as i128,
            Self::I64 => x as i64 as i128,
            Self::I128 => x,
        }
    }
}

/// Defines a module `$body` for each width, with the width's integers as `Int` and `Uint`.
macro_rules! widths {
    ($($item:item)*) => {
        mod width32 { use super::*; type Int = i32; type Uint = u32; $($item)* }
        mod width64 { use super::*; type Int = i64; type Uint = u64; $($item)* }
        mod width128 { use super::*; type Int = i128; type Uint = u128; $($item)* }
    };
}
pub(super) use widths;

/// Calls the function that [`widths!`] defined for a width.
macro_rules! in_width {
    ($width:expr, $function:ident $arguments:tt) => {
        match $width {
            Width::I32 => width32::$function $arguments,
            Width::I64 => width64::$function $arguments,
            Width::I128 => width128::$function $arguments,
        }
    };
}
pub(super) use in_width;
