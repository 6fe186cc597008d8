//! Literals and named constants.

use super::builder::{Builder, Kind, Out, refuse};
use super::types::{is_capital, is_float};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, Lit, Result};

/// The digits and the exponent of a decimal literal.
fn decimal(digits: &str) -> Option<(i128, i32)> {
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    let kept = all.trim_end_matches('0');
    let exp = exponent.parse::<i32>().ok()?.checked_add((all.len() - kept.len()) as i32 - fraction.len() as i32)?;
    if kept.is_empty() { Some((0, 0)) } else { Some((kept.parse().ok()?, exp)).filter(|_| exp.abs() < 400) }
}

pub fn literal(b: &mut Builder, expression: &Expr, literal: &Lit) -> Result<Out> {
    let span = literal.span();
    let digits = match literal {
        Lit::Bool(truth) => {
            let value = Literal::u8_unsuffixed(truth.value.into());
            return Ok(b.out(quote!(#truth), quote!(Whole(#value)), Kind::Number));
        }
        Lit::Int(whole) if is_float(whole.suffix()) => whole.base10_digits(),
        Lit::Float(real) => real.base10_digits(),
        Lit::Int(_) | Lit::Byte(_) => {
            let value = whole(literal)?;
            return Ok(b.out(
                quote_spanned!(span=> __s::whole::<__E, _>(#literal, #value)),
                quote!(Whole(#value)),
                Kind::Number,
            ));
        }
        _ => return refuse(literal, "this kind of literal", "use numbers, `bool`s and enums"),
    };
    let Some((digits, exp)) = decimal(digits) else {
        return refuse(literal, "a number this long", "write it with at most 38 digits");
    };
    let at = b.site_of(expression);
    Ok(b.out(quote_spanned!(span=> __s::literal::<__E, #at>()), quote!(Literal(#digits, #exp, #at)), Kind::Number))
}

pub fn whole(literal: &Lit) -> Result<i128> {
    match literal {
        Lit::Int(whole) => whole.base10_parse(),
        Lit::Byte(byte) => Ok(byte.value().into()),
        Lit::Bool(truth) => Ok(truth.value.into()),
        _ => refuse(literal, "this kind of literal in a pattern", "match integers, and compare reals in a guard"),
    }
}

/// A constant expression, which is read while compiling.
pub fn constant(b: &mut Builder, expression: &Expr) -> Out {
    let (index, at) = (super::builder::number(b.constants.len()), b.site_of(expression));
    // The compiler sees the name twice. If it has the same names to suggest each time, it gives one error.
    let misspelt = matches!(expression, Expr::Path(path) if path.path.get_ident().is_some_and(|name| !is_capital(&name.to_string())));
    let names = b.variables.iter().map(|variable| variable.name.clone()).filter(|name| misspelt && name != "self");
    b.constants.push((expression.clone(), names.collect()));
    let readers = readers(expression);
    let rust = quote!((const { #readers __readers.0.rebuild(#expression, __readers.1.convert::<__E, _, _>(__readers.0.rows(&#expression), #at)) }));
    b.out(rust, quote!(Constant(#index, #at)), Kind::Declared)
}

pub fn readers(expression: &Expr) -> TokenStream {
    quote!(let __readers = __s::pick(&|| __s::Peek(&#expression).readers());)
}
