//! `fix!`.

/// The finest [`Fix`](crate::Fix) of a signed integer that holds a range: `fix!(i16, -1, 1)`.
///
/// The ends are read as [`range!`](crate::range) reads them, and `error = budget` may follow.
///
/// ```
/// use surefix::prelude::*;
///
/// type Stick = fix!(i16, -1, 1);
///
/// let full: Fix<Word<U1, U14>, range!(-1, 1)> = Stick::MAX;
/// assert_eq!(full.to_raw(), 1 << 14);
/// ```
#[macro_export]
macro_rules! fix {
    ($($text:tt)*) => { $crate::__private::fix!($crate $($text)*) };
}
