//! The compile errors: the step, the numbers in decimal, and the remedy.
//! `docs/errors.md` has an entry for each.

use super::expression::{self, Port};
use super::fault::Fault;
use super::graph::{CAPACITY, Graph, WHOLE};
use super::node::Node;
use super::op::Op;
use super::polynomial::Polynomials;
use super::step::{Step, first_fault, operands};
use super::{counterexample, refine, remedy};
use crate::arith::decimal::Decimal;
use crate::arith::layout::Layout;
use crate::arith::real::Real;
use crate::arith::span::Span;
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

    /// The tightest range that can be shown for a step. `scratch` is overwritten.
    const fn reach(&self, at: usize, scratch: &mut [Step]) -> Span {
        scratch.copy_from_slice(self.steps);
        let mut polynomials = Polynomials::new();
        refine::expand(scratch, at, &mut polynomials);
        refine::reach(scratch, at, &polynomials, refine::NO_GOAL, refine::WORK / 2)
    }

    /// The inputs that `example` was evaluated at.
    const fn example(&mut self, example: &[Step]) {
        let (live, mut shown, mut i) = (refine::live(example, self.at), 0, 0);
        while i < self.at {
            if let (true, Op::Input(slot, _)) = (live[i], example[i].op) {
                if shown == 16 {
                    self.text.str(", …");
                    break;
                }
                self.text.str(if shown == 0 { "\nfor example when " } else { ", " });
                expression::name(&mut self.text, self.subject.ports, slot as usize);
                self.text.str(" = ").fixed(example[i].facts.span.lo, example[i].layout.p);
                shown += 1;
            }
            i += 1;
        }
    }

    const fn of_range(&mut self, scratch: &mut [Step]) {
        let (step, fault) = (self.step, self.step.facts.fault);
        let table = if matches!(fault, Fault::OutsideTable) { expression::lookup(self.steps, step) } else { None };
        let culprit = match (table, fault.operand()) {
            (Some([argument, _, _]), _) => argument,
            (_, Some(operand)) => step.args[operand],
            _ => self.at,
        };
        let (reach, p) = (self.reach(culprit, scratch), self.steps[culprit].layout.p);
        scratch.copy_from_slice(self.steps);
        let real = self.subject.inputs.is_some() && counterexample::find(scratch, self.at);
        let claim = match fault {
            Fault::ZeroDivisor => "divide by zero",
            Fault::NegativeRoot => "take the root of a negative number",
            Fault::OutsideTable => "read outside its table",
            _ => "overflow",
        };
        self.headline(if real { "can " } else { "may " }, claim);
        self.text.line(match fault {
            Fault::ZeroDivisor => "the divisor",
            Fault::OutsideTable if table.is_none() => "the index",
            Fault::NegativeRoot | Fault::OutsideTable => "the argument",
            _ => "it",
        });
        self.text.str(if real { " reaches " } else { " is only known to lie in " }).span(reach, p);
        match (fault, &step.op) {
            _ if let Some([_, from, to]) = table => {
                self.text
                    .str(", but the table covers ")
                    .span(self.steps[from].facts.span.hull(self.steps[to].facts.span), p);
            }
            (Fault::OutsideTable, Op::Lookup(entries)) => {
                self.text.str(", but the entries are [0, ").count(entries.len() - 1).str("]");
            }
            (_, Op::Narrow(limits)) if limits.declared.ends.is_some() => {
                let kind = if self.is_result() { ", but the return type allows " } else { ", but the type allows " };
                self.text.str(kind).span(limits.span, p);
            }
            (Fault::Overflow, _) => {
                self.text.str(", but ");
                self.holds(step.layout);
            }
            _ => {}
        }
        if real {
            self.example(scratch);
        } else if self.subject.inputs.is_some() {
            self.text.line("safety is not proved, but no input that fails was found");
        }
        self.text.line("help: ");
        match (fault, &step.op) {
            (Fault::ZeroDivisor, _) => self.text.str("bound the divisor away from zero with `.max()` or `.min()`"),
            (Fault::NegativeRoot, _) => self.text.str("take `.max(k!(0))` or `.abs()` first"),
            (Fault::OutsideTable, _) => self.text.str("`.clamp()` the argument to the table's ends"),
            (_, Op::Narrow(limits)) if limits.declared.ends.is_some() && reach.within(step.layout.span()) => {
                self.text.str("widen the type's range, clamp with `.saturate()`")
            }
            _ => {
                if reach.lo > i128::MIN && reach.hi < i128::MAX {
                    self.text.str("use ").count(reach.bits().saturating_sub(p) as usize).str(" integer bits, ");
                }
                self.text.str(match step.op {
                    Op::Narrow(_) => "clamp with `.saturate()`",
                    Op::Exp | Op::Atan2 | Op::Sqrt => "which `.narrow()` can give to the argument",
                    _ => "compute it with `.wide()`",
                })
            }
        };
        scratch.copy_from_slice(self.steps);
        remedy::write(&mut self.text, scratch, self.subject);
    }

    const fn budget(&mut self, budget: Decimal) {
        self.headline("may ", "exceed its error budget");
        let error = self.step.facts.error;
        if !error.is_bounded() {
            self.text.line("its error is unknown, and the budget is ").decimal(budget);
            self.text.line("it depends on a value whose history is lost, or on a choice that rounding could flip");
            self.text.line("help: compute it in one `proved!` body, `select` on exact values only, or drop the budget");
            return;
        }
        self.text
            .line("its error bound is ")
            .float(error.magnitude(), 4, true)
            .str(", but the budget is ")
            .decimal(budget);
        self.text.line("help: use more fraction bits, round less often with `.wide()`, or raise the budget to ");
        self.text.float(error.magnitude(), 3, true);
    }

    const fn constant(&mut self, value: Decimal) {
        let (layout, size) = (self.step.layout, value.real().abs());
        self.place().str("the constant ").decimal(value);
        let mut bits = 0;
        if matches!(self.step.facts.fault, Fault::ConstantVanishes) {
            while bits < 1000 && size.scale(bits + 1).hi < 1.0 {
                bits += 1;
            }
            self.text.str(" rounds to zero in ").layout(layout).line("the smallest step there is ").fixed(1, layout.p);
            self.text.line("help: use at least ").count(bits as usize).str(" fraction bits");
            if bits + 8 <= 63 {
                self.text.str(", or give the constant a finer format, as in `k!(").decimal(value).str(", ");
                self.text.layout(Layout::word(0, if bits + 8 <= 31 { 31 } else { 63 })).str(")`");
            } else {
                self.text.str(", or write 0");
            }
            return;
        }
        let rounded = value.real().add(Real::point(0.5).scale(-(layout.p as i32)));
        while bits < 1000 && (rounded.scale(-bits).hi >= 1.0 || rounded.scale(-bits).lo < -1.0) {
            bits += 1;
        }
        self.text.str(" does not fit its format").line("");
        self.holds(layout).line("help: use ").count(bits as usize).str(" integer bits, or give the constant a format");
        self.text.str(" of its own, as in `k!(").decimal(value).str(", ");
        self.text.layout(Layout::word(bits as u32, (layout.q + layout.p).saturating_sub(bits as u32))).str(")`");
    }

    const fn declaration(&mut self, [lo, hi]: [Decimal; 2]) {
        let layout = self.step.layout;
        self.place().str("the range [").decimal(lo).str(", ").decimal(hi).str("]");
        if matches!(self.step.op, Op::Input(..)) {
            self.text.str(" of ");
            self.quote(self.at);
        }
        if matches!(self.step.facts.fault, Fault::RangeOutsideFormat) {
            self.text.str(" is outside its format").line("");
            self.holds(layout)
                .line("help: use more integer bits, or a smaller range; `Fix<Format>` alone is the whole range");
        } else if lo.real().lo > hi.real().hi {
            self.text.str(" is empty").line("help: put the lower end first");
        } else {
            self.text.str(" is empty").line("no value of ").layout(layout).str(" lies in it, since they are ");
            self.text.fixed(1, layout.p).str(" apart").line("help: widen the range, or use more fraction bits");
        }
    }

    const fn size(&mut self, [rows, columns]: [u32; 2]) {
        if columns == 1 {
            self.text.count(rows as usize).str(if rows == 1 { " element" } else { " elements" });
        } else {
            self.text.count(rows as usize).str(" rows of ").count(columns as usize);
        }
    }

    const fn write(&mut self, scratch: &mut [Step]) {
        let (step, [a, b, c]) = (self.step, operands(self.steps, self.at));
        let (ends, budget) = match step.op.limits() {
            Some(limits) => (limits.declared.ends, limits.declared.budget),
            None => (None, None),
        };
        match step.facts.fault {
            Fault::Overflow if let (Op::Narrow(_), Op::Const(value), Some([lo, hi])) = (step.op, a.op, ends) => {
                self.place().str("the constant ").decimal(value).str(" is outside the range of its type");
                self.text
                    .line("the range is [")
                    .decimal(lo)
                    .str(", ")
                    .decimal(hi)
                    .str("], of which ")
                    .layout(step.layout);
                self.text.str(" holds ").span(step.allowed(), step.layout.p);
                self.text.line("help: use a value in that range, or widen the range");
            }
            fault if fault.is_of_range() => self.of_range(scratch),
            Fault::Budget if let Some(budget) = budget => self.budget(budget),
            Fault::ConstantTooLarge | Fault::ConstantVanishes if let Op::Const(value) = step.op => self.constant(value),
            Fault::EmptyRange | Fault::RangeOutsideFormat if let Some(ends) = ends => self.declaration(ends),
            Fault::MixedFormats => {
                let (a, b) = if matches!(step.op, Op::Select) { (b, c) } else { (a, b) };
                self.headline("", "mixes formats");
                self.text.line("one operand is in ").layout(a.layout).str(" and the other in ").layout(b.layout);
                self.text.line("help: `.narrow()` one to the other's format, or compute exactly with `.wide()`");
            }
            Fault::Sizes(left, right) if step.op.arity() < 2 => {
                self.place().str("mismatched lengths: a value has ");
                self.size(left);
                self.text.str(", but its type or range list has ");
                self.size(right);
                self.text.line("help: give one value and one range for each element");
            }
            Fault::Sizes(left, right) => {
                let (what, rule) = match step.op {
                    Op::Mul if left[1] == 1 && right[1] == 1 => ("product", "`.dot()` takes two vectors of one length"),
                    Op::Mul => ("product", "the left needs as many columns as the right has rows"),
                    Op::Add => ("sum", "both sides need the same size"),
                    _ => ("difference", "both sides need the same size"),
                };
                self.place().str("mismatched lengths in a ").str(what).line("the left has ");
                self.size(left);
                self.text.str(", and the right has ");
                self.size(right);
                self.text.line("help: ").str(rule);
            }
            Fault::NegativeBudget if let Some(budget) = budget => {
                self.place().str("the error budget ").decimal(budget).str(" is negative");
                self.text.line("help: give the greatest distance from the exact result, without a sign");
            }
            Fault::ShortTable => {
                self.place().str("a table has only one entry").line("help: give at least one for each of its ends");
            }
            Fault::EmptyClamp => {
                self.headline("", "clamps to an empty range");
                self.text.line("help: put the lower limit first");
            }
            Fault::Index(index, rows) => {
                self.place().str("index ").count(index as usize).str(" is past the end of a vector or matrix with ");
                self.text.count(rows as usize).str(" rows").line("help: indices start at U0");
            }
            Fault::FormatTooWide => {
                self.headline("", "needs a format too wide for any integer");
                self.text.line("").layout(step.layout).str(" takes ").count(step.layout.bits() as usize);
                self.text.str(" bits with its sign, but the widest integer has 128").line("help: use fewer bits");
                if step.layout.wide && step.op.arity() > 0 {
                    self.text.str(", or `.narrow()` an earlier result");
                }
            }
            Fault::TooPrecise => {
                self.headline("", "asks a function for too many bits");
                self.text.line("the result is in ").layout(step.layout).str(match step.op {
                    _ if step.layout.p > 48 => ", but sin, cos, exp and atan2 give at most 48 fraction bits",
                    Op::Exp => ", but exp gives at most 48 significant bits",
                    _ => ", but sin and cos of radians need Q + 2 P <= 123",
                });
                self.text.line("help: `.narrow()` the argument to a format with fewer bits");
            }
            _ => {
                self.headline("", "needs an intermediate too wide for any integer");
                self.text
                    .line("before it is rounded to ")
                    .layout(step.layout)
                    .str(", the exact result takes more than 128 bits");
                self.text.line("help: declare smaller ranges, or `.narrow()` the operands to fewer bits");
            }
        }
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
    Some(describe(steps, at, subject, scratch.split_at_mut(steps.len()).0))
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
