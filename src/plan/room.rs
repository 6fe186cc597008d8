//! Memory for a trace and its analysis. A constant cannot allocate, so it tries larger and larger arrays.

use super::analysis::{Analysis, Census, Failure, Flaw, Known, Narrowed};
use super::message;
use super::outcome::{Refusal, certify, follow, prove};
use super::summary::Summary;
use super::weights::Class;
use crate::arith::interval::Interval;
use crate::arith::text::Text;
use crate::graph::step::Step;
use crate::trace::call::trace;
use crate::trace::code::{At, Function};
use crate::trace::heap::{Heap, Id, VOID, Value};
use crate::trace::machine::{Frame, Machine, Waiting};
use crate::trace::paths::whole;
use crate::trace::record::{NONE, Node, Path, Stop, Trace, Visits};
use crate::trace::site::Site;
use crate::trace::{OPEN_ROUNDS, STEPS};

/// The steps of the middle room. Like the largest, it fits a target that is refused for its small pointers.
pub const MEDIUM: usize = if STEPS < 4096 { STEPS } else { 4096 };

/// Fresh arrays. Those for sites have one element for each.
pub struct Room<'a> {
    pub steps: &'a mut [Step],
    pub nodes: &'a mut [Node],
    pub known: &'a mut [Known],
    pub trail: &'a mut [(u32, Narrowed)],
    pub paths: &'a mut [Path],
    pub entered: &'a mut [u32],
    pub values: &'a mut [Value],
    pub memos: &'a mut [Id],
    pub links: &'a mut [Id],
    pub temps: &'a mut [Id],
    pub waiting: &'a mut [Waiting],
    pub visits: &'a mut [Visits],
    pub classes: &'a mut [Class],
    pub sites: &'a mut [Site],
}

/// The room for so many steps, each array being made by `$make!(element; length)`.
macro_rules! room {
    ($make:ident, $steps:expr, $count:expr, $sites:expr) => {
        $crate::plan::room::Room {
            steps: &mut $make!($crate::graph::step::Step::NIL; $steps),
            nodes: &mut $make!($crate::trace::record::Node::NIL; $steps),
            known: &mut $make!($crate::plan::analysis::Known::NIL; $steps),
            trail: &mut $make!((0, $crate::plan::analysis::Known::NIL.now); $steps),
            paths: &mut $make!($crate::trace::record::Path::ALL; 2 * $steps),
            entered: &mut $make!(0; 2 * $steps),
            values: &mut $make!($crate::trace::heap::Value::Void; 12 * $steps),
            memos: &mut $make!($crate::trace::heap::VOID; 12 * $steps),
            links: &mut $make!($crate::trace::heap::VOID; $crate::trace::machine::SLOTS + 64 * $steps),
            temps: &mut $make!($crate::trace::heap::VOID; 8 * $steps),
            waiting: &mut $make!($crate::trace::machine::Waiting::NOBODY; $steps),
            visits: &mut $make!($crate::trace::record::Visits::NEVER; $count),
            classes: &mut $make!($crate::plan::weights::Class::EMPTY; $count),
            sites: $sites,
        }
    };
}

macro_rules! array {
    ($element:expr; $length:expr) => {
        [$element; $length]
    };
}
pub(crate) use {array, room};

/// A function that has been traced and analysed.
pub struct Proved<'a> {
    pub analysis: Analysis<'a>,
    pub heap: Heap<'a>,
    pub result: Id,
    pub outcome: Result<Summary, Refusal>,
}

/// What is to be done with a trace.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    Prove,
    /// To tighten this, whose formats the sites have.
    Certify(&'a Summary),
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "it is for the tools"))]
    Both,
    /// To work out the facts of a function that has its plan, as a caller does. The summary is empty.
    Follow,
}

