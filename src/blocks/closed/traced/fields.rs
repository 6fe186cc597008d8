//! Tells arguments from fields, and finds what a call leaves in each field.

use super::reading::{Cause, Premise, Reader, Reading};
use crate::arith::int_interval::{IntInterval, some};
use crate::plan::state::parameter;
use crate::trace::code::{Key, Passing};
use crate::trace::heap::{AS_LIST, AS_NUMBER, Id, VOID, Value};
use crate::trace::record::{LAST, NONE, Role};

/// A number as a step plus a whole constant.
pub type Number = (usize, i128);

/// The conditions on the way to a field's last value. They are of choices that have no step.
#[derive(Clone, Copy)]
pub struct Choices {
    pub conditions: [usize; 8],
    pub count: usize,
}

impl Choices {
    pub const NONE: Self = Self { conditions: [0; 8], count: 0 };
}

impl Reader<'_> {
    /// Whether a parameter holds fields, and not inputs: it is `self`, or a `&mut`.
    pub const fn is_state(&self, index: usize) -> bool {
        let (name, passing) = self.function.code.parameters[index];
        matches!(passing, Passing::Mutable) || matches!(name.as_bytes(), b"self")
    }

    /// A value as the body read it, if that was as a number or a list.
    pub const fn as_read(&self, value: Id) -> Id {
        match (self.heap.recall(value, &AS_NUMBER), self.heap.recall(value, &AS_LIST)) {
            (read @ ..=LAST, _) | (_, read @ ..=LAST) => read,
            (NONE, NONE) => value,
        }
    }

    pub const fn number(&self, value: Id) -> Option<Number> {
        if let Value::Whole(whole) = self.heap.values[value as usize] {
            Some((0, whole))
        } else if let Value::Number(at, _) = self.heap.values[self.as_read(value) as usize] {
            Some((at as usize, 0))
        } else {
            None
        }
    }

    /// The side that is taken of any choices between values that were not joined.
    const fn taken(&self, mut value: Id, choices: &mut Choices) -> Option<Id> {
        while let Value::Either(fork, [yes, no]) = self.heap.values[self.as_read(value) as usize] {
            let condition = fork.condition as usize;
            if condition >= self.len || choices.count == choices.conditions.len() {
                return None;
            }
            value = if some!(self.point(condition)).0 == 1 { yes } else { no };
            (choices.conditions[choices.count], choices.count) = (condition, choices.count + 1);
        }
        Some(value)
    }

    const fn part(&self, of: Id, key: &Key, choices: &mut Choices) -> Option<Id> {
        let (of, is_position) = (some!(self.taken(of, choices)), matches!(key.1.as_bytes(), b"" | b"["));
        let value = self.heap.values[self.as_read(of) as usize];
        let found = if let Value::List(start, count) = value {
            if is_position && key.0 < count as u64 { self.heap.links[start as usize + key.0 as usize] } else { NONE }
        } else if let Value::Matrix(list, _) = value {
            return self.part(list, key, choices);
        } else if let Value::Patched(base, entries) = value {
            match self.heap.find(entries, key) {
                NONE => return self.part(base, key, choices),
                field => field,
            }
        } else if let Value::Unknown(..) = value {
            self.heap.recall(of, key)
        } else {
            NONE
        };
        if found == NONE { None } else { Some(found) }
    }

    /// What is in the end at the place of a part of the state.
    const fn last(&self, old: Id, choices: &mut Choices) -> Option<Id> {
        let Value::Unknown(parent, key, _) = self.heap.values[old as usize] else { return None };
        if parent != VOID {
            let whole = some!(self.last(parent, choices));
            return self.part(whole, &key, choices);
        }
        let is_mutable = matches!(self.function.code.parameters[key.0 as usize].1, Passing::Mutable);
        Some(if is_mutable { self.heap.links[key.0 as usize] } else { old })
    }

    /// What a call leaves in the field that an input step reads.
    pub const fn end(&self, at: usize, choices: &mut Choices) -> Option<Number> {
        let Role::Input(id) = self.nodes[at].role else { return None };
        let last = some!(self.last(id, choices));
        self.number(some!(self.taken(last, choices)))
    }

    /// Whether an input step reads a field.
    pub const fn is_field(&self, at: usize) -> bool {
        matches!(self.nodes[at].role, Role::Input(id) if matches!(parameter(self.heap, id), Some(index) if self.is_state(index)))
    }

    pub const fn input(&self, at: usize, id: Id) -> Reading {
        let mut choices = Choices::NONE;
        if parameter(self.heap, id).is_none() {
            Reading::flawed(at, (Cause::Unknown, at))
        } else if !self.is_field(at) {
            Reading::of(at)
        } else if matches!(self.end(at, &mut choices), Some((end, _)) if end == at && choices.count == 0) {
            Reading::flawed(at, (Cause::Setting, at))
        } else if self.is_bool(at) {
            Reading { premise: Premise::StaysFalse, ..self.constant(at, IntInterval::ZERO, [0; 4]) }
        } else {
            Reading::of(at)
        }
    }
}
