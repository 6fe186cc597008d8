//! Looks for the input at which a kernel is furthest from real arithmetic.

use num_traits::ToPrimitive;
use surefix::exact::BigRational;
use surefix::study::Algorithm;

const UNIT: f64 = 1.0 / 65536.0;

/// The error at one input, given in units of the last place.
pub fn error_at(algorithm: &Algorithm, raw: &[i128]) -> f64 {
    let inputs: Vec<_> = raw.iter().map(|x| BigRational::new((*x).into(), 65536.into())).collect();
    let exact = algorithm.run_exact(&inputs).unwrap().remove(0).expect("a kernel has a real result");
    let ours = BigRational::new(algorithm.run_raw(raw).unwrap().raw_results()[0].into(), 65536.into());
    (ours - exact.start()).to_f64().unwrap().abs()
}

/// Random inputs, and then moves of every size from the worst so far.
#[allow(dead_code, reason = "the tests read only what it found")]
pub fn worst_input(algorithm: &Algorithm) -> Vec<i128> {
    let domain = algorithm.domain().unwrap();
    let sides: Vec<_> = domain.intervals().map(|(low, high)| ((low / UNIT) as i128, (high / UNIT) as i128)).collect();
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let mut dice = |count: i128| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        i128::from(state >> 24) % count
    };
    let (mut worst, mut most) = (sides.iter().map(|side| side.0).collect::<Vec<_>>(), 0.0);
    for round in 0..100_000 {
        let mut input = worst.clone();
        for (x, &(low, high)) in input.iter_mut().zip(&sides) {
            let reach = (high - low) >> dice(16);
            let from = if round < 10_000 { [low, high][dice(2) as usize] } else { *x };
            if round < 10_000 || dice(3) > 0 {
                *x = (from + dice(2 * reach + 1) - reach).clamp(low, high);
            }
        }
        let error = error_at(algorithm, &input);
        if error > most {
            (worst, most) = (input, error);
        }
    }
    worst
}
