use super::{Outcome, Speed, Store, Volts, agrees, read, speed, std::vec};
use crate::prelude::*;

const MAX: f32 = 7.3;

#[derive(Default)]
struct Pi {
    sum: Store,
    held: bool,
}

#[prove(crate = crate)]
impl Pi {
    fn written_limits(&mut self, e: Speed) -> Volts {
        let mut sum = self.sum + 0.25 * e;
        if sum > MAX {
            sum = MAX;
        }
        if -MAX >= sum {
            sum = -MAX;
        }
        self.sum = sum;
        let u = 3.0 * e + self.sum;
        if u > 9.0 {
            9.0
        } else if u < -8.1 {
            -8.1
        } else {
            u
        }
    }

    fn inside(&mut self, e: Speed) -> Volts {
        let u = 3.0 * e + self.sum;
        if u.abs() < MAX {
            self.sum = (self.sum + 0.25 * e).clamp(-12.0, 12.0);
        }
        u.clamp(-MAX, MAX)
    }

    fn unless_pushing(&mut self, e: Speed) -> Volts {
        let u = 3.0 * e + self.sum;
        let pushes = (e > 0.0 && u > MAX) || (u < -MAX && e < 0.0);
        let gain = if pushes { 0.0 } else { 0.25 };
        self.sum = (self.sum + gain * e).clamp(-12.0, 12.0);
        u.clamp(-MAX, MAX)
    }

    fn flagged(&mut self, e: Speed) -> Volts {
        let u = 3.0 * e + self.sum;
        if !self.held {
            self.sum = (self.sum + 0.25 * e).clamp(-12.0, 12.0);
        }
        let given = u.clamp(-MAX, MAX);
        self.held = given != u;
        given
    }

    fn undone(&mut self, e: Speed) -> Volts {
        let old = self.sum;
        self.sum = (old + 0.25 * e).clamp(-12.0, 12.0);
        let u = 3.0 * e + self.sum;
        if u > MAX {
            self.sum = old;
            return MAX;
        }
        if u < -MAX {
            self.sum = old;
            return -MAX;
        }
        u
    }

    fn one_sided(&mut self, e: Speed) -> Volts {
        let u = 3.0 * e + self.sum;
        if u > 0.0 && u < MAX {
            self.sum = (self.sum + 0.25 * e).clamp(-12.0, 12.0);
        }
        u.clamp(0.0, MAX)
    }

    fn jumps(&mut self, e: Speed) -> Volts {
        self.sum = 0.5 * self.sum + e;
        if self.sum > 1.0 { 5.0 } else { self.sum }
    }
}

/// Gives whether the graph holds only while no limit acts.
fn is_conditional(graph: Outcome, update: fn(&mut Pi, Speed) -> Volts, expected: &[&str]) -> bool {
    let call = |pi: &mut Pi, x: &[f64]| vec![update(pi, speed(x[0])).to_f64(), pi.sum.to_f64()];
    agrees(graph, (expected, 8e-4), &["self.sum"], call).only_unsaturated
}

const SUM: &str = "self.sum = +0.25 e +1 self.sum', from -12, to 12";

#[test]
fn an_if_can_be_a_limit() {
    let expected = ["self.sum = +0.25 e +1 self.sum', from -7.3, to 7.3", "output = +3 e +1 self.sum, from -8.1, to 9"];
    assert!(!is_conditional(read(Pi::__surefix_fn_written_limits), Pi::written_limits, &expected));
}

#[test]
fn conditional_integration_is_followed_inside_the_limits() {
    let expected = ["u = +3 e +1 self.sum', from -7.3, to 7.3", SUM, "output = +1 u, from -7.3, to 7.3"];
    assert!(is_conditional(read(Pi::__surefix_fn_inside), Pi::inside, &expected));
    assert!(is_conditional(read(Pi::__surefix_fn_unless_pushing), Pi::unless_pushing, &expected));
    let expected = [
        "u = +3 e +1 self.sum', from 0, to 7.3",
        "self.sum = +0.25 e +1 self.sum', to 12",
        "output = +1 u, from 0, to 7.3",
    ];
    assert!(is_conditional(read(Pi::__surefix_fn_one_sided), Pi::one_sided, &expected));
}

#[test]
fn a_flag_may_hold_the_integral() {
    let expected =
        [SUM, "given = +3 e +1 self.sum', from -7.3, to 7.3", "output = +3 e +1 self.sum', from -7.3, to 7.3"];
    assert!(is_conditional(read(Pi::__surefix_fn_flagged), Pi::flagged, &expected));
}

#[test]
fn the_integration_may_be_undone() {
    let expected = [SUM, "u = +3 e +1 self.sum, from -7.3, to 7.3", "output = +1 u"];
    assert!(is_conditional(read(Pi::__surefix_fn_undone), Pi::undone, &expected));
}

#[test]
fn a_jump_is_no_clamp() {
    let expected = ["self.sum = +1 e +0.5 self.sum'", "self.sum = +1 self.sum, to 1", "output = +1 self.sum"];
    assert!(is_conditional(read(Pi::__surefix_fn_jumps), Pi::jumps, &expected));
}
