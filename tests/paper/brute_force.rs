//! Random algorithms against exact rationals and bit streams.
//!
//! `try_verify` holds every step of every input to its proved range and error, the fast path to the
//! rationals, and the reliable domain to where the rationals overflow.

use crate::random::{Dice, Kind, MODES, seeds};
use surefix::Layout;
use surefix::exact::{BigRational, Report};
use surefix::study::Algorithm;

/// `None` if the algorithm cannot run in its format, as when a constant rounds to zero.
fn verified(algorithm: &Algorithm, samples: u64, seed: u64) -> Option<Report> {
    let outcome = algorithm.try_verify(samples, seed).ok()?;
    Some(outcome.unwrap_or_else(|failure| panic!("seed {seed}: {failure}\n{algorithm}")))
}

/// Tries every input of each algorithm, and checks that the algorithms are worth trying.
fn exhaust(kind: Kind, usual: u64) {
    let (seeds, [mut ran, mut safe, mut attained, mut near]) = (seeds(kind as u64, usual), [0; 4]);
    for seed in seeds.clone() {
        let mut dice = Dice::new(seed);
        let inputs = [1, 1, 2, 2, 3][dice.below(5)];
        let format = dice.small_format(inputs);
        let algorithm = dice.algorithm(kind, format, inputs);
        let Some(report) = verified(&algorithm, 1000, seed) else { continue };
        assert!(report.is_exhaustive(), "seed {seed}");
        assert!(inputs > 1 || algorithm.domain().unwrap().is_exact(), "seed {seed}");
        ran += 1;
        if algorithm.is_safe() {
            let bounds = algorithm.check().unwrap();
            safe += 1;
            attained += usize::from(report.range() == bounds[0].range());
            near += usize::from(bounds[0].error().is_some_and(|e| e > 0.0 && report.worst_error() >= Some(0.9 * e)));
        }
    }
    println!("{ran} ran, {safe} safe, {attained} attain their range, {near} come within 10% of their error bound");
    assert!(ran * 10 > seeds.count() * 8 && safe * 3 > ran && (ran - safe) * 10 > ran);
    // So a rule that was one step too tight would be caught many times over.
    assert!(attained * 3 > safe && near * 50 > safe);
}

#[test]
fn polynomials() {
    exhaust(Kind::Polynomial, 1000);
}

#[test]
fn quotients_roots_and_choices() {
    exhaust(Kind::Algebraic, 1200);
}

#[test]
fn elementary_functions() {
    exhaust(Kind::Elementary, 400);
}

/// Wide formats reach the 64-bit and 128-bit kernels, and the limits of the analysis's floats.
#[test]
fn large_formats() {
    let mut ran = 0;
    for seed in seeds(1, 200) {
        let mut dice = Dice::new(seed);
        let bits = [15, 16, 31, 32, 47, 63, 64, 100][dice.below(8)];
        let q = 2 + dice.below(8) as u32;
        let (format, inputs) = (Layout::word(q, bits - q).with_rounding(MODES[dice.below(4)]), 2 + dice.below(2));
        let kind = [Kind::Polynomial, Kind::Algebraic, Kind::Elementary][dice.below(3)];
        ran += usize::from(verified(&dice.algorithm(kind, format, inputs), 60, seed).is_some());
    }
    assert!(ran > 100, "{ran}");
}

/// The wrapping run shares its rules with the analysis, and the bit streams share nothing.
#[test]
fn wrapping_runs_agree_with_bit_streams_and_the_domain() {
    let [mut clean, mut dirty] = [0; 2];
    for seed in seeds(2, 400) {
        let mut dice = Dice::new(seed);
        let format = Layout::word(2, 2 + dice.below(2) as u32).with_rounding(MODES[dice.below(4)]);
        let algorithm = dice.algorithm(Kind::Algebraic, format, 1);
        let (Ok(domain), unit) = (algorithm.domain(), 1i128 << format.fraction_bits()) else { continue };
        for raw in 1 - 4 * unit..4 * unit {
            let Ok(run) = algorithm.run_raw(&[raw]) else { continue };
            assert_eq!(run.first_dirty().is_none(), domain.contains_raw(&[raw]), "seed {seed}, {raw}\n{algorithm}");
            let bits = algorithm.run_bits(&[BigRational::new(raw.into(), unit.into())]).unwrap()[0].to_rational();
            let wanted = run.first_dirty().is_none().then(|| BigRational::from_float(run.results()[0]).unwrap());
            // Sign and magnitude has no -2^q.
            let lowest = run.steps().iter().any(|value| *value <= -4.0 && (-value).log2().fract() == 0.0);
            assert!(bits == wanted || (lowest && bits.is_none()), "seed {seed}, {raw}: {bits:?}, {run:?}\n{algorithm}");
            *(if wanted.is_some() { &mut clean } else { &mut dirty }) += 1;
        }
    }
    assert!(clean > 4000 && dirty > 1000, "{clean} clean, {dirty} dirty");
}
