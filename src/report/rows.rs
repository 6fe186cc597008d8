//! Gathers the rows of an explanation from a function's steps or a block's signals.

use super::explanation::{Explanation, TableRow};
use super::feedback::Computed;
use super::traced;
use crate::analysis::adjoint;
use crate::arith::dyadic::values;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::arith::text::Text;
use crate::blocks::signal::{Role, Signal};
use crate::graph::expression;
use crate::ops::op::Op;
use crate::plan::replay::Replay;
use crate::proof::certificate::{Lines, Subject};
use crate::proof::function::Function;
use crate::{BlockCertificate, Certificate};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

fn room(layout: Layout, used: u32) -> Option<(Interval, u32)> {
    Some((values(layout.span(), layout.p as i32), (layout.q + layout.p).saturating_sub(used)))
}

fn fraction(part: f64, whole: f64) -> Option<f64> {
    (whole.is_finite() && whole > 0.0).then(|| part / whole)
}

fn lines(write: impl FnOnce(Lines) -> fmt::Result) -> Vec<String> {
    let mut lines = Vec::new();
    let mut keep = |line: fmt::Arguments| {
        lines.push(line.to_string());
        Ok(())
    };
    write(&mut keep).expect("a list takes any line");
    lines
}

impl Certificate {
    /// Every step, as a table or a page. It needs the feature `alloc`.
    ///
    /// For a `#[prove]` function it has the format that was chosen for each name and each place in the
    /// source, and says which rounding costs most.
    pub fn explain(&self) -> Explanation {
        let (rows, verdict) = match self.__subject {
            Subject::Terms(function, _) => (Self::rows(function), None),
            Subject::Traced(function, _) => traced::rows(&Replay::of(function)),
        };
        Explanation {
            name: self.name(),
            headline: lines(|put| self.headline(put)).concat(),
            assumptions: lines(|put| self.assumptions(put)),
            rows,
            claims: lines(|put| self.claims(put)).into_iter().chain(verdict).collect(),
            terms: &[],
            computed: None,
        }
    }

    fn rows(function: Function) -> Vec<TableRow> {
        let (program, arguments) = (function.program(false), function.arguments);
        let steps = &program.steps;
        let (mut parts, mut whole, mut shares) = (vec![0.0f64; steps.len()], 0.0f64, vec![Interval::ZERO; steps.len()]);
        for &root in program.results.iter().filter(|root| steps[**root].facts.error.is_bounded()) {
            shares.fill(Interval::ZERO);
            adjoint::error_by_source(steps, root, &mut shares);
            let sum: f64 = shares[..=root].iter().map(|share| share.magnitude()).sum();
            if sum.is_finite() {
                parts.iter_mut().zip(&shares[..=root]).for_each(|(part, share)| *part = part.max(share.magnitude()));
                whole = whole.max(sum);
            }
        }
        let (mut rows, mut number) = (Vec::new(), 0);
        for (at, step) in steps.iter().enumerate() {
            number += usize::from(step.op.arity() > 0);
            // An exact constant, and the exact inside of a dot product, have nothing to show.
            let hidden =
                matches!(step.op, Op::Const(_)) || step.facts.layout.same(Layout::accumulator(step.facts.layout.p));
            if hidden && step.facts.noise.is_zero() && !program.results.contains(&at) {
                continue;
            }
            let mut text = Text::new();
            match program.results.iter().position(|root| *root == at) {
                Some(_) if program.results.len() == 1 => _ = text.str("result"),
                Some(which) => _ = text.str("result ").count(which),
                None => expression::write(&mut text, steps, at, arguments),
            }
            rows.push(TableRow {
                step: (step.op.arity() > 0).then_some(number),
                expression: text.as_str().into(),
                format: step.facts.layout.to_string(),
                values: step.facts.values(),
                room: room(step.facts.layout, step.facts.span.bits()),
                share: fraction(parts[at], whole),
            });
        }
        rows
    }
}

impl BlockCertificate {
    /// Every signal, as a table or a page; for a loop, with its margins and its step response. It needs the feature `alloc`.
    pub fn explain(&self) -> Explanation {
        let whole = self.error().unwrap_or(f64::INFINITY);
        let row = |signal: &Signal| TableRow {
            step: None,
            expression: signal.write_name(&mut Text::new()).as_str().into(),
            format: match (signal.layout, signal.role) {
                (Some(layout), _) => layout.to_string(),
                (None, Role::PlantState | Role::PlantOutput) => "real".into(),
                (None, _) => format!("{} bits, in steps of 2^{}", signal.span.bits() + 1, -signal.p),
            },
            values: signal.values(),
            room: match (signal.layout, signal.role) {
                (Some(layout), _) => room(layout, signal.span.bits()),
                (None, Role::PlantState | Role::PlantOutput) => None,
                (None, _) => Some((values(Layout::word(signal.span.bits(), 0).span(), signal.p), 0)),
            },
            share: fraction(signal.share, whole),
        };
        let signals = || self.bounds.signals().iter();
        Explanation {
            name: self.name(),
            headline: lines(|put| self.headline(put)).concat(),
            assumptions: lines(|put| {
                self.assumptions(put)?;
                signals().filter(|signal| self.is_given(signal)).try_for_each(|signal| self.describe(signal, put))
            }),
            rows: signals().map(row).collect(),
            claims: lines(|put| {
                signals()
                    .filter(|signal| signal.role == Role::Output)
                    .try_for_each(|signal| self.describe(signal, put))?;
                self.settling(put)
            }),
            terms: self.terms,
            computed: self.closed.and_then(Computed::of),
        }
    }
}
