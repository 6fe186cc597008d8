//! Reads the body of a `proved!` function for the mistakes that its types would report badly, or
//! not at all. The body itself is never rewritten.

mod effects;
mod history;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Block, Error, Ident, Token, Type, bracketed, parenthesized};

/// `kind (name: Type, ..) { body }`
struct Function {
    guarded: bool,
    arguments: Punctuated<(Ident, Type), Token![,]>,
    body: TokenStream,
}

impl Parse for Function {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let guarded = input.parse::<Ident>()? == "guarded";
        let list;
        parenthesized!(list in input);
        let arguments = Punctuated::parse_terminated_with(&list, |argument| {
            Ok((argument.parse()?, argument.parse::<Token![:]>().and_then(|_| argument.parse())?))
        })?;
        Ok(Self { guarded, arguments, body: input.parse()? })
    }
}

fn ungrouped(kind: &Type) -> &Type {
    match kind {
        Type::Group(inner) => ungrouped(&inner.elem),
        Type::Reference(inner) => ungrouped(&inner.elem),
        _ => kind,
    }
}

/// Whether a type is plainly none of ours. The signature has the error for that.
fn is_foreign(kind: &Type) -> bool {
    let name = ungrouped(kind).to_token_stream().to_string();
    !name.starts_with(char::is_uppercase) && !name.contains("::")
}

pub fn unless_array(input: TokenStream) -> TokenStream {
    let read = |input: ParseStream| {
        let list;
        bracketed!(list in input);
        let kinds = Punctuated::<Type, Token![,]>::parse_terminated(&list)?;
        match kinds.iter().map(ungrouped).find(|kind| matches!(kind, Type::Array(_) | Type::Slice(_))) {
            Some(array) => Err(Error::new_spanned(
                array,
                "a proved function cannot take or return an array\n\
                 help: for `[Fix<W, R>; 3]` write `Vector<W, U3, R>`, and make one with `Vector::from_elements`; or use `#[prove]`, which takes arrays",
            )),
            None => input.parse(),
        }
    };
    read.parse2(input).unwrap_or_else(Error::into_compile_error)
}

pub fn inspected(input: TokenStream) -> TokenStream {
    let check = |Function { guarded, arguments, body }| {
        // What does not parse is left for the compiler to describe.
        if let Ok(block) = syn::parse2::<Block>(body.clone()) {
            history::check(arguments.iter().filter(|(_, kind)| !is_foreign(kind)).map(|(name, _)| name), &block)?;
            if guarded {
                effects::refuse(&block)?;
            }
        }
        Ok(body)
    };
    syn::parse2(input).and_then(check).unwrap_or_else(|error: Error| {
        let error = error.into_compile_error();
        quote!({ let refused = #error; refused })
    })
}

pub fn hides_steps(body: TokenStream) -> TokenStream {
    syn::parse2::<Block>(body).map_or(true, |block| effects::hides_steps(&block)).into_token_stream()
}
