//! Calls of functions and methods that have proofs of their own, and of helpers.

use super::builder::{Builder, Helper, Kind, Out, Want, refuse, unreached};
use super::closure::{lift_mutable, result_want};
use super::exit::{returning, scope};
use super::expression::walk;
use super::literal::constant;
use super::pattern::matches;
use super::record::record;
use super::source::{Extent, text};
use super::statement::block;
use super::types::{INTEGERS, bare, has_float, is_capital, is_float, last, owner, ungrouped};
use super::{method, operator, place, rewrite};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::{Expr, ExprCall, ExprMethodCall, FnArg, Result, Token, Type, parse_quote};

type Arguments = Punctuated<Expr, Token![,]>;

/// Each argument, in the type of its parameter if `declared` says that it has one.
pub fn arguments(
    b: &mut Builder,
    name: &str,
    given: &Arguments,
    declared: &dyn Fn(usize) -> bool,
) -> Result<(Vec<TokenStream>, Vec<proc_macro2::Literal>)> {
    let mut all = (Vec::new(), Vec::new());
    for (i, argument) in given.iter().enumerate() {
        let want = if declared(i) {
            Want::Stored(format!("the argument `{}` of `{name}`", text(argument)), None)
        } else {
            Want::Inner
        };
        let Out { rust, temp, .. } = walk(b, argument, &want)?;
        all.0.push(rust);
        all.1.push(temp);
    }
    Ok(all)
}

