//! Continues a slow and smooth response, with any number of modes, a whole window at a time.
//!
//! Each cell of the state has its own window, which is the response to a one in it. The tail is a row of their combinations,
//! whose weights are the state at each window's start. Where a signal is near its chord, its two ends tell its sign.
//! All numbers are in units of 2^-bits.

use super::extremes::Extremes;
use super::graph::{Rounded, State, Stepper};
use super::tail::{Sums, above};
use alloc::{vec, vec::Vec};
use core::cell::OnceCell;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The most cells of a state, and the most windows of a tail.
const CELLS: usize = 12;
const WINDOWS: usize = 640;

/// One signal in the window of each cell: its sum, and for each pair of cells, the dot product of the second differences.
struct Moments {
    sums: Vec<BigInt>,
    bends: Vec<BigInt>,
}

pub struct Strides<'a> {
    graph: &'a Rounded,
    steps: usize,
    /// A signal, and a place in its ring.
    cells: Vec<(usize, usize)>,
    /// For each cell, its run and the state that it leaves.
    runs: Vec<(Stepper<'a>, State)>,
    /// For each signal and each step, the sample of each cell's window.
    samples: Vec<Vec<Vec<BigInt>>>,
    moments: Vec<OnceCell<Moments>>,
}

/// The weights of each window, and for each signal a bound on the sum of the residual's magnitudes.
pub struct Path {
    weights: Vec<Vec<BigInt>>,
    pub residual: Vec<BigInt>,
}

