//! A user's own block: a proved function from the state and the inputs to the next state and the
//! output. The next state is proved to have the state's type, so that range holds for all time.

use crate::arith::int_interval::IntInterval;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::bounds::{SIGNALS, SignalBounds};
use crate::blocks::declared::{admit_without_budget, budget};
use crate::blocks::keys::Keys;
use crate::blocks::signal::{Role, Signal};
use crate::ops::op::Op;
use crate::proof::function::Function;
use crate::tree::links::Element;

/// The most numbers in the state, the inputs and the output together.
pub const NUMBERS: usize = SIGNALS - 24;

/// The design of a `block!`.
pub struct Custom {
    pub(crate) bounds: SignalBounds,
    pub(crate) function: Function,
    /// The first state: each element as near to zero as its range allows.
    pub(crate) start: [i128; NUMBERS],
    /// For the next state and then the output, the values that are short of every clamp.
    pub(crate) clear: [IntInterval; NUMBERS],
}

/// The `saturate` that gives a result, if one does and the result keeps its format.
pub const fn last_clamp(result: Element) -> Option<Element> {
    match result.operand(0) {
        Some(last)
            if matches!(last.node().step.op, Op::Saturate(_))
                && last.node().step.facts.layout.same(result.node().step.facts.layout) =>
        {
            Some(last)
        }
        _ => None,
    }
}

impl Custom {
    /// What is known of the signals.
    pub const fn bounds(&self) -> &SignalBounds {
        &self.bounds
    }

    /// Adds the signals of result `which`, whose first is number `first` of all the results.
    const fn results(&mut self, which: usize, role: Role, name: &'static str, first: usize) -> Result<(), Text> {
        let (nodes, mut i) = (self.function.results[which].nodes, 0);
        while i < nodes.len() {
            if budget(&nodes[i]).is_some() {
                return admit_without_budget(&self.bounds.keys, core::slice::from_ref(&nodes[i]));
            }
            let mut signal = Signal::declared(role, name, nodes, i);
            if which == 0 {
                // `from_state` may start it anywhere in its type.
                (signal.span, self.start[i]) = (signal.allowed, signal.allowed.nearest(0));
            }
            if let Some(clamp) = last_clamp(self.function.results[which].element(i))
                && let Some(operand) = clamp.operand(0)
            {
                signal.allowed = clamp.node().step.allowed();
                let by = signal.p - operand.node().step.facts.layout.p as i32;
                signal.clamps = match operand.node().step.facts.span.shift(by, signal.rounding()) {
                    Some(reach) => [reach.lo < signal.allowed.lo, reach.hi > signal.allowed.hi],
                    None => [true; 2],
                };
                self.clear[first + i] = IntInterval {
                    lo: if signal.clamps[0] { signal.allowed.lo.saturating_add(1) } else { i128::MIN },
                    hi: if signal.clamps[1] { signal.allowed.hi.saturating_sub(1) } else { i128::MAX },
                };
            }
            self.bounds.push(signal);
            i += 1;
        }
        Ok(())
    }

    const fn build(&mut self) -> Result<(), Text> {
        let Function { arguments, inputs, results, .. } = self.function;
        if let Some(text) = self.function.fault(false) {
            return Err(text);
        }
        let (mut count, mut i) = (results[1].nodes.len(), 0);
        while i < inputs.len() {
            (count, i) = (count + inputs[i].nodes.len(), i + 1);
        }
        if count > NUMBERS {
            refuse!(self.bounds.keys.subject() => .str("has ").count(count).str(" numbers in its state, inputs and output, but the most is ")
                .count(NUMBERS).line("help: write the step with `proved!`, and keep the state in a struct of your own"));
        }
        i = 1;
        while i < inputs.len() {
            self.bounds.push_declared(Role::Input, arguments[i].name, inputs[i].nodes);
            i += 1;
        }
        self.bounds.bits = self.function.integer_bits();
        ok!(self.results(0, Role::State, arguments[0].name, 0));
        self.results(1, Role::Output, "output", results[0].nodes.len())
    }

    /// The design of a `block!` with this step.
    pub const fn of(function: Function) -> Self {
        let bounds = SignalBounds::new(Keys { name: function.name, entries: &[] });
        let mut design = Self { bounds, function, start: [0; NUMBERS], clear: [IntInterval::ALL; NUMBERS] };
        if let Err(text) = design.build() {
            design.bounds.fault = Some(text);
        }
        design
    }
}
