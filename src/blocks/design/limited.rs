//! A linear block whose state is clamped, so that intervals prove one step, and so every step.

use super::formats::Tier;
use super::linear::{Design, Options};
use super::quantise::{Wanted, raw};
use super::{least, most};
use crate::arith::layout::Layout;
use crate::arith::literal::ok;
use crate::arith::real::{Real, pow2};
use crate::arith::text::Text;
use crate::blocks::keys::largest;
use crate::blocks::network::Sort;
use crate::blocks::sheet::{exponent, values, write_range};

impl Design {
    /// A format in which the largest coefficient has 30 bits, or more to give the least 16.
    const fn coefficient_format(&self) -> Option<Layout> {
        let (mut top, mut bottom, mut terms) = (0, 0, self.network.terms());
        while let [term, rest @ ..] = terms {
            let e = exponent(term.ideal.magnitude() * 1.0001);
            if matches!(term.sort, Sort::Coefficient) {
                (top, bottom) = (most(e, top), least(e, bottom));
            }
            terms = rest;
        }
        let p = most(30 - top, 16 - bottom);
        if top + p > 62 { None } else { Some(Layout::word(top as u32, p as u32)) }
    }

    /// The states' fraction bits: enough to take each input's products exactly, so that a state
    /// that integrates does not drift, and 12 below the output's if the feedback is rounded.
    const fn exact_p(&self, wanted: &Wanted, grid: i32) -> i32 {
        let (output, mut i) = (self.output[0].step.facts.layout.p as i32, 0);
        let mut p = output;
        while i < self.network.len && (self.network.terms[i].to as usize) < self.network.first_output() {
            let (from, raw) = (self.network.terms[i].from as usize, raw(wanted.values[i], grid));
            let places = grid - raw.trailing_zeros() as i32;
            let needed = match from < self.network.inputs {
                true => self.network.sheet.signals[from].p + places,
                false if places > 0 => output + 12,
                false => output,
            };
            (p, i) = (most(needed, p), i + 1);
        }
        p
    }

    /// Gives the states `p` fraction bits, and their limits.
    const fn limit_states(&mut self, limits: &[Real], p: i32, format: Option<Layout>) -> Result<(), Text> {
        let (inputs, keys, mut i) = (self.network.inputs, self.network.sheet.keys, 0);
        while i < limits.len() {
            let mut span = limits[i].scale(p).grid(0);
            if let Some(layout) = format {
                // A limit is a float, which cannot name the last value of a format past 53 bits.
                if !span.within(values(layout.span(), p).grid(layout.p)) {
                    refuse!(keys.place() => .str("the state's limits ").span(span, layout.p).str(" do not fit ").layout(layout)
                        .line("help: give `state` more integer bits, or leave that key out"));
                }
                span = span.meet(layout.span());
            }
            if span.is_empty() {
                let mut text = keys.place();
                write_range(text.str("the state's limits "), limits[i])
                    .str(" have no value of its format between them");
                refuse!(text => .line(if format.is_some() { "help: give `state` more fraction bits" } else { "help: widen that range" }));
            }
            let signal = &mut self.network.sheet.signals[inputs + i];
            (signal.layout, signal.p, signal.allowed, signal.span) = (format, p, span, span);
            i += 1;
        }
        Ok(())
    }

    /// Sets the integers, with the least shifts that keep them exact. Whether none is lost.
    const fn quantise_exactly(&mut self, wanted: &Wanted) -> bool {
        self.lift = 0;
        let Some([first, second]) = self.quantise(wanted, [-1000; 2]) else { return false };
        // Each bit that the inputs are lifted by is one less in their coefficients.
        let excess = (if first > second { first } else { second }).saturating_sub(64);
        let spare = 64 - self.input[0].step.facts.layout.bits();
        self.lift = if excess < spare { excess } else { spare };
        self.lift == 0 || self.quantise(wanted, [-1000; 2]).is_some()
    }

    /// Proves one step, for states with `p` fraction bits.
    const fn prove_step(
        &mut self,
        limits: &[Real],
        wanted: &Wanted,
        p: i32,
        bits: Option<i32>,
        options: Options,
    ) -> Result<(), Text> {
        ok!(self.limit_states(limits, p, options.state));
        let fits = match bits {
            Some(bits) => self.place(wanted, Tier(bits, 32, 64), [bits; 2]).is_some(),
            None => self.quantise_exactly(wanted),
        };
        if !fits {
            return Err(self.too_wide());
        }
        let mut at = self.network.inputs;
        while at < self.network.nodes() {
            (self.network.sheet.signals[at].noise, at) = (self.rounding_noise(at), at + 1);
        }
        let reach = ok!(self.reach_by_intervals());
        self.finish(&reach)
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
        let wanted = ok!(Wanted::of(self, Some(format), false));
        let top = exponent(largest(limits).max(pow2(-100)));
        let (mut p, fewest) = match (options.state, bits) {
            (Some(layout), _) => (layout.p as i32, i32::MAX),
            (None, Some(bits)) => (bits - 1 - top, i32::MAX),
            (None, None) => {
                let exact = self.exact_p(&wanted, format.p as i32);
                let fine = self.output[0].step.facts.layout.p as i32 + 12;
                (least(exact, 62 - top), most(fine, 24 - top))
            }
        };
        // If a sum or a coefficient is too wide, the states give up bits. They keep 24, and 12 below
        // the output's.
        loop {
            match self.prove_step(limits, &wanted, p, bits, options) {
                Err(_) if p > fewest => p = most(p - 4, fewest),
                outcome => return outcome,
            }
        }
    }
}
