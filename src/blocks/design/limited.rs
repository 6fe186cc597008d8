//! A linear block whose state is clamped, so that intervals prove one step, and so every step.

use super::formats::Tier;
use super::linear::{Design, Options};
use super::quantise::{Wanted, raw};
use crate::arith::layout::Layout;
use crate::arith::real::{Real, pow2};
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::blocks::keys::largest;
use crate::blocks::network::{NODES, Sort};
use crate::blocks::sheet::exponent;

impl Design {
    /// A format in which the largest coefficient has 30 bits, or more to give the least 16.
    const fn coefficient_format(&self) -> Option<Layout> {
        let (mut top, mut bottom, mut terms) = (0, 0, self.network.terms());
        while let [term, rest @ ..] = terms {
            let e = exponent(term.ideal.magnitude() * 1.0001);
            if matches!(term.sort, Sort::Coefficient) {
                (top, bottom) = (if e > top { e } else { top }, if e < bottom { e } else { bottom });
            }
            terms = rest;
        }
        let p = if 30 - top > 16 - bottom { 30 - top } else { 16 - bottom };
        if top + p > 62 { None } else { Some(Layout::word(top as u32, p as u32)) }
    }

    /// The states' fraction bits: enough to take each input's products exactly, so that a state
    /// that integrates does not drift, and 12 below the output's if the feedback is rounded.
    const fn exact_p(&self, wanted: &Wanted, grid: i32) -> i32 {
        let (output, mut i) = (self.output[0].step.layout.p as i32, 0);
        let mut p = output;
        while i < self.network.len && (self.network.terms[i].to as usize) < self.network.first_output() {
            let (from, raw) = (self.network.terms[i].from as usize, raw(wanted.values[i], grid));
            let places = grid - raw.trailing_zeros() as i32;
            let needed = match from < self.network.inputs {
                true => self.network.sheet.signals[from].p + places,
                false if places > 0 => output + 12,
                false => output,
            };
            (p, i) = (if needed > p { needed } else { p }, i + 1);
        }
        p
    }

    /// Holds state i in `limits[i]`. With `bits`, the states have that many, and need not be exact.
    pub(crate) const fn prove_limited(
        &mut self,
        limits: &[Real],
        bits: Option<i32>,
        options: Options,
    ) -> Result<(), Text> {
        ok!(self.network.sheet.admit_without_budget(self.output));
        let format = if options.coefficients.is_some() { options.coefficients } else { self.coefficient_format() };
        let Some(format) = format else { return Err(self.too_wide()) };
        let wanted = ok!(Wanted::of(self, Some(format)));
        let top = exponent(largest(limits).max(pow2(-100)));
        let p = match (options.state, bits) {
            (Some(layout), _) => layout.p as i32,
            (None, Some(bits)) => bits - 1 - top,
            (None, None) => {
                let exact = self.exact_p(&wanted, format.p as i32);
                if exact < 62 - top { exact } else { 62 - top }
            }
        };
        let (inputs, keys, mut i) = (self.network.inputs, self.network.sheet.keys, 0);
        while i < limits.len() {
            let (signal, span) = (&mut self.network.sheet.signals[inputs + i], limits[i].scale(p).grid(0));
            (signal.layout, signal.p, signal.allowed, signal.span) = (options.state, p, span, span);
            if span.is_empty() {
                refuse!(keys.about("limits") => .str("has a range with no value of the state's format").line("help: widen it"));
            }
            if let Some(layout) = options.state
                && !span.within(layout.span())
            {
                refuse!(keys.place() => .str("the state's limits ").span(span, layout.p).str(" do not fit ").layout(layout)
                    .line("help: give `state` more integer bits, or leave that key out"));
            }
            i += 1;
        }
        // The values are to be kept exactly, so `place` raises the shifts from these low ones.
        let fits = match bits {
            Some(bits) => self.place(&wanted, Tier(bits, 32, 64), [bits; 2]).is_some(),
            None => self.quantise(&wanted, [-1000; 2]).is_some(),
        };
        if !fits {
            return Err(self.too_wide());
        }
        let (mut reach, mut at) = ([Span::ZERO; NODES], inputs);
        while at < self.network.nodes() {
            reach[at] = ok!(self.by_intervals(at));
            (self.network.sheet.signals[at].noise, at) = (self.rounding_noise(at), at + 1);
        }
        self.finish(&reach, Options { saturate_state: true, saturate_output: true, ..options })
    }
}
