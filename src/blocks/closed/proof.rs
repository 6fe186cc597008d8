//! Joins a controller to a plant, and bounds every signal of the loop.

use super::Model;
use super::plant::Plant;
use crate::arith::real::{Real, pow2};
use crate::arith::text::Text;
use crate::blocks::design::stable::effort;
use crate::blocks::gain::ladder::Effort;
use crate::blocks::gain::matrix::ORDER;
use crate::blocks::gain::system::{Form, NOTHING, Stable, System, add};
use crate::blocks::keys::{Extra, Keys, same};
use crate::blocks::network::{NODES, Network};
use crate::blocks::sheet::{PORTS, Role, SIGNALS, Sheet, Signal, exponent, write_range};

/// The sources: the noise of each of the controller's signals, where an input's is its rounding;
/// then the references, the sensors' noise and the disturbances.
struct Loop<'a> {
    keys: &'a Keys,
    network: &'a Network,
    system: System,
    ranges: [Real; NODES + 3 * PORTS],
    /// The controller's signals, then the plant's states, then its outputs.
    signals: [Form; SIGNALS],
    /// The plant's states and outputs.
    n: usize,
    p: usize,
}

const ERROR: usize = 0;
const BOTH: usize = 2;

impl<'a> Loop<'a> {
    /// Reads the ranges of `count` sources from `first` on.
    const fn assume(&mut self, key: &str, first: usize, count: usize) -> Result<(), Text> {
        if self.keys.has(key) {
            let (ends, mut i) = (ok!(self.keys.ranges(key, count)), 0);
            while i < count {
                (self.ranges[first + i], i) = (ends.values[2 * i].hull(ends.values[2 * i + 1]), i + 1);
            }
        }
        Ok(())
    }

    const fn join(keys: &'a Keys, network: &'a Network) -> Result<Self, Text> {
        let is_pid = same(network.sheet.signals[0].name, "setpoint") && network.transposed;
        let wiring = match ok!(keys.word("input", &["error", "measurement", "both"])) {
            Some(wiring) => wiring,
            None if is_pid => BOTH,
            None => refuse!(keys.about("input") => .str("is missing")
                .line("help: say what the controller is given: `input: error` (reference less measurement), `measurement` or `both`")),
        };
        let (m, p) = (network.outputs, if wiring == BOTH { network.inputs / 2 } else { network.inputs });
        if (wiring == BOTH && 2 * p != network.inputs) || (is_pid && wiring != BOTH) {
            refuse!(keys.about("input") => .str("does not suit the controller's ").count(network.inputs).str(" inputs")
                .line("help: `both` gives it the references, then as many measurements"));
        }
        if wiring != ERROR && wiring != BOTH && keys.has("reference") {
            refuse!(keys.about("reference") => .str("does not reach the controller").line("help: use `input: error` or `input: both`"));
        }
        let Extra::Group(entries) = ok!(keys.required("plant")).extra else {
            refuse!(keys.about("plant") => .str("must have keys of its own").line("help: write `plant: { b: [0, 0.5], a: [1, -0.9] }`"));
        };
        let plant = ok!(Plant::read(&Keys { entries, ..*keys }, m, p));
        let (own, n, nodes) = (network.order(), plant.a.size.rows, network.nodes());
        if own + n > ORDER {
            refuse!(keys.subject() => .str("has ").count(own + n).str(" states, but the most is ").count(ORDER).line("help: reduce the plant's model"));
        }
        let (system, ranges) = (System::new(own + n, nodes + 2 * p + m), [Real::ZERO; NODES + 3 * PORTS]);
        let mut joined = Self { keys, network, system, ranges, signals: [NOTHING; SIGNALS], n, p };
        ok!(joined.assume("reference", nodes, p));
        ok!(joined.assume("noise", nodes + p, p));
        ok!(joined.assume("disturbance", nodes + 2 * p, m));
        let (first, columns, mut forms, mut i) = (own + n, joined.system.columns(), [NOTHING; NODES], 0);
        while i < p * n {
            (joined.signals[nodes + n + i / n][own + i % n], i) = (plant.c.at(i / n, i % n), i + 1);
        }
        i = 0;
        while i < network.inputs {
            if wiring == ERROR || (wiring == BOTH && i < p) {
                forms[i][first + nodes + i] = Real::ONE;
            }
            if wiring != BOTH || i >= p {
                let sign = Real::point(if wiring == ERROR { -1.0 } else { 1.0 });
                add(&mut forms[i], &joined.signals[nodes + n + i % p], sign, columns);
                forms[i][first + nodes + p + i % p] = sign;
            }
            (forms[i][first + i], joined.ranges[i]) = (Real::ONE, Real::around(pow2(-network.sheet.signals[i].p)));
            i += 1;
        }
        network.realise(&mut joined.system, &mut forms, false);
        while i < nodes {
            (joined.ranges[i], i) = (network.sheet.signals[i].noise, i + 1);
        }
        joined.signals.split_at_mut(nodes).0.copy_from_slice(forms.split_at(nodes).0);
        i = 0;
        while i < n {
            let (next, mut j) = (&mut joined.system.next[own + i], 0);
            while j < n + m {
                if j < n {
                    next[own + j] = next[own + j].add(plant.a.at(i, j));
                } else {
                    add(next, &forms[network.first_output() + j - n], plant.b.at(i, j - n), columns);
                    next[first + nodes + 2 * p + j - n] = plant.b.at(i, j - n);
                }
                j += 1;
            }
            (joined.signals[nodes + i][own + i], i) = (Real::ONE, i + 1);
        }
        Ok(joined)
    }

