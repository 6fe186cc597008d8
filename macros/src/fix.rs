//! `fix!`: the finest format of an integer that holds a range.

use crate::constants::{number, refused};
use crate::read::{self, Decimal, Error, is_punct, unwrapped};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

const FORM: &str = "expected `fix!(i16, low, high)` or `fix!(i16, low, high, error = budget)`";

/// Whether `-2^q <= x < 2^q`.
fn holds(q: u32, x: Decimal) -> bool {
    let power = 10u128.checked_pow(x.exp.unsigned_abs());
    let (digits, limit) = (Some(x.digits.unsigned_abs()), u128::from(x.over).checked_mul(1 << q));
    let scale = |n: Option<u128>| n?.checked_mul(power?);
    // A side that overflows is the larger one, since the other has no power of ten.
    match if x.exp < 0 { (digits, scale(limit)) } else { (scale(digits), limit) } {
        (Some(size), Some(limit)) => size < limit || (size == limit && x.digits < 0),
        (size, _) => size.is_some(),
    }
}

fn finest(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    let parts: Vec<_> = tokens.split(|token| is_punct(token, ',')).collect();
    let [storage, low, high, ..] = parts[..] else { return Err(Error::at(tokens, FORM)) };
    let name = unwrapped(storage).iter().map(ToString::to_string).collect::<String>();
    let Some(bits) = [8u32, 16, 32, 64, 128].into_iter().find(|bits| name == format!("i{bits}")) else {
        let why = format!(
            "a `Fix` is stored in a signed integer, and not in `{name}`\nhelp: write `i8`, `i16`, `i32`, `i64` or `i128`"
        );
        return Err(Error::at(tokens, why));
    };
    let end = |tokens| read::reals(tokens)?.real().ok_or_else(|| Error::at(tokens, FORM));
    let (least, greatest) = (end(low)?, end(high)?);
    let Some(q) = (0..bits).find(|q| holds(*q, least) && holds(*q, greatest)) else {
        let why = format!(
            "the range [{least}, {greatest}] does not fit an `{name}`\nhelp: use a wider integer, or larger units"
        );
        return Err(Error::at(low, why));
    };
    let (q, p, range) = (format_ident!("U{q}"), format_ident!("U{}", bits - 1 - q), &tokens[storage.len() + 1..]);
    Ok(quote!(#root::Fix<#root::Word<#root::typenum::#q, #root::typenum::#p>, #root::range!(#(#range)*)>))
}

/// A refused type is still a `Fix`, so that its uses have no errors of their own.
pub fn expand(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    finest(root, tokens).or_else(|error| {
        let (low, high) = (refused(root, &error), number(root, Decimal::ZERO));
        let format = quote!(#root::Word<#root::typenum::U0, #root::typenum::U15>);
        Ok(quote!(#root::Fix<#format, #root::Within<#root::__private::Between<#low, #high>>>))
    })
}
