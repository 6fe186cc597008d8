//! The input that drives a signal furthest.

use super::flow::graph::{Graph, Rounded, Stepper};
use crate::arith::int_interval::IntInterval;
use crate::blocks::signal::Signal;
use crate::exact::fraction::Fraction;
use alloc::{string::String, vec, vec::Vec};
use core::fmt;
use num_bigint::{BigInt, Sign};
use num_traits::Signed;

const BITS: u32 = 512;

/// For each step of a signal's response to each source, its sign. It ends after `most` steps, or once each response has
/// fallen to 2^-24 of its sum so far.
pub fn signs(graph: &Graph, node: usize, sources: &[usize], most: usize) -> Vec<Vec<Sign>> {
    let (rounded, mut rows) = (Rounded::new(graph, BITS), Vec::new());
    let quiet = rounded.depths.iter().sum::<usize>();
    for (column, &source) in sources.iter().enumerate() {
        let (mut stepper, mut sum, mut loud, mut signs) = (Stepper::new(&rounded), BigInt::ZERO, 0, Vec::new());
        stepper.add(source, &Fraction::integer(1));
        // A slow response is long near a zero crossing, so the quiet must last a part of the whole. An unstable one is cut off.
        while signs.len() < most.min(loud + loud / 8 + quiet) && sum.bits() < 2 * u64::from(BITS) {
            stepper.step();
            let value = &stepper.now[node];
            signs.push(value.sign());
            sum += value.abs();
            loud = if (value.abs() << 24u8) * signs.len() > sum { signs.len() } else { loud };
        }
        rows.resize(rows.len().max(loud).max(1), vec![Sign::NoSign; sources.len()]);
        rows.iter_mut().zip(signs).for_each(|(row, sign)| row[column] = sign);
    }
    rows
}

/// Those signs backwards, which take the signal to its highest, and then their opposites. `true` is a source's high end.
pub fn both_ways(signs: &[Vec<Sign>]) -> impl Iterator<Item = Vec<bool>> {
    let way = move |up: bool| {
        signs.iter().rev().map(move |row| row.iter().map(|sign| (*sign != Sign::Minus) == up).collect())
    };
    way(true).chain(way(false))
}

pub fn ends(spans: &[IntInterval], high: &[bool]) -> Vec<i128> {
    spans.iter().zip(high).map(|(span, high)| if *high { span.hi } else { span.lo }).collect()
}

/// The input that drives a result to its highest and then to its lowest, with the outputs that the block gives for it.
///
/// [`BlockCertificate::worst_case`](crate::BlockCertificate::worst_case) makes one. Play it to a block that starts from
/// `new()`, and expect these very bits. It prints as CSV, with a column of raw integers for each input and each output.
///
/// For a loop, the inputs and outputs are those of each block in turn. The [conditions](Self::conditions) come before them.
#[derive(Clone, Debug)]
pub struct WorstCase {
    pub(super) names: Vec<String>,
    pub(super) conditions: Vec<Vec<f64>>,
    pub(super) inputs: Vec<Vec<i128>>,
    pub(super) outputs: Vec<Vec<i128>>,
    pub(super) range: (f64, f64),
}

/// The name of a signal's column.
pub fn column(signal: &Signal) -> String {
    signal.write_name(&mut crate::arith::text::Text::new()).as_str().into()
}

impl WorstCase {
    /// For each step of a loop: its references, noises and disturbances; the value that each range of the plant and each
    /// tunable gain has; and the plant's first state, if `initial` is given. A block's rows are empty.
    pub fn conditions(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.conditions.iter().map(Vec::as_slice)
    }

    /// For each step, the raw value of each input.
    pub fn raw_inputs(&self) -> impl ExactSizeIterator<Item = &[i128]> {
        self.inputs.iter().map(Vec::as_slice)
    }

    /// For each step, the raw value of each output.
    pub fn raw_outputs(&self) -> impl ExactSizeIterator<Item = &[i128]> {
        self.outputs.iter().map(Vec::as_slice)
    }

    /// The least and greatest values that the result takes.
    pub fn range(&self) -> (f64, f64) {
        self.range
    }
}

impl fmt::Display for WorstCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.names.join(","))?;
        for ((conditions, inputs), outputs) in self.conditions.iter().zip(&self.inputs).zip(&self.outputs) {
            let raws = inputs.iter().chain(outputs).map(|raw| raw as &dyn fmt::Display);
            let mut cells = conditions.iter().map(|x| x as &dyn fmt::Display).chain(raws).enumerate();
            cells.try_for_each(|(i, raw)| write!(f, "{}{raw}", if i == 0 { '\n' } else { ',' }))?;
        }
        Ok(())
    }
}
