//! Calls of functions and methods that have proofs of their own, of helpers, and of closures.

use super::builder::{Builder, Helper, Kind, Out, Storage, Want, number, refuse, unreached};
use super::control::{block, returning, scope};
use super::expression::{constant, lifted, record, walk};
use super::pattern::matches;
use super::source::{Extent, text};
use super::types::{INTEGERS, bare, has_float, is_capital, is_float, last, mentions, owner, ungrouped};
use super::{method, operator, place, rewrite};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{
    Expr, ExprCall, ExprClosure, ExprMethodCall, FnArg, Pat, PatIdent, Result, ReturnType, Token, Type, parse_quote,
};

type Arguments = Punctuated<Expr, Token![,]>;

/// Gives each `mut` name that a pattern has just bound an inner value, as `let mut` does: it has no declared type.
pub fn lift_mutable(b: &mut Builder, first: usize, pattern: &Pat) -> TokenStream {
    struct Names<'a>(Vec<&'a Ident>);

    impl<'a> Visit<'a> for Names<'a> {
        fn visit_pat_ident(&mut self, binding: &'a PatIdent) {
            if binding.mutability.is_some() && binding.by_ref.is_none() {
                self.0.push(&binding.ident);
            }
        }
    }
    let (mut names, mut rust) = (Names(Vec::new()), TokenStream::new());
    names.visit_pat(pattern);
    for name in names.0 {
        let Some(index) = b.find(name).filter(|index| *index >= first && b.variables[*index].kind == Kind::Declared)
        else {
            continue;
        };
        let Storage::Slot(slot) = b.variables[index].storage.clone() else { continue };
        let value = b.result(quote!(#name), Some(&slot), Kind::Declared);
        let value = lifted(b, value, &parse_quote!(#name));
        b.set(Some(&slot), &value);
        b.variables[index].kind = Kind::Inner;
        let value = value.rust;
        rust.extend(quote!(let _ = &mut #name; let mut #name = #value;));
    }
    rust
}

/// The type of a closure's parameter, unless it only says that a number is a real or an integer.
pub fn declared_type(input: &Pat) -> Option<&Type> {
    let Pat::Type(typed) = input else { return None };
    let primitive = mentions(typed.ty.to_token_stream(), &|word| is_float(word) || INTEGERS.contains(&word));
    (!primitive).then_some(&*typed.ty)
}

/// What a function or a closure wants of its result.
pub fn result_want(output: &ReturnType) -> (Want, Option<&Type>) {
    match output {
        ReturnType::Type(_, kind) if !has_float(kind) => (Want::Stored("the result".into(), None), Some(kind)),
        _ => (Want::Inner, None),
    }
}

/// The inner type of a closure's parameter that is a float or an integer.
fn inner_type(input: &Pat) -> Option<TokenStream> {
    let Pat::Type(typed) = input else { return None };
    let (kind, name) = (&typed.ty, typed.ty.to_token_stream().to_string());
    if is_float(&name) {
        Some(quote!(__s::Real<__E>))
    } else {
        INTEGERS.contains(&name.as_str()).then(|| quote!(__s::Int<__E, #kind>))
    }
}

/// A closure. If it is `named`, only the body calls it, and so gives it inner numbers.
pub fn closure(b: &mut Builder, closure: &ExprClosure, named: bool) -> Result<Out> {
    if let Some(keyword) = closure.capture {
        let changes = |word: &str| {
            b.variables.iter().any(|variable| {
                variable.name == word
                    && (matches!(variable.storage, Storage::Slot(_)) || variable.kind == Kind::Mutable)
            })
        };
        if b.closures > 0 || mentions(closure.body.to_token_stream(), &changes) {
            return refuse(keyword, "`move` here", "leave it out");
        }
    }
    let (start, first, ends) = (b.instrs.len(), b.variables.len(), b.label());
    b.emit(quote!());
    let (want, output) = result_want(&closure.output);
    let target = returning(b, want, false);
    let (mut inputs, mut lifts) = (Vec::new(), TokenStream::new());
    for (i, input) in closure.inputs.iter().enumerate() {
        let (pattern, declared) =
            (if let Pat::Type(typed) = input { &*typed.pat } else { input }, declared_type(input));
        let (i, own) = (number(i), b.variables.len());
        let argument = b.emit(quote!(Argument(#i)));
        let (bound, checks) = matches(b, pattern, &argument, Kind::Declared, None)?;
        lifts.extend([checks, if declared.is_none() { lift_mutable(b, own, pattern) } else { quote!() }]);
        let kind = declared.map(ToTokens::to_token_stream).or(inner_type(input).filter(|_| named)).into_iter();
        inputs.push(quote!(#bound #(: #kind)*));
    }
    b.closures += 1;
    let Out { rust, temp, .. } = scope(b, target, |b, want| walk(b, &closure.body, want))?;
    b.closures -= 1;
    b.join(ends);
    let (checks, end, output) = (b.close(first), b.emit(quote!(End(#temp))), output.iter());
    b.instrs[start] = quote!(Closure(#end));
    let rust = quote_spanned!(closure.or1_token.span=> (|#(#inputs),*| #(-> #output)* { #lifts #checks #rust }));
    Ok(Out { rust, temp: number(start), kind: Kind::Inner })
}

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
