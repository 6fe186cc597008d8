//! Reads the keys of a PID controller in parallel form, with backward differences, and rounds its gains.

use super::bound::bound;
use super::design::{PidDesign, PidGain};
use crate::arith::dyadic::{Dyadic, nominal, over, raw};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::{Text, write_range};
use crate::blocks::declared::{admit, admit_without_budget};
use crate::blocks::design::coefficient::in_format;
use crate::blocks::keys::{Entry, Keys, Setting};
use crate::blocks::signal::Role;
use crate::tree::node::Node;

/// Reads gain `term`, which is `key` times `scale`. Returns its fraction bits.
const fn read_gain(design: &mut PidDesign, term: usize, key: &str, scale: Interval) -> Result<i32, Text> {
    let keys = design.bounds.keys;
    let (value, gain) = (ok!(keys.number(key, Some(0.0))), &mut design.gains[term]);
    if let Some(Entry { value: Setting::Tuned(_, nodes), .. }) = keys.find(key) {
        ok!(admit(&design.bounds.keys, nodes));
        let (step, factor) = (&nodes[0].step, Dyadic::near(scale));
        let first = raw(nominal(value), step.facts.layout.p as i32);
        // An end that lies between two values of the format gives the one inside the range.
        let declared = match step.op.limits() {
            Some(limits) => step.facts.values().add(limits.gaps.neg()),
            None => step.facts.values(),
        };
        if value.hi < declared.lo || value.lo > declared.hi || (step.facts.span.nearest(first) == 0 && !value.is_zero())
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
        *gain = PidGain {
            factor: factor.raw,
            tuned: Some(&nodes[0]),
            first: step.facts.span.nearest(first),
            span: step.facts.span,
        };
        return Ok(factor.p + step.facts.layout.p as i32);
    }
    let factor = match ok!(keys.format("coefficients")) {
        Some(layout) => {
            let raw = ok!(in_format(&keys, value.mul(scale), layout, false));
            Dyadic { raw, p: layout.p as i32 }.reduced()
        }
        None => Dyadic::near(value.mul(scale)),
    };
    *gain = PidGain { factor: factor.raw, tuned: None, first: 1, span: IntInterval::point(1) };
    Ok(factor.p)
}

const fn build(design: &mut PidDesign, whole: bool) -> Result<(), Text> {
    let keys = design.bounds.keys;
    let all = ["kp", "ki", "kd", "period", "filter", "setpoint_weight", "derivative_weight", "coefficients"];
    ok!(keys.allow(if whole { &all } else { &["gain", "period", "coefficients"] }));
    ok!(admit(&design.bounds.keys, design.input));
    ok!(admit_without_budget(&design.bounds.keys, design.output));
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
        ok!(read_gain(design, 0, "kp", Interval::ONE)),
        ok!(read_gain(design, 1, if whole { "ki" } else { "gain" }, period)),
        ok!(read_gain(design, 2, "kd", over(Interval::ONE, period.add(lag)))),
    ];
    let leak = Dyadic::near(over(period, period.add(lag)));
    design.leak = if leak.p > 0 && design.gains[2].factor != 0 { Some(leak) } else { None };
    let weights = [
        Dyadic::near(ok!(keys.number("setpoint_weight", Some(1.0)))),
        Dyadic { raw: 1, p: 0 },
        Dyadic::near(ok!(keys.number("derivative_weight", Some(1.0)))),
    ];
    design.bounds.push_declared(Role::Input, if whole { "setpoint" } else { "input" }, design.input);
    if whole {
        design.bounds.push_declared(Role::Input, "measurement", design.input);
    }
    let span = design.input[0].step.facts.span;
    if bound(design, weights, places, span, if whole { span } else { IntInterval::ZERO }).is_none() {
        refuse!(keys.subject() => .str("needs more than 128 bits for its exact sums")
            .line("help: use narrower formats, or gains that are closer in size"));
    }
    Ok(())
}

/// The design of a `pid!`; or, unless `whole`, of an `integrator!`.
pub const fn pid(keys: Keys, input: &'static [Node], output: &'static [Node], whole: bool) -> PidDesign {
    let mut design = PidDesign::new(keys, input, output);
    if let Err(text) = build(&mut design, whole) {
        design = PidDesign::new(keys, input, output);
        design.bounds.fault = Some(text);
    }
    design
}
