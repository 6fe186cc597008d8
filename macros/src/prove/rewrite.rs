//! Methods and macros that are written in terms of simpler constructs. Both the trace and the shipped
//! code get the rewritten form, so each has the proof and the exact meaning of that form.
//!
//! A template's own names start with `__`. It marks the user's expressions in it with `__user!`.

use super::builder::{Builder, Kind, Out, Want, refuse};
use super::expression::walk;
use super::literal::constant;
use super::method::{as_closure, is_iterator};
use super::source::{Extent, text};
use super::types::{bare, last, mentions};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::ParseStream;
use syn::{Expr, ExprAssign, ExprMethodCall, Lit, Macro, Pat, RangeLimits, Result, Token, UnOp, parse_quote_spanned};

/// Walks a rewritten expression. Messages about its own steps quote the user's.
pub fn within<T>(b: &mut Builder, whole: &Expr, subject: &Expr, walk: impl FnOnce(&mut Builder) -> T) -> T {
    let outer = b.rewriting.clone();
    b.rewriting.get_or_insert_with(|| (text(whole), text(subject), Extent::at(whole)));
    let outcome = walk(b);
    b.rewriting = outer;
    outcome
}

/// The expression in a `__user!`.
pub fn users(call: &Macro) -> Option<Expr> {
    call.path.is_ident("__user").then(|| call.parse_body().ok())?
}

