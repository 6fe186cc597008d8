//! Names the signals as the body does.

use super::reading::Reader;
use crate::arith::text::Text;
use crate::blocks::signal::{PATH, Role, Signal};
use crate::plan::describe::name;
use crate::trace::code::Key;
use crate::trace::heap::{Id, VOID, Value};
use crate::trace::record::{self, NONE};

/// Source text without the backticks around it.
const fn bare(text: &'static str) -> &'static str {
    match text.as_bytes() {
        [b'`', inside @ .., b'`'] => text.split_at(1).1.split_at(inside.len()).0,
        _ => text,
    }
}

impl Reader<'_> {
    /// How the body wrote a step. One of a callee goes by the call.
    pub const fn source(&self, at: usize) -> &'static str {
        self.function.code.sources[self.nodes[at].blame as usize].0
    }

    /// The first variable that was given a step's value.
    const fn variable(&self, at: usize) -> Option<&'static str> {
        let mut id = 0;
        while id < self.heap.len {
            if let Value::Entry(Key(_, name), value, NONE) = self.heap.values[id]
                && let Value::Number(step, _) = self.heap.values[value as usize]
                && self.readings[step as usize].same == at
            {
                return Some(name);
            }
            id += 1;
        }
        None
    }

    /// A part of a parameter, such as `self.axes[1].integral`. A long way to it is cut short.
    const fn part_of_parameter(&self, mut signal: Signal, mut id: Id) -> Signal {
        if let Value::Unknown(parent, Key(index, key), _) = self.heap.values[id as usize]
            && matches!(key.as_bytes(), b"[")
        {
            (signal.index, id) = (Some(index as u16), parent);
        }
        let mut text = Text::new();
        name(&mut text, self.heap.values, id);
        if let Value::Unknown(parent, Key(_, key), _) = self.heap.values[id as usize]
            && (parent == VOID || !matches!(key.as_bytes(), b"" | b"[" | b"?"))
        {
            signal.name = key;
        }
        let whole = text.as_str();
        let mut len = whole.len().saturating_sub(signal.name.len());
        let is_long = len > PATH;
        while is_long && (len > PATH - 3 || !whole.is_char_boundary(len)) {
            len -= 1;
        }
        let (kept, dots) = signal.path.split_at_mut(len);
        kept.copy_from_slice(whole.as_bytes().split_at(len).0);
        if is_long {
            dots.split_at_mut(3).0.copy_from_slice("…".as_bytes());
        }
        signal
    }

    /// A signal with the name of a step.
    pub const fn named(&self, role: Role, at: usize) -> Signal {
        if let record::Role::Input(id) = self.nodes[at].role {
            return self.part_of_parameter(Signal::new(role, "", 0, 1), id);
        }
        Signal::new(role, bare(if let Some(name) = self.variable(at) { name } else { self.source(at) }), 0, 1)
    }
}
