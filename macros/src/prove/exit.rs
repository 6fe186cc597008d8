//! `break`, `continue`, `return` and `?`, and where they go.

use super::builder::{Builder, Kind, Out, Target, Want};
use super::expression::{kind_for, of_each, walk};
use super::source::Extent;
use proc_macro2::Literal;
use quote::{quote, quote_spanned};
use syn::{Expr, ExprTry, Label, Result};

pub fn slot_for(b: &mut Builder, want: &Want) -> Option<Literal> {
    (!matches!(want, Want::Nothing)).then(|| b.slot())
}

/// Starts a construct that `break` can leave.
pub fn target(b: &mut Builder, name: Option<&Label>, want: &Want) -> Target {
    let (name, label, result) = (name.map(|name| name.name.to_string()), Some(b.lifetime()), slot_for(b, want));
    Target { name, label, end: b.label(), next: None, result, want: of_each(want), returns: false }
}

/// Walks the inside of a labelled block, a function or a closure.
pub fn scope(b: &mut Builder, target: Target, inside: impl FnOnce(&mut Builder, &Want) -> Result<Out>) -> Result<Out> {
    b.targets.push(target.clone());
    let value = inside(b, &target.want)?;
    b.targets.pop();
    b.set(target.result.as_ref(), &value);
    b.join(target.end);
    let (rust, label) = (value.rust, target.label.iter());
    Ok(b.result(quote!((#(#label:)* { #rust })), target.result.as_ref(), kind_for(&target.want)))
}

/// The target of `return` in a function, or without a label in a closure.
pub fn returning(b: &mut Builder, want: Want, labelled: bool) -> Target {
    let target = target(b, None, &want);
    Target { returns: true, label: target.label.filter(|_| labelled), ..target }
}

fn leave(b: &mut Builder, target: &Target, value: Option<Out>, span: proc_macro2::Span) -> Out {
    let given = value.clone().unwrap_or_else(|| b.unit(quote!()));
    b.set(target.result.as_ref(), &given);
    b.jump(target.end);
    let value = value.map(|value| value.rust);
    b.unit(match &target.label {
        Some(label) => quote_spanned!(span=> (break #label #value)),
        None => quote_spanned!(span=> (return #value)),
    })
}

pub fn exit(b: &mut Builder, expression: &Expr) -> Result<Out> {
    let (name, value) = match expression {
        Expr::Return(inner) => (None, inner.expr.as_deref()),
        Expr::Break(inner) => (inner.label.as_ref(), inner.expr.as_deref()),
        Expr::Continue(inner) => (inner.label.as_ref(), None),
        _ => unreachable!("only a way out comes here"),
    };
    let returns = matches!(expression, Expr::Return(_));
    let fits = |target: &&Target| match name {
        _ if returns || target.returns => target.returns,
        Some(name) => target.name == Some(name.to_string()),
        None => target.next.is_some(),
    };
    let Some(target) = b.targets.iter().rev().find(fits).filter(|target| target.returns == returns).cloned() else {
        return Err(syn::Error::new_spanned(expression, "this is not inside a loop, or none has that label"));
    };
    let span = Extent::of(expression).0;
    if let (Expr::Continue(_), Some(next), label) = (expression, target.next, &target.label) {
        b.jump(next);
        return Ok(b.unit(quote_spanned!(span=> (continue #label))));
    }
    let value = value.map(|value| walk(b, value, &target.want)).transpose()?;
    Ok(leave(b, &target, value, span))
}

/// `value?`. The error may be converted by code that is not followed, so nothing is known of it.
pub fn question(b: &mut Builder, tried: &ExprTry) -> Result<Out> {
    let (Out { rust, temp, .. }, span) = (walk(b, &tried.expr, &Want::Raw)?, tried.question_token.span);
    let (good, test, at) = (b.label(), b.emit(quote!(IsGood(#temp))), b.site_of(&tried.expr));
    b.branch(&test, true, good);
    let (error, rest) = (b.emit(quote!(Any(true, #at))), b.name("rest"));
    let value = b.out(quote_spanned!(span=> __s::Rest::from_rest(#rest)), quote!(Maybe(false, #error)), Kind::Inner);
    let target = b.targets.iter().rev().find(|target| target.returns).cloned().expect("a body is inside its function");
    let (leave, content) = (leave(b, &target, Some(value), span).rust, b.name("good"));
    b.join(good);
    let rust = quote_spanned!(span=> (match __s::Outcome::split(#rust) {
        ::core::result::Result::Ok(#content) => #content,
        ::core::result::Result::Err(#rest) => #leave,
    }));
    Ok(b.out(rust, quote!(Part(#temp, Key(0, "?"))), Kind::Declared))
}
