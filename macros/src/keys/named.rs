//! The design behind a name in a loop: a block's, or that of a `#[prove]` function or method.

use crate::prove::is_capital;
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Path, PathSegment};

/// The stand-in for a function's companion, and the design that it gives. A function that is not proved has only the
/// stand-in, so that the loop can refuse it by name.
fn proved(root: &TokenTree, name: &str, holder: TokenStream, companion: TokenStream) -> TokenStream {
    quote!(#root::__private::ControllerDesign::Proved(const {
        use #root::__private::ship as __s;

        trait __Unproved {
            fn #companion() -> __s::Other { __s::Other }
        }

        impl<T: ?::core::marker::Sized> __Unproved for T {}

        &#root::__private::flow_graph(#name, __s::types(&<#holder>::#companion))
    }))
}

/// A name in lower case is a method's if it follows a type's. Any other is a function's, unless a block has it.
pub fn design(root: &TokenTree, tokens: &[TokenTree]) -> TokenStream {
    let block = quote!(<#(#tokens)* as #root::__private::Controller>::MODEL);
    let Ok(path) = syn::parse2::<Path>(quote!(#(#tokens)*)) else { return block };
    let (segments, colon) = (path.segments.iter().collect::<Vec<_>>(), path.leading_colon);
    let is_type = |segment: &PathSegment| is_capital(&segment.ident.unraw().to_string());
    let name = segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>().join("::");
    let design = match &segments[..] {
        [.., last] if is_type(last) || !last.arguments.is_none() => return block,
        [owner @ .., last] if owner.last().is_some_and(|owner| is_type(owner)) => {
            let companion = format_ident!("__surefix_fn_{}", last.ident);
            proved(root, &name, quote!(#colon #(#owner)::*), quote!(#companion))
        }
        _ => {
            let function = proved(root, &name, quote!(__Callee), quote!(__surefix_fn));
            // The import hides the stand-in only if a type has the name, as the namesake of a proved function does.
            quote!({
                type __Callee = #root::__private::ship::Unproved;
                {
                    use {#path as __Callee, #root::__private::NoBlock as _};
                    match #root::__private::Named::<__Callee>::BLOCK {
                        ::core::option::Option::Some(block) => block,
                        ::core::option::Option::None => #function,
                    }
                }
            })
        }
    };
    quote!({
        #[allow(dead_code, non_local_definitions, unused_imports, unused_qualifications)]
        let design = #design;
        design
    })
}

/// The shipped code behind a name, if that is a block's.
pub fn code(root: &TokenTree, tokens: &[TokenTree]) -> TokenStream {
    let is_type = |segment: &PathSegment| is_capital(&segment.ident.unraw().to_string());
    let path = syn::parse2::<Path>(quote!(#(#tokens)*)).ok();
    let (import, callee) = match &path.iter().flat_map(|path| &path.segments).collect::<Vec<_>>()[..] {
        [] => (quote!(), quote!(#(#tokens)*)),
        [.., last] if is_type(last) || !last.arguments.is_none() => (quote!(), quote!(#path)),
        [.., owner, _] if is_type(owner) => (quote!(), quote!(__Callee)),
        _ => (quote!(#path as __Callee), quote!(__Callee)),
    };
    quote!({
        #[allow(dead_code, unused_imports, unused_qualifications)]
        let code = {
            type __Callee = ();
            {
                use {#root::__private::NoBlock as _, #import};
                #root::__private::Named::<#callee>::CODE
            }
        };
        code
    })
}
