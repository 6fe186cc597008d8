//! Splits a block's body into keys and values.

use super::control::Control;
use crate::read::{self, Error, Table, is_punct, trees, unwrapped, without_last_comma};
use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

const PAIRS: &str = "expected `key: value` pairs, separated by commas";
/// The keys of a plant whose numbers may be ranges.
const COEFFICIENTS: [&str; 8] = ["a", "b", "c", "num", "den", "zeros", "poles", "gain"];

pub enum Value {
    Numbers(Table),
    Word(String),
    Format(TokenStream),
    /// A gain's type, and its first value.
    Tuned(TokenStream, Table),
    Group(Vec<Entry>),
    /// A loop's blocks, and how they are joined.
    Control(Control),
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

fn value(name: &Ident, tokens: &[TokenTree], in_plant: bool) -> Result<Value, Error> {
    let name = name.to_string();
    if name == "control" {
        return Control::read(tokens).map(Value::Control);
    }
    // A dead time in seconds could be a whole number too, but is seldom written as one.
    if name == "delay" && read::spaced(tokens).contains('.') {
        let help = "divide the dead time by the period, and write that as one whole number, such as 40";
        return Err(Error::at(tokens, format!("cannot read `delay`: it is a number of samples\nhelp: {help}")));
    }
    let stream = |tokens: &[TokenTree]| tokens.iter().cloned().collect();
    if let Some(at) = tokens.iter().position(|token| is_punct(token, '=')).filter(|at| *at > 0)
        && !is_punct(&tokens[at - 1], '.')
    {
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
            inside(&trees(group.stream()), name == "plant").map(Value::Group)
        }
        _ if in_plant && COEFFICIENTS.contains(&name.as_str()) => {
            read::with_ranges(tokens, Some(&name)).map(Value::Numbers)
        }
        _ => read::table(tokens, Some(&name)).map(Value::Numbers),
    }
}

pub fn all(tokens: &[TokenTree]) -> Result<Vec<Entry>, Error> {
    inside(tokens, false)
}

fn inside(mut tokens: &[TokenTree], in_plant: bool) -> Result<Vec<Entry>, Error> {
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
        entries.push(Entry { key: name.clone(), value: value(name, without_last_comma(own), in_plant)? });
    }
    Ok(entries)
}
