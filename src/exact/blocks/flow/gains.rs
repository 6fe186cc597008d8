//! Encloses the sums of every impulse response of a graph, ever more tightly, until a question is settled.
//!
//! Let `h[j][s]` be the response of signal j to source s, and `g[j][s]` its approximation, whose residual in the equation
//! of signal k is `r[k][s]`. Then `g` is the true response to the sample and to the residual, so with `*` for convolution,
//! and `|.|` for the sum of the magnitudes over the first T steps,
//!
//! ```text
//! h[j][s] = g[j][s] - Σk h[j][k] * r[k][s]        |h[j][s]| <= |g[j][s]| + Σk |h[j][k]| |r[k][s]|
//! ```
//!
//! Take any positive `q` with `q[s] > |g[j][s]| + Σk q[k] |r[k][s]|` for each s. If the largest `|h[j][s]| / q[s]` were
//! m >= 1, the right side would put it below m. So `|h[j][s]| < q[s]` for every T. That proves the graph stable, and puts
//! `h[j][s]` within `Σk q[k] |r[k][s]|` of `g[j][s]`. It is the Neumann series of an approximate inverse, in l1.

use super::ends::Ends;
use super::extremes::Span;
use super::graph::{Graph, Rounded};
use super::response::Response;
use super::strides::Strides;
use super::tail::above;
use crate::exact::fraction::Fraction;
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::Zero;

/// The most products of big integers that one question may take.
pub const WORK: u64 = 16_000_000;
/// The fraction bits of each try. More are needed only where gains differ by some forty powers of ten.
const BITS: [u32; 3] = [256, 1024, 4096];

/// The lengths of a window for which strides are tried.
const STRIDES: core::ops::Range<usize> = 200..9000;

/// Which side of the truth a bound is to be on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// What holds of these bounds is true.
    Outer,
    /// What fails of these bounds would fail of the exact ones.
    Inner,
}

pub struct Gains<'a> {
    pub bits: u32,
    pub graph: &'a Rounded,
    responses: &'a [Response<'a>],
    /// For each signal and each source, bounds the sum of `|h - g|`, and the rounding of the sums of `g`.
    slack: Vec<Vec<BigInt>>,
}

/// The slack of one signal, unless the residuals are too large for any `q` to be found.
fn slack(responses: &[Response], reached: &[Vec<bool>], node: usize, bits: u32) -> Option<Vec<BigInt>> {
    // Where no path leads, both `h` and `g` are zero.
    let through = |q: &[BigInt]| -> Vec<BigInt> {
        let sum = |response: &Response| -> BigInt {
            let terms = response.residual.iter().zip(q).zip(reached);
            terms.filter(|((r, _), reached)| reached[node] && !r.is_zero()).map(|((r, q), _)| r * q).sum()
        };
        responses.iter().map(|response| above(sum(response), bits.into()) + &response.sums[node].rounding).collect()
    };
    let sizes: Vec<BigInt> = responses.iter().map(|response| response.sums[node].size()).collect();
    let mut q: Vec<BigInt> = sizes.iter().map(|size| size * 2u8 + 1u8).collect();
    for _ in 0..8 {
        let slack = through(&q);
        if (0..q.len()).all(|s| &sizes[s] + &slack[s] < q[s]) {
            return Some(slack);
        }
        q = sizes.iter().zip(slack).map(|(size, slack)| (size + slack) * 2u8 + 1u8).collect();
    }
    None
}

