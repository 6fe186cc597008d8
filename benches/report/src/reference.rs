//! What each kernel should compute, in floating point with the coefficients as written.

use crate::data::{self, controller};
use crate::runs::Run;
use std::f64::consts::PI;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn biquad(coefficients: &[f64; 5], inputs: &[f64]) -> Vec<f64> {
    let mut past = [0.0; 4];
    let step = |&x| {
        let [x1, x2, y1, y2] = past;
        past = [x, x1, dot(coefficients, &[x, x1, x2, y1, y2]), y1];
        past[2]
    };
    inputs.iter().map(step).collect()
}

fn ideal(kernel: &str, inputs: &[f64]) -> Vec<f64> {
    let each = inputs.iter().copied();
    match kernel {
        "polynomial" => each.map(|x| data::POLYNOMIAL.iter().fold(0.0, |sum, k| sum * x + k)).collect(),
        "sincos" => each.flat_map(|x| [(x * PI).sin(), (x * PI).cos()]).collect(),
        "pid" => {
            let (mut sum, mut last) = (0.0, 0.0);
            let errors = inputs.chunks(2).map(|pair| pair[0] - pair[1]);
            errors
                .map(|error| {
                    sum += error;
                    dot(&data::PID, &[error, sum, error - std::mem::replace(&mut last, error)])
                })
                .collect()
        }
        "biquad" | "biquadfull" => biquad(&data::BIQUAD, inputs),
        "biquadhigh" => biquad(&data::BIQUAD_HIGH, inputs),
        "biquadband" => biquad(&data::BIQUAD_BAND, inputs),
        "biquadnotch" => biquad(&data::BIQUAD_NOTCH, inputs),
        "biquadlow" => biquad(&data::BIQUAD_LOW, inputs),
        "fir" | "firfull" => {
            (0..inputs.len()).map(|n| inputs[..=n].iter().rev().zip(data::FIR).map(|(x, k)| x * k).sum()).collect()
        }
        "controller" => {
            let mut z = [0.0; 4];
            each.map(|y| {
                let (u, zy) = (dot(&controller::C, &z), [z[0], z[1], z[2], z[3], y]);
                for ((z, row), limit) in z.iter_mut().zip(controller::AB).zip(controller::LIMITS) {
                    *z = (*z + controller::H * dot(&row, &zy)).clamp(-limit, limit);
                }
                u
            })
            .collect()
        }
        _ => panic!("{kernel} has no reference"),
    }
}

/// The largest distance from the ideal output, among the first `outputs`.
pub fn error(run: &Run, outputs: usize) -> f64 {
    let kernel = run.name.split('_').next().unwrap_or("");
    let ideal = ideal(&kernel.replace(|c: char| c.is_ascii_digit(), ""), &run.inputs);
    assert_eq!(ideal.len(), run.outputs.len());
    ideal.iter().zip(&run.outputs).take(outputs).map(|(ideal, output)| (ideal - output).abs()).fold(0.0, f64::max)
}
