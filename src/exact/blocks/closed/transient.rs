//! Follows a loop sample by sample while its limits act, in intervals of integers.
//!
//! What a limit takes away is a source. Each signal is then its free response plus the convolutions of those sources, and
//! each source follows from the signals of its own sample. The responses are cut off, and their errors are counted.

use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::flow::head::Head;
use alloc::{vec, vec::Vec};
use num_traits::ToPrimitive;

/// The fraction bits of every number here. A product has twice as many.
const BITS: u32 = 40;
/// The bits of the greatest number, and of the most samples. No sum of products then has more than 127.
const MOST: u32 = 54;
const SAMPLES: usize = 1 << 16;

/// The least and the greatest.
pub type Span = [i128; 2];

fn fitting(raw: i128) -> Option<i128> {
    (raw.unsigned_abs() >> MOST == 0).then_some(raw)
}

pub fn span(ends: &Ends) -> Option<Span> {
    Some([fitting(ends.lo.floor(BITS).to_i128()?)?, -fitting((-&ends.hi).floor(BITS).to_i128()?)?])
}

pub fn ends([lo, hi]: Span) -> Ends {
    Ends { lo: real(lo, BITS as i32), hi: real(hi, BITS as i32) }
}

/// For each signal that is followed: a response's samples, and a bound on the sum of its errors.
pub struct Profile(Vec<(Vec<i128>, i128)>);

impl Profile {
    pub fn of(head: &Head, nodes: &[usize], bits: u32) -> Option<Self> {
        let signal = |&node: &usize| {
            let samples = head.samples[node].iter().map(|sample| fitting((sample >> (bits - BITS)).to_i128()?));
            let cuts = head.samples[node]
                .iter()
                .filter(|sample| sample.trailing_zeros().is_some_and(|zeros| zeros < u64::from(bits - BITS)));
            let error = (-(-&head.errors[node] >> (bits - BITS)) + cuts.count()).to_i128().and_then(fitting)?;
            Some((samples.collect::<Option<Vec<_>>>().filter(|samples| samples.len() < SAMPLES)?, error))
        };
        nodes.iter().map(signal).collect::<Option<_>>().map(Self)
    }

    /// Takes a signal to be what it is before this source acts on it.
    pub fn before(mut self, signal: usize) -> Self {
        self.0[signal].0[0] += 1 << BITS;
        self
    }

    /// The greatest magnitude of a signal.
    pub fn peak(&self, signal: usize) -> i128 {
        self.0[signal].0.iter().map(|sample| sample.abs()).max().unwrap_or(0)
    }
}

/// What a limit takes away.
pub enum Taken {
    /// What a signal has beyond its limits.
    Excess { signal: usize, limits: [Option<i128>; 2] },
    /// What a PID controller's integral is denied: the median of zero, its increment, and the excess before this.
    Denied { increment: usize },
}

pub struct Transient {
    /// The response to the sources' middles, which last; and to each part of the start, which is one sample.
    pub middles: Profile,
    pub starts: Vec<Profile>,
    /// In the order in which a step works them out.
    pub taken: Vec<(Taken, Profile)>,
}

/// For each signal, with `2 BITS` fraction bits: its range in each sample, and what the errors so far add to all of those.
struct Sums(Vec<(Vec<Span>, i128)>);

impl Sums {
    /// Adds the response to a source that is in `range` in sample `t`. It was at most `before` in size until then.
    fn add(&mut self, profile: &Profile, t: usize, [lo, hi]: Span, before: i128) {
        for ((sums, doubt), (samples, error)) in self.0.iter_mut().zip(&profile.0) {
            *doubt += error * (lo.abs().max(hi.abs()) - before).max(0);
            for (sum, sample) in sums[t..].iter_mut().zip(samples) {
                let (a, b) = (sample * lo, sample * hi);
                *sum = if a < b { [sum[0] + a, sum[1] + b] } else { [sum[0] + b, sum[1] + a] };
            }
        }
    }

    fn at(&self, signal: usize, t: usize, [lo, hi]: Span) -> Span {
        let (sums, doubt) = &self.0[signal];
        [((sums[t][0] - doubt) >> BITS) + lo, -((-sums[t][1] - doubt) >> BITS) + hi]
    }
}

impl Transient {
    /// The range of each signal for all time, from a box of starts, if no limit acts from sample `end` on. `others` is what
    /// the other sources can add to each signal. A clamped signal is given before its clamp.
    pub fn follow(&self, starts: &[Span], others: &[Span], end: usize, work: &mut u64) -> Option<Vec<Span>> {
        let profiles =
            || [&self.middles].into_iter().chain(&self.starts).chain(self.taken.iter().map(|(_, profile)| profile));
        // In the last sample every response is over, so it stands for all later ones.
        let len = Some(end + 1 + profiles().map(|profile| profile.0[0].0.len()).max()?).filter(|len| *len < SAMPLES)?;
        let stepped = |(samples, error): &(Vec<i128>, i128)| {
            let mut sum = 0;
            let partial = |t: usize| {
                sum += samples.get(t).unwrap_or(&0) << BITS;
                [sum; 2]
            };
            ((0..len).map(partial).collect(), error << BITS)
        };
        let (mut sums, mut sizes) = (Sums(self.middles.0.iter().map(stepped).collect()), vec![0; self.taken.len()]);
        self.starts.iter().zip(starts).for_each(|(profile, range)| sums.add(profile, 0, *range, 0));
        let cost = (len * others.len()) as u64 / 16;
        for t in 0..len {
            let mut range = [0; 2];
            for ((taken, profile), size) in self.taken.iter().zip(&mut sizes) {
                // Both rules rise with what they read.
                range = match *taken {
                    Taken::Excess { signal, limits: [low, high] } => sums
                        .at(signal, t, others[signal])
                        .map(|x| x - x.clamp(low.unwrap_or(i128::MIN), high.unwrap_or(i128::MAX))),
                    Taken::Denied { increment } => {
                        let own = sums.at(increment, t, others[increment]);
                        [0, 1].map(|i| range[i].min(own[i]).max(0) + range[i].max(own[i]).min(0))
                    }
                };
                if range != [0; 2] {
                    *work = work.saturating_sub(cost);
                    (t < end && *work > 0).then_some(())?;
                    sums.add(profile, t, [fitting(range[0])?, fitting(range[1])?], *size);
                    *size = range[0].abs().max(range[1].abs()).max(*size);
                }
            }
        }
        *work = work.saturating_sub(8 * cost);
        let all = |signal: usize| {
            (0..len).map(|t| sums.at(signal, t, others[signal])).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        };
        (0..others.len()).map(all).collect()
    }
}
