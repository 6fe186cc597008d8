//! The code with which `verify` builds arguments, calls the shipped body, and reads what it gives.

use super::builder::Builder;
use super::shapes::{ERROR, INNER, Shapes, Variant};
use super::types::{last, owner, ungrouped};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};
use syn::{FnArg, Member, ReturnType, Signature, Type};

/// How many positions the library's stand-in for a tuple has.
const MEMBERS: usize = 12;

struct Writer<'a> {
    shapes: &'a Shapes,
    /// The classes that are being written. One that holds itself does so behind a reference.
    open: Vec<usize>,
    /// The fields that the stand-in for a struct needs.
    names: BTreeSet<Ident>,
}

fn member(name: &str) -> Option<Member> {
    let name = name.replace("r#", "");
    syn::parse_str(&format!("r#{name}")).or_else(|_| syn::parse_str(&name)).ok()
}

impl Writer<'_> {
    /// Teaches the bench the type whose kind is given, and its parts.
    fn teach(&mut self, kind: &TokenStream, class: usize) -> TokenStream {
        let mut parts = TokenStream::new();
        if !self.open.contains(&self.shapes.find(class)) {
            self.open.push(self.shapes.find(class));
            parts.extend(self.shapes.parts(class).iter().map(|(key, part)| self.part(key, *part)));
            self.open.pop();
        }
        quote!({ let __kind = #kind.native(__bench); __kind.open(__bench).start(__bench); #parts })
    }

    fn part(&mut self, key: &str, class: usize) -> TokenStream {
        let (whole, stand, member) = match (key, member(key)) {
            (INNER, _) => return self.teach(&quote!(__kind.inner()), class),
            (ERROR, _) => return self.teach(&quote!(__kind.error()), class),
            (_, Some(Member::Named(name))) if !key.contains(['.', ' ']) => {
                self.names.insert(name.clone());
                (quote!(__kind.or::<__Stand>()), quote!(__Stand), quote!(#name))
            }
            (_, Some(Member::Unnamed(position))) if (position.index as usize) < MEMBERS => {
                let units = (0..=position.index).map(|_| quote!(()));
                (quote!(__kind.members()), quote!((#(#units,)*)), quote!(#position))
            }
            _ => return quote!(),
        };
        let inside = self.teach(&quote!(__part), class);
        quote!({
            let __whole = #whole;
            let __part = __whole.of(|__v| { loop {} __v.#member });
            __part.field::<_, #stand>((__bench, __whole, #key), |__v| __v.#member, |__v, __x| __v.#member = __x, |__v| &mut __v.#member);
            #inside
        })
    }

    fn variant(&mut self, Variant { path, fields, .. }: &Variant, class: usize) -> TokenStream {
        let (name, shapes) = (last(path), self.shapes);
        let make = match fields
            .as_ref()
            .and_then(|fields| fields.iter().map(|name| member(name)).collect::<Option<Vec<_>>>())
        {
            Some(fields) => {
                quote!(::core::option::Option::Some(|__bench| ::core::option::Option::Some(#path { #(#fields: __bench.make()?),* })))
            }
            None => quote!(::core::option::Option::None),
        };
        let named = shapes
            .parts(class)
            .iter()
            .filter_map(|(key, part)| Some((key, member(key.strip_prefix(&format!("{name}."))?)?, part)));
        let payloads = named.map(|(key, member, part)| {
            let reach = quote!(|__v| if let #path { #member: __x, .. } = __v { ::core::option::Option::Some(__x) } else { ::core::option::Option::None });
            self.teach(&quote!(__enum.payload(__bench, #key, #reach)), *part)
        });
        quote!({
            let __enum = __gate.matched(|__v| if let #path { .. } = __v {});
            __enum.variant(__bench, #name, |__v| if let #path { .. } = __v { true } else { false }, #make);
            #(#payloads)*
        })
    }
}

/// The closure that teaches a bench, or nothing for a signature whose types may borrow.
pub fn closure(
    b: &Builder,
    signature: &Signature,
    holder: &TokenStream,
    run: &Ident,
    root: &TokenStream,
) -> TokenStream {
    let borrows = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string().replace("'static", "").contains('\'');
    if !cfg!(feature = "exact") || borrows(holder) || borrows(&signature.output) {
        return quote!();
    }
    let (mut shapes, mut roots, mut typed, mut passed) = (Shapes::of(b), Vec::new(), Vec::new(), Vec::new());
    for (i, input) in signature.inputs.iter().enumerate() {
        let (kind, argument) = (format_ident!("__kind{i}"), format_ident!("__argument{i}"));
        let written = match input {
            FnArg::Receiver(receiver) => &receiver.ty,
            FnArg::Typed(typed) => &typed.ty,
        };
        let (stand, pass) = match ungrouped(written) {
            Type::Reference(to) if to.lifetime.as_ref().is_none_or(|lifetime| lifetime.ident != "static") => {
                let mutable = to.mutability;
                (quote!(&#mutable *#kind.any()), quote!(#kind.lend(#argument)))
            }
            _ => (quote!(*#kind.any()), quote!(#kind.take(#argument))),
        };
        let class = shapes.root(format!("parameter {i}"));
        shapes.written(class, written);
        roots.push((kind, class));
        typed.push(stand);
        passed.push((argument, pass));
    }
    let result = shapes.root("result".into());
    if let ReturnType::Type(_, written) = &signature.output {
        shapes.written(result, written);
    }
    let mut variants = BTreeMap::new();
    for variant in &b.variants {
        let class = shapes.root(format!("enum {}", owner(&variant.path).to_token_stream()));
        shapes.unify(class, variant.of);
        let (known, _) = variants.entry(variant.path.to_token_stream().to_string()).or_insert((variant, class));
        *known = if known.fields.is_some() { known } else { variant };
    }
    let mut writer = Writer { shapes: &shapes, open: Vec::new(), names: BTreeSet::new() };
    let mut lessons: TokenStream = roots.iter().map(|(kind, class)| writer.teach(&quote!(#kind), *class)).collect();
    lessons.extend(writer.teach(&quote!(__result), result));
    lessons.extend(variants.values().map(|(variant, class)| writer.variant(variant, *class)));
    let (names, kinds): (_, Vec<_>) = (writer.names.iter(), roots.iter().map(|(kind, _)| kind).collect());
    let (arguments, passed): (Vec<_>, Vec<_>) = passed.into_iter().unzip();
    quote!(|__bench| {
        use #root::__private::drive::{self as __d, traits::*};
        struct __Stand { #(#names: ()),* }
        let (__bench, __gate) = (__d::Bench::from_any(__bench), __d::Gate::<{ __PLAN.refused }>);
        #(let #kinds = __gate.kind();)*
        let __result = __gate.kind::<()>().of(|()| { loop {} Self::#run(#(#typed),*) });
        #(__bench.parameter(#kinds.0);)*
        __bench.calls(move |__arguments| {
            let [#(#arguments),*] = __arguments else { ::core::unreachable!() };
            Self::#run(#(#passed),*)
        });
        #lessons
    })
}
