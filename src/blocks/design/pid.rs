//! The design of a PID controller with limits, and of an integrator, which is its middle term.
//!
//! All three terms share the accumulator's fraction bits, which are enough for exact products. So
//! the only roundings are the derivative filter's and the output's, and the integral never drifts.

use super::filter::over;
use super::quantise::{in_format, nominal, raw};
use crate::analysis::node::Node;
use crate::analysis::range;
use crate::arith::layout::Rounding;
use crate::arith::real::{Real, pow2};
use crate::arith::span::{Span, some};
use crate::arith::text::Text;
use crate::blocks::keys::{Entry, Extra, Keys};
use crate::blocks::sheet::{Role, Sheet, Signal, exponent, values, write_range};
use crate::kernel::{Lane, Plan};

/// The number `raw / 2^p`.
#[derive(Clone, Copy)]
pub struct Binary {
    pub raw: i128,
    pub p: i32,
}

impl Binary {
    /// A value to 17 significant bits, so within 2^-17 of itself.
    pub const fn near(value: Real) -> Self {
        let p = 17 - exponent(nominal(value));
        Self { raw: raw(nominal(value), p), p }.reduced()
    }

    /// A positive value to 17 significant bits, rounded down.
    pub const fn at_most(value: Real) -> Self {
        let p = 17 - exponent(nominal(value));
        Self { raw: (nominal(value) * pow2(p)) as i128, p }.reduced()
    }

    /// With as few fraction bits as it needs.
    const fn reduced(self) -> Self {
        let zeros = self.raw.trailing_zeros() as i32;
        if self.raw == 0 { Self { raw: 0, p: 0 } } else { Self { raw: self.raw >> zeros, p: self.p - zeros } }
    }

    pub const fn value(self) -> Real {
        values(Span::point(self.raw), self.p)
    }
}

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

const fn symmetric(span: Span) -> Option<Span> {
    Some(span.hull(some!(span.neg())))
}

const fn greater(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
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
        if let Some(Entry { extra: Extra::Tuned(nodes), .. }) = keys.find(key) {
            ok!(self.sheet.admit(nodes));
            let (step, factor) = (&nodes[0].step, Binary::near(scale));
            let first = raw(nominal(value), step.layout.p as i32);
            // An end that lies between two values of the format gives the one inside the range.
            let declared = match step.op.limits() {
                Some(limits) => step.values().add(limits.gaps.neg()),
                None => step.values(),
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
                    step.values(),
                );
                refuse!(text => .str(" in steps of ").fixed(1, step.layout.p).line("help: change the value or the type"));
            }
            *gain = Gain {
                factor: factor.raw,
                tuned: Some(&nodes[0]),
                first: step.facts.span.nearest(first),
                span: step.facts.span,
            };
            return Ok(factor.p + step.layout.p as i32);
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

    /// Sets the scales and proves the ranges. Gain i has `places[i]` fraction bits.
    const fn bound(
        &mut self,
        weights: [Binary; 3],
        mut places: [i32; 3],
        setpoint: Span,
        measurement: Span,
    ) -> Option<()> {
        let (input, output) = (self.input[0].step.layout, self.output[0].step.layout);
        // The filter stalls within 1 / (2 leak) of zero, which must be far below the output's step.
        self.p = output.p as i32
            + match self.leak {
                Some(leak) => 4 - exponent(leak.value().lo),
                None => 0,
            };
        let (mut errors, mut i) = ([Span::ZERO; 3], 0);
        while i < 3 {
            let w = greater(weights[i].p, 0);
            let scaled = some!(Span { lo: weights[i].raw, hi: 0 }.shift(w - weights[i].p, Rounding::Floor));
            self.weights[i] = [scaled.lo, some!(Span::point(1).shift(w, Rounding::Floor)).lo];
            let [wanted, measured] = self.weights[i];
            errors[i] =
                some!(some!(setpoint.mul(Span::point(wanted))).sub(some!(measurement.mul(Span::point(measured)))));
            errors[i] = errors[i].hull(Span::ZERO);
            places[i] += input.p as i32 + w;
            self.p = if self.gains[i].factor != 0 { greater(self.p, places[i]) } else { self.p };
            i += 1;
        }
        self.factors[0] = errors[0].hull(errors[1]).hull(errors[2]).bits();
        errors[2] = if self.gains[2].factor != 0 { some!(errors[2].sub(errors[2])) } else { Span::ZERO };
        let (mut terms, mut all_errors, mut all_gains) = ([Span::ZERO; 3], Span::ZERO, Span::ZERO);
        while i > 0 {
            i -= 1;
            let gain = &mut self.gains[i];
            gain.factor = some!(Span::point(gain.factor).shift(self.p - places[i], Rounding::Floor)).lo;
            gain.span = some!(gain.span.mul(Span::point(gain.factor)));
            (terms[i], all_errors, all_gains) =
                (some!(gain.span.mul(errors[i])), all_errors.hull(errors[i]), all_gains.hull(gain.span));
        }
        if let Some(leak) = self.leak {
            // |d'| <= (1 - leak) |d| + 1/2 + kick, so (kick + 1) / leak is never passed.
            let kick = Span::point(some!(some!(terms[2].abs()).hi.checked_add(1)));
            terms[2] = some!(symmetric(Span::point(some!(kick.shift(leak.p, Rounding::Floor)).hi / leak.raw + 1)));
            let lost = some!(some!(terms[2].mul(Span::point(leak.raw))).shift(-leak.p, Rounding::Nearest));
            self.decay = Plan::rounding(lost, leak.p as u32, Rounding::Nearest)
                .of_factors(terms[2].bits(), Span::point(leak.raw).bits());
            if lost.bits() + leak.p as u32 > 126 {
                return None;
            }
        }
        let (down, range) = (self.p - output.p as i32, self.output[0].step.facts.span);
        self.limits = some!(range.shift(down, Rounding::Floor));
        // The integral moves only as far as takes the output to a limit.
        let rest = some!(terms[0].add(terms[2]));
        self.integral = some!(self.limits.sub(rest)).hull(Span::ZERO);
        // A change of kp adds one proportional term and takes off another.
        let moved = some!(self.integral.add(terms[1].hull(some!(terms[0].sub(terms[0])))));
        let sums = some!(moved.add(rest)).hull(self.limits);
        if sums.bits() > 126 || all_gains.bits() > 126 || range.bits() + down as u32 > 126 {
            return None;
        }
        self.lanes = [Lane::holding(all_errors.bits()), Lane::holding(all_gains.bits()), Lane::holding(sums.bits())];
        self.factors[1] = some!(symmetric(all_gains.hull(some!(self.gains[0].span.add(self.gains[2].span))))).bits();
        self.bits = sums.hull(all_errors).hull(all_gains).bits();
        self.narrowing = Plan::rounding(range, down as u32, output.rounding);
        let state = Signal { p: self.p, ..Signal::new(Role::State, "integral", 0, 1) };
        let noise = Real::around(if self.leak.is_some() { pow2(-1 - self.p) } else { 0.0 });
        self.sheet.push(Signal { span: self.integral, ..state });
        if self.sheet.len > 2 {
            self.sheet.push(Signal { name: "derivative", span: terms[2], noise, ..state });
        }
        let noise = if down > 0 { range::noise(output, 0.0, Span::ALL) } else { Real::ZERO };
        self.sheet.push(Signal {
            clamps: [true; 2],
            noise,
            ..Signal::declared(Role::Output, "output", self.output, 0)
        });
        Some(())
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
