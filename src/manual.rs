//! Compiles and runs the code in the README and the manual.

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
        mod $page {}
    )*};
}

pages!(blocks errors explain export features functions guide loops numbers paper pasting prove soundness study tightness);

#[doc = include_str!("../README.md")]
mod readme {}
