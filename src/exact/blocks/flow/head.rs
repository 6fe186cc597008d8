//! The first samples of a response, with a bound on all that they lack of the whole.

use super::gains::Gains;
use super::graph::Stepper;
use super::tail::{above, size};
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};
use num_bigint::BigInt;
use num_traits::Signed;

/// All numbers are in units of 2^-bits.
pub struct Head {
    /// For each signal, its samples, and a bound on the sum of their distances from the true ones, to the end of time.
    pub samples: Vec<Vec<BigInt>>,
    pub errors: Vec<BigInt>,
}

impl Head {
    /// Takes steps until each error is 2^-24 of its response, or below 2^-40. `None` if the work runs out.
    pub fn of(gains: &Gains, source: usize, work: &mut u64) -> Option<Self> {
        let (graph, mut steps) = (gains.graph, 32);
        let (nodes, mut stepper, one) = (graph.taps.len(), Stepper::new(graph), BigInt::from(1u8) << graph.bits);
        let (mut samples, mut sizes) = (vec![Vec::new(); nodes], vec![BigInt::ZERO; nodes]);
        stepper.add(source, &Fraction::integer(1));
        loop {
            for _ in 0..steps {
                stepper.step();
                samples.iter_mut().zip(&stepper.now).for_each(|(samples, value)| samples.push(value.clone()));
                sizes.iter_mut().zip(&stepper.now).for_each(|(size, value)| *size += value.abs());
            }
            (*work, steps) = (work.checked_sub(core::mem::take(&mut stepper.work))?, samples[0].len() / 3);
            // The residual is the state that is left, the truncations and the rounded gains. The true graph carries it on.
            let mut residual = size(graph, &[(&one, &stepper.state())]);
            residual.iter_mut().zip(&stepper.cuts).for_each(|(sum, cuts)| *sum += *cuts);
            for (taps, size) in graph.taps.iter().zip(&sizes) {
                taps.iter().for_each(|tap| residual[tap.to] += above(&tap.doubt * size, graph.bits));
            }
            let error =
                |node| above(residual.iter().enumerate().map(|(k, part)| part * gains.peak(node, k)).sum(), graph.bits);
            let errors: Vec<BigInt> = (0..nodes).map(error).collect();
            if errors
                .iter()
                .zip(&sizes)
                .all(|(error, size)| error.bits() + 24 < size.bits() || error.bits() + 40 < graph.bits)
            {
                return Some(Self { samples, errors });
            }
        }
    }
}
