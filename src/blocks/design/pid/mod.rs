//! The design of a PID controller with limits, and of an integrator, which is its middle term.

mod bound;

use super::binary::Binary;
use super::filter::over;
use super::quantise::{in_format, nominal, raw};
use crate::arith::layout::Rounding;
use crate::arith::literal::ok;
use crate::arith::real::Real;
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::blocks::keys::{Entry, Keys, Setting};
use crate::blocks::sheet::{Role, Sheet, write_range};
use crate::kernel::{Lane, Plan};
use crate::tree::node::Node;

/// A gain is `factor` times a tuned integer, which is 1 for a constant gain.
#[derive(Clone, Copy)]
pub struct Gain {
    pub factor: i128,
    pub tuned: Option<&'static Node>,
    pub first: i128,
    /// Its raw values.
    pub span: Span,
}

/// The design of a `pid!` or an `integrator!`.
pub struct Regulator {
    pub(crate) sheet: Sheet,
    pub(crate) input: &'static [Node],
    pub(crate) output: &'static [Node],
    /// Proportional, integral and derivative.
    pub(crate) gains: [Gain; 3],
    /// Each term's error is `weight[0] * setpoint - weight[1] * measurement`.
    pub(crate) weights: [[i128; 2]; 3],
    /// The part of the derivative that decays in each step, unless all of it does.
    pub(crate) leak: Option<Binary>,
    pub(crate) decay: Plan,
    /// The accumulator's fraction bits.
    pub(crate) p: i32,
    /// The output's limits in the accumulator, and the values of the integral.
    pub(crate) limits: Span,
    pub(crate) integral: Span,
    pub(crate) narrowing: Plan,
    /// What holds the errors, the gains and the sums.
    pub(crate) lanes: [Lane; 3],
    /// The bits, without the sign, of any error, and of any gain or `kp + kd` of either sign.
    pub(crate) factors: [u32; 2],
    /// The bits of the stored values, without the sign.
    pub(crate) bits: u32,
}

impl Regulator {
    const fn new(keys: Keys, input: &'static [Node], output: &'static [Node]) -> Self {
        let (none, plan) = (
            Gain { factor: 0, tuned: None, first: 1, span: Span::ZERO },
            Plan::rounding(Span::ZERO, 0, Rounding::Floor),
        );
        Self {
            sheet: Sheet::new(keys),
            input,
            output,
            gains: [none; 3],
            weights: [[1; 2]; 3],
            leak: None,
            decay: plan,
            p: 0,
            limits: Span::ZERO,
            integral: Span::ZERO,
            narrowing: plan,
            lanes: [Lane::I32; 3],
            factors: [0; 2],
            bits: 0,
        }
    }

    /// What is known of the signals.
    pub const fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    /// Reads gain `term`, which is `key` times `scale`. Returns its fraction bits.
    const fn read_gain(&mut self, term: usize, key: &str, scale: Real) -> Result<i32, Text> {
        let keys = self.sheet.keys;
        let (value, gain) = (ok!(keys.number(key, Some(0.0))), &mut self.gains[term]);
        if let Some(Entry { value: Setting::Tuned(_, nodes), .. }) = keys.find(key) {
            ok!(self.sheet.admit(nodes));
            let (step, factor) = (&nodes[0].step, Binary::near(scale));
            let first = raw(nominal(value), step.facts.layout.p as i32);
            // An end that lies between two values of the format gives the one inside the range.
            let declared = match step.op.limits() {
                Some(limits) => step.facts.values().add(limits.gaps.neg()),
                None => step.facts.values(),
            };
            if value.hi < declared.lo
                || value.lo > declared.hi
                || (step.facts.span.nearest(first) == 0 && !value.is_zero())
            {
                let mut text = keys.about(key);
                write_range(
                    text.str("starts at ")
                        .float(nominal(value) * (1.0 + 1e-7), 6, value.lo < 0.0)
                        .str(", but its type holds "),
                    step.facts.values(),
                );
                refuse!(text => .str(" in steps of ").fixed(1, step.facts.layout.p).line("help: change the value or the type"));
            }
            *gain = Gain {
                factor: factor.raw,
                tuned: Some(&nodes[0]),
                first: step.facts.span.nearest(first),
                span: step.facts.span,
            };
            return Ok(factor.p + step.facts.layout.p as i32);
        }
        let factor = match ok!(keys.format("coefficients")) {
            Some(layout) => {
                let raw = ok!(in_format(&keys, "coefficients", value.mul(scale), layout, false));
                Binary { raw, p: layout.p as i32 }.reduced()
            }
            None => Binary::near(value.mul(scale)),
        };
        *gain = Gain { factor: factor.raw, tuned: None, first: 1, span: Span::point(1) };
        Ok(factor.p)
    }

    const fn build(&mut self, whole: bool) -> Result<(), Text> {
        let keys = self.sheet.keys;
        let all = ["kp", "ki", "kd", "period", "filter", "setpoint_weight", "derivative_weight", "coefficients"];
        ok!(keys.allow(if whole { &all } else { &["gain", "period", "coefficients"] }));
        ok!(self.sheet.admit(self.input));
        ok!(self.sheet.admit_without_budget(self.output));
        let (period, lag) = (ok!(keys.positive("period", Some(1.0))), ok!(keys.number("filter", Some(0.0))));
        if lag.lo < 0.0 {
            refuse!(keys.about("filter") => .str("is a time constant, and must not be negative").line("help: use 0 for no filter"));
        }
        if whole && !(keys.has("kp") || keys.has("ki") || keys.has("kd")) {
            refuse!(keys.subject() => .str("has no gains").line("help: give `kp`, `ki` or `kd`"));
        }
        if !whole {
            ok!(keys.required("gain"));
        }
        let places = [
            ok!(self.read_gain(0, "kp", Real::ONE)),
            ok!(self.read_gain(1, if whole { "ki" } else { "gain" }, period)),
            ok!(self.read_gain(2, "kd", over(Real::ONE, period.add(lag)))),
        ];
        let leak = Binary::near(over(period, period.add(lag)));
        self.leak = if leak.p > 0 && self.gains[2].factor != 0 { Some(leak) } else { None };
        let weights = [
            Binary::near(ok!(keys.number("setpoint_weight", Some(1.0)))),
            Binary { raw: 1, p: 0 },
            Binary::near(ok!(keys.number("derivative_weight", Some(1.0)))),
        ];
        self.sheet.push_declared(Role::Input, if whole { "setpoint" } else { "input" }, self.input);
        if whole {
            self.sheet.push_declared(Role::Input, "measurement", self.input);
        }
        let span = self.input[0].step.facts.span;
        if self.bound(weights, places, span, if whole { span } else { Span::ZERO }).is_none() {
            refuse!(keys.subject() => .str("needs more than 128 bits for its exact sums")
                .line("help: use narrower formats, or gains that are closer in size"));
        }
        Ok(())
    }

    /// The design of a `pid!`; or, unless `whole`, of an `integrator!`.
    pub const fn of(keys: Keys, input: &'static [Node], output: &'static [Node], whole: bool) -> Self {
        let mut design = Self::new(keys, input, output);
        if let Err(text) = design.build(whole) {
            design = Self::new(keys, input, output);
            design.sheet.fault = Some(text);
        }
        design
    }

    pub(crate) const fn is_tuned(&self) -> bool {
        self.gains[0].tuned.is_some() || self.gains[1].tuned.is_some() || self.gains[2].tuned.is_some()
    }
}
