//! Reads a `#[prove]` function as a signal-flow graph.
//!
//! The body is traced again with the formats that it ships with, as a caller would trace it. So each step is one
//! operation of the integer code: its constants are the rounded ones, and its `noise` is its own rounding.
//!
//! 1. Each step gets a [`Reading`](reading::Reading): a sum of earlier steps, perhaps limited; or why it is not one.
//! 2. From the results back, the steps that they depend on are marked, through the fields too. Others may be anything.
//! 3. Each marked field and limit becomes a signal, whose terms a backward sweep finds.
//!
//! The loop's macro names the function by the hidden companion that a caller uses. Its certificate would serve, but
//! naming that makes the compiler tighten it, which takes far longer than all that is done here.

#![deny(clippy::wildcard_enum_match_arm)]

mod conditions;
mod fields;
mod limits;
mod marks;
mod names;
mod ports;
mod reading;
mod refusal;
mod signals;
mod sums;
#[cfg(test)]
mod tests;

use crate::arith::text::Text;
use crate::blocks::flow_graph::FlowGraph;
use crate::blocks::keys::Keys;
use crate::plan::room::{MEDIUM, Proved, Room, Task, array, prove_in, room};
use crate::trace::code::{Function, Type};
use reading::{Reader, Reading};
use refusal::subject;

/// `None` if the room is too small.
const fn read(room: Room, readings: &mut [Reading], function: &'static Function) -> Option<Result<FlowGraph, Text>> {
    let Some(Proved { analysis, heap, result, outcome }) = prove_in(room, function, function.rounds, Task::Follow)
    else {
        return None;
    };
    let (mut graph, mut text) = (FlowGraph::new(Keys { name: function.code.name, entries: &[] }), subject(function));
    if let Err(refusal) = outcome {
        text.str("cannot be followed: ").str(refusal.text.as_str());
        return Some(Err(text));
    }
    Some(match Reader::new(function, &analysis.trace, &heap, readings).write(result, &mut graph) {
        Ok(()) => Ok(graph),
        Err(text) => Err(text),
    })
}

/// Each size has a function of its own, so that only the arrays that are needed are made.
const fn small(function: &'static Function) -> Option<Result<FlowGraph, Text>> {
    read(room!(array, 512, 0, &mut []), &mut [Reading::ZERO; 512], function)
}

const fn medium(function: &'static Function) -> Option<Result<FlowGraph, Text>> {
    read(room!(array, MEDIUM, 0, &mut []), &mut [Reading::ZERO; MEDIUM], function)
}

/// The graph of a function's shipped code. An error is to follow "in `Loop`, ", and is empty if the function has had
/// one of its own.
pub const fn flow_graph(name: &str, callee: &'static Type) -> Result<FlowGraph, Text> {
    let Type::Function(function) = callee else {
        refuse!(Text::new() => .str("the controller `").str(name).str("` is not a `#[prove]` function")
            .line("help: write it with `#[prove]`, on the function or on its `impl`; a block is named by its type alone"));
    };
    if function.refused {
        Err(Text::new())
    } else if let Some(outcome) = small(function) {
        outcome
    } else if let Some(outcome) = medium(function) {
        outcome
    } else {
        refuse!(subject(function) => .str("takes more than ").count(MEDIUM).str(" steps to follow")
            .line("help: write it with `state_space!`"))
    }
}
