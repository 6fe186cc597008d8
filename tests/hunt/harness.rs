// The start of each generated program. It prints one line for each function that it checks.

#![allow(warnings)]

use proptest::prelude::{Arbitrary, any};
use proptest::strategy::{Strategy, ValueTree};
use std::convert::identity;
use surefix::prelude::*;
use surefix::study::Algorithm;
use surefix::{Certificate, DomainError};

const SAMPLES: u64 = 400;

fn report(name: &str, check: fn() -> Result<String, String>) {
    match std::panic::catch_unwind(check).unwrap_or(Err("it panicked".into())) {
        Ok(seen) => println!("{name} ok {seen}"),
        Err(why) => println!("{name} FALSE {}", why.replace('\n', "; ")),
    }
}

/// The least and greatest results, and the worst error.
fn proved(proof: Certificate) -> Result<String, String> {
    let report = proof.try_verify(SAMPLES, 1).map_err(|failure| failure.to_string())?;
    Ok(format!("{:e} {:e} {:e}", report.range().0, report.range().1, report.worst_error().unwrap_or(f64::NAN)))
}

/// Holds two functions to the same results.
fn same<A: Arbitrary, R: PartialEq + std::fmt::Debug>(both: impl Fn(A) -> (R, R)) -> Result<String, String> {
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    for _ in 0..SAMPLES {
        let arguments = any::<A>().new_tree(&mut runner).unwrap();
        let (inside, outside) = both(arguments.current());
        if inside != outside {
            return Err(format!("on {:?} it gives {outside:?}, but {inside:?} in `proved!`", arguments.current()));
        }
    }
    Ok(String::new())
}

/// Holds the steps to the rationals, and the compiled function to the steps.
fn guarded(
    algorithm: Algorithm,
    is_exact: bool,
    sides: &[(i128, i128)],
    call: fn(&[i128]) -> Result<i128, DomainError>,
) -> Result<String, String> {
    algorithm.try_verify(SAMPLES, 1).map_err(|why| why.to_string())?.map_err(|why| why.to_string())?;
    for n in 0..SAMPLES as u128 {
        let pick = |(i, &(lo, hi)): (usize, &(i128, i128))| match n / 5u128.pow(i as u32) % 5 {
            0 => lo,
            1 => hi,
            _ => lo.wrapping_add_unsigned((n << 8 | i as u128).wrapping_mul(u128::MAX / 1_000_003) % hi.abs_diff(lo).saturating_add(1)),
        };
        let inputs: Vec<i128> = sides.iter().enumerate().map(pick).collect();
        let clean = algorithm.run_raw(&inputs).ok().filter(|run| run.first_dirty().is_none());
        let (wanted, given) = (clean.map(|run| run.raw_results()[0]), call(&inputs).ok());
        if given != wanted && (given.is_some() || is_exact) {
            return Err(format!("on raw {inputs:?} it gives {given:?}, but its steps give {wanted:?}"));
        }
    }
    Ok(String::new())
}
