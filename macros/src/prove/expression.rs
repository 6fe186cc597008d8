//! Expressions: which walk each one gets, and the way between declared types and inner numbers.

use super::builder::{Builder, Kind, Out, Want, hash, key, refuse, unreached};
use super::source::{Extent, text};
use super::types::{bare, is_capital, is_float, is_variant, last, owner, side};
use super::{call, control, method, operator, place, rewrite};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprStruct, Lit, Path, Result, UnOp};

/// Lifts a value that may have a declared type.
pub fn lifted(b: &mut Builder, value: Out, of: &Expr) -> Out {
    if value.kind != Kind::Declared {
        return value;
    }
    let (Out { rust, temp, .. }, (index, probe), at) = (value, b.probe(), b.site_of(of));
    let rust = quote_spanned!(Extent::at(of).0=> __s::Value(#rust).lift::<__E, #at>(#probe));
    b.out(rust, quote!(Lift(#temp, #index, #at)), Kind::Inner)
}

/// A value as one number, behind any references.
pub fn as_operand(b: &mut Builder, value: Out, of: &Expr) -> Out {
    if value.kind == Kind::Number {
        return value;
    }
    let (Out { rust, temp, .. }, (index, probe), at) = (value, b.probe(), b.site_of(of));
    let shared = b.emit(quote!(Share(#temp)));
    let rust = quote_spanned!(Extent::at(of).0=> __s::operand::<__E, #at, _>(&#rust, #probe));
    b.out(rust, quote!(Lift(#shared, #index, #at)), Kind::Number)
}

pub fn operand(b: &mut Builder, expression: &Expr) -> Result<Out> {
    let value = walk(b, expression, &Want::Raw)?;
    Ok(as_operand(b, value, expression))
}

/// Stores an inner value in the type that is inferred for it. `wrapper` is `Value`, or `Peek` for a reference.
fn stored_by(
    b: &mut Builder,
    value: Out,
    wrapper: TokenStream,
    name: &str,
    state: Option<Extent>,
    extent: Extent,
) -> Out {
    let (Out { rust, temp, .. }, (index, probe)) = (value, b.probe());
    let (at, is_state) = (b.site(name.into(), "=".into(), state.unwrap_or(extent)), state.is_some());
    let rust = quote_spanned!(extent.0=> __s::#wrapper(#rust).store::<#at, #is_state, _>(#probe));
    b.out(rust, quote!(Store(#temp, #index, #is_state, #at)), Kind::Declared)
}

/// Does with a value what is wanted of it.
pub fn deliver(b: &mut Builder, value: Out, of: &Expr, want: &Want) -> Out {
    match want {
        Want::Nothing | Want::Raw => value,
        Want::Inner => lifted(b, value, of),
        Want::Stored(..) if value.kind == Kind::Mutable => value,
        Want::Stored(name, state) => {
            let value = lifted(b, value, of);
            stored_by(b, value, quote!(Value), name, *state, Extent::at(of))
        }
    }
}

/// What is wanted of each of several values that must have one type, or that are parts of one value.
pub fn of_each(want: &Want) -> Want {
    if let Want::Raw = want { Want::Inner } else { want.clone() }
}

pub fn kind_for(want: &Want) -> Kind {
    if let Want::Stored(..) = want { Kind::Declared } else { Kind::Inner }
}

/// The digits and the exponent of a decimal literal.
fn decimal(digits: &str) -> Option<(i128, i32)> {
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    let kept = all.trim_end_matches('0');
    let exp = exponent.parse::<i32>().ok()?.checked_add((all.len() - kept.len()) as i32 - fraction.len() as i32)?;
    if kept.is_empty() { Some((0, 0)) } else { Some((kept.parse().ok()?, exp)).filter(|_| exp.abs() < 400) }
}

fn literal(b: &mut Builder, expression: &Expr, literal: &Lit) -> Result<Out> {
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

/// The name of a variant or a struct, the prefix of its fields' keys, and code that checks that it is what it seems.
///
/// A variant's fields are told apart by its name, which only a path through its enum is sure to give. Any
/// other path with fields must be a struct's.
pub fn record_name(path: &Path, has_fields: bool) -> (TokenStream, String, TokenStream) {
    let (name, span) = (last(path), Extent::of(path).0);
    let shape = quote_spanned!(span=> if let #path { .. } = __s::any() {});
    match owner(path) {
        Some(owner) => (key(&name), format!("{name}."), quote_spanned!(span=> #shape let _: &#owner;)),
        None => {
            let hash = hash(&name);
            (
                quote!(Key(#hash, "")),
                String::new(),
                if has_fields { quote_spanned!(span=> let _: &#path;) } else { quote!() },
            )
        }
    }
}

/// Builds a struct or a variant from its fields, each with its name.
pub fn record(
    b: &mut Builder,
    path: &Path,
    fields: &[(String, &Expr)],
    base: Option<&Expr>,
    rust: impl FnOnce(Vec<TokenStream>) -> TokenStream,
) -> Result<Out> {
    let (name, prefix, check) = record_name(path, !fields.is_empty());
    let (mut values, mut entries) = (Vec::new(), Vec::new());
    for (field, value) in fields {
        let Out { rust, temp, .. } =
            walk(b, value, &Want::Stored(format!("the field `{field}` of `{}`", last(path)), None))?;
        let key = key(&format!("{prefix}{field}"));
        values.push(rust);
        entries.push(quote!((#key, #temp)));
    }
    let instr = match base {
        Some(base) => {
            let Out { rust, temp, .. } = walk(b, base, &Want::Raw)?;
            values.push(rust);
            quote!(Update(#temp, &[#(#entries),*]))
        }
        None => quote!(Record(#name, &[#(#entries),*])),
    };
    let (check, rust) = (unreached(check), rust(values));
    let names = base.is_none().then(|| fields.iter().map(|(name, _)| name.clone()).collect());
    b.variants.extend(super::shapes::Variant::new(path, names, &b.instrs.len()));
    Ok(b.out(quote!(({ #check #rust })), instr, Kind::Inner))
}

fn structure(b: &mut Builder, built: &ExprStruct) -> Result<Out> {
    let (path, members) = (&built.path, built.fields.iter().map(|field| &field.member));
    let fields: Vec<_> =
        built.fields.iter().map(|field| (field.member.to_token_stream().to_string(), &field.expr)).collect();
    record(b, path, &fields, built.rest.as_deref(), |values| {
        let (values, rest) = values.split_at(fields.len());
        quote!(#path { #(#members: #values,)* #(..#rest)* })
    })
}

fn list<'a>(
    b: &mut Builder,
    items: impl IntoIterator<Item = &'a Expr>,
    want: &Want,
) -> Result<(Vec<TokenStream>, TokenStream)> {
    let mut outs = Vec::new();
    for item in items {
        outs.push(walk(b, item, &of_each(want))?);
    }
    let temps = outs.iter().map(|out| &out.temp);
    let instr = quote!(List(&[#(#temps),*]));
    Ok((outs.into_iter().map(|out| out.rust).collect(), instr))
}

fn reference(b: &mut Builder, to: &syn::ExprReference, want: &Want) -> Result<Out> {
    let (and, mutable) = (to.and_token, to.mutability);
    if mutable.is_some() {
        let (indices, place::Place { out: Out { rust, temp, .. }, .. }) = place::changing(b, &to.expr)?;
        let rust =
            if indices.is_empty() { quote!((#and #mutable #rust)) } else { quote!(({ #indices #and #mutable #rust })) };
        return Ok(b.out(rust, quote!(Borrow(#temp)), Kind::Mutable));
    }
    let is_place = place::is_place(b, &to.expr);
    let inner = if is_place { Want::Raw } else { of_each(want) };
    let Out { rust, temp, kind } = if is_place { place::place(b, &to.expr)?.out } else { walk(b, &to.expr, &inner)? };
    let shared = b.out(quote!((#and #rust)), quote!(Share(#temp)), Kind::Inner);
    Ok(match want {
        Want::Stored(name, state) if is_place && matches!(kind, Kind::Number | Kind::Inner) => {
            let Out { rust, temp, kind } = stored_by(b, shared, quote!(Peek), name, *state, Extent::at(&to.expr));
            Out { rust: quote!((#and #rust)), temp, kind }
        }
        _ => shared,
    })
}

pub fn walk(b: &mut Builder, expression: &Expr, want: &Want) -> Result<Out> {
    let value = match expression {
        Expr::Paren(inner) => return walk(b, &inner.expr, want),
        Expr::Group(inner) => return walk(b, &inner.expr, want),
        Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) => {
            return control::construct(b, expression, want);
        }
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => return control::exit(b, expression),
        Expr::Macro(call) => return rewrite::expand(b, &call.mac, want),
        Expr::Reference(to) => return reference(b, to, want),
        Expr::Tuple(tuple) => {
            let (items, instr) = list(b, &tuple.elems, want)?;
            return Ok(b.out(quote_spanned!(tuple.paren_token.span.join()=> (#(#items,)*)), instr, kind_for(want)));
        }
        Expr::Array(array) => {
            let (items, instr) = list(b, &array.elems, want)?;
            return Ok(b.out(quote_spanned!(array.bracket_token.span.join()=> [#(#items),*]), instr, kind_for(want)));
        }
        Expr::Repeat(repeat) => {
            let (Out { rust, temp, .. }, length) = (walk(b, &repeat.expr, &of_each(want))?, &repeat.len);
            let (count, at) =
                (constant(b, &syn::parse_quote!({ let length: usize = #length; length })).temp, b.site_of(length));
            return Ok(b.out(quote!([#rust; #length]), quote!(Repeat(#temp, #count, #at)), kind_for(want)));
        }
        Expr::Call(call)
            if let Expr::Path(path) = bare(&call.func)
                && let (Some((good, name)), 1) = (side(&path.path), call.args.len()) =>
        {
            // The bad side is never lifted, so it must have its declared type at once.
            let bad = Want::Stored("the error".into(), None);
            let content = if good || matches!(want, Want::Stored(..)) {
                of_each(want)
            } else if matches!(bare(&call.args[0]), Expr::Lit(_)) {
                bad
            } else {
                Want::Raw
            };
            let Out { rust, temp, .. } = walk(b, &call.args[0], &content)?;
            return Ok(b.out(quote!(#name(#rust)), quote!(Maybe(#good, #temp)), kind_for(want)));
        }
        Expr::Path(path) if let Some((false, name)) = side(&path.path) => {
            let nothing = b.emit(quote!(List(&[])));
            return Ok(b.out(name, quote!(Maybe(false, #nothing)), kind_for(want)));
        }
        Expr::Path(path) if path.qself.is_none() && is_variant(&path.path) => {
            return record(b, &path.path, &[], None, |_| quote!(#path));
        }
        Expr::Struct(built) => return structure(b, built),
        Expr::Assign(_) => return place::assign(b, expression),
        Expr::Lit(lit) => literal(b, expression, &lit.lit)?,
        Expr::Path(_) | Expr::Field(_) | Expr::Index(_) => place::read(b, expression)?,
        Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => place::read(b, expression)?,
        Expr::Unary(_) | Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) => operator::apply(b, expression)?,
        Expr::Call(call) => call::function(b, call, expression)?,
        Expr::MethodCall(call) => method::call(b, call, expression)?,
        Expr::Closure(closure) => return call::closure(b, closure, false),
        Expr::Try(tried) => control::question(b, tried)?,
        Expr::Const(block) => {
            constant(b, &Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block: block.block.clone() }))
        }
        Expr::Unsafe(block) => {
            return refuse(block.unsafe_token, "`unsafe` code", "do that outside, and pass its result in");
        }
        _ => {
            return refuse(
                expression,
                &format!("`{}`", text(expression).replace('…', "this expression")),
                "do that outside, and pass its result in",
            );
        }
    };
    Ok(deliver(b, value, expression, want))
}
