//! The name of `surefix` in the user's crate. An attribute has no `$crate`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::path::Path;
use syn::Token;
use syn::parse::{ParseStream, Parser};

/// The key of a dependency that has `package = "surefix"`, in either of TOML's ways to write a table.
fn renamed(manifest: &str) -> Option<String> {
    let mut table = "";
    for line in manifest.lines().map(|line| line.split('#').next().unwrap_or("").trim()) {
        let packed: String = line.replace('\'', "\"").split_whitespace().collect();
        if line.starts_with('[') {
            table = line.trim_matches(['[', ']']);
        } else if packed.contains("package=\"surefix\"") && table.contains("dependencies") {
            let key = packed.split(['=', '.']).next()?;
            let name = if key == "package" { table.rsplit('.').next()? } else { key };
            return Some(name.trim_matches('"').into());
        }
    }
    None
}

/// From the manifest, or from that of its workspace if it names the same key.
fn from_manifest() -> Option<String> {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR")?;
    let mut manifests =
        Path::new(&folder).ancestors().filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
    let own = manifests.next()?;
    let inherits =
        |name: &String| own.lines().any(|line| line.starts_with(name.as_str()) && line.contains("workspace"));
    renamed(&own).or_else(|| renamed(&manifests.find(|manifest| manifest.contains("[workspace"))?).filter(inherits))
}

/// The path of the crate: that of `crate = path`, or else its name in the manifest.
pub fn find(arguments: TokenStream) -> syn::Result<TokenStream> {
    if arguments.is_empty() {
        let name = format_ident!("{}", from_manifest().map_or("surefix".into(), |name| name.replace('-', "_")));
        return Ok(quote!(::#name));
    }
    let read = |input: ParseStream| {
        if !input.peek(Token![crate]) {
            return Err(input
                .error("`#[prove]` takes no argument but `crate = path`\nhelp: ranges and budgets go in the types"));
        }
        let (_, _, path): (Token![crate], Token![=], syn::Path) = (input.parse()?, input.parse()?, input.parse()?);
        Ok(quote!(#path))
    };
    read.parse2(arguments)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_renamed_dependency_is_found_in_each_spelling() {
        for manifest in [
            "[dependencies]\nsf = { version = \"1\", package = \"surefix\" }",
            "[dependencies.sf]\nversion = \"1\"\npackage = 'surefix'",
            "[target.'cfg(unix)'.dependencies]\nsf.package = \"surefix\"",
        ] {
            assert_eq!(super::renamed(manifest).as_deref(), Some("sf"), "{manifest}");
        }
        assert_eq!(super::renamed("[dependencies]\nsurefix = \"1\"\n# sf = { package = \"surefix\" }"), None);
    }
}
