//! Field-oriented current control. The text is compiled twice: under `#[prove]`, and as plain Rust on `f64`.

macro_rules! twice {
    ({ $($name:ident = $type:ty;)* } $($text:tt)*) => {
        #[surefix::prove]
        pub mod proved {
            use surefix::prelude::*;
            $(pub type $name = $type;)*
            $($text)*
        }

        #[cfg(not(target_os = "none"))]
        pub mod plain {
            $(pub type $name = f64;)*
            $($text)*
        }
    };
}

include!("text.rs");
