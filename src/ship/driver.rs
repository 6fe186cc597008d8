//! The code with which `verify` calls a shipped body exists only with the feature `exact`.

#[cfg(feature = "exact")]
#[doc(hidden)]
#[macro_export]
macro_rules! __driver {
    ($($closure:tt)+) => { ::core::option::Option::Some($($closure)+) };
    () => { ::core::option::Option::None };
}

#[cfg(not(feature = "exact"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __driver {
    ($($closure:tt)*) => {
        ::core::option::Option::None
    };
}
