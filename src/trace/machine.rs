//! The state of a trace.

use super::code::{At, Function};
use super::heap::{Heap, Id, VOID, Value};
use super::record::{NONE, Stop, Trace};
use super::site::Site;

/// The runs that wait at a label: their path, and a copy of their slots.
#[derive(Clone, Copy)]
pub struct Waiting {
    pub path: u32,
    pub slots: u32,
}

impl Waiting {
    pub const NOBODY: Self = Self { path: NONE, slots: 0 };
}

/// One call of a function: where its temporaries, slots and labels start.
#[derive(Clone, Copy)]
pub struct Frame {
    pub function: &'static Function,
    /// Zero for the outermost call only.
    pub temps: usize,
    pub slots: usize,
    pub labels: usize,
    /// The list of its arguments.
    pub arguments: Id,
    /// Its formats are settled: it is a callee, or a loop's controller.
    pub frozen: bool,
}

/// The most slots that all frames together may have. They are the first of the heap's links.
pub const SLOTS: usize = 4096;

/// The compiler allows 128 nested calls, and a level of ours may take four.
const DEEPEST: u32 = 24;

pub struct Machine<'a> {
    pub trace: Trace<'a>,
    pub heap: Heap<'a>,
    pub temps: &'a mut [Id],
    pub waiting: &'a mut [Waiting],
    /// The labels at which runs wait, so that a join can see whether it has all the runs of a path.
    pub open: [u32; 64],
    pub open_count: usize,
    pub frame: Frame,
    /// The path of the runs that are being followed, or [`NONE`] if they have all jumped.
    pub path: u32,
    /// The limit on the outermost function's open loops, and how many rounds all loops have taken.
    pub open_rounds: u32,
    pub rounds: usize,
    pub inputs: u32,
    pub depth: u32,
}

impl Machine<'_> {
    pub const fn refuse(&mut self, why: &'static str) -> Id {
        self.trace.halt(if self.heap.full { Stop::Full } else { Stop::Refused(why) });
        VOID
    }

    pub const fn stopped(&self) -> bool {
        self.trace.stop.is_some() || self.heap.full
    }

    /// Goes one level deeper, unless that is too deep. The caller lowers `depth` again.
    #[must_use]
    pub const fn descend(&mut self) -> bool {
        if self.depth == DEEPEST {
            self.refuse("is nested too deeply to follow\nhelp: use fewer levels of calls, or test the value in each round of its loop");
        }
        self.depth += !self.stopped() as u32;
        !self.stopped()
    }

    pub const fn value(&self, id: Id) -> Value {
        self.heap.values[id as usize]
    }

    /// The slots that are in use.
    pub const fn slot_count(&self) -> u32 {
        self.frame.slots as u32 + self.frame.function.code.slots
    }

    /// Comes to a place in the source. Gives its site in the function that is being proved, or else
    /// what its own function chose.
    pub const fn reach(&mut self, at: At) -> (At, Option<&'static Site>) {
        if self.frame.temps == 0 && self.trace.stop.is_none() {
            self.trace.blame = at;
        }
        if self.frame.frozen { (NONE, Some(&self.frame.function.sites[at as usize])) } else { (at, None) }
    }
}