/// `None` if the room is too small, and a larger one may be tried.
pub const fn prove_in<'a>(
    room: Room<'a>,
    function: &'static Function,
    open_rounds: u32,
    task: Task,
) -> Option<Proved<'a>> {
    let Room {
        steps,
        nodes,
        known,
        trail,
        paths,
        entered,
        values,
        memos,
        links,
        temps,
        waiting,
        visits,
        classes,
        sites,
    } = room;
    let frozen = matches!(task, Task::Follow);
    let mut machine = Machine {
        trace: Trace {
            steps,
            nodes,
            len: 0,
            paths,
            path_count: 1,
            visits,
            jumps: false,
            outruns: false,
            stop: None,
            blame: 0,
            looping: NONE,
        },
        heap: Heap { values, memos, len: 0, links, linked: 0, shared: 0, full: false },
        temps,
        waiting,
        open: [0; 64],
        open_count: 0,
        frame: Frame { function, temps: 0, slots: 0, labels: 0, arguments: VOID, frozen },
        path: 0,
        open_rounds,
        rounds: 0,
        inputs: 0,
        depth: 0,
    };
    // An operand that is not used is step 0.
    whole(&mut machine.trace, 0);
    let result = trace(&mut machine);
    let (Machine { trace, heap, .. }, sources) = (machine, function.code.sources);
    let (stop, worst) = (trace.stop, Failure { at: 0, flaw: Flaw::Inaccurate, values: Interval::ZERO });
    let at = if matches!(stop, Some(Stop::Full)) && trace.looping != NONE { trace.looping } else { trace.blame };
    let mut analysis = Analysis {
        trace,
        known,
        sites,
        trail,
        trailed: 0,
        entered,
        path: 0,
        impossible: NONE,
        fuel: 0,
        chosen: false,
        jumps: true,
        trial: false,
        thorough: false,
        settled: false,
        certifying: false,
        lasting: false,
        lavish: false,
        cramped: false,
        swept: 0,
        owed: false,
        work: 0,
        census: Census::NONE,
        worst,
        load: 0.0,
    };
    let outcome = match stop {
        Some(Stop::Full) if analysis.trace.steps.len() < STEPS => return None,
        Some(why) => Err(Refusal { at, text: message::stopped(why, sources[at as usize]), cut: false }),
        None => {
            let ends = (result, heap.links.split_at(function.code.parameters.len()).0);
            match task {
                Task::Follow => follow(&mut analysis, sources),
                Task::Certify(proved) => Ok(certify(&mut analysis, &heap, ends, proved, true)),
                Task::Prove | Task::Both => match prove(&mut analysis, classes, &heap, ends, sources) {
                    Ok(proved) if proved.loose && matches!(task, Task::Both) => {
                        Ok(certify(&mut analysis, &heap, ends, &proved, false))
                    }
                    outcome => outcome,
                },
            }
        }
    };
    Some(Proved { analysis, heap, result, outcome })
}

/// Proves a function at run time, in as much room as it needs.
#[cfg(feature = "alloc")]
pub fn replay<T>(function: &'static Function, read: impl FnOnce(Proved) -> T) -> T {
    use alloc::vec;

    let count = function.code.sources.len();
    for steps in [512, MEDIUM, STEPS] {
        if let Some(proved) =
            prove_in(room!(vec, steps, count, &mut vec![Site::UNUSED; count]), function, function.rounds, Task::Both)
        {
            return read(proved);
        }
    }
    unreachable!("surefix: the largest room gives an outcome")
}

/// What is chosen and proved for a function with `N` sites.
pub struct Plan<const N: usize> {
    pub sites: [Site; N],
    pub summary: Summary,
    /// The site that has the error, if any has.
    pub error: At,
    pub refused: bool,
    text: Text,
}

/// Each size has a function of its own, so that only the arrays that are needed are made.
macro_rules! sizes {
    ($($name:ident $steps:expr;)*) => {$(
        const fn $name<const N: usize>(function: &'static Function, sites: &mut [Site; N], rounds: u32, task: Task) -> Option<Result<Summary, Refusal>> {
            match prove_in(room!(array, $steps, N, sites), function, rounds, task) {
                Some(proved) => Some(proved.outcome),
                None => None,
            }
        }
    )*};
}

sizes! {
    small 512;
    medium MEDIUM;
    large STEPS;
}

#[expect(clippy::result_large_err, reason = "a constant has no box")]
const fn in_room<const N: usize>(
    function: &'static Function,
    sites: &mut [Site; N],
    rounds: u32,
    task: Task,
) -> Result<Summary, Refusal> {
    let mut outcome = if N < 512 { small(function, sites, rounds, task) } else { None };
    if outcome.is_none() {
        outcome = medium(function, sites, rounds, task);
    }
    if outcome.is_none() {
        outcome = large(function, sites, rounds, task);
    }
    outcome.expect("surefix: the largest room gives an outcome")
}

impl<const N: usize> Plan<N> {
    /// Tightens a copy of the summary. Only a program that reads the certificate waits for that.
    pub const fn certify(&self, function: &'static Function, summary: &mut Summary) {
        let mut sites = self.sites;
        if summary.loose
            && let Ok(tighter) = in_room(function, &mut sites, summary.rounds, Task::Certify(summary))
        {
            *summary = tighter;
        }
    }

    /// Traces a function, proves it, and chooses its formats.
    pub const fn new(function: &'static Function) -> Self {
        let (mut sites, mut tries) = ([Site::UNUSED; N], 0);
        let outcome = loop {
            let rounds = OPEN_ROUNDS[tries];
            tries += 1;
            match in_room(function, &mut sites, rounds, Task::Prove) {
                Err(Refusal { cut: true, .. }) if tries < OPEN_ROUNDS.len() => {}
                Ok(summary) => break Ok(Summary { rounds, ..summary }),
                refused => break refused,
            }
        };
        match outcome {
            Ok(summary) => Self { sites, summary, error: NONE, refused: false, text: Text::new() },
            Err(Refusal { at, text, .. }) => {
                let error = if text.len() == 0 { NONE } else { at };
                Self { sites: [Site::UNUSED; N], summary: Summary::NIL, error, refused: true, text }
            }
        }
    }

    /// The machine integer of the reals, or of the whole numbers: 0, 1 or 2 for 32, 64 or 128 bits.
    pub const fn carrier(&self, whole: bool) -> u8 {
        crate::kernel::Width::holding(self.summary.widths[whole as usize]) as u8
    }
}

/// The compile error, at the caller.
#[track_caller]
pub const fn refuse<const N: usize>(plan: &Plan<N>) {
    plan.text.refuse()
}
