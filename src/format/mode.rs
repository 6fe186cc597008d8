//! The rounding modes as types.

use super::sealed::Sealed;
use crate::arith::layout::Rounding;

/// A rounding mode as a type: [`Nearest`], [`NearestEven`], [`Floor`] or [`TowardZero`].
///
/// ```
/// use surefix::{prelude::*, Mode};
///
/// fn halve<R: Mode>(x: Fix<Word<U7, U0, R>>) -> i8 {
///     x.shr::<U1>().to_raw()
/// }
/// assert_eq!(halve::<Floor>(Fix::new(k!(-3))), -2);
/// ```
pub trait Mode: Sealed + Copy + 'static {
    #[doc(hidden)]
    const ROUNDING: Rounding;
}

macro_rules! modes {
    ($($name:ident $doc:literal $up:literal $down:literal;)*) => {$(
        #[doc = $doc]
        ///
        /// ```
        /// use surefix::prelude::*;
        ///
        #[doc = concat!("type N = Fix<Word<U7, U0, ", stringify!($name), ">>;")]
        #[doc = concat!("assert_eq!(N::new(k!(5)).shr::<U1>().to_raw(), ", $up, ");")]
        #[doc = concat!("assert_eq!(N::new(k!(-5)).shr::<U1>().to_raw(), ", $down, ");")]
        /// ```
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl Sealed for $name {}

        impl Mode for $name {
            const ROUNDING: Rounding = Rounding::$name;
        }
    )*};
}

modes! {
    Nearest "Rounds to the nearest value; a tie goes up. This is the default." "3" "-2";
    NearestEven "Rounds to the nearest value; a tie goes to the even one, so there is no bias." "2" "-2";
    Floor "Rounds down, which is a bare shift." "2" "-3";
    TowardZero "Rounds toward zero, as the paper's product does." "2" "-2";
}
