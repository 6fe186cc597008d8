//! A user's own blocks.

use surefix::prelude::*;

type W = Word<U3, U12>;
type Unit = Fix<W, range!(-1, 1)>;
type Raised = Fix<W, range!(1, 3)>;

block! {
    /// Its range is invariant with no clamp.
    struct Blend(mean: Unit, x: Unit, weight: Fix<W, range!(0, 1)>) -> Unit {
        let next = k!(0.5) * mean + k!(0.25) * weight * x;
        (next, next)
    }
    struct Counter(count: Raised, x: Unit) -> Raised {
        ((count + x).saturate::<Raised>(), count)
    }
    struct Hysteresis(on: bool, x: Unit) -> bool {
        let on = if on { x > k!(-0.5) } else { x > k!(0.5) };
        (on, on)
    }
}

#[test]
fn an_invariant_state_needs_no_clamp() {
    let mut blend = Blend::from_state(Unit::MAX);
    assert_eq!(blend.try_step(Unit::MAX, Fix::MAX).unwrap().to_f64(), 0.75);
    assert_eq!((Blend::PROOF.range(), Blend::PROOF.state(0).range()), ((-0.75, 0.75), (-1.0, 1.0)));
    assert_eq!(Blend::PROOF.error(), None);
    assert!(Blend::STEP.verify().to_string().contains("holds"));
}

#[test]
fn a_state_starts_nearest_to_zero_and_reports_its_limits() {
    let (mut counter, half) = (Counter::new(), Unit::new(k!(0.5)));
    assert_eq!(counter.state(), Raised::MIN);
    assert_eq!([(); 5].map(|()| counter.try_step(half).is_ok()), [true, true, true, false, false]);
    assert_eq!(counter.state(), Raised::MAX);
    counter.reset();
    assert_eq!(counter.try_step(Unit::MIN).unwrap_err().output(), Raised::MIN);
}

#[test]
fn a_state_may_be_a_flag() {
    let mut relay = Hysteresis::new();
    let outputs = [0.4, 0.6, -0.4, -0.6, 0.4].map(|x| relay.step(Unit::try_from_f64(x).unwrap()));
    assert_eq!(outputs, [false, true, true, false, false]);
}

block! {
    struct Hidden(sum: Unit, x: Unit) -> Unit {
        let next: Unit = (sum + k!(6) * x).saturate();
        (next, next)
    }
    struct Shown(sum: Unit, x: Unit) -> Unit {
        let next = (sum + k!(6) * x).saturate::<Unit>();
        (next, next)
    }
    struct Alarm(sum: Unit, x: Unit) -> bool {
        ((sum + x).saturate::<Unit>(), sum > x)
    }
}

#[test]
fn steps_that_are_not_seen_leave_the_integer_bits_unknown() {
    assert_eq!([Hidden::PROOF.integer_bits(), Hidden::STEP.integer_bits()], [None; 2]);
    assert_eq!([Shown::PROOF.integer_bits(), Shown::STEP.integer_bits()], [Some(3); 2]);
    assert!(![Hidden::PROOF.to_string(), Hidden::STEP.to_string()].concat().contains("integer bits"));
    assert_eq!(Hidden::new().step(Unit::MAX), Shown::new().step(Unit::MAX));
}

#[test]
fn a_flag_hides_no_clamp() {
    assert!(Alarm::from_state(Unit::MAX).try_step(Unit::MAX).is_err());
}