    /// The plant's first states: a point, or a range for each.
    const fn initial(&self) -> Result<[Real; ORDER], Text> {
        let (mut states, mut i) = ([Real::ZERO; ORDER], 0);
        if !self.keys.has("initial") {
            return Ok(states);
        }
        if let Ok(&crate::blocks::keys::Entry { extra: Extra::Group(entries), .. }) = self.keys.required("plant")
            && !(Keys { entries, ..*self.keys }).has("c")
        {
            refuse!(self.keys.about("initial") => .str("has no meaning for a transfer function, which starts at rest")
                .line("help: give the plant as a state space: `a`, `b` and `c`"));
        }
        let point = ok!(self.keys.table("initial")).size.columns != 2;
        let table =
            ok!(if point { self.keys.sized("initial", self.n, 1) } else { self.keys.ranges("initial", self.n) });
        while i < self.n {
            let state = if point { table.values[i] } else { table.values[2 * i].hull(table.values[2 * i + 1]) };
            (states[self.system.states - self.n + i], i) = (state, i + 1);
        }
        Ok(states)
    }

    /// Encloses each signal for all time: the sum of its responses to each source and first state.
    const fn bound(&self, stable: &Stable, initial: &[Real; ORDER]) -> [Real; SIGNALS] {
        let (states, nodes) = (self.system.states, self.network.nodes());
        let signals = self.signals.split_at(nodes + self.n + self.p).0;
        let (mut values, mut centre, mut causes, mut i) = ([Real::ZERO; SIGNALS], [Real::ZERO; ORDER], 1, 0);
        while i < states + self.system.sources - nodes {
            let range = if i < states { initial[i] } else { self.ranges[nodes + i - states] };
            (causes, i) = (causes + (range.hi - range.lo > 1e-9 * range.magnitude()) as usize, i + 1);
        }
        let fine = Effort { exact: 0, careful: 4 * effort(states, causes * signals.len()).careful };
        i = 0;
        while i < states {
            centre[i] = Real::point(initial[i].middle());
            let (mut unit, spread) = ([Real::ZERO; ORDER], initial[i].sub(centre[i]));
            unit[i] = Real::ONE;
            if !spread.is_zero() {
                let effort = if spread.magnitude() > 1e-9 * initial[i].magnitude() { fine } else { Effort::COARSE };
                stable.add_free(&unit, spread, signals, effort, &mut values);
            }
            i += 1;
        }
        stable.add_free(&centre, Real::ONE, signals, fine, &mut values);
        // A large loop takes the rounding noise of all the controller's signals together.
        let mut source = 0;
        while source < self.system.sources {
            let count = if source == 0 && nodes * states > 120 { nodes } else { 1 };
            let ranges = self.ranges.split_at(source).1.split_at(count).0;
            if count > 1 || !ranges[0].is_zero() {
                let (response, mut i) = (stable.response(source, ranges), 0);
                let effort = if source < nodes { Effort { careful: fine.careful / 8, ..fine } } else { fine };
                while i < signals.len() {
                    (values[i], i) = (values[i].add(response.at(&signals[i], effort)), i + 1);
                }
            }
            source += count;
        }
        values
    }

