//! `.ci/consumer` looks for a division in the optimised code of these functions.

#![no_std]

use surefix::prelude::*;

macro_rules! quotients {
    ($($name:ident $format:ty;)*) => {$(
        #[inline(never)]
        pub fn $name(x: Fix<$format>, _variable: Fix<$format, range!(1, 7)>) -> Fix<$format> {
            #[cfg(not(variable))]
            let divisor = k!(3.7);
            #[cfg(variable)]
            let divisor = _variable;
            (x / divisor).narrow()
        }
    )*};
}

quotients! {
    bits8 Word<U3, U4>;
    bits16 Word<U3, U12, NearestEven>;
    bits32 Word<U15, U16>;
    bits64 Word<U31, U32, TowardZero>;
}
