//! Warnings on stable Rust: the use of a deprecated item, which a constant picks.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// An item that has the compiler give `message` at `span`, if the constant expression `condition` is true.
pub fn warn_if(condition: TokenStream, span: Span, message: &str) -> TokenStream {
    let warning = Ident::new("warning", span);
    quote! {
        #[allow(dead_code)]
        const _: () = {
            struct __Surefix<const WARNS: bool>;
            impl __Surefix<false> {
                const fn warning() {}
            }
            impl __Surefix<true> {
                #[deprecated(note = #message)]
                const fn warning() {}
            }
            __Surefix::<{ #condition }>::#warning()
        };
    }
}
