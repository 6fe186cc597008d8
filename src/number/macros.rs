//! `range!` and `k!`, which turn decimal text into types.

/// Declares the range of a [`Fix`](crate::Fix), a [`Vector`](crate::Vector) or a
/// [`Matrix`](crate::Matrix), and optionally its error budget.
///
/// The ends are read exactly, as [`k!`](crate::k) reads a number. The type holds the format's
/// values between them, ends included. A budget bounds the distance from the exact result: it is
/// proved wherever a value is narrowed to the type, and assumed of an argument of the type.
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U3, U12>;
/// type Speed = Fix<W, range!(-2, 2)>;
/// type Precise = Fix<W, range!(-2, 2, error = 0.001)>;
/// type State = Vector<W, U2, range!([-1, 1], [0, 1/3])>; // a range for each element
///
/// assert_eq!(Speed::MAX.to_f64(), 2.0);
/// assert!(State::try_from_f64([0.5, 0.5]).is_err());
/// ```
#[macro_export]
macro_rules! range {
    ($($text:tt)*) => { $crate::Within<$crate::__private::ranges!($crate $($text)*)> };
}

/// A constant: a number, a vector or a matrix, read exactly from its decimal text.
///
/// A number may be written as `2`, `-0.5`, `1e-4`, `1_000.0` or `1/6`, with up to 38 significant
/// digits. A list may be pasted from NumPy, MATLAB, a spreadsheet or C. A constant takes the format of the
/// other operand, or the one named after it. It is rounded to nearest, and refused if it does not
/// fit, or is not zero but rounds to zero.
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U3, U12>;
/// let x = Fix::<W, range!(-4, 4)>::MAX;
///
/// assert_eq!((k!(1.5) * x).to_f64(), 6.0);
/// assert_eq!((k!(1e-4, Word<U0, U31>) * x).to_raw(), 2); // too small for W, so it has its own
/// assert_eq!((k!([0.5, -1]) * x).to_f64()[..], [2.0, -4.0]);
/// ```
#[macro_export]
macro_rules! k {
    ($($text:tt)*) => { $crate::__private::constant!($crate $($text)*) };
}

/// Emits items under the `cfg`s among a list of attributes.
#[doc(hidden)]
#[macro_export]
macro_rules! __when {
    ([] $($item:tt)*) => { $($item)* };
    ([[cfg $condition:tt] $($rest:tt)*] $($item:tt)*) => { #[cfg $condition] $crate::__when! { [$($rest)*] $($item)* } };
    // Eight lines of docs at a time, so that long docs stay inside the recursion limit.
    ([[doc $($a:tt)*] [doc $($b:tt)*] [doc $($c:tt)*] [doc $($d:tt)*] [doc $($e:tt)*] [doc $($f:tt)*] [doc $($g:tt)*] [doc $($h:tt)*]
        $($rest:tt)*] $($item:tt)*) => { $crate::__when! { [$($rest)*] $($item)* } };
    ([$other:tt $($rest:tt)*] $($item:tt)*) => { $crate::__when! { [$($rest)*] $($item)* } };
}
