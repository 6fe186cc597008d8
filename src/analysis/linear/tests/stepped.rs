//! The gains by strides, and those with dead time, against plain summation.

use super::{assert_encloses, extremes, impulse, on_a_large_stack, random, system};
use crate::analysis::linear::delayed::{Cut, DelayedSystem};
use crate::analysis::linear::gramian::ImpulseSums;
use crate::analysis::linear::matrix::ORDER;
use crate::analysis::linear::meter::Meter;
use crate::analysis::linear::stepping::Care;
use crate::analysis::linear::strides::{SPANS, Strides};
use crate::analysis::linear::system::{IntervalSystem, LinearForm, NOTHING};
use crate::arith::interval::Interval;
extern crate std;
use std::{boxed::Box, vec::Vec};

const RANGES: [Interval; 3] = [Interval::around(1.0), Interval { lo: 0.0, hi: 3.0 }, Interval::ONE];

fn column(system: &IntervalSystem) -> [Interval; ORDER] {
    core::array::from_fn(|i| system.next[i][system.states])
}

/// A step's bound need only hold, since its response may be far below the peak gain.
fn assert_bounds(sums: ImpulseSums, response: &[f64], slack: f64) {
    for range in RANGES {
        assert_encloses(sums.output(range), extremes(response, range), if range.lo > 0.0 { f64::MAX } else { slack });
    }
}

#[test]
fn strides_enclose_the_summed_response_at_any_tolerance() {
    on_a_large_stack(|| {
        let (seed, meter) = (&mut 5, &Meter::new());
        for case in 0..40 {
            let radius = [0.3, 0.9, 0.99, 0.999][case % 4];
            let (system, signal) = system(seed, 1 + case / 4 % 3, radius);
            let response = impulse(&system, &signal, 0, 200 + (40.0 / (1.0 - radius)) as usize);
            let strides = Strides::new(system.stable(None).unwrap(), &[signal], meter);
            for (tolerance, slack) in [(2e-5, 1.2), (0.3, f64::MAX)] {
                let mut sums = [ImpulseSums::UNBOUNDED];
                strides.response(&column(&system), tolerance, &mut sums);
                assert_bounds(sums[0].after(signal[system.states]), &response, slack);
            }
        }
    });
}

#[test]
fn a_profile_has_each_partial_sum_in_its_span() {
    on_a_large_stack(|| {
        let (seed, meter, mut profiles) = (&mut 6, &Meter::new(), 0);
        for case in 0..24 {
            let (system, signal) = system(seed, 1 + case % 2, 0.97);
            let (width, strides) = (1 << (case % 4), Strides::new(system.stable(None).unwrap(), &[signal], meter));
            let Some(profile) = strides.profile(&column(&system), &[signal[system.states]], width) else { continue };
            let (mut sum, mut size, error) = (0.0, 0.0, profile.errors[0]);
            for (lag, h) in impulse(&system, &signal, 0, 2000).into_iter().enumerate() {
                let [lo, hi, least, most] = profile.spans[SPANS.min(lag / width as usize)][0];
                (sum, size) = (sum + h, size + h.abs());
                assert!(lo - error <= sum && sum <= hi + error && size <= most + error && least <= most);
            }
            assert!(error < 0.05 * size);
            profiles += 1;
        }
        assert!(profiles >= 16);
    });
}

/// A lag with this pole under PI control, cut at its input. The states are the plant's and the integral, and the
/// sources are the reference and the plant's input.
fn cut_loop(pole: f64, kp: f64, ki: f64) -> (Box<IntervalSystem>, [LinearForm; 2]) {
    let form = |values: [f64; 4]| {
        let mut form = NOTHING;
        form[..4].copy_from_slice(&values.map(Interval::point));
        form
    };
    let mut system = Box::new(IntervalSystem::new(2, 2));
    (system.next[0], system.next[1]) = (form([pole, 0.0, 0.0, 1.0 - pole]), form([-ki, 1.0, ki, 0.0]));
    (system, [form([-kp, 1.0, kp, 0.0]), form([1.0, 0.0, 0.0, 0.0])])
}

#[test]
fn dead_time_is_bounded_closely_and_proved_only_where_it_is_stable() {
    on_a_large_stack(|| {
        let (seed, mut verdicts) = (&mut 7, [0; 2]);
        for case in 0..60 {
            let delay = [11usize, 31, 40, 100, 257][case % 5];
            let (pole, kp) = (1.0 - 0.02 * 30f64.powf(random(seed)), 0.6 + 0.5 * random(seed));
            let ki = 0.4 * 12f64.powf(random(seed)) / delay as f64;
            let (system, signals) = cut_loop(pole, kp, ki);
            let (mut drives, mut outputs, mut x) = (Vec::new(), Vec::new(), [0.0; 2]);
            for t in 0..600 * delay {
                let error = f64::from(t == 0) - x[0];
                drives.push(kp * error + x[1]);
                outputs.push(x[0]);
                x = [pole * x[0] + (1.0 - pole) * t.checked_sub(delay).map_or(0.0, |t| drives[t]), x[1] + ki * error];
            }
            let late = outputs[590 * delay..].iter().map(|y| y.abs()).sum::<f64>() / delay as f64;
            let is_calm = late < 1e-12 && outputs.iter().map(|y| y.abs()).sum::<f64>() < 5.0;
            match DelayedSystem::prove(
                &system,
                &signals[..1],
                Cut { first: 3, delay, plant: 0 },
                &signals,
                &Meter::new(),
            ) {
                Ok(delayed) => {
                    let mut column = column(&system);
                    column[2] = Interval::point(kp);
                    for (care, slack) in
                        [(Care { change: 0.006, rest: 2e-3 }, 1.05), (Care { change: 1.0, rest: 0.5 }, f64::MAX)]
                    {
                        let (mut sums, slack) = ([ImpulseSums::UNBOUNDED; 2], if is_calm { slack } else { f64::MAX });
                        delayed.response(&column, care, &mut sums);
                        assert_bounds(sums[0].after(Interval::point(kp)), &drives, slack);
                        assert_bounds(sums[1], &outputs, slack);
                    }
                    assert!(late < 1e-3);
                    verdicts[0] += 1;
                }
                Err(cause) => {
                    assert!(
                        if cause.radius > 1.0 { late > 1.0 || late.is_nan() } else { late > 1e-9 },
                        "{case}: {late}"
                    );
                    verdicts[1] += 1;
                }
            }
        }
        assert!(verdicts[0] >= 25 && verdicts[1] >= 8, "{verdicts:?}");
    });
}