/// Expands a helper in place, so that each call has its own formats.
fn expand(b: &mut Builder, helper: &Helper, given: &Arguments, whole: &Expr) -> Result<Out> {
    let name = helper.signature.ident.to_string();
    let parameters: Vec<_> = helper
        .signature
        .inputs
        .iter()
        .filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None })
        .collect();
    if b.active.contains(&name) {
        return refuse(whole, "recursion", "write it as a loop");
    }
    if parameters.len() != given.len() {
        let (wanted, got) = (parameters.len(), given.len());
        return Err(syn::Error::new_spanned(
            whole,
            format!("`{name}` takes {wanted} arguments, but {got} were supplied"),
        ));
    }
    let declared = |i: usize| !has_float(&parameters[i].ty);
    let (values, temps) = arguments(b, &name, given, &declared)?;
    let (floor, first, written) = (b.floor, b.variables.len(), b.rewriting.take());
    let (mut patterns, mut types, mut start) = (Vec::new(), Vec::new(), TokenStream::new());
    b.floor = first;
    b.active.push(name);
    for (i, parameter) in parameters.iter().enumerate() {
        let (kind, own) = (&parameter.ty, b.variables.len());
        let class = match ungrouped(kind) {
            Type::Reference(to) if to.mutability.is_some() => Kind::Mutable,
            Type::Reference(_) => Kind::Declared,
            _ if declared(i) => Kind::Declared,
            _ => Kind::Inner,
        };
        let (pattern, checks) = matches(b, &parameter.pat, &temps[i], class, None)?;
        start.extend([checks, if declared(i) { quote!() } else { lift_mutable(b, own, &parameter.pat) }]);
        patterns.push(pattern);
        types.push(match class {
            _ if declared(i) => quote!(#kind),
            Kind::Mutable => quote!(&mut _),
            _ => quote!(_),
        });
    }
    let (want, output) = result_want(&helper.signature.output);
    let (target, output) = (returning(b, want, true), output.map_or(quote!(_), |kind| quote!(#kind)));
    let value = scope(b, target, |b, want| block(b, &helper.body, want))?;
    let (checks, body, result) = (b.close(first), &value.rust, b.name("result"));
    (b.floor, b.rewriting) = (floor, written);
    b.active.pop();
    let rust = quote!(({ let (#(#patterns,)*): (#(#types,)*) = (#(#values,)*); #start #checks let #result: #output = #body; #result }));
    Ok(Out { rust, ..value })
}

fn helper(b: &Builder, name: &Ident, associated: bool, has_receiver: bool) -> Option<Helper> {
    let fits = |helper: &&Helper| {
        helper.signature.ident == *name
            && helper.associated == associated
            && helper.signature.receiver().is_some() == has_receiver
    };
    b.helpers.iter().rev().find(fits).cloned()
}

/// The method that a function of `libm` is.
fn of_libm(name: &str) -> Option<&'static str> {
    const NAMES: [(&str, &str); 7] = [
        ("fabs", "abs"),
        ("fmin", "min"),
        ("fmax", "max"),
        ("log", "ln"),
        ("pow", "powf"),
        ("sincos", "sin_cos"),
        ("fma", "mul_add"),
    ];
    const SAME: [&str; 18] = [
        "sqrt", "hypot", "exp", "exp2", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "tanh",
        "floor", "ceil", "round", "trunc",
    ];
    let is = |function: &str| name == function || name.strip_suffix('f') == Some(function);
    NAMES.into_iter().chain(SAME.map(|same| (same, same))).find(|(function, _)| is(function)).map(|(_, method)| method)
}

/// `Angle::from_radians(x)` or `Angle::from_turns(x)`, where `owner` is the angle's type.
fn angle(b: &mut Builder, owner: &syn::Path, turns: bool, given: &Expr, whole: &Expr) -> Result<Out> {
    let extent = Extent::at(whole);
    let factor = if turns { quote!(2.0) } else { quote!(0.31830988618379067153776752674502872407) };
    let half_turns = syn::parse_quote_spanned!(extent.1=> __user!(#given).__real() * #factor);
    let Out { rust, temp, .. } = rewrite::within(b, whole, given, |b| walk(b, &half_turns, &Want::Raw))?;
    let ((index, probe), at) = (b.probe(), b.site(format!("`{}`", text(whole)), "=".into(), extent));
    Ok(b.out(
        quote_spanned!(extent.1=> __s::angle::<#at, _, _>(#rust, #probe, #owner::from_raw)),
        quote!(Angle(#temp, #index, #at)),
        Kind::Number,
    ))
}

pub fn function(b: &mut Builder, call: &ExprCall, whole: &Expr) -> Result<Out> {
    if let Some(index) = place::variable(b, &call.func) {
        let (declared, name) = (b.variables[index].closure.clone().unwrap_or_default(), text(&call.func));
        let (Out { rust, temp, .. }, at) = (place::read(b, &call.func)?, b.site_of(whole));
        let (values, temps) = arguments(b, &name, &call.args, &|i| declared.get(i) == Some(&true))?;
        return Ok(b.out(quote!(#rust(#(#values),*)), quote!(Apply(#temp, &[#(#temps),*], #at)), Kind::Declared));
    }
    let Expr::Path(syn::ExprPath { path, qself: None, .. }) = bare(&call.func) else {
        return refuse(&call.func, "this call", "call a function by its name");
    };
    let (ident, name) = (&path.segments[path.segments.len() - 1].ident, last(path));
    let before = path.segments.iter().rev().nth(1).map(|segment| segment.ident.to_string()).unwrap_or_default();
    let (is_number, given) = (is_float(&before) || INTEGERS.contains(&before.as_str()), &call.args);
    match (name.as_str(), given.len()) {
        _ if is_capital(&name) => {
            let fields: Vec<_> = given.iter().enumerate().map(|(i, value)| (i.to_string(), value)).collect();
            return record(b, path, &fields, None, |values| quote!(#path(#(#values),*)));
        }
        ("from", 1) if is_number => {
            return operator::cast(b, &given[0], path.segments[path.segments.len() - 2].ident.to_token_stream(), whole);
        }
        (_, 1..) if is_number && name.starts_with("from_") => {
            return refuse(path, &format!("`{before}::{name}`"), "put the parts together with `as`, `<<` and `|`");
        }
        ("new", 1) if matches!(bare(&given[0]), Expr::Macro(call) if last(&call.mac.path) == "k") => {
            return Ok(constant(b, whole));
        }
        ("from_elements", 1) => return walk(b, &given[0], &Want::Inner),
        ("from_radians" | "from_turns", 1) if let Some(owner) = owner(path) => {
            return angle(b, &owner, name == "from_turns", &given[0], whole);
        }
        ("default", 0) => {
            let at = b.site_of(whole);
            return Ok(b.out(quote!(#whole), quote!(Any(false, #at)), Kind::Declared));
        }
        (_, 1..)
            if let Some(method) =
                if before == "libm" { of_libm(&name) } else { is_number.then_some(name.as_str()) } =>
        {
            let (receiver, method, rest) = (&given[0], Ident::new(method, ident.span()), given.iter().skip(1));
            return method::call(b, &parse_quote!((#receiver).#method(#(#rest),*)), whole);
        }
        _ => {}
    }
    if let Some(helper) =
        helper(b, ident, before == "Self", false).filter(|_| before == "Self" || path.segments.len() == 1)
    {
        return expand(b, &helper, given, whole);
    }
    if b.active[0] == format!("{before}::{name}") {
        return refuse(whole, "recursion", "write it as a loop");
    }
    let ((values, temps), (index, probe), at) = (arguments(b, &name, given, &|_| true)?, b.probe(), b.site_of(whole));
    let (span, values) = (ident.span(), quote_spanned!(call.paren_token.span.join()=> (#(#values),*)));
    let rust = if let Some(owner) = owner(path) {
        let companion = b.companion("fn", ident);
        let note = unreached(quote_spanned!(span=> #probe.note(#owner::#companion());));
        quote!(({ #note #path #values }))
    } else {
        // The import hides the stand-in only if the function has a namesake. The call goes through that
        // namesake, so it is of the function whose proof is used.
        let (callee, mut plain) = (b.name("Callee"), path.clone());
        plain.segments.iter_mut().for_each(|segment| segment.arguments = syn::PathArguments::None);
        let note = unreached(quote_spanned!(span=> #probe.note(#callee::__surefix_fn());));
        let generics = &path.segments[path.segments.len() - 1].arguments;
        quote!((({ type #callee = __s::Unproved; { use #plain as #callee; #note #callee::__surefix_call(#callee #generics) } }) #values))
    };
    Ok(b.out(rust, quote!(Call(#index, None, &[#(#temps),*], #at)), Kind::Declared))
}

/// A method of the user's.
pub fn method(b: &mut Builder, call: &ExprMethodCall, whole: &Expr) -> Result<Out> {
    let (name, span) = (&call.method, call.method.span());
    if text(&call.receiver) == "self" {
        if let Some(helper) = helper(b, name, true, true) {
            return expand(b, &helper, &call.args, whole);
        }
        if b.active[0] == format!("Self::{name}") {
            return refuse(whole, "recursion", "write it as a loop");
        }
    }
    let (mut start, mut receiver) = place::changing(b, &call.receiver)?;
    let witness = match receiver.witness.clone() {
        Some((_, witness)) => {
            place::require_plain(b, &receiver, span, true);
            witness
        }
        None => {
            let (own, slot, value) = (b.name("receiver"), b.slot(), receiver.out);
            b.set(Some(&slot), &value);
            let value = value.rust;
            start = quote!(let mut #own = #value;);
            receiver.out = b.out(quote!(#own), quote!(Variable(#slot)), Kind::Declared);
            quote!(#own)
        }
    };
    let (Out { rust, temp, .. }, companion) = (receiver.out, b.companion("method", name));
    let before = b.emit(quote!(Share(#temp)));
    let ((values, temps), (index, probe), at) =
        (arguments(b, &name.to_string(), &call.args, &|_| true)?, b.probe(), b.site_of(whole));
    let (note, turbofish) =
        (unreached(quote_spanned!(span=> #probe.note(__s::Peek(&#witness).target().#companion());)), &call.turbofish);
    let rust = quote_spanned!(span=> ({ #start #note #rust.#name #turbofish(#(#values),*) }));
    Ok(b.out(rust, quote!(Call(#index, Some(#before), &[#temp, #(#temps),*], #at)), Kind::Declared))
}
