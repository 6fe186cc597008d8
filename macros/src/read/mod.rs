//! The one reader of numbers and lists, for `k!`, `range!`, `constants!` and every block.
//!
//! [`source`] turns tokens back into text, with the spaces and line ends that give a pasted list its
//! meaning. [`term`] and [`list`] parse that text, and [`shape`] finds a list's rows. Nothing passes
//! through a float, and a form with two ordinary meanings is refused.

mod cursor;
mod decimal;
mod list;
mod shape;
mod source;
mod table;
mod term;
#[cfg(test)]
mod tests;
mod tokens;

pub use decimal::Decimal;
pub use table::{Form, Table};
pub use tokens::{is_punct, trees, unwrapped, without_last_comma};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote_spanned;
use source::Source;

/// A compile error at the user's tokens.
pub struct Error(pub Span, pub String);

impl Error {
    /// An error at the first of `tokens`.
    pub fn at(tokens: &[TokenTree], message: impl Into<String>) -> Self {
        Self(tokens.first().map_or_else(Span::call_site, TokenTree::span), message.into())
    }

    /// It may stand for an expression, a type or an item.
    pub fn tokens(&self) -> TokenStream {
        // With the user's own span, the copies of a type that a macro makes give one error.
        let (span, message) = (self.0, &self.1);
        quote_spanned!(span=> ::core::compile_error! { #message })
    }
}

/// Expands a macro whose input is `$crate` and then the user's tokens.
pub fn expand(
    input: proc_macro::TokenStream,
    body: fn(&TokenTree, &[TokenTree]) -> Result<TokenStream, Error>,
) -> proc_macro::TokenStream {
    let tokens = trees(input.into());
    let outcome = tokens.split_first().ok_or_else(|| Error::at(&[], "use the macros of `surefix`"));
    outcome.and_then(|(root, rest)| body(root, rest)).unwrap_or_else(|error| error.tokens()).into()
}

/// Tokens as they were written, on one line.
pub fn spaced(tokens: &[TokenTree]) -> String {
    Source::of(tokens).line()
}

/// Reads a number or a list. An error calls it `name`, or else quotes it.
pub fn table(tokens: &[TokenTree], name: Option<&str>) -> Result<Table, Error> {
    let table = with_ranges(tokens, name)?;
    if !table.has_ranges() {
        return Ok(table);
    }
    let shown = name.map_or_else(|| Source::of(tokens).quoted(), str::to_owned);
    let help = "give one number; where two ends are wanted, put a comma between them";
    Err(Error::at(
        tokens,
        format!("cannot read `{shown}`: only a plant's coefficients may be written with `..`\nhelp: {help}"),
    ))
}

/// The same, where any number may be a range.
pub fn with_ranges(tokens: &[TokenTree], name: Option<&str>) -> Result<Table, Error> {
    let source = Source::of(tokens);
    match term::whole(&source.text) {
        Ok(table) => Ok(Table { is_grid: table.is_grid && !source.is_forwarded, ..table }),
        Err(flaw) => {
            let shown = name.map_or_else(|| source.quoted(), str::to_owned);
            Err(Error(source.span(flaw.at), format!("cannot read `{shown}`: {}\nhelp: {}", flaw.cause, flaw.help)))
        }
    }
}

/// Reads a real number, or a list of them that has one meaning wherever it stands.
pub fn reals(tokens: &[TokenTree]) -> Result<Table, Error> {
    let table = table(tokens, None)?;
    let refuse =
        |cause: &str| Err(Error::at(tokens, format!("cannot read `{}`: {cause}", Source::of(tokens).quoted())));
    if table.is_complex() {
        return refuse("only zeros and poles may be complex\nhelp: give the real and imaginary parts as two constants");
    }
    if let Some(count) = table.repeats {
        let value = table.values[0].re;
        return refuse(&format!(
            "it has two meanings: {count} numbers in Rust, and two in MATLAB\n\
             help: write out all {count}, as in [{value}, {value}, ..], or write [{value}, {count}]"
        ));
    }
    Ok(if table.is_grid { table.by_lines() } else { table })
}
