use super::{Speed, Store, Volts, agrees, name, read, speed, std::vec};
use crate::prelude::*;

const KP: f32 = 4.1;
const K: [f32; 2] = [1.3, -7.7];
const A: [[f32; 2]; 2] = [[0.5, 0.1], [-0.2, 0.7]];

#[derive(Default)]
struct Pi {
    integral: Store,
}

#[prove(crate = crate)]
impl Pi {
    fn update(&mut self, reference: Speed, measurement: Speed) -> Volts {
        let error = reference - measurement;
        self.integral = (self.integral + 0.3 * error).clamp(-10.1, 10.1);
        (KP * error + self.integral).clamp(-12.0, 12.0)
    }
}

#[test]
fn a_clamped_integral() {
    let expected = [
        "self.integral = +0.3 reference -0.3 measurement +1 self.integral', from -10.1, to 10.1",
        "output = +4.1 reference -4.1 measurement +1 self.integral, from -12, to 12",
    ];
    let graph = agrees(read(Pi::__surefix_fn_update), (&expected, 8e-4), &["self.integral"], |pi: &mut Pi, x| {
        vec![pi.update(speed(x[0]), speed(x[1])).to_f64(), pi.integral.to_f64()]
    });
    assert!(!graph.only_unsaturated && graph.bounds.keys.name == "update");
    assert_eq!((graph.inputs, graph.inner, graph.outputs), (2, 1, 1));
}

#[derive(Default)]
struct Pid {
    slope: fix!(i32, -40, 40),
    last: Speed,
    sum: Store,
    calls: u8,
}

#[prove(crate = crate)]
impl Pid {
    fn update(&mut self, error: Speed) -> Volts {
        self.slope += ((error - self.last) * 9.0 - self.slope) / 5.0;
        self.last = error;
        self.calls = self.calls.wrapping_add(1);
        let wanted = 6.0 * error + self.sum + self.slope;
        let given = wanted.clamp(-12.0, 12.0);
        self.sum = (self.sum + 0.1 * error + 0.5 * (given - wanted)).max(-11.0).min(12.0);
        given
    }
}

#[test]
fn a_filtered_derivative_and_back_calculation() {
    let expected = [
        "self.last = +1 error",
        "self.slope = +1.8 error -1.8 self.last' +0.8 self.slope'",
        "given = +6 error +1 self.slope +1 self.sum', from -12, to 12",
        "self.sum = -2.9 error -0.5 self.slope +0.5 given +0.5 self.sum', from -11, to 12",
        "output = +6 error +1 self.slope +1 self.sum', from -12, to 12",
    ];
    agrees(
        read(Pid::__surefix_fn_update),
        (&expected, 8e-4),
        &["self.last", "self.slope", "self.sum"],
        |pid: &mut Pid, x| {
            vec![pid.update(speed(x[0])).to_f64(), pid.last.to_f64(), pid.slope.to_f64(), pid.sum.to_f64()]
        },
    );
}

type Pair = Vector<Word<U2, U13>, U2, range!(-2, 2)>;

#[prove(crate = crate)]
fn feedback(x: &[Speed; 2], (a, b): (Speed, Speed), v: Pair) -> (Volts, [fix!(i16, -9, 9); 2]) {
    let u: f32 = x.iter().zip(K).map(|(x, k)| *x * k).sum();
    ((-u).min(12.0).max(-12.0), [b - a / 3.0, v.dot(vector![0.25, 2.0]) + 1.0])
}

#[test]
fn arrays_tuples_and_vectors_are_in_order() {
    let expected = [
        "output[0] = -1.3 x[0] +7.7 x[1], from -12, to 12",
        "output[1] = -0.333 argument_2.0 +1 argument_2.1",
        "output[2] = +0.25 v[0] +2 v[1]",
    ];
    let graph = agrees(read(feedback::__surefix_fn), (&expected, 8e-4), &[], |(): &mut (), x| {
        let v = Pair::try_from_f64([x[4], x[5]]).unwrap();
        let (u, [a, b]) = feedback(&[speed(x[0]), speed(x[1])], (speed(x[2]), speed(x[3])), v);
        vec![u.to_f64(), a.to_f64(), b.to_f64()]
    });
    assert_eq!(name(&graph.bounds.signals[4]), "v[0]");
}

#[prove(crate = crate)]
fn observe(x: &mut [Store; 2], y: Speed) -> Volts {
    let (old, miss) = (*x, y - x[0]);
    for i in 0..2 {
        x[i] = (A[i][0] * old[0] + A[i][1] * old[1] + 0.4 * miss).clamp(-0.7, 0.7);
    }
    -K[0] * x[0] - 0.5 * x[1]
}

#[test]
fn an_observer_in_an_array() {
    let expected = [
        "x[0] = +0.4 y +0.1 x[0]' +0.1 x[1]', from -0.7, to 0.7",
        "x[1] = +0.4 y -0.6 x[0]' +0.7 x[1]', from -0.7, to 0.7",
        "output = -1.3 x[0] -0.5 x[1]",
    ];
    agrees(read(observe::__surefix_fn), (&expected, 8e-4), &["x[0]", "x[1]"], |state: &mut [Store; 2], x| {
        vec![observe(state, speed(x[0])).to_f64(), state[0].to_f64(), state[1].to_f64()]
    });
}

#[derive(Default)]
struct Cascade {
    loops: [Pi; 2],
}

#[prove(crate = crate)]
impl Cascade {
    fn update(&mut self, outer: Speed, inner: Speed) -> Volts {
        let wanted = self.loops[0].update(0.0, outer);
        self.loops[1].update(wanted / 6.0, inner)
    }
}

#[test]
fn calls_are_followed() {
    let expected = [
        "self.loops[0].integral = -0.3 outer +1 self.loops[0].integral', from -10.1, to 10.1",
        "wanted = -4.1 outer +1 self.loops[0].integral, from -12, to 12",
        "self.loops[1].integral = -0.3 inner +0.05 wanted +1 self.loops[1].integral', from -10.1, to 10.1",
        "output = -4.1 inner +0.683 wanted +1 self.loops[1].integral, from -12, to 12",
    ];
    let fields = ["self.loops[0].integral", "self.loops[1].integral"];
    agrees(read(Cascade::__surefix_fn_update), (&expected, 2e-3), &fields, |both: &mut Cascade, x| {
        let u = both.update(speed(x[0]), speed(x[1]));
        vec![u.to_f64(), both.loops[0].integral.to_f64(), both.loops[1].integral.to_f64()]
    });
}

#[prove(crate = crate)]
fn counts(sum: &mut i32, miss: i8) -> (i16, i16, i16) {
    *sum = (*sum + miss as i32 * 3).clamp(-4000, 4000);
    (
        (*sum / 7 + (*sum >> 3) + ((miss as i32) << 2)) as i16,
        (*sum as f32 * 0.37).round() as i16,
        (miss as f32 * 1.7) as i16,
    )
}

#[test]
fn whole_numbers_are_off_by_their_rounding() {
    let expected = [
        "sum = +3 miss +1 sum', from -4000, to 4000",
        "output[0] = +4 miss +0.268 sum",
        "output[1] = +0.37 sum",
        "output[2] = +1.7 miss",
    ];
    agrees(read(counts::__surefix_fn), (&expected, 3.1), &["sum"], |sum: &mut i32, x| {
        let (a, b, c) = counts(sum, x[0] as i8);
        vec![a.into(), b.into(), c.into(), (*sum).into()]
    });
}
