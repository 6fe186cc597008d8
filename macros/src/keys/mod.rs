//! A block's `key: value` pairs. The library checks what they mean; this only reads them.

mod entry;
mod warnings;

pub use warnings::warnings;

use crate::constants::decimals;
use crate::read::{Error, Form, Table};
use entry::{Entry, Value};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

fn numbers(root: &TokenTree, table: &Table) -> TokenStream {
    let values = decimals(root, table.reals());
    let imaginary = decimals(root, table.values.iter().map(|value| value.im).filter(|_| table.is_complex()));
    let (columns, line, repeats) = (table.columns, table.line.unwrap_or(table.columns), table.repeats.unwrap_or(0));
    let is_list = table.form != Form::Number;
    quote! {
        #root::__private::NumberList {
            values: const { &#values },
            imaginary: const { &#imaginary },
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
