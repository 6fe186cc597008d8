//! What is known of a block's signals: the data behind its certificate.

use super::keys::Keys;
use super::warning::Warning;
use crate::analysis::message::Subject;
use crate::arith::layout::{Layout, Rounding};
use crate::arith::literal::ok;
use crate::arith::real::Real;
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::tree::node::Node;
use crate::tree::report;

/// The most inputs, and the most outputs.
pub const PORTS: usize = 8;
/// The most signals in a sheet.
pub const SIGNALS: usize = 88;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Input,
    State,
    Output,
    PlantState,
    PlantOutput,
}

#[derive(Clone, Copy, Debug)]
pub struct Signal {
    pub role: Role,
    pub name: &'static str,
    /// Its place in a vector.
    pub index: Option<u16>,
    /// Its fraction bits. They may be negative, or more than its width.
    pub p: i32,
    /// Its format, where the user named it.
    pub layout: Option<Layout>,
    /// The raw values that it takes, and those that it may.
    pub span: Span,
    pub allowed: Span,
    /// Whether the code may have to clamp it to `allowed`, at the low end and at the high.
    pub clamps: [bool; 2],
    /// Encloses its value, before any clamp, less the exact sum of its terms.
    pub noise: Real,
    /// Bounds its distance from the ideal signal. Infinite if unknown.
    pub error: f64,
    /// The most that its rounding and its coefficients add to the error of an output.
    pub share: f64,
}

/// The values of raw integers with `p` fraction bits.
pub const fn values(span: Span, p: i32) -> Real {
    Real::of(span, 0).scale(-p)
}

/// The least e with `|x| < 2^e`, within the range that formats need.
pub const fn exponent(x: f64) -> i32 {
    let e = (x.abs().to_bits() >> 52) as i32 - 1022;
    if e < -400 {
        -400
    } else if e > 400 {
        400
    } else {
        e
    }
}

impl Signal {
    pub const fn new(role: Role, name: &'static str, index: usize, count: usize) -> Self {
        Self {
            role,
            name,
            index: if count > 1 { Some(index as u16) } else { None },
            p: 0,
            layout: None,
            span: Span::ZERO,
            allowed: Span::ALL,
            clamps: [false; 2],
            noise: Real::ZERO,
            error: f64::INFINITY,
            share: 0.0,
        }
    }

    /// Element `index` of a declared type.
    pub const fn declared(role: Role, name: &'static str, nodes: &[Node], index: usize) -> Self {
        let step = &nodes[index].step;
        let (span, layout) = (step.facts.span, step.facts.layout);
        let signal = Self::new(role, name, index, nodes.len());
        Self { p: layout.p as i32, layout: Some(layout), span, allowed: step.allowed(), ..signal }
    }

    pub const fn values(&self) -> Real {
        values(self.span, self.p)
    }

    pub const fn is_clamped(&self) -> bool {
        self.clamps[0] || self.clamps[1]
    }

    pub const fn rounding(&self) -> Rounding {
        match self.layout {
            Some(layout) => layout.rounding,
            None => Rounding::Nearest,
        }
    }

    pub const fn write_name<'a>(&self, text: &'a mut Text) -> &'a mut Text {
        match self.index {
            Some(index) => text.str(self.name).str("[").count(index as usize).str("]"),
            None => text.str(self.name),
        }
    }
}

/// Writes an interval, rounded outward.
pub const fn write_range(text: &mut Text, values: Real) -> &mut Text {
    text.str("[").float(values.lo, 6, false).str(", ").float(values.hi, 6, true).str("]")
}

/// A declared type's error budget.
pub const fn budget(node: &Node) -> Option<Real> {
    match node.step.op.limits() {
        Some(limits) => limits.declared.budget(),
        None => None,
    }
}

/// A block's signals: its inputs, then its state, then its outputs, then any plant's.
pub struct Sheet {
    pub(crate) keys: Keys,
    pub(crate) signals: [Signal; SIGNALS],
    pub(crate) len: usize,
    /// Bounds the outputs in the end, once the inputs stay zero. Infinite if unknown.
    pub(crate) limit_cycle: f64,
    /// The integer bits that steps between the signals need, if all of those are seen.
    pub(crate) bits: Option<u32>,
    /// The name of the controller, if this is a closed loop.
    pub(crate) controller: Option<&'static str>,
    pub(crate) fault: Option<Text>,
    pub(crate) warning: Option<Warning>,
}

impl Sheet {
    pub(crate) const fn new(keys: Keys) -> Self {
        let signals = [Signal::new(Role::State, "", 0, 1); SIGNALS];
        Self {
            keys,
            signals,
            len: 0,
            limit_cycle: f64::INFINITY,
            bits: Some(0),
            controller: None,
            fault: None,
            warning: None,
        }
    }

    pub(crate) const fn signals(&self) -> &[Signal] {
        self.signals.split_at(self.len).0
    }

    pub(crate) const fn push(&mut self, signal: Signal) {
        self.signals[self.len] = signal;
        self.len += 1;
    }

    pub(crate) const fn push_declared(&mut self, role: Role, name: &'static str, nodes: &[Node]) {
        let mut i = 0;
        while i < nodes.len() {
            self.push(Signal::declared(role, name, nodes, i));
            i += 1;
        }
    }

    /// Refuses a declared type that is empty, outside its format or too large for a block.
    pub(crate) const fn admit(&self, nodes: &'static [Node]) -> Result<(), Text> {
        if nodes.len() > PORTS {
            refuse!(self.keys.place() => .str("a vector has ").count(nodes.len()).str(" elements, but the most is ")
                .count(PORTS).line("help: split the block in two"));
        }
        if let Some(text) = report::of_leaves(nodes, Subject { name: self.keys.name, ..Subject::ANONYMOUS }) {
            return Err(text);
        }
        let layout = nodes[0].step.facts.layout;
        if layout.bits() > 64 {
            refuse!(self.keys.place() => .layout(layout).str(" has more than 64 bits").line("help: use a narrower format"));
        }
        Ok(())
    }

    /// Refuses an error budget on the output of a block that has limits.
    pub(crate) const fn admit_without_budget(&self, nodes: &'static [Node]) -> Result<(), Text> {
        ok!(self.admit(nodes));
        let mut i = 0;
        while i < nodes.len() {
            if budget(&nodes[i]).is_some() {
                refuse!(self.keys.subject() => .str("cannot keep an error budget")
                    .line("its state need not forget a rounding error, so no bound holds for all time")
                    .line("help: remove `error = ...` from the type"));
            }
            i += 1;
        }
        Ok(())
    }

    /// Itself, as a design has a sheet.
    pub const fn sheet(&self) -> &Self {
        self
    }

    /// Whether it was proved. A loop around a refused controller has no fault of its own, and no signals.
    pub const fn is_proved(&self) -> bool {
        self.fault.is_none() && self.len > 0
    }

    /// Whether the compiler is to give this warning.
    pub const fn warns(&self, warning: Warning) -> bool {
        matches!(self.warning, Some(own) if own as u8 == warning as u8)
    }

    /// The compile error of a block that has a fault. It stands in a constant that nothing uses.
    #[track_caller]
    pub const fn prove(&self) {
        if let Some(text) = &self.fault {
            text.refuse()
        }
    }
}
