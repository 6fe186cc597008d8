//! The comparisons that are summed up: which of our entries stands against which of a peer's.

use crate::platform::{HOST, Platform};
use crate::results::{Name, Results};

/// What one side of a case costs.
#[derive(Clone, Copy)]
pub struct Side {
    /// Instructions, cycles, bytes and nanoseconds, where they are measured. The others are zero.
    pub figures: [f64; 4],
    /// Its worst error, in last places of our result.
    pub error: f64,
}

pub const INSTRUCTIONS: usize = 0;
pub const CYCLES: usize = 1;
pub const BYTES: usize = 2;
pub const TIME: usize = 3;

#[derive(Clone)]
pub struct Pair {
    pub case: String,
    pub sides: [Side; 2],
}

impl Pair {
    pub fn ratio(&self, figure: usize) -> f64 {
        self.sides[0].figures[figure] / self.sides[1].figures[figure]
    }
}

pub fn mean(ratios: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = ratios.into_iter().fold((0.0, 0.0), |(sum, count), ratio| (sum + ratio.ln(), count + 1.0));
    (sum / count).exp()
}

/// Which of our variants of a kernel is taken.
#[derive(Clone, Copy)]
pub enum Ours {
    Default,
    /// The one whose budget is the peer's error, or else the default.
    Budget,
    /// The quickest that is at least as accurate as the peer, or else the most accurate.
    Tuned,
}

#[derive(Clone, Copy)]
pub enum Comparison {
    /// The firmware cases that have this version.
    Firmware(&'static str),
    /// The kernels whose names start so and that one of these libraries has, by single steps or over slices.
    Kernels { starts: &'static [&'static str], ours: Ours, peers: &'static [&'static str], sliced: &'static [bool] },
}

impl Results {
    fn side(&self, platform: Platform, name: Name, sliced: bool) -> Side {
        let build = self.build(platform, "3");
        let (cost, unit) =
            (build.run(name.whole, sliced).cost, build.run(&format!("{}_surefix", name.kernel), sliced).unit);
        let time = if platform == HOST { self.times[&(name.whole.to_owned(), sliced)] } else { 0.0 };
        let bytes = build.sizes.get(name.whole).copied().unwrap_or(0.0);
        Side { figures: [cost.instructions, cost.cycles, bytes, time], error: self.errors[name.whole] / unit }
    }

    pub fn pairs(&self, comparison: Comparison, platform: Platform) -> Vec<Pair> {
        match comparison {
            Comparison::Firmware(peer) => {
                let side = |case, version| {
                    let one = self.firmware.get(platform, case, version)?;
                    let figures = [one.cost.instructions, one.cost.cycles, one.bytes, 0.0];
                    Some(Side { figures, error: self.firmware.error(case, version) })
                };
                let pair =
                    |case| Some(Pair { sides: [side(case, "surefix")?, side(case, peer)?], case: case.to_owned() });
                self.firmware.cases().into_iter().filter_map(pair).collect()
            }
            Comparison::Kernels { starts, ours, peers, sliced } => {
                let defaults = self.names().filter(|name| name.library == "surefix" && name.variant.is_empty());
                let kernels = defaults.filter(|name| starts.iter().any(|start| name.whole.starts_with(start)));
                let modes = kernels.flat_map(|name| sliced.iter().map(move |sliced| (name.kernel, *sliced)));
                modes.filter_map(|(kernel, sliced)| self.pair(platform, kernel, ours, peers, sliced)).collect()
            }
        }
    }

    /// Theirs is the variant with the fewest instructions.
    fn pair(&self, platform: Platform, kernel: &str, ours: Ours, peers: &[&str], sliced: bool) -> Option<Pair> {
        let all =
            || self.names().filter(|name| name.kernel == kernel).map(|name| (name, self.side(platform, name, sliced)));
        let theirs = all().filter(|(name, _)| peers.contains(&name.library)).map(|(_, side)| side);
        let theirs = theirs.min_by(|a, b| a.figures[INSTRUCTIONS].total_cmp(&b.figures[INSTRUCTIONS]))?;
        let rank = |(name, side): &(Name, Side)| match ours {
            Ours::Default => (f64::from(!name.variant.is_empty()), 0.0),
            Ours::Budget => (f64::from(name.variant != "budget"), f64::from(!name.variant.is_empty())),
            Ours::Tuned => (side.error.max(theirs.error), side.figures[INSTRUCTIONS]),
        };
        let own = all()
            .filter(|(name, _)| name.library == "surefix")
            .min_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("no NaN"))?;
        Some(Pair { case: format!("{kernel}{}", if sliced { ", slice" } else { "" }), sides: [own.1, theirs] })
    }
}
