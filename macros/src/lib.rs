//! The procedural macros behind `surefix`. They are not an API: depend on `surefix` instead.

mod constants;
mod fix;
mod keys;
mod prove;
mod proved;
mod read;
mod warning;

use proc_macro::TokenStream;

/// The body of a `proved!` or `guarded!` function as it is, or the error for its first mistake.
#[proc_macro]
pub fn inspected(input: TokenStream) -> TokenStream {
    proved::inspected(input.into()).into()
}

/// `unless_array!([types] value)` gives the value, or the error for an array among the types. It is a
/// value because the compiler takes a failed macro in a type's place for `()`, and goes on to more errors.
#[proc_macro]
pub fn unless_array(input: TokenStream) -> TokenStream {
    proved::unless_array(input.into()).into()
}

/// Whether a body may have steps that lead to none of its results.
#[proc_macro]
pub fn hides_steps(input: TokenStream) -> TokenStream {
    proved::hides_steps(input.into()).into()
}

/// `at!(name, tokens)` gives the tokens, and has the compiler point at `name` for them.
#[proc_macro]
pub fn at(input: TokenStream) -> TokenStream {
    let mut tokens = proc_macro2::TokenStream::from(input).into_iter();
    let place = tokens.next().map_or_else(proc_macro2::Span::call_site, |name| name.span());
    let moved = tokens.skip(1).map(|mut token| {
        if !matches!(&token, proc_macro2::TokenTree::Ident(name) if name == "$crate") {
            token.set_span(token.span().located_at(place));
        }
        token
    });
    moved.collect::<proc_macro2::TokenStream>().into()
}

/// What `k!` expands to.
#[proc_macro]
pub fn constant(input: TokenStream) -> TokenStream {
    read::expand(input, constants::constant)
}

/// What `constants!` expands to.
#[proc_macro]
pub fn named_constants(input: TokenStream) -> TokenStream {
    read::expand(input, constants::named)
}

/// The parameter of the type that `range!` expands to.
#[proc_macro]
pub fn ranges(input: TokenStream) -> TokenStream {
    read::expand(input, constants::ranges)
}

/// A block's `key: value` pairs, as a slice of entries.
#[proc_macro]
pub fn entries(input: TokenStream) -> TokenStream {
    read::expand(input, keys::entries)
}

/// A loop's blocks, and how they are joined.
#[proc_macro]
pub fn controller(input: TokenStream) -> TokenStream {
    read::expand(input, keys::controller)
}

/// The shipped code of a loop's blocks.
#[proc_macro]
pub fn controller_codes(input: TokenStream) -> TokenStream {
    read::expand(input, keys::controller_codes)
}

/// The warnings about a block, from its macro's name, its own and its keys.
#[proc_macro]
pub fn block_warnings(input: TokenStream) -> TokenStream {
    read::expand(input, keys::warnings)
}

/// See `surefix::prove`.
#[proc_macro_attribute]
pub fn prove(arguments: TokenStream, item: TokenStream) -> TokenStream {
    prove::expand(arguments.into(), item.into()).into()
}

/// What `fix!` expands to.
#[proc_macro]
pub fn fix(input: TokenStream) -> TokenStream {
    read::expand(input, fix::expand)
}
