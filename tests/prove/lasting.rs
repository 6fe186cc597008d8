//! What a field gathers over many calls.

use crate::twin::Source;
use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Fine = fix!(i32, -1, 1);

#[derive(Default)]
struct Averages {
    coarse: Stick,
    promised: fix!(i32, -1, 1, error = 1e-7),
    sum: Fine,
    first: Fine,
    second: Fine,
    past: [Stick; 2],
    on: bool,
    high_for: u8,
}

#[prove]
impl Averages {
    #[allow(deprecated, reason = "the dead band is what is measured")]
    fn coarse(&mut self, x: Stick) {
        self.coarse += 0.01 * (x - self.coarse);
    }

    fn promised(&mut self, x: Stick) {
        self.promised += 0.01 * (x - self.promised);
    }

    /// The count can differ between the two runs, but the average does not read it.
    fn alarm(&mut self, x: Stick) {
        self.promised += 0.1 * (x - self.promised);
        self.high_for = if self.promised > 0.3 { self.high_for.saturating_add(1) } else { 0 };
    }

    /// It rises fast and falls slowly.
    fn envelope(&mut self, x: Stick) {
        let lead = x.abs() - self.promised;
        self.promised += (0.2 * lead).max(0.02 * lead);
    }

    fn add(&mut self, x: Stick) {
        self.sum = (self.sum + x / 1000.0).clamp(-1.0, 1.0);
    }

    fn twice(&mut self, x: Stick) {
        self.first += 0.1 * ((x + self.past[1]) / 2.0 - self.first);
        self.second += 0.05 * (self.first - self.second);
        self.past = [x, self.past[0]];
    }

    /// The two runs can disagree on the flag, and then go different ways for a while.
    fn switch(&mut self) {
        self.first += 0.1 * (if self.on { 0.9 } else { -0.9 } - self.first);
        if self.first.abs() > 0.3 {
            self.on = self.first < 0.0;
        }
    }
}

#[test]
fn an_average_stops_short_by_no_more_than_its_bound_and_by_most_of_it() {
    let (mut state, bound) =
        (Averages::default(), Averages::COARSE_PROOF.field("self.coarse").unwrap().error().unwrap());
    (0..5000).for_each(|_| state.coarse(Stick::MAX));
    let short = 1.0 - state.coarse.to_f64();
    assert!(0.7 * bound < short && short <= bound, "{short} {bound}");
}

#[test]
fn a_budget_is_a_bound_for_all_time() {
    let (mut state, mut exact, x) = (Averages::default(), 0.0, Stick::try_from_f64(0.75).unwrap());
    for _ in 0..10_000 {
        state.promised(x);
        exact += 0.01 * (0.75 - exact);
        assert!((state.promised.to_f64() - exact).abs() <= 1e-7);
    }
    assert!(Averages::PROMISED_PROOF.field("self.promised").unwrap().error().unwrap() < 1.001e-7);
}

#[test]
fn a_sum_has_a_drift_and_no_bound() {
    let (mut state, sum) = (Averages::default(), Averages::ADD_PROOF.field("self.sum").unwrap());
    (0..100_000).for_each(|_| state.add(Stick::try_from_raw_int(1).unwrap()));
    let lost = (state.sum.to_f64() - 100.0 / 16384.0).abs();
    assert!(sum.error().is_none() && 1000.0 * sum.drift().unwrap() < lost && lost <= 100_000.0 * sum.drift().unwrap());
    assert!(Averages::ADD_PROOF.to_string().contains("self.sum drifts by at most"));
    assert_eq!(Averages::ADD_PROOF.field("self.first"), None);
}

#[test]
fn one_field_inherits_the_error_of_another() {
    let [first, second, past] = ["self.first", "self.second", "self.past[..]"]
        .map(|name| Averages::TWICE_PROOF.field(name).unwrap().error().unwrap());
    let (mut state, mut source, mut exact) = (Averages::default(), Source(7), [0.0; 4]);
    for _ in 0..40 {
        let x = Stick::try_from_raw_int(i128::from(source.next() % 32769) - 16384).unwrap();
        for _ in 0..500 {
            state.twice(x);
            exact[0] += 0.1 * ((x.to_f64() + exact[3]) / 2.0 - exact[0]);
            exact = [exact[0], exact[1] + 0.05 * (exact[0] - exact[1]), x.to_f64(), exact[2]];
            assert!(
                (state.first.to_f64() - exact[0]).abs() <= first && (state.second.to_f64() - exact[1]).abs() <= second
            );
        }
    }
    assert!(past == 0.0 && 2.0 * first < second && second < 1e-7, "{}", Averages::TWICE_PROOF);
}

#[test]
fn a_flag_that_rounding_can_flip_leaves_no_bound() {
    Averages::default().switch();
    assert_eq!(Averages::SWITCH_PROOF.field("self.first").unwrap().error(), None);
}

#[test]
fn a_budget_holds_beside_a_count_and_across_a_max() {
    let (mut state, mut source, mut exact) = (Averages::default(), Source(3), 0.0f64);
    for round in 0..20_000 {
        let x = Stick::try_from_raw_int(i128::from(source.next() % 16385)).unwrap();
        if round / 1000 % 2 == 0 {
            state.alarm(x);
            exact += 0.1 * (x.to_f64() - exact);
        } else {
            state.envelope(x);
            exact += (0.2 * (x.to_f64() - exact)).max(0.02 * (x.to_f64() - exact));
        }
        assert!((state.promised.to_f64() - exact).abs() <= 1e-7);
    }
    assert!(Averages::ALARM_PROOF.field("self.promised").unwrap().drift().unwrap() < 2e-9);
}
