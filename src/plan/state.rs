//! Finds the state of a method: the numbers that it reads behind a `&mut`, and what it leaves in their places.

use super::analysis::Analysis;
use crate::trace::code::Key;
use crate::trace::heap::{AS_NUMBER, BAD, GOOD, Heap, IS_GOOD, Id, Origin, VOID, Value};
use crate::trace::record::{NONE, Role};

const DEEPEST: usize = 8;
const ENDS: usize = 6;

/// A number of the state.
#[derive(Clone, Copy)]
pub struct Slot {
    /// The step of its value at the start, and its name.
    pub input: usize,
    pub id: Id,
    /// The steps that it may end as.
    pub ends: [usize; ENDS],
    pub count: usize,
    /// It may also end as something whose error is not known.
    pub lost: bool,
}

/// The parameter that a value is part of, if it is one.
pub const fn parameter(heap: &Heap, mut id: Id) -> Option<usize> {
    while let Value::Unknown(parent, Key(index, _), Origin::Argument) = heap.values[id as usize] {
        if parent == VOID {
            return if super::given::is_parameter(heap.values, id) { Some(index as usize) } else { None };
        }
        id = parent;
    }
    None
}

impl Slot {
    const fn end(&mut self, at: usize) {
        self.lost |= self.count == ENDS;
        if !self.lost {
            (self.ends[self.count], self.count) = (at, self.count + 1);
        }
    }

    /// Follows `way`, the old values from the number's up to its parameter's, down a new value.
    const fn follow(
        &mut self,
        (analysis, heap, changed): (&Analysis, &Heap, &[Id]),
        value: Id,
        way: &[Id],
        depth: u32,
    ) {
        let (context, Some((old, rest))) = ((analysis, heap, changed), way.split_last()) else { return };
        let key = if let [.., next] = rest
            && let Value::Unknown(_, key, _) = heap.values[*next as usize]
        {
            Some(key)
        } else {
            None
        };
        let (next, way) = match (heap.values[value as usize], key) {
            _ if value == *old => return self.end(self.input),
            (Value::Void, _) | (Value::Whole(_), None) => return,
            (Value::Number(at, _), None) => return self.end(at as usize),
            _ if depth == 24 => (NONE, way),
            (Value::Unknown(..), None) if heap.recall(value, &AS_NUMBER) != NONE => {
                (heap.recall(value, &AS_NUMBER), way)
            }
            // A part of an argument that is not state is exact.
            (Value::Unknown(..), _) if matches!(parameter(heap, value), Some(index) if changed[index] == VOID) => {
                return;
            }
            (Value::Either(fork, [a, b]), _) => {
                self.lost |= !analysis.trace.steps[fork.condition as usize].facts.error.is_zero();
                self.follow(context, a, way, depth + 1);
                (b, way)
            }
            (Value::List(start, count), Some(Key(index, name)))
                if matches!(name.as_bytes(), b"" | b"[") && index < count as u64 =>
            {
                (heap.links[start as usize + index as usize], rest)
            }
            (Value::Matrix(list, _), Some(_)) => (list, way),
            (Value::Maybe(parts), Some(key)) if key.same(&IS_GOOD) || key.same(&GOOD) || key.same(&BAD) => {
                (parts[!key.same(&IS_GOOD) as usize + key.same(&BAD) as usize], rest)
            }
            (Value::Patched(base, entries), Some(key)) => match heap.find(entries, &key) {
                NONE => (base, way),
                field => (field, rest),
            },
            (_, _) => (NONE, way),
        };
        if next == NONE { self.lost = true } else { self.follow(context, next, way, depth + 1) }
    }

    /// The number of the state that a step is the input for, if the method can change it.
    /// `changed` has what each `&mut` parameter points to in the end.
    pub const fn of(analysis: &Analysis, heap: &Heap, changed: &[Id], input: usize) -> Option<Self> {
        let Role::Input(id) = analysis.trace.nodes[input].role else { return None };
        let Some(index) = parameter(heap, id) else { return None };
        let (mut slot, mut way, mut count, mut at) =
            (Self { input, id, ends: [0; ENDS], count: 0, lost: false }, [VOID; DEEPEST], 0, id);
        while let (Value::Unknown(parent, _, _), true) = (heap.values[at as usize], count < DEEPEST) {
            (way[count], count, at) = (at, count + 1, parent);
        }
        slot.lost = at != VOID;
        if changed[index] == VOID {
            return None;
        } else if !slot.lost {
            slot.follow((analysis, heap, changed), changed[index], way.split_at(count).0, 0);
        }
        if slot.lost || slot.count != 1 || slot.ends[0] != input { Some(slot) } else { None }
    }

    /// A bound on the error of what it ends as.
    pub const fn error(&self, analysis: &Analysis) -> f64 {
        let (mut error, mut i) = (if self.lost { f64::INFINITY } else { 0.0 }, 0);
        while i < self.count {
            (error, i) = (error.max(analysis.trace.steps[self.ends[i]].facts.error.magnitude()), i + 1);
        }
        error
    }
}
