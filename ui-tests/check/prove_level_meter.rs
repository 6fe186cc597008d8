use surefix::prelude::*;

// The mean and the level of a buffer.
type Sample = Fix<Word<U0, U15>>;
type Decibels = Fix<Word<U7, U8>, range!(-90, 0)>;

const LENGTH: usize = 64;

#[prove]
pub fn run(samples: &[Sample; LENGTH]) -> (Sample, Decibels) {
    let mean = samples.iter().sum::<f64>() / LENGTH as f64;
    let mut energy = 0.0;
    for &x in samples {
        energy += x * x;
    }
    let power = (energy / LENGTH as f64);
    (mean, 10.0 * power.log10())
}

fn main() {}
