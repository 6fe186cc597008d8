//! Blocks, branches, loops and the ways out of them.

use super::builder::{Builder, Kind, Out, Storage, Target, Want, number, refuse};
use super::expression::{kind_for, of_each, operand, walk};
use super::pattern::{has_number, is_of_integer, matches};
use super::source::{Extent, text};
use super::types::{bare, has_float, mentions};
use super::{call, method, operator, place, rewrite};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Block, Expr, ExprIf, ExprMatch, ExprTry, Label, Local, Pat, Result, Stmt, UnOp};

/// What a pattern is matched against. Integers in a pattern need it in its declared type.
fn scrutinee(b: &mut Builder, expression: &Expr, patterns: &[&Pat]) -> Result<Out> {
    let numbers = |member| patterns.iter().any(|pattern| numbers_in(pattern, member));
    let settle = |b: &mut Builder, Out { rust, temp, .. }: Out, of: &Expr| {
        let ((index, probe), extent) = (b.probe(), Extent::at(of));
        let at = b.site(format!("`{}`", text(of)), "=".into(), extent);
        b.out(
            quote_spanned!(extent.0=> __s::Value(#rust).settle::<#at>(#probe)),
            quote!(Store(#temp, #index, false, #at)),
            Kind::Declared,
        )
    };
    if let Expr::Tuple(tuple) = bare(expression) {
        let (mut rusts, mut temps) = (Vec::new(), Vec::new());
        for (i, member) in tuple.elems.iter().enumerate() {
            let value = walk(b, member, &Want::Raw)?;
            let value = if numbers(Some(i)) { settle(b, value, member) } else { value };
            rusts.push(value.rust);
            temps.push(value.temp);
        }
        return Ok(b.out(quote!((#(#rusts,)*)), quote!(List(&[#(#temps),*])), Kind::Declared));
    }
    let value = place::place(b, expression)?.out;
    // What is not known to be inner may still be. Settling moves it, which is harmless for an integer.
    let copies = patterns.iter().any(|pattern| is_of_integer(pattern))
        && !patterns.iter().any(|pattern| mentions(pattern.to_token_stream(), &|word| word == "ref"));
    if !numbers(None) || value.kind == Kind::Mutable || (value.kind == Kind::Declared && !copies) {
        return Ok(value);
    }
    let (rust, temp) = (value.rust, value.temp);
    let value = b.out(rust, quote!(Read(#temp)), value.kind);
    Ok(settle(b, value, expression))
}

/// Whether a pattern has an integer: anywhere, or in one member of a tuple.
fn numbers_in(pattern: &Pat, member: Option<usize>) -> bool {
    match (pattern, member) {
        (Pat::Or(cases), _) => cases.cases.iter().any(|case| numbers_in(case, member)),
        (Pat::Tuple(tuple), Some(i)) => tuple.elems.get(i).is_some_and(has_number),
        _ => has_number(pattern),
    }
}

/// Goes to a label if a condition has a value. Gives its Rust; `checks` gets those of its patterns.
fn branch(
    b: &mut Builder,
    condition: &Expr,
    when: bool,
    label: usize,
    checks: &mut TokenStream,
) -> Result<TokenStream> {
    match condition {
        Expr::Paren(inner) => branch(b, &inner.expr, when, label, checks).map(|inner| quote!((#inner))),
        Expr::Group(inner) => branch(b, &inner.expr, when, label, checks).map(|inner| quote!((#inner))),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
            let (not, inner) = (unary.op, branch(b, &unary.expr, !when, label, checks)?);
            Ok(quote!(#not (#inner)))
        }
        Expr::Binary(binary) if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) => {
            // The value of the left side that settles the whole.
            let (settles, op) = (matches!(binary.op, BinOp::Or(_)), binary.op);
            let short = if settles == when { label } else { b.label() };
            let (left, right) =
                (branch(b, &binary.left, settles, short, checks)?, branch(b, &binary.right, when, label, checks)?);
            if short != label {
                b.join(short);
            }
            Ok(quote!(#left #op #right))
        }
        Expr::Binary(binary) if matches!(binary.op, BinOp::Ne(_)) => {
            let Out { rust, temp, .. } = operator::equal(b, binary, condition)?;
            b.branch(&temp, !when, label);
            Ok(quote!(!#rust))
        }
        Expr::Let(binding) if !when => {
            let Out { rust, temp, kind } = scrutinee(b, &binding.expr, &[&binding.pat])?;
            let ((pattern, check), keyword) = (matches(b, &binding.pat, &temp, kind, Some(label))?, binding.let_token);
            checks.extend(check);
            Ok(quote!(#keyword #pattern = (#rust)))
        }
        Expr::MethodCall(call) if let Some(rewritten) = rewrite::test(b, call) => {
            rewrite::within(b, condition, &call.receiver, |b| branch(b, &rewritten, when, label, checks))
                .map(|inner| quote!((#inner)))
        }
        _ => {
            let Out { rust, temp, .. } = operand(b, condition)?;
            b.branch(&temp, when, label);
            Ok(quote!((#rust)))
        }
    }
}

/// A condition with `&&` or `||`, as a value.
pub fn truth(b: &mut Builder, condition: &Expr) -> Result<Out> {
    let (slot, end, otherwise) = (b.slot(), b.label(), b.label());
    let rust = branch(b, condition, false, otherwise, &mut TokenStream::new())?;
    let yes = b.emit(quote!(Whole(1)));
    b.emit(quote!(Set(#slot, #yes)));
    b.jump(end);
    b.join(otherwise);
    let no = b.emit(quote!(Whole(0)));
    b.emit(quote!(Set(#slot, #no)));
    b.join(end);
    Ok(b.result(quote!((#rust)), Some(&slot), Kind::Number))
}

fn local(b: &mut Builder, local: &Local) -> Result<TokenStream> {
    // A type with floats in it only says that its numbers are real.
    let (pattern, declared) = match &local.pat {
        Pat::Type(typed) => (&*typed.pat, Some(&typed.ty).filter(|kind| !has_float(kind))),
        pattern => (pattern, None),
    };
    let (keyword, annotation) = (local.let_token, declared.map(|kind| quote!(: #kind)));
    let Some(init) = &local.init else {
        let Pat::Ident(name) = pattern else {
            return refuse(pattern, "a pattern without a value", "declare each name in a `let` of its own");
        };
        let slot = b.slot();
        b.declare(&name.ident, Storage::Slot(slot), if declared.is_some() { Kind::Declared } else { Kind::Inner });
        return Ok(quote!(#keyword #pattern #annotation;));
    };
    if let (Pat::Tuple(patterns), Expr::Tuple(values), None, None) =
        (pattern, bare(&init.expr), declared, &init.diverge)
        && patterns.elems.len() == values.elems.len()
        && patterns.elems.iter().all(|pattern| matches!(pattern, Pat::Ident(_) | Pat::Wild(_)))
    {
        // Each name is then known to be what its own value is.
        let values = values.elems.iter().map(|value| walk(b, value, &Want::Inner)).collect::<Result<Vec<_>>>()?;
        let names =
            patterns.elems.iter().zip(&values).map(|(name, value)| matches(b, name, &value.temp, value.kind, None));
        let (names, values) = (
            names.map(|bound| bound.map(|bound| bound.0)).collect::<Result<Vec<_>>>()?,
            values.iter().map(|value| &value.rust),
        );
        return Ok(quote!(#keyword (#(#names,)*) = (#(#values,)*);));
    }
    let name = pattern.to_token_stream().to_string().replace("mut ", "");
    let value = match (pattern, declared) {
        (_, Some(_)) => walk(b, &init.expr, &Want::Stored(format!("`{name}`"), None))?,
        (Pat::Ident(_), None) if let Expr::Closure(closure) = bare(&init.expr) => call::closure(b, closure, true)?,
        (Pat::Ident(_), None) if init.diverge.is_none() => walk(b, &init.expr, &Want::Inner)?,
        (Pat::Tuple(_), None) if matches!(bare(&init.expr), Expr::Tuple(_)) && init.diverge.is_none() => {
            walk(b, &init.expr, &Want::Inner)?
        }
        _ => scrutinee(b, &init.expr, &[pattern])?,
    };
    let (first, rust) = (b.variables.len(), &value.rust);
    let kind = if declared.is_some() && value.kind != Kind::Mutable { Kind::Declared } else { value.kind };
    let Some((_, otherwise)) = &init.diverge else {
        let (bound, checks) = matches(b, pattern, &value.temp, kind, None)?;
        let lifts = if declared.is_none() { call::lift_mutable(b, first, pattern) } else { quote!() };
        if let (Expr::Closure(closure), Some(variable)) = (bare(&init.expr), b.variables.get_mut(first)) {
            variable.closure = Some(closure.inputs.iter().map(|input| call::declared_type(input).is_some()).collect());
        }
        return Ok(quote!(#keyword #bound #annotation = #rust; #checks #lifts));
    };
    // The slots of its names go on, so the label that joins the match starts after them.
    let fails = b.label();
    let (bound, checks) = matches(b, pattern, &value.temp, kind, Some(fails))?;
    let (names, matched) = (b.variables.split_off(first), b.label());
    b.jump(matched);
    let own = b.labels[fails].0;
    b.join(fails);
    b.labels[fails] = (own, own);
    let otherwise = walk(b, otherwise, &Want::Nothing)?.rust;
    b.emit(quote!(Unreachable));
    b.join(matched);
    b.variables.extend(names);
    Ok(quote!(#keyword #bound #annotation = (#rust) else { #otherwise }; #checks))
}

pub fn block(b: &mut Builder, block: &Block, want: &Want) -> Result<Out> {
    let (mut statements, mut last) = (Vec::new(), None);
    for (i, statement) in block.stmts.iter().enumerate() {
        let (first, is_last) = (b.variables.len(), i + 1 == block.stmts.len());
        let attributes = super::function::attributes_of(statement);
        if let Some(attribute) = attributes
            .iter()
            .find(|attribute| attribute.path().is_ident("cfg") || attribute.path().is_ident("cfg_attr"))
        {
            return refuse(attribute, "`cfg` inside a body", "put it on the function, or test `cfg!(..)` in an `if`");
        }
        let rust = match statement {
            Stmt::Local(binding) => local(b, binding)?,
            Stmt::Expr(value, None) if is_last => last.insert(walk(b, value, want)?).rust.clone(),
            Stmt::Macro(call) if is_last && call.semi_token.is_none() => {
                last.insert(rewrite::expand(b, &call.mac, want)?).rust.clone()
            }
            Stmt::Expr(value, _) => walk(b, value, &Want::Nothing).map(|Out { rust, .. }| quote!(#rust;))?,
            Stmt::Macro(call) => {
                rewrite::expand(b, &call.mac, &Want::Nothing).map(|Out { rust, .. }| quote!(#rust;))?
            }
            Stmt::Item(item) => {
                return refuse(item, "an item in an inner block", "move it to the start of the function, or out of it");
            }
        };
        statements.push((first, rust));
    }
    let mut rust: Vec<_> = statements.into_iter().rev().map(|(first, rust)| (rust, b.close(first))).collect();
    rust.reverse();
    let (statements, checks): (Vec<_>, Vec<_>) = rust.into_iter().unzip();
    let rust = quote_spanned!(block.brace_token.span.join()=> { #(#statements #checks)* });
    Ok(match last {
        Some(value) => Out { rust, ..value },
        None => b.unit(rust),
    })
}

/// The kind of a value that is any of several.
fn common(kinds: &[Kind], want: &Want) -> Kind {
    if matches!(want, Want::Stored(..)) || kinds.iter().any(|kind| *kind != Kind::Number) {
        kind_for(want)
    } else {
        Kind::Number
    }
}

fn slot_for(b: &mut Builder, want: &Want) -> Option<Literal> {
    (!matches!(want, Want::Nothing)).then(|| b.slot())
}

fn choice(b: &mut Builder, choice: &ExprIf, want: &Want) -> Result<Out> {
    let want = if choice.else_branch.is_some() { &of_each(want) } else { &Want::Nothing };
    let (slot, end, otherwise, first, mut checks) =
        (slot_for(b, want), b.label(), b.label(), b.variables.len(), TokenStream::new());
    let condition = branch(b, &choice.cond, false, otherwise, &mut checks)?;
    let yes = block(b, &choice.then_branch, want)?;
    checks.extend(b.close(first));
    b.set(slot.as_ref(), &yes);
    b.jump(end);
    b.join(otherwise);
    let (mut kinds, yes, keyword) = (vec![yes.kind], yes.rust, choice.if_token);
    let mut rust = quote!(#keyword #condition { #checks #yes });
    if let Some((keyword, other)) = &choice.else_branch {
        let no = walk(b, other, want)?;
        b.set(slot.as_ref(), &no);
        kinds.push(no.kind);
        let no = no.rust;
        rust.extend(quote!(#keyword { #no }));
    }
    b.join(end);
    Ok(b.result(quote!((#rust)), slot.as_ref(), common(&kinds, want)))
}

fn cases(b: &mut Builder, cases: &ExprMatch, want: &Want) -> Result<Out> {
    let want = &of_each(want);
    let Out { rust, temp, kind } =
        scrutinee(b, &cases.expr, &cases.arms.iter().map(|arm| &arm.pat).collect::<Vec<_>>())?;
    let (slot, end, mut arms, mut kinds) = (slot_for(b, want), b.label(), Vec::new(), Vec::new());
    for arm in &cases.arms {
        if let Some(attribute) = arm.attrs.iter().find(|attribute| attribute.path().is_ident("cfg")) {
            return refuse(attribute, "`cfg` inside a body", "put it on the function");
        }
        let (next, first) = (b.label(), b.variables.len());
        let (pattern, mut checks) = matches(b, &arm.pat, &temp, kind, Some(next))?;
        let guard = match &arm.guard {
            Some((keyword, guard)) => {
                branch(b, guard, false, next, &mut checks).map(|guard| quote!(#keyword #guard))?
            }
            None => quote!(),
        };
        let value = walk(b, &arm.body, want)?;
        checks.extend(b.close(first));
        b.set(slot.as_ref(), &value);
        b.jump(end);
        b.join(next);
        kinds.push(value.kind);
        let value = value.rust;
        arms.push(quote!(#pattern #guard => { #checks #value }));
    }
    // The compiler checks that the arms cover every value.
    b.emit(quote!(Unreachable));
    b.join(end);
    let keyword = cases.match_token;
    Ok(b.result(quote!((#keyword (#rust) { #(#arms)* })), slot.as_ref(), common(&kinds, want)))
}

/// Starts a construct that `break` can leave.
fn target(b: &mut Builder, name: Option<&Label>, want: &Want) -> Target {
    let (name, label, result) = (name.map(|name| name.name.to_string()), Some(b.lifetime()), slot_for(b, want));
    Target { name, label, end: b.label(), next: None, result, want: of_each(want), returns: false }
}

/// A loop. `header` walks what starts each round, and gives the Rust before the body and that at its start.
fn repeated(
    b: &mut Builder,
    (name, keyword, body, want): (Option<&Label>, Extent, &Block, &Want),
    header: impl FnOnce(&mut Builder, usize, &Literal) -> Result<(TokenStream, TokenStream)>,
    iterator: Option<&Literal>,
) -> Result<Out> {
    let (at, mut target) = (b.site("this loop".into(), "=".into(), keyword), target(b, name, want));
    let cursor = b.emit(iterator.map_or(quote!(Loop(#at)), |iterator| quote!(Start(#iterator, #at))));
    let (next, head, first) = (b.label(), number(b.instrs.len()), b.variables.len());
    target.next = Some(next);
    b.targets.push(target.clone());
    let (header, start) = header(b, target.end, &cursor)?;
    let body = block(b, body, &Want::Nothing)?.rust;
    let (checks, label) = (b.close(first), &target.label);
    b.targets.pop();
    b.join(next);
    b.emit(quote!(Repeats(#head, #cursor, #at)));
    b.join(target.end);
    Ok(b.result(quote!((#label: #header { #start #checks #body })), target.result.as_ref(), kind_for(want)))
}

pub fn construct(b: &mut Builder, expression: &Expr, want: &Want) -> Result<Out> {
    match expression {
        Expr::If(inner) => choice(b, inner, want),
        Expr::Match(inner) => cases(b, inner, want),
        Expr::Block(inner) if inner.label.is_none() => {
            block(b, &inner.block, want).map(|Out { rust, temp, kind }| Out { rust: quote!((#rust)), temp, kind })
        }
        Expr::Block(inner) => {
            let target = target(b, inner.label.as_ref(), want);
            scope(b, target, |b, want| block(b, &inner.block, want))
        }
        Expr::Loop(inner) => {
            let keyword = inner.loop_token;
            repeated(
                b,
                (inner.label.as_ref(), Extent::of(keyword), &inner.body, want),
                |_, _, _| Ok((quote!(#keyword), quote!())),
                None,
            )
        }
        Expr::While(inner) => {
            let keyword = inner.while_token;
            let header = |b: &mut Builder, end, _: &Literal| {
                let mut checks = TokenStream::new();
                branch(b, &inner.cond, false, end, &mut checks).map(|condition| (quote!(#keyword #condition), checks))
            };
            repeated(b, (inner.label.as_ref(), Extent::of(keyword), &inner.body, &Want::Nothing), header, None)
        }
        Expr::ForLoop(inner) => {
            let (Out { rust, temp, .. }, keyword) = (method::iterator(b, &inner.expr)?, inner.for_token);
            let header = |b: &mut Builder, end, cursor: &Literal| {
                let (end, first) = (number(end), b.variables.len());
                let item = b.emit(quote!(Next(#cursor, #end)));
                let kind = if matches!(bare(&inner.expr), Expr::Range(_)) { Kind::Number } else { Kind::Declared };
                let (pattern, checks) = matches(b, &inner.pat, &item, kind, None)?;
                let lifts = call::lift_mutable(b, first, &inner.pat);
                Ok((quote!(#keyword #pattern in (#rust)), quote!(#checks #lifts)))
            };
            repeated(b, (inner.label.as_ref(), Extent::of(keyword), &inner.body, &Want::Nothing), header, Some(&temp))
        }
        _ => unreachable!("only a block, a branch or a loop comes here"),
    }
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
