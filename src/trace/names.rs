//! The names that the body gives to values. The proof makes no use of them, but `explain` and `closed_loop!` do.

use super::code::Key;
use super::heap::{Id, Value};
use super::machine::Machine;
use super::record::NONE;

/// Leaves a value's name in the heap, as an entry of no list. The key's number tells places in the source apart.
pub const fn note(machine: &mut Machine, name: Key, value: Id) -> Id {
    if machine.frame.temps == 0 && matches!(machine.value(value), Value::Number(..) | Value::List(..)) {
        machine.heap.add(Value::Entry(name, value, NONE));
    }
    value
}
