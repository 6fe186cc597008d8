//! One signal of a block or a loop: its format, its range and its error.

use crate::arith::dyadic::values;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::{Layout, Rounding};
use crate::arith::text::Text;
use crate::proof::certificate::Bounds;
use crate::tree::node::Node;

/// The most bytes that can stand before a signal's name.
pub const PATH: usize = 32;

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
    /// Its block, in a loop that has several.
    pub owner: Option<&'static str>,
    /// What stands before the name, as `self.` does, with zeros after it.
    pub path: [u8; PATH],
    /// Its place in a vector.
    pub index: Option<u16>,
    /// Its fraction bits. They may be negative, or more than its width.
    pub p: i32,
    /// Its format, where the user named it.
    pub layout: Option<Layout>,
    /// The raw values that it takes, and those that it may.
    pub span: IntInterval,
    pub allowed: IntInterval,
    /// Whether the code may have to clamp it to `allowed`, at the low end and at the high.
    pub clamps: [bool; 2],
    /// Encloses its value, before any clamp, less the exact sum of its terms.
    pub noise: Interval,
    /// Bounds its distance from the ideal signal. Infinite if unknown.
    pub error: f64,
    /// The most that its rounding and its coefficients add to the error of an output.
    pub share: f64,
}

impl Signal {
    pub const fn new(role: Role, name: &'static str, index: usize, count: usize) -> Self {
        Self {
            role,
            name,
            owner: None,
            path: [0; PATH],
            index: if count > 1 { Some(index as u16) } else { None },
            p: 0,
            layout: None,
            span: IntInterval::ZERO,
            allowed: IntInterval::ALL,
            clamps: [false; 2],
            noise: Interval::ZERO,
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

    pub const fn values(&self) -> Interval {
        values(self.span, self.p)
    }

    pub const fn is_clamped(&self) -> bool {
        self.clamps[0] || self.clamps[1]
    }

    /// What a clamp holds it to. A side that has none is infinite.
    pub const fn limits(&self) -> Interval {
        let allowed = values(self.allowed, self.p);
        Interval {
            lo: if self.clamps[0] { allowed.lo } else { f64::NEG_INFINITY },
            hi: if self.clamps[1] { allowed.hi } else { f64::INFINITY },
        }
    }

    pub const fn rounding(&self) -> Rounding {
        match self.layout {
            Some(layout) => layout.rounding,
            None => Rounding::Nearest,
        }
    }

    pub const fn write_name<'a>(&self, text: &'a mut Text) -> &'a mut Text {
        if let Some(owner) = self.owner {
            text.str(owner).str(".");
        }
        let mut path = self.path.as_slice();
        while let [byte @ 1..=u8::MAX, rest @ ..] = path {
            text.byte(*byte);
            path = rest;
        }
        match self.index {
            Some(index) => text.str(self.name).str("[").count(index as usize).str("]"),
            None => text.str(self.name),
        }
    }

    pub(crate) const fn bounds(&self) -> Bounds {
        Bounds { values: self.values(), error: self.error }
    }
}
