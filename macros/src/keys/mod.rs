//! A block's `key: value` pairs. The library checks what they mean; this only reads them.

mod control;
mod entry;
mod named;
mod warnings;

pub use warnings::warnings;

use crate::constants::decimals;
use crate::read::{Error, Form, Table, trees, without_last_comma};
use entry::{Entry, Value};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

fn numbers(root: &TokenTree, table: &Table) -> TokenStream {
    let values = decimals(root, table.reals());
    let imaginary = decimals(root, table.values.iter().map(|value| value.im).filter(|_| table.is_complex()));
    let ends = table.values.iter().map(|value| value.end.unwrap_or(value.re));
    let ends = decimals(root, ends.filter(|_| table.has_ranges()));
    let (columns, line, repeats) = (table.columns, table.line.unwrap_or(table.columns), table.repeats.unwrap_or(0));
    let is_list = table.form != Form::Number;
    quote! {
        #root::__private::NumberList {
            values: const { &#values },
            imaginary: const { &#imaginary },
            ends: const { &#ends },
            columns: #columns,
            line: #line,
            repeats: #repeats,
            is_list: #is_list,
        }
    }
}

fn slice(root: &TokenTree, entries: &[Entry]) -> TokenStream {
    let entries = entries.iter().map(|Entry { key, value }| {
        let value = match value {
            Value::Numbers(table) => {
                let numbers = numbers(root, table);
                quote!(Numbers(#numbers))
            }
            Value::Word(word) => quote!(Word(#word)),
            Value::Control(control) => {
                let text = &control.text;
                quote!(Word(#text))
            }
            Value::Format(format) => quote!(Format(#root::Layout::of::<#format>())),
            Value::Tuned(kind, table) => {
                let numbers = numbers(root, table);
                quote!(Tuned(#numbers, #root::__private::scalar::<#kind>()))
            }
            Value::Group(entries) => {
                let entries = slice(root, entries);
                quote!(Group(#entries))
            }
        };
        let key = key.to_string();
        quote!(#root::__private::Entry { key: #key, value: #root::__private::Setting::#value })
    });
    quote!(const { &[#(#entries),*] })
}

pub fn entries(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    Ok(slice(root, &entry::all(tokens)?))
}

/// A loop's controller. The input is what stands after the loop's name, in square brackets, and then its keys.
pub fn controller(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    let [TokenTree::Group(named), keys @ ..] = tokens else {
        return Err(Error::at(tokens, "expected a controller in square brackets"));
    };
    let named = trees(named.stream());
    if !named.is_empty() {
        let design = named::design(root, without_last_comma(&named));
        return Ok(quote!(#root::__private::Control::Single(#design)));
    }
    // Keys that cannot be read have had their error.
    let wired = entry::all(keys).unwrap_or_default().into_iter().find_map(|entry| match entry.value {
        Value::Control(control) => Some(control.tokens(root)),
        _ => None,
    });
    Ok(wired.unwrap_or_else(|| quote!(#root::__private::Control::Missing)))
}

/// The shipped code of each of its blocks, from the same input.
pub fn controller_codes(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    let [TokenTree::Group(named), keys @ ..] = tokens else { return Ok(quote!(&[])) };
    let codes = match &trees(named.stream())[..] {
        [] => entry::all(keys).unwrap_or_default().into_iter().find_map(|entry| match entry.value {
            Value::Control(control) => Some(control.codes(root)),
            _ => None,
        }),
        named => Some(vec![named::code(root, without_last_comma(named))]),
    };
    let codes = codes.unwrap_or_default();
    Ok(quote!(const { &[#(#codes),*] }))
}
