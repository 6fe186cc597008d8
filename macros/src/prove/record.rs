//! Builds structs and variants.

use super::builder::{Builder, Kind, Out, Want, hash, key, unreached};
use super::expression::walk;
use super::source::Extent;
use super::types::{last, owner};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprStruct, Path, Result};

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

pub fn structure(b: &mut Builder, built: &ExprStruct) -> Result<Out> {
    let (path, members) = (&built.path, built.fields.iter().map(|field| &field.member));
    let fields: Vec<_> =
        built.fields.iter().map(|field| (field.member.to_token_stream().to_string(), &field.expr)).collect();
    record(b, path, &fields, built.rest.as_deref(), |values| {
        let (values, rest) = values.split_at(fields.len());
        quote!(#path { #(#members: #values,)* #(..#rest)* })
    })
}
