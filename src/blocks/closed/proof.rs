//! Bounds every signal of a loop, and holds the controller's to their limits.

use super::ControllerDesign;
use super::join::ClosedLoop;
use crate::analysis::linear::gramian::WorkLimit;
use crate::analysis::linear::matrix::ORDER;
use crate::analysis::linear::system::StableSystem;
use crate::arith::dyadic::exponent;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::{Text, write_range};
use crate::blocks::bounds::{SIGNALS, SignalBounds};
use crate::blocks::flow_graph::FlowGraph;
use crate::blocks::keys::Keys;
use crate::blocks::signal::{Role, Signal};
use crate::blocks::warning::Warning;

impl ClosedLoop<'_> {
    /// Encloses each signal for all time: the sum of its responses to each source and first state.
    const fn bound(&self, stable: &StableSystem, initial: &[Interval; ORDER]) -> [Interval; SIGNALS] {
        let (states, nodes) = (self.system.states, self.graph.nodes());
        let signals = self.signals.split_at(nodes + self.n + self.p).0;
        let (mut values, mut centre, mut causes, mut i) = ([Interval::ZERO; SIGNALS], [Interval::ZERO; ORDER], 1, 0);
        while i < states + self.system.sources - nodes {
            let range = if i < states { initial[i] } else { self.ranges[nodes + i - states] };
            (causes, i) = (causes + (range.hi - range.lo > 1e-9 * range.magnitude()) as usize, i + 1);
        }
        let fine = WorkLimit { exact: 0, careful: 4 * WorkLimit::tight(states, causes * signals.len()).careful };
        i = 0;
        while i < states {
            centre[i] = Interval::point(initial[i].middle());
            let (mut unit, spread) = ([Interval::ZERO; ORDER], initial[i].sub(centre[i]));
            unit[i] = Interval::ONE;
            if !spread.is_zero() {
                let effort = if spread.magnitude() > 1e-9 * initial[i].magnitude() { fine } else { WorkLimit::COARSE };
                stable.add_free(&unit, spread, signals, effort, &mut values);
            }
            i += 1;
        }
        stable.add_free(&centre, Interval::ONE, signals, fine, &mut values);
        // A large loop takes the rounding noise of all the controller's signals together.
        let mut source = 0;
        while source < self.system.sources {
            let count = if source == 0 && nodes * states > 120 { nodes } else { 1 };
            let ranges = self.ranges.split_at(source).1.split_at(count).0;
            if count > 1 || !ranges[0].is_zero() {
                let (response, mut i) = (stable.response(source, ranges), 0);
                let effort = if source < nodes { WorkLimit { careful: fine.careful / 8, ..fine } } else { fine };
                while i < signals.len() {
                    (values[i], i) = (values[i].add(response.at(&signals[i], effort)), i + 1);
                }
            }
            source += count;
        }
        values
    }

    /// Records a signal of the controller, unless it can reach a limit.
    const fn admit(&self, mut signal: Signal, values: Interval) -> Result<Signal, Text> {
        let (reach, allowed) = (values.scale(signal.p).grid(0), signal.allowed);
        let is_input = matches!(signal.role, Role::Input);
        // A PID controller compares its sum with the limits before it rounds. Its noise may be zero,
        // so `values` has that sum too.
        let before = values.scale(signal.p);
        let limits = Interval::of(allowed, 0);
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
            if (low && allowed.lo >= 0) || (high && allowed.hi <= 0) {
                refuse!(text => .line("the loop starts from zero, and rounding moves a signal both ways")
                    .line("help: measure the signal from its working point, so that its range has room on both sides of zero"));
            }
            refuse!(text => .line("help: widen that range, or assume a smaller `initial`, `reference`, `disturbance` or `noise`"));
        }
        let span = reach.meet(signal.span);
        // The state's range is of its next values, to which the zero that it starts from belongs.
        signal.span = if matches!(signal.role, Role::State) { span.hull(IntInterval::ZERO) } else { span };
        (signal.error, signal.share) = (f64::INFINITY, 0.0);
        Ok(signal)
    }

    const fn prove(&self, bounds: &mut SignalBounds) -> Result<(), Text> {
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
        let (values, nodes) = (self.bound(&stable, &ok!(self.initial())), self.graph.nodes());
        while bounds.len < nodes + self.n + self.p {
            let (i, values) = (bounds.len, values[bounds.len]);
            let signal = match i.checked_sub(nodes) {
                None => ok!(self.admit(self.graph.bounds.signals[i], values)),
                Some(i) if i < self.n => Signal::new(Role::PlantState, "plant state", i, self.n),
                Some(i) => Signal::new(Role::PlantOutput, "plant output", i - self.n, self.p),
            };
            if values.magnitude() > 1e100 {
                refuse!(self.keys.subject() => .str("has a signal with no useful bound").line("help: scale the plant's states"));
            }
            // Every float of this size or near it is on a grid this fine; a smaller end moves outward.
            let p = 100 - exponent(values.magnitude());
            let span = values.scale(p).add(Interval::around(if values.is_zero() { 0.0 } else { 1.0 })).grid(0);
            bounds.push(if i < nodes { signal } else { Signal { p, span, ..signal } });
        }
        Ok(())
    }
}

const fn close(bounds: &mut SignalBounds, graph: &FlowGraph) -> Result<(), Text> {
    let keys = bounds.keys;
    ok!(keys.allow(&["plant", "input", "initial", "reference", "disturbance", "noise"]));
    (bounds.controller, bounds.bits) = (Some(graph.bounds.keys.name), graph.bounds.bits);
    if let Some(plant) = keys.group("plant")
        && let (Ok(period), Ok(hold)) = (graph.bounds.keys.number("period", None), plant.positive("hold", None))
        && period.sub(hold).magnitude() > 1e-3 * hold.hi
    {
        bounds.warning = Some(Warning::PeriodsDiffer);
    }
    ok!(ClosedLoop::join(&keys, graph)).prove(bounds)
}

/// The proof of a `closed_loop!`. It is empty if the controller has a fault, which is reported there.
pub const fn closed_loop(keys: Keys, controller: ControllerDesign) -> SignalBounds {
    let mut bounds = SignalBounds::new(keys);
    let outcome = match controller {
        ControllerDesign::Linear(design) if design.bounds().fault.is_none() => close(&mut bounds, &design.graph),
        ControllerDesign::Pid(design) if design.is_tuned() => {
            let mut text = keys.place();
            text.str("the controller's gains can change at run time, so the loop is not one linear system");
            text.line("help: prove the loop for a controller with constant gains");
            Err(text)
        }
        ControllerDesign::Pid(design) if design.bounds.fault.is_none() => {
            close(&mut bounds, &super::pid::flow_graph(design))
        }
        ControllerDesign::Custom(design) if design.bounds.fault.is_none() => match design.network(&keys) {
            Ok(graph) => close(&mut bounds, &graph),
            Err(text) => Err(text),
        },
        ControllerDesign::Linear(_) | ControllerDesign::Pid(_) | ControllerDesign::Custom(_) => Ok(()),
    };
    if let Err(text) = outcome {
        (bounds.fault, bounds.len) = (Some(text), 0);
    }
    bounds
}