    /// Records a signal of the controller, unless it can reach a limit.
    const fn admit(&self, mut signal: Signal, values: Real) -> Result<Signal, Text> {
        let (reach, allowed) = (values.scale(signal.p).grid(0), signal.allowed);
        let is_input = matches!(signal.role, Role::Input);
        // A PID controller compares its sum with the limits before it rounds. Its noise may be zero,
        // so `values` has that sum too.
        let before = values.scale(signal.p);
        let limits = Real::of(allowed, 0);
        let (low, high) = match is_input {
            true => (reach.lo < allowed.lo, reach.hi > allowed.hi),
            false => (
                signal.clamps[0] && (reach.lo <= allowed.lo || before.lo <= limits.lo),
                signal.clamps[1] && (reach.hi >= allowed.hi || before.hi >= limits.hi),
            ),
        };
        if low || high {
            let mut text = self.keys.place();
            signal.write_name(text.str("the controller's `")).str(if is_input {
                "` can leave its range"
            } else {
                "` can reach its limit"
            });
            write_range(text.line("the loop takes it to "), values).str(", but it is held to ");
            write_range(&mut text, limits.scale(-signal.p));
            refuse!(text => .line("help: widen that range, or assume a smaller `initial`, `reference`, `disturbance` or `noise`"));
        }
        let span = reach.meet(signal.span);
        // The state's range is of its next values, to which the zero that it starts from belongs.
        signal.span = if matches!(signal.role, Role::State) { span.hull(crate::arith::span::Span::ZERO) } else { span };
        (signal.error, signal.share) = (f64::INFINITY, 0.0);
        Ok(signal)
    }

    const fn prove(&self, sheet: &mut Sheet) -> Result<(), Text> {
        let stable = match self.system.stable(None) {
            Ok(stable) => stable,
            Err(cause) if cause.is_real() => refuse!(self.keys.subject() => .str("is not stable")
                .line("with the controller's coefficients rounded, it has a pole of radius about ").float(cause.radius * (1.0 + 1e-8), 7, false)
                .str(", but every radius must be below 1")
                .line("help: check the sign of the feedback (`input: error` is negative), the gains and the period")),
            Err(cause) => {
                refuse!(self.keys.subject() => .str("is too sensitive to its coefficients to be proved stable")
                .line("its slowest pole has a radius of about ").float(cause.radius, 7, false)
                .line("help: give the plant and the controller as state spaces, with well-scaled states"))
            }
        };
        let (values, nodes) = (self.bound(&stable, &ok!(self.initial())), self.network.nodes());
        while sheet.len < nodes + self.n + self.p {
            let (i, values) = (sheet.len, values[sheet.len]);
            let signal = match i.checked_sub(nodes) {
                None => ok!(self.admit(self.network.sheet.signals[i], values)),
                Some(i) if i < self.n => Signal::new(Role::PlantState, "plant state", i, self.n),
                Some(i) => Signal::new(Role::PlantOutput, "plant output", i - self.n, self.p),
            };
            if values.magnitude() > 1e100 {
                refuse!(self.keys.subject() => .str("has a signal with no useful bound").line("help: scale the plant's states"));
            }
            // Every float of this size or near it is on a grid this fine; a smaller end moves outward.
            let p = 100 - exponent(values.magnitude());
            let span = values.scale(p).add(Real::around(if values.is_zero() { 0.0 } else { 1.0 })).grid(0);
            sheet.push(if i < nodes { signal } else { Signal { p, span, ..signal } });
        }
        Ok(())
    }
}

impl Sheet {
    const fn close(&mut self, network: &Network) -> Result<(), Text> {
        let keys = self.keys;
        ok!(keys.allow(&["plant", "input", "initial", "reference", "disturbance", "noise"]));
        (self.controller, self.bits) = (Some(network.sheet.keys.name), network.sheet.bits);
        ok!(Loop::join(&keys, network)).prove(self)
    }

    /// The proof of a `closed_loop!`. It is empty if the controller has a fault, which is reported there.
    pub const fn closed_loop(keys: Keys, controller: Model) -> Self {
        let mut sheet = Self::new(keys);
        let outcome = match controller {
            Model::Linear(design) if design.sheet().fault.is_none() => sheet.close(&design.network),
            Model::Regulator(design) if design.is_tuned() => {
                let mut text = keys.place();
                text.str("the controller's gains can change at run time, so the loop is not one linear system");
                text.line("help: prove the loop for a controller with constant gains");
                Err(text)
            }
            Model::Regulator(design) if design.sheet.fault.is_none() => sheet.close(&design.network()),
            Model::Custom(design) if design.sheet.fault.is_none() => match design.network(&keys) {
                Ok(network) => sheet.close(&network),
                Err(text) => Err(text),
            },
            _ => Ok(()),
        };
        if let Err(text) = outcome {
            (sheet.fault, sheet.len) = (Some(text), 0);
        }
        sheet
    }
}
