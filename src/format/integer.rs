//! The primitive integers.

use super::sealed::Sealed;
use crate::arith::int_interval::IntInterval;
use core::fmt::{Debug, Display};
use core::hash::Hash;

/// A primitive integer of up to 64 bits, or `i128`.
///
/// ```
/// use surefix::prelude::*;
///
/// let duty = Fix::<Word<U12, U3>, range!(0, 4000)>::new(k!(1234.5));
/// assert_eq!(duty.to_int::<u16>(), 1235);
/// ```
pub trait Integer: Sealed + Copy + Ord + Hash + Default + Debug + Display + Send + Sync + Unpin + 'static {
    #[doc(hidden)]
    const SPAN: IntInterval;
    #[doc(hidden)]
    const NAME: &'static str;
    #[doc(hidden)]
    fn widen(self) -> i128;
    #[doc(hidden)]
    fn truncate(value: i128) -> Self;
}

macro_rules! integers {
    ($($int:ident)*) => {$(
        impl Sealed for $int {}

        impl Integer for $int {
            const SPAN: IntInterval = IntInterval { lo: $int::MIN as i128, hi: $int::MAX as i128 };
            const NAME: &'static str = stringify!($int);

            #[inline(always)]
            fn widen(self) -> i128 {
                self as i128
            }

            #[inline(always)]
            fn truncate(value: i128) -> Self {
                value as Self
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);
