//! What the block macros share.

/// Defines a block's design, and the constants that report its fault and its warnings.
#[doc(hidden)]
#[macro_export]
macro_rules! __design {
    ($name:ident: $type:ident::$make:ident({$($keys:tt)*} $(, $argument:expr)*)) => {
        impl $name {
            #[allow(long_running_const_eval)]
            const __SUREFIX: &'static $crate::__private::$type = &$crate::__private::$make(
                $crate::__private::Keys { name: ::core::stringify!($name), entries: $crate::__private::entries!($crate $($keys)*) },
                $($argument),*
            );
        }

        const _: () = $name::__SUREFIX.bounds().prove();

        $crate::__private::block_warnings! { $crate $make $name $($keys)* }
    };
}

/// Implements the traits of every block.
#[doc(hidden)]
#[macro_export]
macro_rules! __traits {
    ($name:ident $(, $model:ident)?) => {
        impl ::core::default::Default for $name {
            #[inline]
            fn default() -> Self {
                Self::new()
            }
        }

        $crate::__callee!($name, __surefix_method_step(&self), Block);

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct(::core::stringify!($name)).finish_non_exhaustive()
            }
        }

        $(impl $crate::__private::Controller for $name {
            const MODEL: $crate::__private::ControllerDesign = $crate::__private::ControllerDesign::$model($name::__SUREFIX);
            const CODE: $crate::__private::Code = $crate::__private::code($name::PROOF);
        })?
    };
}

/// The methods that take steps, around the core's.
#[doc(hidden)]
#[macro_export]
macro_rules! __steps {
    (($($argument:ident: $type:ty),+) -> $output:ty, $($passed:ident),+) => {
        /// Takes one step. A signal that has a limit is held there.
        #[inline(always)]
        pub fn step(&mut self, $($argument: $type),+) -> $output {
            self.__core.step($($passed),+).0
        }

        /// Takes one step, as `step` does.
        ///
        /// # Errors
        /// If a limit acted. The error has the output.
        #[inline(always)]
        pub fn try_step(&mut self, $($argument: $type),+) -> ::core::result::Result<$output, $crate::Breach<$output>> {
            $crate::__private::report(self.__core.step($($passed),+))
        }
    };
}

/// Emits the items that belong to a block, under its `cfg` attributes.
#[doc(hidden)]
#[macro_export]
macro_rules! __configured {
    ($attributes:tt $($item:tt)*) => {
        $crate::__when! { $attributes #[allow(clippy::type_complexity)] const _: () = { $($item)* }; }
    };
}

/// Defines a block around a `$core`, which learns the block's types and design from `$trait`.
#[doc(hidden)]
#[macro_export]
macro_rules! __around {
    (
        [$($attribute:tt)*] $vis:vis $name:ident($input:ty) -> $output:ty, $core:ty, [$($model:ident)?],
        $design:ident::$make:ident $arguments:tt, $trait:ident { $($types:tt)* } $($methods:tt)*
    ) => {
        $(#$attribute)*
        #[derive(::core::clone::Clone)]
        $vis struct $name {
            __core: $core,
        }

        $crate::__configured! {
            [$($attribute)*]
            $crate::__design!($name: $design::$make $arguments);
            $crate::__traits!($name $(, $model)?);

            impl $crate::__private::$trait for $name {
                type Input = $input;
                type Output = $output;
                $($types)*
                const DESIGN: &'static $crate::__private::$design = $name::__SUREFIX;
            }

            #[allow(dead_code)]
            impl $name {
                $($methods)*
            }
        }
    };
}