fn dot(a: &[BigInt], b: &[BigInt]) -> BigInt {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The product of each pair, once. With `twice`, that of two different numbers is doubled.
fn pairs(x: &[BigInt], twice: bool) -> Vec<BigInt> {
    (0..x.len()).flat_map(|i| (0..=i).map(move |j| (&x[i] * &x[j]) << u8::from(twice && i != j))).collect()
}

fn size(x: &[BigInt]) -> BigInt {
    x.iter().map(BigInt::abs).sum()
}

impl<'a> Strides<'a> {
    /// `None` if the state is too large.
    pub fn new(graph: &'a Rounded, steps: usize, work: &mut u64) -> Option<Self> {
        // After a step, the last place of each ring is empty.
        let cells: Vec<_> =
            graph.depths.iter().enumerate().flat_map(|(node, depth)| (0..depth - 1).map(move |k| (node, k))).collect();
        let mut samples = (cells.len() <= CELLS).then(|| vec![vec![Vec::new(); steps]; graph.depths.len()])?;
        let run = |&(node, k): &(usize, usize)| {
            let mut stepper = Stepper::new(graph);
            stepper.set_one(node, k);
            for t in 0..steps {
                stepper.step();
                samples.iter_mut().zip(&stepper.now).for_each(|(samples, value)| samples[t].push(value.clone()));
            }
            *work = work.saturating_sub(stepper.work);
            let state = stepper.state();
            (stepper, state)
        };
        let runs = cells.iter().map(run).collect();
        Some(Self {
            graph,
            steps,
            cells,
            runs,
            samples,
            moments: graph.depths.iter().map(|_| OnceCell::new()).collect(),
        })
    }

    /// Follows a state until it has all but gone. `None` if it has not, or if it turns much within a window.
    pub fn follow(&self, state: &State) -> Option<Path> {
        let Rounded { bits, places, .. } = self.graph;
        let first: Vec<BigInt> = self.cells.iter().map(|&(node, k)| &state[node][k] >> places[node]).collect();
        let rows: Vec<Vec<BigInt>> = self
            .cells
            .iter()
            .map(|&(node, k)| self.runs.iter().map(|(_, left)| left[node][k].clone()).collect())
            .collect();
        let (mut peak, mut turn, mut weights) = (size(&first), BigInt::ZERO, vec![first]);
        while weights.len() <= WINDOWS && size(&weights[weights.len() - 1]) << 38u8 > peak && peak.bits() < 2 * bits {
            let last = &weights[weights.len() - 1];
            let next: Vec<BigInt> =
                rows.iter().zip(&self.cells).map(|(row, (node, _))| dot(row, last) >> (bits + places[*node])).collect();
            (peak, turn) = (peak.max(size(&next)), turn.max(last.iter().zip(&next).map(|(x, y)| (x - y).abs()).sum()));
            weights.push(next);
        }
        let left = weights.pop().filter(|left| size(left) << 32u8 < peak && turn * 2u8 < peak)?;
        // Each weight is less than a unit from the state that it stands for, and each window has its cells' truncations.
        let mut residual = vec![BigInt::ZERO; places.len()];
        for (i, &(node, _)) in self.cells.iter().enumerate() {
            residual[node] += left[i].abs() + weights.len() + 1u8;
            let weight: BigInt = weights.iter().map(|weights| weights[i].abs()).sum();
            residual.iter_mut().zip(&self.runs[i].0.cuts).for_each(|(sum, cuts)| *sum += above(&weight * cuts, *bits));
        }
        Some(Path { weights, residual })
    }

    fn moments(&self, node: usize, work: &mut u64) -> &Moments {
        self.moments[node].get_or_init(|| {
            let (samples, count) = (&self.samples[node], self.cells.len());
            let mut bends = vec![BigInt::ZERO; count * (count + 1) / 2];
            for three in samples.windows(3) {
                let bend: Vec<BigInt> = (0..count).map(|i| &three[0][i] + &three[2][i] - &three[1][i] * 2u8).collect();
                bends.iter_mut().zip(pairs(&bend, true)).for_each(|(sum, product)| *sum += product);
            }
            *work += (self.steps * bends.len()) as u64;
            Moments { sums: (0..count).map(|i| samples.iter().map(|sample| &sample[i]).sum()).collect(), bends }
        })
    }

    /// Adds a path's tail to the sums of each signal, and to the extremes of each, if there are any.
    pub fn close(&self, path: &Path, all: &mut [Sums], extremes: &mut [Extremes], work: &mut u64) {
        let (bits, steps) = (self.graph.bits, self.steps);
        let squares: Vec<Vec<BigInt>> = path.weights.iter().map(|weights| pairs(weights, false)).collect();
        for (node, sums) in all.iter_mut().enumerate() {
            let samples = &self.samples[node];
            if samples.iter().flatten().all(Zero::is_zero) {
                continue;
            }
            let moments = self.moments(node, work);
            let ends: Vec<[BigInt; 2]> =
                path.weights.iter().map(|weights| [0, steps - 1].map(|t| dot(weights, &samples[t]) >> bits)).collect();
            extremes.get_mut(node).into_iter().for_each(|own| ends.iter().flatten().for_each(|end| own.see(end)));
            for ((weights, squares), [first, last]) in path.weights.iter().zip(&squares).zip(&ends) {
                // No sample is further from the chord than a quarter of the steps times the sum of the second differences'
                // magnitudes, and by Cauchy and Schwarz that sum is at most `sqrt(steps * energy)`.
                let (total, energy) = (dot(weights, &moments.sums) >> bits, dot(squares, &moments.bends));
                let off = above(BigInt::from(steps) << (energy * steps).bits().div_ceil(2), bits + 2) + 1u8;
                let span = [first.min(last) - &off, first.max(last) + &off];
                let crosses = span[0].is_negative() && span[1].is_positive();
                let mut magnitudes = total.abs();
                if crosses {
                    // The samples of the chord are a Riemann sum of its area, which is off by at most its rise.
                    let both = first.abs() + last.abs();
                    let height =
                        if first.sign() == last.sign() { both.clone() } else { (first * first + last * last) / &both };
                    magnitudes = height * steps / 2u8;
                    sums.unsure += both + off * steps;
                }
                sums.positive += (&total + &magnitudes) >> 1u8;
                sums.negative += (&total - magnitudes) >> 1u8;
                // That covers each rounding down here, one for each sample among them.
                sums.rounding += 2 * steps + 8;
                match extremes.get_mut(node) {
                    Some(own) if crosses || span[0] < own.samples[0] || span[1] > own.samples[1] => {
                        samples.iter().for_each(|sample| own.push(&(dot(weights, sample) >> bits)));
                        *work += (steps * weights.len()) as u64;
                    }
                    Some(own) => own.add(&total),
                    None => {}
                }
                *work += (squares.len() + 3 * weights.len()) as u64;
            }
        }
    }
}
