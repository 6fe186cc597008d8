//! Splits a block's body into keys and values.

use crate::read::{self, Error, Table, is_punct, trees, unwrapped, without_last_comma};
use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

const PAIRS: &str = "expected `key: value` pairs, separated by commas";

pub enum Value {
    Numbers(Table),
    Word(String),
    Format(TokenStream),
    /// A gain's type, and its first value.
    Tuned(TokenStream, Table),
    Group(Vec<Entry>),
}

pub struct Entry {
    pub key: Ident,
    pub value: Value,
}

/// The key that `tokens` start with. A path such as `typenum::U3` is none.
fn key(tokens: &[TokenTree]) -> Option<&Ident> {
    let [TokenTree::Ident(key), TokenTree::Punct(colon), rest @ ..] = tokens else { return None };
    let is_path = colon.spacing() == Spacing::Joint && rest.first().is_some_and(|next| is_punct(next, ':'));
    (colon.as_char() == ':' && !is_path).then_some(key)
}

fn value(name: &Ident, tokens: &[TokenTree]) -> Result<Value, Error> {
    let name = name.to_string();
    let stream = |tokens: &[TokenTree]| tokens.iter().cloned().collect();
    if let Some(at) = tokens.iter().position(|token| is_punct(token, '=')).filter(|at| *at > 0) {
        return Ok(Value::Tuned(stream(&tokens[..at]), read::table(&tokens[at + 1..], Some(&name))?));
    }
    match &unwrapped(tokens)[..] {
        [TokenTree::Ident(_) | TokenTree::Punct(_), ..] if name == "coefficients" || name == "state" => {
            Ok(Value::Format(stream(tokens)))
        }
        [TokenTree::Ident(word)] => Ok(Value::Word(word.to_string())),
        [TokenTree::Group(group)]
            if group.delimiter() == Delimiter::Brace && (name == "plant" || key(&trees(group.stream())).is_some()) =>
        {
            all(&trees(group.stream())).map(Value::Group)
        }
        _ => read::table(tokens, Some(&name)).map(Value::Numbers),
    }
}

pub fn all(mut tokens: &[TokenTree]) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    while !tokens.is_empty() {
        let (name, rest) = (key(tokens).ok_or_else(|| Error::at(tokens, PAIRS))?, &tokens[2..]);
        let own;
        (own, tokens) = rest.split_at((0..rest.len()).find(|at| key(&rest[*at..]).is_some()).unwrap_or(rest.len()));
        if !tokens.is_empty() && !own.last().is_some_and(|last| is_punct(last, ',')) {
            return Err(Error::at(tokens, PAIRS));
        }
        if without_last_comma(own).is_empty() {
            return Err(Error(name.span(), PAIRS.into()));
        }
        entries.push(Entry { key: name.clone(), value: value(name, without_last_comma(own))? });
    }
    Ok(entries)
}
