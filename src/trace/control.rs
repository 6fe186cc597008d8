//! Jumps and joins. All jumps but a loop's go forward, so runs wait at a label until the trace gets there.

use super::code::{Label, Slot};
use super::heap::{Id, VOID, Value};
use super::machine::{Machine, Waiting};
use super::merge::merge;
use super::paths::{ancestor, child, common, either, fork};
use super::record::{NONE, Stop};

/// The path of the runs of two paths. That is the path above them, if no other run of it waits elsewhere.
const fn united(machine: &mut Machine, a: u32, b: u32, label: usize, also: u32) -> u32 {
    let paths = &*machine.trace.paths;
    let above = common(paths, a, b);
    let (depth, mut i) = (paths[above as usize].depth, 0);
    let mut complete = !paths[above as usize].leaks && (also == NONE || ancestor(paths, also, depth) != above);
    while complete && i < machine.open_count {
        let other = machine.open[i] as usize;
        complete = other == label || ancestor(paths, machine.waiting[other].path, depth) != above;
        i += 1;
    }
    if complete { above } else { either(&mut machine.trace, above, a, b) }
}

/// Joins the runs that wait at a label, and those of `path` with the current slots, into the slots at `into`.
const fn join_slots(machine: &mut Machine, waiting: Waiting, path: u32, into: u32, ended: [Slot; 2]) {
    let (count, mut slot, mut between) = (machine.slot_count() as usize, 0, None);
    while slot < count {
        if slot == ended[0] as usize && ended[0] < ended[1] {
            slot = ended[1] as usize;
            continue;
        }
        let (old, new) = (machine.heap.links[waiting.slots as usize + slot], machine.heap.links[slot]);
        if old != new {
            let between = match between {
                _ if old == VOID || new == VOID => None,
                Some(known) => Some(known),
                None => {
                    between = Some(fork(&mut machine.trace, waiting.path, path));
                    between
                }
            };
            machine.heap.links[into as usize + slot] = match between {
                Some(fork) if fork.sides[0] == path => merge(machine, fork, new, old),
                Some(fork) => merge(machine, fork, old, new),
                None => old | new,
            };
        }
        slot += 1;
    }
}

/// The slots that end at a label, which the instruction there names.
pub const fn ended(machine: &Machine, label: Label) -> [Slot; 2] {
    let (from, to) = machine.frame.function.code.labels[label as usize];
    [machine.frame.slots as Slot + from, machine.frame.slots as Slot + to]
}

/// Sends the runs of a path to a label. `staying` is the path of those that go on, or [`NONE`].
const fn send(machine: &mut Machine, path: u32, staying: u32, label: Label) {
    let (at, ended) = (machine.frame.labels + label as usize, ended(machine, label));
    let waiting = machine.waiting[at];
    machine.heap.shared = machine.heap.len as Id;
    if waiting.path != NONE {
        join_slots(machine, waiting, path, waiting.slots, ended);
        machine.waiting[at].path = united(machine, waiting.path, path, at, staying);
    } else if machine.open_count == machine.open.len() {
        machine.refuse("is nested too deeply to follow\nhelp: move the inner part to a function of its own");
    } else {
        machine.waiting[at] = Waiting { path, slots: machine.heap.copy(0, machine.slot_count()) };
        (machine.open[machine.open_count], machine.open_count) = (at as u32, machine.open_count + 1);
    }
}

pub const fn jump(machine: &mut Machine, label: Label) {
    send(machine, machine.path, NONE, label);
    machine.path = NONE;
}

/// Jumps on the runs on which a condition has a value.
pub const fn branch(machine: &mut Machine, condition: Id, value: bool, label: Label) {
    match machine.value(condition) {
        Value::Whole(known) if (known != 0) == value => jump(machine, label),
        Value::Whole(_) => {}
        Value::Number(node, _) => {
            let leaving = child(&mut machine.trace, machine.path, node, value);
            machine.path = child(&mut machine.trace, machine.path, node, !value);
            send(machine, leaving, machine.path, label);
        }
        _ => machine
            .trace
            .halt(Stop::Refused("is not a condition that can be followed\nhelp: compare numbers, or match on an enum")),
    }
}

pub const fn join(machine: &mut Machine, label: Label) {
    let (at, ended) = (machine.frame.labels + label as usize, ended(machine, label));
    let waiting = machine.waiting[at];
    if waiting.path != NONE {
        if machine.path == NONE {
            let count = machine.slot_count() as usize;
            let (slots, saved) = machine.heap.links.split_at_mut(waiting.slots as usize);
            slots.split_at_mut(count).0.copy_from_slice(saved.split_at(count).0);
            machine.path = waiting.path;
        } else {
            join_slots(machine, waiting, machine.path, 0, ended);
            machine.path = united(machine, waiting.path, machine.path, at, NONE);
        }
        let mut i = 0;
        while machine.open[i] as usize != at {
            i += 1;
        }
        machine.open_count -= 1;
        (machine.open[i], machine.waiting[at]) = (machine.open[machine.open_count], Waiting::NOBODY);
    }
    let mut slot = ended[0] as usize;
    while slot < ended[1] as usize {
        (machine.heap.links[slot], slot) = (VOID, slot + 1);
    }
}
