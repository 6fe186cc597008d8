//! `fix!`, and what lets a body call the functions and blocks of the other macros.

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

/// Gives a type the hidden companion of a function or of `step`, from a certificate.
#[doc(hidden)]
#[macro_export]
macro_rules! __callee {
    ($name:ident, $companion:ident($($receiver:tt)*), $kind:ident) => {
        #[allow(non_local_definitions, dead_code)]
        const _: () = {
            struct SurefixCallee;

            impl $crate::__private::ship::Certified for SurefixCallee {
                const PROOF: $crate::__private::ship::Proof = $crate::__private::ship::Proof::$kind($name::PROOF);
            }

            impl $name {
                #[doc(hidden)]
                #[must_use]
                pub fn $companion($($receiver)*) -> impl $crate::__private::ship::Describe + use<> {
                    $crate::__private::ship::Callee(SurefixCallee)
                }
            }
        };
    };
}
