//! The macros that make a case's versions from its one text.

/// Compiles a text under `#[prove]`, in `f32` and in `f64`.
macro_rules! twice {
    ({ $($name:ident = $type:ty;)* } $($text:tt)*) => {
        #[surefix::prove]
        #[allow(clippy::approx_constant, clippy::needless_range_loop, reason = "it is written as a user would")]
        pub mod proved {
            use surefix::prelude::*;
            $(pub type $name = $type;)*
            $($text)*
        }

        #[allow(warnings, clippy::all, reason = "the text is checked once, under `#[prove]`")]
        pub mod single {
            use crate::number::Libm;
            type f64 = f32;
            $(pub type $name = f32;)*
            $($text)*
        }

        #[allow(warnings, clippy::all, reason = "the text is checked once, under `#[prove]`")]
        pub mod double {
            use crate::number::Libm;
            $(pub type $name = f64;)*
            $($text)*
        }
    };
}

/// One version as a function that the runner can call, and whose size the report can find by its name.
macro_rules! version {
    ($case:ident $version:ident, $module:ident, $input:ty, [$($state:ident: $type:ident)?], [$($name:ident)*] $call:expr) => {{
        #[allow(unused_imports)]
        use $module::*;

        #[unsafe(export_name = concat!(stringify!($case), ".", stringify!($version)))]
        unsafe fn step(_state: &mut ($($type,)?), ($($name,)*): &$input, output: *mut ()) {
            $(let ($state,) = _state;)?
            let result = $call;
            // SAFETY: `Version` gives it room for what the closure below returns, which is the same.
            unsafe { $crate::runner::put(output, result) }
        }

        let name = concat!(stringify!($case), ".", stringify!($version));
        $crate::runner::Version::new(name, step, |_state, ($($name,)*)| {
            $(let ($state,) = _state;)?
            $call
        })
    }};
}

/// Defines `measure`, which runs each version on the same inputs.
macro_rules! case {
    ($case:ident, $hand:tt, |$state:ident: $type:ident; $($name:ident: $input:ty),*| $call:expr) => {
        case!(@ $case, $hand, [$state: $type], [$($input),*] [$($name)*] $call);
    };
    ($case:ident, $hand:tt, |$($name:ident: $input:ty),*| $call:expr) => {
        case!(@ $case, $hand, [], [$($input),*] [$($name)*] $call);
    };
    (@ $case:ident, [$($hand:ident)?], $state:tt, [$($input:ty),*] $names:tt $call:expr) => {
        pub fn measure() {
            use $crate::number::Input;
            mod inputs {
                #[allow(unused_imports)]
                use super::proved::*;
                pub type All = ($($input,)*);
            }
            use inputs::All;
            let bench = $crate::runner::Bench {
                ours: version!($case surefix, proved, All, $state, $names $call),
                ideal: version!($case f64, double, <All as Input>::Double, $state, $names $call),
            };
            bench.run(&bench.ours, |input| input);
            bench.run(&version!($case f32, single, <All as Input>::Single, $state, $names $call), Input::single);
            $(bench.run(&version!($case hand, $hand, <All as Input>::Raw, $state, $names $call), Input::raw);)?
        }
    };
}