fn user(b: &Builder, expression: &Expr) -> TokenStream {
    if b.rewriting.is_some() { quote!((#expression)) } else { quote!(__user!(#expression)) }
}

pub fn expand(b: &mut Builder, call: &Macro, want: &Want) -> Result<Out> {
    let (name, span) = (last(&call.path), Extent::of(&call.path).0);
    match name.as_str() {
        "__user" => {
            let outer = b.rewriting.take();
            let value = walk(b, &call.parse_body()?, want);
            b.rewriting = outer;
            value
        }
        "__alike" => {
            let (value, (index, probe), at) = (
                call.parse_body::<syn::LitInt>()?,
                b.probe(),
                b.site(String::new(), String::new(), Extent(span, span)),
            );
            Ok(b.out(
                quote_spanned!(span=> __s::alike::<#at, _>(#value, #probe)),
                quote!(Alike(#value, #index, #at)),
                Kind::Number,
            ))
        }
        "matches" => {
            let (value, pattern, guard) = call.parse_body_with(|input: ParseStream| {
                let (value, _, pattern) =
                    (input.parse::<Expr>()?, input.parse::<Token![,]>()?, Pat::parse_multi_with_leading_vert(input)?);
                let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
                input.parse::<Option<Token![,]>>().map(|_| (value, pattern, guard.into_iter()))
            })?;
            walk(b, &parse_quote_spanned!(span=> match #value { #pattern #(if #guard)* => true, _ => false }), want)
        }
        "cfg" => {
            let test = Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: call.clone() });
            let value = constant(b, &test);
            Ok(super::expression::deliver(b, value, &test, want))
        }
        "vector" => {
            let (value, whole) =
                (super::matrix::column(b, call)?, Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: call.clone() }));
            Ok(super::expression::deliver(b, value, &whole, want))
        }
        "k" => refuse(call, "`k!`, which is for `proved!`", "write the number itself, as in `0.5`"),
        _ => refuse(
            &call.path,
            &format!("the macro `{name}!`"),
            "call it outside; a body can return an `Option` or a `Result` for a check that fails",
        ),
    }
}

/// `(a, b) = (b, a)`: all the values are worked out, and then each is assigned.
pub fn destructure(b: &mut Builder, assign: &ExprAssign) -> Result<Out> {
    fn split(b: &mut Builder, target: &Expr, equals: Token![=], assignments: &mut TokenStream) -> TokenStream {
        match bare(target) {
            Expr::Infer(_) | Expr::Range(_) => target.to_token_stream(),
            Expr::Tuple(tuple) => {
                let members = tuple.elems.iter().map(|member| split(b, member, equals, assignments));
                quote!((#(#members,)*))
            }
            Expr::Array(array) => {
                let members = array.elems.iter().map(|member| split(b, member, equals, assignments));
                quote!([#(#members),*])
            }
            _ => {
                let name = b.name("value");
                assignments.extend(quote!(#target #equals #name;));
                quote!(#name)
            }
        }
    }
    let (mut assignments, value) = (TokenStream::new(), &assign.right);
    let pattern = split(b, &assign.left, assign.eq_token, &mut assignments);
    walk(b, &syn::parse_quote!({ let #pattern = #value; #assignments }), &Want::Nothing)
}

/// A range's `contains`, as a condition that narrows, where its argument is plain enough to be read twice.
pub fn test(b: &Builder, call: &ExprMethodCall) -> Option<Expr> {
    let (Expr::Range(range), true, 1) = (bare(&call.receiver), call.method == "contains", call.args.len()) else {
        return None;
    };
    let value = if let Expr::Reference(to) = bare(&call.args[0]) { &to.expr } else { &call.args[0] };
    let plain = |value: &Expr| !value.to_token_stream().to_string().contains(['(', '{', '!']);
    let (span, once) = (call.method.span(), plain(value) && range.end.as_deref().is_none_or(plain));
    let [low, high] = [&range.start, &range.end].map(|end| end.as_deref().map(|end| user(b, end)));
    let (value, below) = (
        user(b, value),
        if let RangeLimits::Closed(_) = range.limits { quote_spanned!(span=> <=) } else { quote_spanned!(span=> <) },
    );
    Some(match (low, high) {
        (Some(low), Some(high)) if once => parse_quote_spanned!(span=> #low <= #value && #value #below #high),
        (Some(low), Some(high)) => parse_quote_spanned!(span=> {
            let __low = #low.__number();
            let __high = #high.__number();
            let __x = #value.__number();
            __low <= __x && __x #below __high
        }),
        (Some(low), None) => parse_quote_spanned!(span=> #low <= #value),
        (None, high) => high.map(|high| parse_quote_spanned!(span=> #value #below #high))?,
    })
}

/// The call of a function that was given to an iterator's method. A closure's body is put in place, so
/// that the compiler knows the types of its parameters.
fn applied(b: &Builder, function: &Expr, arguments: &[TokenStream], span: Span) -> Option<TokenStream> {
    let Expr::Closure(closure) = bare(&as_closure(function, arguments.len())).clone() else { return None };
    let leaves = |tokens: TokenStream| tokens.to_string().contains('?') || mentions(tokens, &|word| word == "return");
    if leaves(closure.body.to_token_stream()) {
        return None;
    }
    let (patterns, body) = (
        closure.inputs.iter().map(|input| if let Pat::Type(typed) = input { &*typed.pat } else { input }),
        user(b, &closure.body),
    );
    Some(quote_spanned!(span=> { let (#(#patterns,)*) = (#(#arguments,)*); #body }))
}

/// The methods that use up an iterator.
fn consumer(b: &Builder, call: &ExprMethodCall) -> Option<Expr> {
    let (span, items) = (call.method.span(), user(b, &call.receiver));
    let (all, item) = (quote_spanned!(span=> __all), quote_spanned!(span=> __item));
    let each = |count: usize| applied(b, call.args.last()?, &[all.clone(), item.clone()][2 - count..], span);
    let (start, step) = match (call.method.to_string().as_str(), call.args.len()) {
        ("sum", 0) => (quote!(__alike!(0)), quote_spanned!(span=> __all += __item;)),
        ("product", 0) => (quote!(__alike!(1)), quote_spanned!(span=> __all *= __item;)),
        ("fold", 2) => (user(b, &call.args[0]), each(2).map(|value| quote_spanned!(span=> __all = #value;))?),
        ("for_each", 1) => (quote!(()), each(1).map(|value| quote_spanned!(span=> #value;))?),
        ("any", 1) => (quote!(false), each(1).map(|test| quote_spanned!(span=> if (#test) { __all = true; break; }))?),
        ("all", 1) => (quote!(true), each(1).map(|test| quote_spanned!(span=> if !(#test) { __all = false; break; }))?),
        _ => return None,
    };
    Some(
        parse_quote_spanned!(span=> { let __items = #items; let mut __all = #start; for __item in __items { #step } __all }),
    )
}

/// A power with a literal exponent, by repeated squaring.
fn power(count: u32, span: Span) -> TokenStream {
    match count {
        0 => quote_spanned!(span=> (__x * __alike!(0) + __alike!(1))),
        1 => quote_spanned!(span=> __x),
        _ => {
            let (half, odd) = (power(count / 2, span), (count % 2 == 1).then(|| quote_spanned!(span=> * __x)));
            quote_spanned!(span=> ({ let __half = #half; __half * __half #odd }))
        }
    }
}

fn exponent(given: &Expr) -> Option<i32> {
    match bare(given) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(count), .. }) => count.base10_parse().ok(),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Some(-exponent(&unary.expr)?),
        _ => None,
    }
}

/// A method of a number, in terms of `__x` and its arguments `__y` and `__z`. The long constants are right to their last digit.
fn of_number(call: &ExprMethodCall) -> Option<(&'static str, TokenStream)> {
    let (name, span) = (call.method.to_string(), call.method.span());
    macro_rules! as_if {
        ($kind:literal $($body:tt)*) => { ($kind, quote_spanned!(span=> $($body)*)) };
    }
    let loop_power =
        quote_spanned!(span=> { let mut __all = __alike!(1); for _ in 0..__y.abs() { __all *= __x; } __all });
    Some(match (name.as_str(), call.args.len()) {
        ("clamp", 2) => as_if!("number" { __y.__ordered(__z); __x.max(__y).min(__z) }),
        ("signum", 0) => as_if!("number" if __x < __alike!(0) {
            -__alike!(1)
        } else if __x.__is_real() || __x > __alike!(0) {
            __alike!(1)
        } else {
            __x
        }),
        ("copysign", 1) => as_if!("real" if __y < 0.0 { -__x.abs() } else { __x.abs() }),
        ("floor", 0) => as_if!("real" __x.__floor() as f64),
        ("ceil", 0) => as_if!("real"(-(-__x).__floor()) as f64),
        ("trunc", 0) => as_if!("real" __x.__trunc() as f64),
        ("round", 0) => as_if!("real"(if __x < 0.0 { (__x - 0.5).__trunc() } else { (__x + 0.5).__trunc() }) as f64),
        ("fract", 0) => as_if!("real" __x % 1.0),
        ("recip", 0) => as_if!("real" 1.0 / __x),
        ("mul_add", 2) => as_if!("real" __x * __y + __z),
        ("hypot", 1) => as_if!("real"(__x * __x + __y * __y).sqrt()),
        ("exp2", 0) => as_if!("real"(__x * 0.69314718055994530941723212145817656808).exp()),
        ("log2", 0) => as_if!("real" __x.ln() * 1.4426950408889634073599246810018921374),
        ("log10", 0) => as_if!("real" __x.ln() * 0.43429448190325182765112891891660508229),
        ("powf", 1) => as_if!("real" if __x == 0.0 && __y > 0.0 { 0.0 } else { (__y * __x.ln()).exp() }),
        ("sin_cos", 0) => as_if!("number"(__x.sin(), __x.cos())),
        ("tan", 0) => as_if!("real" __x.sin() / __x.cos()),
        ("atan", 0) => as_if!("real" __x.atan2(1.0)),
        // Half the angle, whose x is never near zero.
        ("asin", 0) => as_if!("real" 2.0 * __x.atan2(1.0 + (1.0 - __x * __x).sqrt())),
        ("acos", 0) => as_if!("real" 1.5707963267948966192313216916397514421 - __x.asin()),
        // With t = exp(-2 |x|), tanh |x| = 2 / (1 + t) - 1. Each side of zero is flat on the other, so nothing jumps.
        ("tanh", 0) => {
            as_if!("real" 2.0 / (1.0 + (-2.0 * __x.max(0.0)).exp()) - 2.0 / (1.0 + (2.0 * __x.min(0.0)).exp()))
        }
        ("to_degrees", 0) => {
            as_if!("number" __x.__half_turns() * if __x.__is_angle() { 180.0 } else { 57.295779513082320876798154814105170332 })
        }
        ("to_radians", 0) => as_if!("number" __x.__half_turns() * if __x.__is_angle() {
            3.1415926535897932384626433832795028842
        } else {
            0.017453292519943295769236907684886127134
        }),
        ("to_turns", 0) => {
            as_if!("number" if __x.__is_angle() { __x.__half_turns() * 0.5 } else { __x.__half_turns() * 0.15915494309189533576888376337251436203 })
        }
        ("powi" | "pow", 1) if let Some(count @ -64..=64) = exponent(&call.args[0]) => {
            let (kind, power) = (if name == "powi" { "real" } else { "integer" }, power(count.unsigned_abs(), span));
            (kind, if count < 0 { quote_spanned!(span=> 1.0 / #power) } else { power })
        }
        ("powi", 1) => as_if!("real" { let __all = #loop_power; if __y < 0 { 1.0 / __all } else { __all } }),
        ("pow", 1) => as_if!("integer" { let __y = __y as u32; #loop_power }),
        ("abs_diff", 1) => as_if!("integer"(__x - __y).abs().__unsigned()),
        ("unsigned_abs", 0) => as_if!("integer" __x.abs().__unsigned()),
        ("div_euclid", 1) => as_if!("integer"(__x - __x.rem_euclid(__y)) / __y),
        ("wrapping_shl", 1) => as_if!("integer"(__x << __x.__like(__y.__u32()).__Count()).__Wrap()),
        ("cast_signed", 0) => as_if!("integer" __x.__signed().__Wrap()),
        ("cast_unsigned", 0) => as_if!("integer" __x.__unsigned().__Wrap()),
        (_, count) => {
            let (policy, operation) = name.split_once('_')?;
            let exact = match (operation, count) {
                ("add", 1) => quote_spanned!(span=> (__x + __y)),
                ("sub", 1) => quote_spanned!(span=> (__x - __y)),
                ("mul", 1) => quote_spanned!(span=> (__x * __y)),
                ("div", 1) => quote_spanned!(span=> (__x / __y)),
                ("add_signed", 1) => quote_spanned!(span=> (__x.__signed() + __y).__unsigned()),
                ("add_unsigned", 1) => quote_spanned!(span=> (__x + __y.__signed())),
                ("sub_unsigned", 1) => quote_spanned!(span=> (__x - __y.__signed())),
                ("neg", 0) => quote_spanned!(span=> (-__x)),
                ("abs", 0) => quote_spanned!(span=> __x.abs()),
                _ => return None,
            };
            match policy {
                // As signed numbers the factors have the same lowest bits, and a product that fits 128.
                // The `if` gives a literal the type of the other.
                "wrapping" if operation == "mul" => {
                    as_if!("integer" {
                        let __y = if true { __y } else { __x };
                        __x.__like(__x.__signed().__Wrap() * __y.__signed().__Wrap()).__Wrap()
                    })
                }
                "wrapping" => as_if!("integer" #exact.__Wrap()),
                "saturating" => as_if!("integer" #exact.__AtLeastMin().__AtMostMax()),
                "checked" if operation != "div" => as_if!("integer" {
                    let __all = #exact;
                    let __kept = __all.__AtLeastMin().__AtMostMax();
                    if __kept == __all { Some(__kept) } else { None }
                }),
                _ => return None,
            }
        }
    })
}

pub fn method(b: &Builder, call: &ExprMethodCall) -> Option<Expr> {
    if let found @ Some(_) = test(b, call) {
        return found;
    }
    if is_iterator(b, &call.receiver) {
        return consumer(b, call);
    }
    let (span, receiver) = (call.method.span(), user(b, &call.receiver));
    // A template passes its `__x`, `__y` and `__z` to another only in that order, so none is hidden too soon.
    let ((kind, body), arguments) = (of_number(call)?, call.args.iter().map(|argument| user(b, argument)));
    let names: Vec<_> =
        ["__y", "__z"][..call.args.len()].iter().map(|name| format_ident!("{name}", span = span)).collect();
    let kind = format_ident!("__{kind}", span = span);
    Some(parse_quote_spanned!(span=> { let __x = #receiver.#kind(); #(let #names = #arguments.__number();)* #body }))
}
