//! The compile errors: the step, the numbers in decimal, and the remedy.
//! `docs/errors.md` has an entry for each.

mod budget;
mod declared;
mod faults;
mod range;

use super::expression::{self, Port};
use super::graph::{CAPACITY, Graph, WHOLE};
use super::node::Node;
use super::op::Op;
use super::step::{Step, first_fault};
use crate::arith::layout::Layout;
use crate::arith::text::Text;

/// Whose step it is.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The function's name; empty outside `proved!`.
    pub name: &'a str,
    pub ports: &'a [Port<'a>],
    /// The graph is the whole function, and starts with this many inputs.
    pub inputs: Option<usize>,
}

impl Subject<'_> {
    pub const ANONYMOUS: Self = Self { name: "", ports: &[], inputs: None };
}

struct Message<'a> {
    text: Text,
    subject: Subject<'a>,
    steps: &'a [Step],
    at: usize,
    step: &'a Step,
}

impl Message<'_> {
    const fn quote(&mut self, at: usize) -> &mut Text {
        expression::write(self.text.str("`"), self.steps, at, self.subject.ports);
        self.text.str("`")
    }

    /// Whether the step is a conversion that nothing else uses.
    const fn is_result(&self) -> bool {
        let mut i = self.at + 1;
        while i < self.steps.len() {
            let [a, b, c] = self.steps[i].args;
            if a == self.at || b == self.at || c == self.at {
                return false;
            }
            i += 1;
        }
        !self.subject.name.is_empty() && matches!(self.step.op, Op::Narrow(_))
    }

    /// "`law` <claim> at step 2, `a * b`"
    const fn headline(&mut self, modal: &str, claim: &str) {
        if self.subject.name.is_empty() {
            self.text.str("this code ");
        } else {
            self.text.str("`").str(self.subject.name).str("` ");
        }
        self.text.str(modal).str(claim);
        if self.is_result() {
            self.text.str(" in its result, ");
        } else if self.subject.inputs.is_some() && self.step.op.arity() > 0 {
            self.text.str(" at step ").count(expression::number(self.steps, self.at)).str(", ");
        } else {
            self.text.str(" at ");
        }
        self.quote(self.at);
    }

    /// "in `law`, " before a fault that belongs to no step.
    const fn place(&mut self) -> &mut Text {
        if !self.subject.name.is_empty() {
            self.text.str("in `").str(self.subject.name).str("`, ");
        }
        &mut self.text
    }

    const fn holds(&mut self, layout: Layout) -> &mut Text {
        self.text.layout(layout).str(" holds ").span(layout.span(), layout.p)
    }
}

/// Describes the fault of `steps[at]`. `scratch` is as long as `steps`, and is overwritten.
pub const fn describe(steps: &[Step], at: usize, subject: Subject, scratch: &mut [Step]) -> Text {
    let mut message = Message { text: Text::new(), subject, steps, at, step: &steps[at] };
    message.write(scratch);
    message.text
}

/// The first node in a broken tree whose own step has a fault.
const fn origin(mut node: &Node) -> &Node {
    'down: loop {
        let mut i = 0;
        while let Some(child) = node.children.get(i) {
            if child.is_broken() {
                node = child;
                continue 'down;
            }
            i += 1;
        }
        return node;
    }
}

/// Describes the first fault in a function's inputs and results, which `trees` lists in that order.
pub const fn first(trees: &[&[Node]], mut subject: Subject, incurable: bool) -> Option<Text> {
    let (mut size, mut broken, mut i) = (0usize, None, 0);
    while let Some(node) = nth(trees, i) {
        if broken.is_none() && node.is_broken() {
            broken = Some(origin(node));
        }
        (size, i) = (size.saturating_add(node.summary.size as usize), i + 1);
    }
    let Some(broken) = broken else { return None };
    let (mut buffer, mut scratch) = ([Step::NIL; CAPACITY], [Step::NIL; CAPACITY]);
    let mut graph = Graph::new(&mut buffer);
    if size <= CAPACITY && subject.inputs.is_some() {
        i = 0;
        while let Some(node) = nth(trees, i) {
            graph.add(node, WHOLE);
            i += 1;
        }
    } else {
        subject.inputs = None;
        graph.add(broken, if broken.summary.size as usize <= CAPACITY { WHOLE } else { 4 });
    }
    let steps = graph.steps();
    let ((Some(at), _) | (_, Some(at))) = (first_fault(steps, incurable), first_fault(steps, false)) else {
        unreachable!()
    };
    let mut text = describe(steps, at, subject, scratch.split_at_mut(steps.len()).0);
    if broken.summary.size as usize > CAPACITY && broken.step.facts.fault.is_of_range() {
        text.line("note: it has over ").count(CAPACITY).str(" steps, counting each use of a value, so only plain ");
        text.str("intervals were tried");
    }
    Some(text)
}

/// Element `i` of the lists, taken end to end.
pub const fn nth<'a>(mut lists: &[&'a [Node]], mut i: usize) -> Option<&'a Node> {
    while let [list, rest @ ..] = lists {
        if i < list.len() {
            return Some(&list[i]);
        }
        (lists, i) = (rest, i - list.len());
    }
    None
}

/// The build-time guard of an operation: refuses a fault that no earlier guard has refused.
#[track_caller]
pub const fn guard(nodes: &[Node]) {
    let (mut report, mut i) = (false, 0);
    while i < nodes.len() {
        if nodes[i].is_broken() && !nodes[i].must_report() {
            return;
        }
        (report, i) = (report || nodes[i].is_broken(), i + 1);
    }
    if report && let Some(text) = first(&[nodes], Subject::ANONYMOUS, false) {
        text.refuse()
    }
}
