//! The gains against plain summation, on seeded random systems.

mod stepped;

use super::basis::{Basis, MidRad};
use super::gramian::{Gramians, WorkLimit};
use super::matrix::{ORDER, identity, up};
use super::system::{IntervalSystem, LinearForm, NOTHING, add};
use super::{closer, ringing};
use crate::arith::interval::Interval;
use core::f64::consts::PI;
extern crate std;
use std::{boxed::Box, vec, vec::Vec};

fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

const FINE: WorkLimit = WorkLimit { exact: 100, careful: 1000 };

/// Uniform in [-1, 1).
fn random(seed: &mut u64) -> f64 {
    *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    (*seed >> 11) as f64 / (1u64 << 52) as f64 - 1.0
}

/// Rotations of radius up to `radius`, each feeding the later ones; two sources and one signal.
fn system(seed: &mut u64, pairs: usize, radius: f64) -> (Box<IntervalSystem>, LinearForm) {
    let n = 2 * pairs;
    let (mut system, mut signal) = (Box::new(IntervalSystem::new(n, 2)), NOTHING);
    for i in (0..n).step_by(2) {
        let r = if i == 0 { radius } else { radius * random(seed).abs().sqrt() };
        let (sin, cos) = (3.0 * random(seed).powi(5)).sin_cos();
        for (row, own) in [(i, [r * cos, -r * sin]), (i + 1, [r * sin, r * cos])] {
            (0..i).chain(n..n + 2).for_each(|j| system.next[row][j] = Interval::point(random(seed)));
            system.next[row][i..i + 2].copy_from_slice(&own.map(Interval::point));
        }
    }
    signal[..n + 2].fill_with(|| Interval::point(random(seed)));
    (system, signal)
}

fn free(system: &IntervalSystem, signal: &LinearForm, mut state: Vec<f64>, samples: usize) -> Vec<f64> {
    let at = |form: &LinearForm, state: &[f64]| state.iter().zip(form).map(|(x, c)| x * c.lo).sum::<f64>();
    let mut next = || {
        let value = at(signal, &state);
        state = (0..system.states).map(|i| at(&system.next[i], &state)).collect();
        value
    };
    (0..samples).map(|_| next()).collect()
}

fn impulse(system: &IntervalSystem, signal: &LinearForm, source: usize, samples: usize) -> Vec<f64> {
    let column = system.states + source;
    let start = (0..system.states).map(|i| system.next[i][column].lo).collect();
    [vec![signal[column].lo], free(system, signal, start, samples)].concat()
}

/// The extremes over all time and all inputs in a range.
fn extremes(response: &[f64], range: Interval) -> Interval {
    let (mut now, mut all) = ((0.0, 0.0), Interval { lo: f64::MAX, hi: f64::MIN });
    for h in response {
        now = (now.0 + (h * range.lo).min(h * range.hi), now.1 + (h * range.lo).max(h * range.hi));
        all = all.hull(Interval { lo: now.0, hi: now.1 });
    }
    all
}

fn assert_encloses(bound: Interval, truth: Interval, slack: f64) {
    let noise = 1e-11 * truth.magnitude();
    assert!(bound.lo <= truth.lo + noise && truth.hi - noise <= bound.hi, "{bound:?} misses {truth:?}");
    assert!(bound.magnitude() <= slack * truth.magnitude(), "{bound:?} is far from {truth:?}");
}

#[test]
fn bounds_enclose_the_summed_response() {
    on_a_large_stack(|| {
        let seed = &mut 1;
        for case in 0..40 {
            let radius = [0.3, 0.9, 0.99, 0.998][case % 4];
            let (system, signal) = system(seed, 1 + case / 4 % 5, radius);
            let (stable, samples) = (system.stable(None).unwrap(), 200 + (40.0 / (1.0 - radius)) as usize);
            let responses = [0, 1].map(|source| impulse(&system, &signal, source, samples));
            for range in [Interval::around(1.0), Interval { lo: 0.0, hi: 3.0 }, Interval { lo: -2.0, hi: -1.5 }] {
                let (ranges, truth) = ([range], extremes(&responses[0], range));
                let response = stable.response(0, &ranges);
                assert_encloses(response.at(&signal, FINE), truth, if range.hi < 0.0 { 3.0 } else { 1.02 });
                assert_encloses(response.at(&signal, WorkLimit { exact: 0, careful: 30 }), truth, 1e3);
                assert_encloses(response.at(&signal, WorkLimit::COARSE), truth, 1e3);
            }
            let ranges = [Interval::around(1.0), Interval::around(0.5)];
            let truths = [0, 1].map(|i| extremes(&responses[i], ranges[i]));
            assert_encloses(stable.response(0, &ranges).at(&signal, WorkLimit::COARSE), truths[0].add(truths[1]), 3.0);

            let mut peaks = [0.0; 2];
            stable.peaks(&signal, FINE, &mut peaks);
            assert_encloses(Interval::around(0.5 * peaks[1]), truths[1], 1.02);

            let start: Vec<f64> = (0..system.states).map(|_| random(seed)).collect();
            let (mut state, mut values) = ([Interval::ZERO; ORDER], [Interval::ZERO]);
            start.iter().enumerate().for_each(|(i, x)| state[i] = Interval::point(*x));
            stable.add_free(&state, Interval::ONE, &[signal], FINE, &mut values);
            let truth = free(&system, &signal, start, samples).into_iter().map(Interval::point).reduce(Interval::hull);
            assert_encloses(values[0], truth.unwrap(), 1.2);
        }
    });
}

