//! `k!`, `constants!` and `range!`: numbers as types.

use crate::read::{self, Decimal, Error, is_punct, trees, unwrapped, without_last_comma};
use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use quote::quote;

/// The most elements of a vector or a matrix.
const ELEMENTS: usize = 4096;

fn parts(value: Decimal) -> [Literal; 3] {
    [Literal::i128_unsuffixed(value.digits), Literal::i32_unsuffixed(value.exp), Literal::u64_unsuffixed(value.over)]
}

/// An array of the library's `Decimal`.
pub fn decimals(root: &TokenTree, values: impl Iterator<Item = Decimal>) -> TokenStream {
    let values = values.map(parts).map(|[digits, exp, over]| quote!((#digits, #exp, #over)));
    quote!(#root::__private::decimals([#(#values),*]))
}

pub fn number(root: &TokenTree, value: Decimal) -> TokenStream {
    let [digits, exp, over] = parts(value);
    quote!(#root::__private::Num<{ #digits }, { #exp }, { #over }>)
}

/// A number whose digits are an error. The compiler says no more of a type that has it, wherever that is used.
pub fn refused(root: &TokenTree, error: &Error) -> TokenStream {
    let error = error.tokens();
    quote!(#root::__private::Num<{ #error }, 0, 1>)
}

/// Reads `value` or `value, Format`. Gives the constant's type and, for a list, the item `name` that it needs.
fn typed(
    root: &TokenTree,
    tokens: &[TokenTree],
    vis: &[TokenTree],
    name: TokenStream,
) -> Result<[TokenStream; 2], Error> {
    let tokens = without_last_comma(tokens);
    let is_type = |rest: &[TokenTree]| {
        !matches!(rest.first(), Some(TokenTree::Literal(_))) && !rest.iter().take(1).any(|token| is_punct(token, '-'))
    };
    let comma = tokens.iter().position(|token| is_punct(token, ',')).filter(|at| is_type(&tokens[at + 1..]));
    let (value, format) = tokens.split_at(comma.unwrap_or(tokens.len()));
    let table = read::reals(value)?;
    if let Some(value) = table.real() {
        let number = number(root, value);
        return Ok([quote!(#root::Const<#root::__private::Literal<#number #(#format)*>>), quote!()]);
    }
    let count = table.values.len();
    if !(1..=ELEMENTS).contains(&count) {
        let help = "help: split a larger list, and leave out an empty one";
        return Err(Error::at(
            value,
            format!("a list has from 1 to {ELEMENTS} elements, but this has {count}\n{help}"),
        ));
    }
    let (rows, columns, values) = (table.rows(), table.columns, decimals(root, table.reals()));
    Ok([
        quote!(#root::Constants<#name #(#format)*>),
        quote!(#root::__list!(#(#vis)* #name {}, #rows, #columns, #values);),
    ])
}

pub fn constant(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    let [name, list] = typed(root, tokens, &[], quote!(SurefixList))?;
    Ok(if list.is_empty() { quote!(<#name>::NEW) } else { quote!({ #list <#name>::NEW }) })
}

pub fn named(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    let is_const = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "const");
    let item = |mut tokens: &[TokenTree]| {
        let mut attributes = Vec::new();
        while let [hash, attribute, rest @ ..] = tokens
            && is_punct(hash, '#')
        {
            attributes.push(attribute);
            tokens = rest;
        }
        let (vis, rest) = tokens.split_at(tokens.iter().position(is_const).unwrap_or(tokens.len()));
        let (name, value) = match rest {
            [_, name @ TokenTree::Ident(_), equals, value @ .., end] if is_punct(equals, '=') && is_punct(end, ';') => {
                (name, value)
            }
            _ => return Error::at(tokens, "expected `const NAME = value;` or `const NAME = value, Format;`").tokens(),
        };
        let (kind, list, value) = match typed(root, value, vis, quote!(#name)) {
            Ok([kind, list]) => (kind.clone(), list, quote!(<#kind>::NEW)),
            Err(error) => {
                let number = refused(root, &error);
                (quote!(#root::Const<#root::__private::Literal<#number>>), quote!(), quote!(#root::Const::NEW))
            }
        };
        quote! {
            #root::__when!([#(#attributes)*] #list);
            #(# #attributes)*
            #(#vis)* const #name: #kind = #value;
        }
    };
    Ok(tokens.split_inclusive(|token| is_punct(token, ';')).map(item).collect())
}

const RANGE: &str = "expected `range!(low, high)` or `range!(low, high, error = budget)`";

fn between(root: &TokenTree, low: Decimal, high: Decimal) -> TokenStream {
    let (low, high) = (number(root, low), number(root, high));
    quote!(#root::__private::Between<#low, #high>)
}

/// `low, high` or `low, high, error = budget`.
fn range(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    let end = |tokens| read::reals(tokens)?.real().ok_or_else(|| Error::at(tokens, RANGE));
    match without_last_comma(tokens).split(|token| is_punct(token, ',')).collect::<Vec<_>>()[..] {
        [low, high] => Ok(between(root, end(low)?, end(high)?)),
        [low, high, [TokenTree::Ident(word), equals, budget @ ..]] if word == "error" && is_punct(equals, '=') => {
            let (range, budget) = (between(root, end(low)?, end(high)?), number(root, end(budget)?));
            Ok(quote!(#root::__private::Budgeted<#range, #budget>))
        }
        [_] => Err(Error::at(tokens, RANGE)),
        _ => Err(Error::at(tokens, format!("{RANGE}\nhelp: write 0.5 with a point, not a comma"))),
    }
}

/// The ranges in one pair of brackets: a range with its budget, or any list with two numbers in each row.
fn bracketed(root: &TokenTree, tokens: &[TokenTree], inside: &[TokenTree]) -> Result<Vec<TokenStream>, Error> {
    if inside.iter().any(|token| is_punct(token, '=')) {
        return Ok(vec![range(root, inside)?]);
    }
    let table = read::reals(tokens)?;
    if table.values.len() != 2 && table.columns != 2 {
        return Err(Error::at(tokens, RANGE));
    }
    Ok(table.values.chunks(2).map(|ends| between(root, ends[0].re, ends[1].re)).collect())
}

fn each_range(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    let mut each = Vec::new();
    for part in without_last_comma(tokens).split(|token| is_punct(token, ',')) {
        match &unwrapped(part)[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
                each.extend(bracketed(root, part, &trees(group.stream()))?);
            }
            _ => return range(root, tokens),
        }
    }
    let all = each.into_iter().rev().reduce(|rest, first| quote!(#root::__private::Then<#first, #rest>));
    all.ok_or_else(|| Error::at(tokens, RANGE))
}

pub fn ranges(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream, Error> {
    each_range(root, tokens).or_else(|error| {
        let (low, high) = (refused(root, &error), number(root, Decimal::ZERO));
        Ok(quote!(#root::__private::Between<#low, #high>))
    })
}
