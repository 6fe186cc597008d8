//! Writes the marked steps as signals, each after those that it reads.

use super::fields::Number;
use super::marks::Needs;
use super::reading::{INNER, Reader, sides};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Rounding;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::flow_graph::{FlowGraph, TERMS};
use crate::blocks::signal::{Role, Signal};
use crate::trace::heap::Id;

impl Reader<'_> {
    const fn weigh(&mut self, at: usize, weight: Interval) {
        let own = &mut self.readings[at].marks.weight;
        *own = Some(if let Some(earlier) = *own { earlier.add(weight) } else { weight });
    }

    /// Adds a signal that is a step before its limits. The sweep replaces each step that is no signal by its terms, and
    /// gathers its noise. Only the first can have limits, since any other that has them is a signal.
    const fn push(&mut self, graph: &mut FlowGraph, mut signal: Signal, root: usize) -> Result<usize, Text> {
        let (to, mut at) = (graph.bounds.len, root);
        if matches!(signal.role, Role::State) && to == graph.inputs + INNER {
            return Err(self.too_large());
        }
        self.weigh(root, Interval::ONE);
        while at > 0 {
            if let Some(weight) = self.readings[at].marks.weight.take()
                && !weight.is_zero()
            {
                let reading = &self.readings[at];
                if let Some((from, delay)) = reading.marks.signal {
                    if graph.len == TERMS {
                        return Err(self.too_large());
                    }
                    graph.push(to, from, delay, weight, 0.0);
                } else {
                    let ([(a, first), (b, second)], noise) = (reading.terms, reading.noise);
                    if !noise.is_zero() {
                        signal.noise = signal.noise.add(weight.mul(noise));
                    }
                    if a > 0 {
                        self.weigh(a, weight.mul(first));
                    }
                    if b > 0 {
                        self.weigh(b, weight.mul(second));
                    }
                }
            }
            at -= 1;
        }
        graph.bounds.push(signal);
        Ok(to)
    }

    /// A signal with the format and the span of a step, which hold whichever branch is taken.
    const fn shaped(&self, signal: Signal, at: usize) -> Signal {
        let facts = &self.steps[at].facts;
        Signal { p: facts.layout.p as i32, span: facts.span, ..signal }
    }

    /// Adds the signal that a number is. It has the limits of its step, unless that is a signal already.
    const fn push_number(&mut self, graph: &mut FlowGraph, signal: Signal, (at, whole): Number) -> Result<usize, Text> {
        let (mut signal, reading) = (self.shaped(signal, at), self.get(at));
        if at == 0 {
            (signal.span, signal.noise) = (IntInterval::point(whole), Interval::of(IntInterval::point(whole), 0));
        }
        let root = reading.same;
        if reading.marks.signal.is_none() && reading.is_limited() {
            // The signal takes the finer of the two formats, so that its limits and its span are both exact.
            let (from, clamps) = (self.p(root) as i32, sides(reading.allowed));
            let p = if from > signal.p { from } else { signal.p };
            let ends = IntInterval {
                lo: if clamps[0] { reading.allowed.lo } else { 0 },
                hi: if clamps[1] { reading.allowed.hi } else { 0 },
            };
            let (Some(ends), Some(span)) =
                (ends.shift(p - from, Rounding::Floor), signal.span.shift(p - signal.p, Rounding::Floor))
            else {
                return Err(self.too_large());
            };
            signal.allowed.lo = if clamps[0] { ends.lo } else { signal.allowed.lo };
            signal.allowed.hi = if clamps[1] { ends.hi } else { signal.allowed.hi };
            (signal.p, signal.span, signal.clamps) = (p, span, clamps);
        }
        self.push(graph, signal, root)
    }

    /// Later steps read this one as a signal, and so share its noise.
    const fn claim(&mut self, at: usize, signal: usize) {
        let reading = &mut self.readings[at];
        if reading.marks.signal.is_none() && reading.constant.is_none() {
            reading.marks.signal = Some((signal, 0));
        }
    }

    /// Adds the signals of a step: the fields that end as it, its limits, and the limits that tests put on it.
    const fn push_inner(
        &mut self,
        graph: &mut FlowGraph,
        at: usize,
        needs: &Needs,
        numbers: &mut [u8],
    ) -> Result<(), Text> {
        let (marks, mut i) = (self.readings[at].marks, 0);
        while marks.kept && i < needs.count {
            let (field, end) = needs.fields[i];
            if self.readings[end.0].same == at {
                let index = ok!(self.push_number(graph, self.named(Role::State, field), end));
                let signal = &mut graph.bounds.signals[index];
                // It starts at zero.
                (signal.span, numbers[i]) = (signal.span.hull(IntInterval::ZERO), index as u8);
                self.claim(at, index);
            }
            i += 1;
        }
        if marks.read && self.readings[at].is_limited() && self.readings[at].marks.signal.is_none() {
            let index = ok!(self.push_number(graph, self.named(Role::State, at), (at, 0)));
            self.claim(at, index);
        }
        if let clamps @ ([true, _] | [_, true]) = sides(marks.within) {
            // The code only tests the value, so its span is not narrowed.
            let signal = Signal { allowed: marks.within, clamps, ..self.shaped(self.named(Role::State, at), at) };
            let index = ok!(self.push(graph, signal, at));
            // The graph then holds only while this limit does not act, and until then the signal is the step.
            self.claim(at, index);
        }
        Ok(())
    }

    pub const fn write(&mut self, result: Id, graph: &mut FlowGraph) -> Result<(), Text> {
        let (inputs, outputs) = (ok!(self.inputs()), ok!(self.outputs(result)));
        self.read_steps();
        let (needs, mut i) = (ok!(self.mark(&outputs)), 0);
        while i < inputs.count {
            let at = inputs.numbers[i].0;
            let signal = self.shaped(self.named(Role::Input, at), at);
            graph.bounds.push(Signal { allowed: signal.span, ..signal });
            (self.readings[at].marks.signal, i) = (Some((i, 0)), i + 1);
        }
        (graph.inputs, graph.outputs, graph.only_unsaturated) = (inputs.count, outputs.count, needs.branches);
        let (mut numbers, mut at) = ([0; INNER], 0);
        while at < self.len {
            if self.readings[at].marks.summed {
                ok!(self.push_inner(graph, at, &needs, &mut numbers));
            }
            at += 1;
        }
        // The steps between the signals have widths of their own.
        (graph.inner, graph.bounds.bits, i) = (graph.bounds.len - inputs.count, None, 0);
        while i < outputs.count {
            ok!(self.push_number(graph, Signal::new(Role::Output, "output", i, outputs.count), outputs.numbers[i]));
            i += 1;
        }
        i = 0;
        while i < graph.len {
            if graph.terms[i].delay == 1 {
                graph.terms[i].from = numbers[graph.terms[i].from as usize];
            }
            i += 1;
        }
        Ok(())
    }
}