#[test]
fn a_pole_on_or_outside_the_circle_is_never_proved_stable() {
    on_a_large_stack(|| {
        let seed = &mut 2;
        for case in 0..40 {
            let radius = [1.0 + 1e-15, 1.000001, 1.01, 7.0][case % 4];
            let Err(unstable) = system(seed, 1 + case / 4 % 4, radius).0.stable(None).map(|_| ()) else {
                panic!("case {case} was proved stable")
            };
            assert!(unstable.is_real() && (unstable.radius / radius - 1.0).abs() < 1e-4, "{case}: {unstable:?}");
        }
    });
}

#[test]
fn an_interval_entry_is_bounded_at_its_worst() {
    on_a_large_stack(|| {
        let (mut system, mut signal) = (Box::new(IntervalSystem::new(1, 1)), NOTHING);
        (system.next[0][1], signal[0]) = (Interval { lo: 0.9, hi: 1.1 }, Interval { lo: 1.0, hi: 1.2 });
        system.next[0][0] = Interval { lo: 0.8995, hi: 0.9005 };
        let values = system.stable(None).unwrap().response(0, &[Interval::around(1.0)]).at(&signal, FINE);
        assert_encloses(values, Interval::around(1.1 * 1.2 / 0.0995), 2.0);
        system.next[0][0] = Interval { lo: 0.98, hi: 1.0 };
        assert!(system.stable(None).is_err());
    });
}

/// With the middles at zero, the whole gain is a product of two radii. A ball takes the whole width
/// of an interval as its radius, so the bound is four times the truth.
#[test]
fn two_uncertain_entries_are_bounded_together() {
    on_a_large_stack(|| {
        for (b, c) in [(0.0, 0.0), (0.0, 2.0), (3.0, 0.0), (0.25, 0.125)] {
            let (b, c) = (Interval::point(b).add(Interval::around(3.0)), Interval::point(c).add(Interval::around(5.0)));
            let (mut system, mut signal) = (Box::new(IntervalSystem::new(1, 1)), NOTHING);
            (system.next[0][0], system.next[0][1], signal[0]) = (Interval::point(0.5), b, c);
            let (stable, mut state, mut free) =
                (system.stable(None).unwrap(), [Interval::ZERO; ORDER], [Interval::ZERO]);
            let forced = stable.response(0, &[Interval::around(1.0)]).at(&signal, FINE);
            assert_encloses(forced, Interval::around(2.0 * b.hi * c.hi), 4.1);
            state[0] = b;
            stable.add_free(&state, Interval::ONE, &[signal], FINE, &mut free);
            assert_encloses(free[0], b.mul(c), 4.1);
        }
    });
}

#[test]
fn a_sum_of_forms_keeps_intervals_that_end_at_zero() {
    let intervals = [(0.0, 0.0), (0.0, 2.0), (-4.0, 0.0), (1.0, 3.0)].map(|(lo, hi)| Interval { lo, hi });
    for factor in intervals {
        let (mut sum, mut form) = (NOTHING, NOTHING);
        form[..4].copy_from_slice(&intervals);
        add(&mut sum, &form, factor, 4);
        for (got, want) in sum.iter().zip(intervals.map(|entry| entry.mul(factor))) {
            assert!(got.lo <= want.lo && want.hi <= got.hi, "{got:?} misses {want:?}");
        }
    }
}

#[test]
fn a_poor_inverse_of_the_basis_is_paid_for_in_slack() {
    let (mut inverse, mut row) = (identity(1), MidRad::ZERO);
    inverse[0][0] = 0.6;
    for (middle, radius) in [(0.0, 1.0), (1.0, 0.0), (2.0, 3.0)] {
        (row.middle[0], row.radius[0]) = (middle, radius);
        let other = Basis::new(identity(1), inverse, 1).row(&row);
        assert!(other.vector[0] + other.slack >= middle + radius, "{middle} {radius}");
    }
}

#[test]
fn an_upper_bound_covers_a_product_that_underflows() {
    assert!(up(1e-200 * 1e-200) >= f64::MIN_POSITIVE);
}

#[test]
fn a_closer_look_at_long_ringing_is_within_two_percent() {
    on_a_large_stack(|| {
        let seed = &mut 3;
        for case in 0..12 {
            let (mut system, signal) = system(seed, 1 + case % 4, 0.9998);
            // These lock the phase, or nearly.
            if let Some(angle) = [PI / 2.0, PI / 3.0 + 1e-4, 0.02, 2.0 * PI / 5.0].get(case) {
                let (sin, cos) = angle.sin_cos();
                system.next[0][..2].copy_from_slice(&[cos, -sin].map(|x| Interval::point(0.9998 * x)));
                system.next[1][..2].copy_from_slice(&[sin, cos].map(|x| Interval::point(0.9998 * x)));
            }
            let response = impulse(&system, &signal, 0, 70_000);
            let (stable, range) = (system.stable(None).unwrap(), Interval { lo: -1.0, hi: 3.0 });
            let (b, c) = (stable.source(0, Interval::ONE), stable.signal(&signal));
            let peak = ringing::peak(&stable.powers, &Gramians::new(&stable.powers, &[b], false), &b, &c);
            assert_encloses(Interval::around(peak), extremes(&response[1..], Interval::around(1.0)), 1.02);
            assert_encloses(closer::look(&system, 0, &signal).unwrap().output(range), extremes(&response, range), 1.02);
        }
    });
}
