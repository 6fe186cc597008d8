//! The inputs that a certificate lists. They are kept while compiling, since printing them must not allocate.

use crate::arith::int_interval::IntInterval;
use crate::arith::text::Text;
use crate::trace::code::Key;
use crate::trace::heap::{Id, Origin, VOID, Value};
use crate::trace::record::{Role, Trace};

const LISTED: usize = 24;
const DEEPEST: usize = 6;

/// A number in a parameter. All the elements of an array are one.
#[derive(Clone, Copy)]
pub struct Given {
    /// The way from the number back to its parameter. Of a longer one, the middle is left out.
    keys: [Key; DEEPEST],
    depth: usize,
    pub span: IntInterval,
    pub p: u32,
}

impl Given {
    pub const NIL: Self = Self { keys: [Key(0, ""); DEEPEST], depth: 0, span: IntInterval::ZERO, p: 0 };

    /// The input with a name, if it is in a parameter.
    pub const fn of(values: &[Value], mut id: Id, span: IntInterval, p: u32) -> Option<Self> {
        let mut given = Self { span, p, ..Self::NIL };
        while id != VOID {
            let Value::Unknown(parent, key, Origin::Argument) = values[id as usize] else { return None };
            // The parameters are the first values that a trace makes, after the list of them.
            if parent == VOID && !is_parameter(values, id) {
                return None;
            }
            let at = if given.depth < DEEPEST { given.depth } else { DEEPEST - 1 };
            given.keys[at] = if matches!(key.1.as_bytes(), b"[") { Key(0, "[") } else { key };
            (given.depth, id) = (given.depth + 1, parent);
        }
        Some(given)
    }

    pub const fn same(&self, other: &Self) -> bool {
        let mut i = 0;
        while i < self.depth && i < DEEPEST && self.keys[i].same(&other.keys[i]) {
            i += 1;
        }
        self.depth == other.depth && (i == self.depth || i == DEEPEST)
    }

    /// Writes its name, as in `self.history[..].last`.
    pub const fn name<'a>(&self, text: &'a mut Text) -> &'a mut Text {
        let (keys, _) = self.keys.split_at(if self.depth < DEEPEST { self.depth } else { DEEPEST });
        let Some((root, mut parts)) = keys.split_last() else { return text };
        text.str(root.1).str(if self.depth > DEEPEST { "…" } else { "" });
        while let [rest @ .., Key(index, field)] = parts {
            match field.as_bytes() {
                b"?" => {}
                b"[" => _ = text.str("[..]"),
                b"" => _ = text.str(".").count(*index as usize),
                [b'A'..=b'Z', ..] => _ = text.str(" as ").str(field),
                _ => _ = text.str(".").str(field),
            }
            parts = rest;
        }
        text
    }
}

/// Whether a value with no parent is a parameter, and not something that the body met later.
pub const fn is_parameter(values: &[Value], id: Id) -> bool {
    let Value::List(_, count) = values[1] else { return false };
    let (mut at, mut seen) = (2, 0);
    while at < id && seen < count {
        (seen, at) = (seen + matches!(values[at as usize], Value::Unknown(..)) as u32, at + 1);
    }
    seen < count
}

#[derive(Clone, Copy)]
pub struct Givens {
    listed: [Given; LISTED],
    count: usize,
    /// There are more than those.
    pub more: bool,
}

impl Givens {
    pub const NONE: Self = Self { listed: [Given::NIL; LISTED], count: 0, more: false };

    /// The numbers that a trace read of its parameters. A `bool` or a test of a variant assumes nothing.
    pub const fn of(trace: &Trace, values: &[Value]) -> Self {
        let (mut all, mut at) = (Self::NONE, 0);
        while at < trace.len && !all.more {
            if let Role::Input(id) = trace.nodes[at].role
                && let facts = &trace.steps[at].facts
                && (trace.nodes[at].real || facts.span.hi > 1)
                && let Some(given) = Given::of(values, id, facts.span, facts.layout.p)
            {
                let mut i = all.count;
                while i > 0 && !all.listed[i - 1].same(&given) {
                    i -= 1;
                }
                all.more = i == 0 && all.count == LISTED;
                if i == 0 && !all.more {
                    (all.listed[all.count], all.count) = (given, all.count + 1);
                }
            }
            at += 1;
        }
        all
    }

    /// In the order of the parameters.
    pub fn iter(&self) -> impl Iterator<Item = &Given> {
        let (listed, parameter) =
            (&self.listed[..self.count], |given: &Given| given.keys[given.depth.min(DEEPEST) - 1].0);
        let last = listed.iter().map(parameter).max().unwrap_or(0);
        (0..=last).flat_map(move |index| listed.iter().filter(move |given| parameter(given) == index))
    }
}
