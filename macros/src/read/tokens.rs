//! Small questions about tokens.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// The tokens inside the invisible brackets that a macro puts around an `$x:expr`, if those are all.
pub fn unwrapped(tokens: &[TokenTree]) -> Vec<TokenTree> {
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => unwrapped(&trees(group.stream())),
        _ => tokens.to_vec(),
    }
}

pub fn without_last_comma(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [rest @ .., last] if is_punct(last, ',') => rest,
        _ => tokens,
    }
}