impl Gains<'_> {
    /// Bounds the sum of a response's magnitudes, in units of 2^-bits.
    pub fn peak(&self, node: usize, source: usize) -> BigInt {
        self.responses[source].sums[node].size() + &self.slack[node][source]
    }

    /// Whether each slack is 2^-18 of its response, or below 2^-40.
    pub fn is_sharp(&self) -> bool {
        let mut all =
            self.slack.iter().enumerate().flat_map(|(node, row)| {
                row.iter().zip(self.responses).map(move |(slack, one)| (slack, &one.sums[node]))
            });
        all.all(|(slack, sums)| slack.bits() + 18 < sums.size().bits() || slack.bits() + 40 < u64::from(self.bits))
    }

    /// The values that a source can give a signal at some time, if it may be any sequence in `range`, which holds zero.
    pub fn reach(&self, side: Side, node: usize, source: usize, range: &Ends) -> Ends {
        let (sums, slack) = (&self.responses[source].sums[node], &self.slack[node][source]);
        let [positive, negative, slack] = [&sums.positive, &sums.negative, &(slack + &sums.unsure)]
            .map(|raw| Fraction::dyadic(raw.clone(), self.bits));
        let slack = &(if side == Side::Outer { slack } else { -&slack }) * &range.magnitude();
        let near = &(range * &positive) + &(range * &negative);
        Ends { lo: &near.lo - &slack, hi: &near.hi + &slack }.with_zero()
    }

    /// `inner` and `outer` are of `g`. No sample of `h`, and no partial sum, is further from that than the slack.
    fn extremes(&self, side: Side, node: usize, source: usize, inner: &Span, outer: &Span) -> Ends {
        let slack = &self.slack[node][source];
        let [lo, hi] = match side {
            Side::Outer => [&outer[0] - slack, &outer[1] + slack],
            Side::Inner => [&inner[0] + slack, &inner[1] - slack],
        };
        let [lo, hi] = if lo > hi { inner.clone() } else { [lo, hi] };
        Ends { lo: Fraction::dyadic(lo, self.bits), hi: Fraction::dyadic(hi, self.bits) }
    }

    /// Whether the extremes have inner bounds. Those that are closer together than their slack have none, unless it is slight.
    pub fn has_inner_extremes(&self) -> bool {
        let mut all = self.responses.iter().enumerate().flat_map(|(source, response)| {
            response.extremes.iter().zip(&self.slack).flat_map(move |([inner, _], slack)| {
                [&inner.samples, &inner.partials].map(|span| (span, &slack[source]))
            })
        });
        all.all(|([lo, hi], slack)| {
            hi - lo >= slack * 2u8 || slack.bits() + 40 < hi.bits() || slack.bits() < u64::from(self.bits) / 2
        })
    }

    /// The values of the response to one sample in a source that is watched.
    pub fn samples(&self, side: Side, node: usize, source: usize) -> Ends {
        let [inner, outer] = &self.responses[source].extremes[node];
        self.extremes(side, node, source, &inner.samples, &outer.samples)
    }

    /// As `reach`, for any range. One without zero is a step to its nearer end, and the rest. Its source must be watched.
    pub fn forced(&self, side: Side, node: usize, source: usize, range: &Ends) -> Ends {
        let step = Ends::zero().clamp(range);
        if step.is_zero() {
            return self.reach(side, node, source, range);
        }
        let [inner, outer] = &self.responses[source].extremes[node];
        let stepped = &self.extremes(side, node, source, &inner.partials, &outer.partials) * &step.lo;
        &stepped + &self.reach(side, node, source, &(range - &step))
    }

    /// The sum of `reach` over several sources.
    pub fn total<'r>(&self, side: Side, node: usize, sources: impl Iterator<Item = (usize, &'r Ends)>) -> Ends {
        let parts = sources.filter(|(_, range)| !range.is_zero());
        let parts = parts.map(|(source, range)| self.reach(side, node, source, range));
        parts.fold(Ends::zero(), |sum, part| &sum + &part)
    }
}

/// Hands tighter and tighter gains to `ask`, until it has an answer. `None` if `work` or the bits run out first, as they
/// do for a graph that is not stable. It follows the extremes of the responses to the `watched` sources.
pub fn settle<T>(
    graph: &Graph,
    watched: &[usize],
    work: &mut u64,
    mut ask: impl FnMut(&Gains) -> Option<T>,
) -> Option<T> {
    let reached: Vec<_> = (0..graph.nodes).map(|source| graph.reached(source, false)).collect();
    for bits in BITS {
        let rounded = Rounded::new(graph, bits);
        let mut responses: Vec<_> =
            (0..graph.nodes).map(|source| Response::new(&rounded, source, watched.contains(&source))).collect();
        // An echo repeats after its delay, and a negative pole after two steps.
        let longest = rounded.depths.iter().fold(1, |most, depth| most.max(depth - 1));
        let mut steps = longest * 2 * 8usize.div_ceil(longest);
        while responses.iter().any(|response| !response.is_spent) {
            let is_worth =
                STRIDES.contains(&steps) && responses.iter().any(|one| !one.is_spent && one.strided.is_none());
            let strides = if is_worth { Strides::new(&rounded, steps, work) } else { None };
            // Those that have strides wait for the others.
            for response in responses.iter_mut().filter(|one| !(one.is_spent || (is_worth && one.strided.is_some()))) {
                // A round costs about as much as all the rounds before it.
                let before = response.stepper.work;
                work.checked_sub(before)?;
                response.extend(steps, strides.as_ref());
                *work = work.checked_sub(response.stepper.work - before)?;
                if response.stepper.now.iter().any(|value| value.bits() > u64::from(bits) + 8192) {
                    return None;
                }
            }
            // The slacks take about this much.
            *work = work.checked_sub(graph.nodes.pow(3) as u64 / 4)?;
            if let Some(slack) = (0..graph.nodes).map(|node| slack(&responses, &reached, node, bits)).collect()
                && let Some(answer) = ask(&Gains { bits, graph: &rounded, responses: &responses, slack })
            {
                return Some(answer);
            }
            steps *= 2;
        }
    }
    None
}
