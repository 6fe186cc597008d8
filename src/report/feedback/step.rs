//! Chooses a step that the proof covers, and records the response until it settles.

use super::margins::figures;
use super::network::{Network, middle, period};
use super::run::Run;
use crate::arith::interval::{Interval, pow2};
use crate::arith::text::Text;
use crate::blocks::bounds::SignalBounds;
use crate::blocks::closed::family::Region;
use crate::blocks::closed::model::Problem;
use crate::blocks::signal::{Role, Signal};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// The most samples of a run, and the most stretches of a curve.
const LONGEST: usize = 1 << 17;
const STRETCHES: usize = 300;

/// One signal.
#[derive(Clone, Debug)]
pub struct Panel {
    pub name: String,
    pub bounds: Interval,
    /// Its samples and values: in the middle of the set, and then at some corners.
    pub curves: Vec<Vec<(usize, f64)>>,
}

#[derive(Clone, Debug)]
pub struct Response {
    /// What is shown.
    pub note: String,
    pub period: Option<f64>,
    pub samples: usize,
    pub panels: Vec<Panel>,
}

/// A value for each source and each first state, and those in words.
struct Step {
    sources: Vec<f64>,
    initial: Vec<f64>,
    words: String,
}

fn farthest(range: &Interval) -> f64 {
    if -range.lo > range.hi { range.lo } else { range.hi }
}

impl Step {
    /// The first kind of source that can leave zero goes to `part` of its farthest end. The others stay nearest to zero.
    fn new(problem: &Problem, part: f64) -> Self {
        let (all, n) = (&problem.sources, problem.family.states());
        let ranges = [&all.ranges[..all.len], &all.initial[..n]].concat();
        let least = |(i, range): (usize, &Interval)| {
            if i < all.references { range.middle() } else { 0f64.clamp(range.lo, range.hi) }
        };
        let (mut sources, mut words) =
            (ranges.iter().enumerate().map(least).collect::<Vec<_>>(), "The loop is left at rest".into());
        let kinds = [
            ("The reference steps to", all.references..all.noises),
            ("The disturbance steps to", all.disturbances..all.constant),
            ("The plant starts at", all.len..all.len + n),
            ("The sensor noise steps to", all.noises..all.disturbances),
        ];
        if let Some((kind, places)) =
            kinds.into_iter().find(|kind| ranges[kind.1.clone()].iter().any(|range| !range.is_zero()))
        {
            places.clone().for_each(|i| sources[i] = (part * farthest(&ranges[i])).clamp(ranges[i].lo, ranges[i].hi));
            let list = sources[places.clone()].iter().map(|value| figures(*value)).collect::<Vec<_>>().join(", ");
            words = if places.len() > 1 { format!("{kind} [{list}]") } else { format!("{kind} {list}") };
        }
        Self { initial: sources.split_off(all.len), sources, words }
    }
}

/// The sample after which a signal stays within a hundredth of its swing from its last value.
fn settling(values: &[f64]) -> usize {
    let last = values[values.len() - 1];
    let swing = values.iter().fold(0.0f64, |most, value| most.max((value - last).abs()));
    values.iter().rposition(|value| (value - last).abs() > 0.01 * swing + 1e-9 * last.abs()).map_or(0, |at| at + 1)
}

fn extend(run: &mut Run, shown: &[usize], curves: &mut [Vec<f64>], samples: usize) {
    while curves[0].len() < samples && !run.lost {
        let values: Vec<_> = run.step(shown).collect();
        curves.iter_mut().zip(values).filter(|_| !run.lost).for_each(|(curve, value)| curve.push(value));
    }
}

/// The least and the greatest sample of each stretch, so that no peak is lost.
fn thinned(values: &[f64]) -> Vec<(usize, f64)> {
    let mut points: Vec<_> = values.iter().copied().enumerate().collect();
    let order = |a: &&(usize, f64), b: &&(usize, f64)| a.1.total_cmp(&b.1);
    let stretches = points.chunks(values.len().div_ceil(STRETCHES).max(1));
    points =
        stretches.flat_map(|all| [all.iter().min_by(order), all.iter().max_by(order)]).flatten().copied().collect();
    points.sort_by_key(|point| point.0);
    points.dedup_by_key(|point| point.0);
    points
}

/// Runs the loops at some points until all have settled. Gives each run with its curves, and the samples to show.
type Runs<'a> = (Vec<(Run<'a>, Vec<Vec<f64>>)>, usize);

fn simulate<'a>(problem: &'a Problem, points: &[Region], step: &Step, shown: &[usize]) -> Runs<'a> {
    let start =
        |network| (Run::new(problem, network, &step.sources, step.initial.clone()), vec![Vec::new(); shown.len()]);
    let mut runs: Vec<_> = points.iter().filter_map(|point| Network::at(problem, point)).map(start).collect();
    let mut samples = 256 + 8 * problem.family.delay;
    loop {
        runs.iter_mut().for_each(|(run, curves)| extend(run, shown, curves, samples));
        let curves = runs.iter().flat_map(|(_, curves)| curves).filter(|curve| !curve.is_empty());
        let settled = curves.map(|curve| settling(curve)).max().unwrap_or(0);
        if 2 * settled <= samples || samples == LONGEST {
            return (runs, (settled + settled / 3).clamp(20, samples));
        }
        samples = LONGEST.min(2 * samples);
    }
}

impl Response {
    /// The plant's outputs and the controller's, in the middle of the set and at some `corners`.
    pub fn of(problem: &Problem, bounds: &SignalBounds, corners: &[Region]) -> Option<Self> {
        let (points, signals) = ([&[middle(problem)], corners].concat(), bounds.signals());
        let outputs = Network::at(problem, &points[0])?.outputs;
        let measured = signals.iter().filter(|signal| signal.role == Role::PlantOutput).zip(outputs..);
        let (signals, shown): (Vec<_>, Vec<_>) =
            measured.chain(signals.iter().zip(0..).filter(|(signal, _)| signal.role == Role::Output)).unzip();
        // A controller that branches at its limits is known only inside them, so it gets a step that stays there.
        let tries = (0..10).map(|halvings| Step::new(problem, pow2(-halvings)));
        let mut tries = tries.map(|step| (simulate(problem, &points, &step, &shown), step.words)).enumerate();
        let is_lost = |runs: &Runs| runs.0.iter().any(|(run, _)| run.lost);
        let (halvings, (all, mut note)) = tries.find(|(i, (runs, _))| !is_lost(runs) || *i == 9)?;
        note += match (is_lost(&all), halvings > 0, all.0.iter().any(|(run, _)| run.limited)) {
            (true, ..) => ". A curve ends where a limit acts, since the controller takes another branch there.",
            (_, true, _) => ". A larger step reaches a limit, where the controller takes another branch.",
            (.., true) => ", and limits act.",
            (.., false) => ", and no limit acts.",
        };
        let (runs, samples) = all;
        let panel = |(i, signal): (usize, &&Signal)| Panel {
            name: signal.write_name(&mut Text::new()).as_str().into(),
            bounds: signal.values(),
            curves: runs.iter().map(|(_, curves)| thinned(&curves[i][..samples.min(curves[i].len())])).collect(),
        };
        Some(Self { note, period: period(problem), samples, panels: signals.iter().enumerate().map(panel).collect() })
    }
}
