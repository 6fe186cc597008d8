//! Finds the parts of a body that lead to none of its results.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Error, Expr, Item, Macro, Pat, Stmt};

/// Whether a macro is one of those that print, log, check or stop.
fn acts(call: &Macro) -> bool {
    const NAMES: [&str; 16] = [
        "dbg",
        "debug",
        "eprint",
        "eprintln",
        "error",
        "info",
        "log",
        "panic",
        "print",
        "println",
        "todo",
        "trace",
        "unimplemented",
        "unreachable",
        "warn",
        "write",
    ];
    let name = call.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    NAMES.contains(&name.as_str()) || name == "writeln" || name.contains("assert")
}

/// The first thing in a body that is there only for its effect.
#[derive(Default)]
struct Effect(Option<proc_macro2::Span>);

impl Visit<'_> for Effect {
    fn visit_item(&mut self, _: &Item) {}

    fn visit_macro(&mut self, call: &Macro) {
        if acts(call) {
            self.0.get_or_insert(call.path.span());
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        let dropped = match statement {
            Stmt::Expr(value, Some(_)) => Some(value),
            Stmt::Local(local) if matches!(local.pat, Pat::Wild(_)) => local.init.as_ref().map(|init| &*init.expr),
            _ => None,
        };
        if let Some(call @ (Expr::Call(_) | Expr::MethodCall(_))) = dropped {
            self.0.get_or_insert(call.span());
        }
        visit::visit_stmt(self, statement);
    }
}

fn first_effect(body: &Block) -> Option<proc_macro2::Span> {
    let mut effect = Effect::default();
    effect.visit_block(body);
    effect.0
}

/// Refuses what a `guarded!` function would never run.
pub fn refuse(body: &Block) -> syn::Result<()> {
    const WHY: &str = "`guarded!` would never run this\n\
        it runs only the arithmetic that leads to the result\n\
        help: move it to the caller, which gets the result or the error";
    first_effect(body).map_or(Ok(()), |place| Err(Error::new(place, WHY)))
}

/// Looks for control flow, comparisons and values that are dropped.
struct Hidden {
    found: bool,
    body: TokenStream,
}

fn mentions(tokens: TokenStream, name: &syn::Ident) -> usize {
    let count = |token| match token {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(word) => usize::from(word == *name),
        _ => 0,
    };
    tokens.into_iter().map(count).sum()
}

impl Visit<'_> for Hidden {
    fn visit_item(&mut self, _: &Item) {}

    fn visit_expr(&mut self, expression: &Expr) {
        self.found |= match expression {
            Expr::If(_) | Expr::Match(_) | Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) | Expr::Return(_) => true,
            Expr::Binary(binary) => {
                matches!(
                    binary.op,
                    BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_) | BinOp::Eq(_) | BinOp::Ne(_)
                )
            }
            _ => false,
        };
        visit::visit_expr(self, expression);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        self.found |= match pattern {
            Pat::Wild(_) | Pat::Rest(_) => true,
            Pat::Ident(binding) => mentions(self.body.clone(), &binding.ident) < 2,
            _ => false,
        };
        visit::visit_pat(self, pattern);
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        self.found |= matches!(statement, Stmt::Expr(_, Some(_)));
        visit::visit_stmt(self, statement);
    }
}

pub fn hides_steps(body: &Block) -> bool {
    let mut hidden = Hidden { found: first_effect(body).is_some(), body: body.to_token_stream() };
    hidden.visit_block(body);
    hidden.found
}
