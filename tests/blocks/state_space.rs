//! State spaces with several inputs and outputs.

use crate::model::Random;
use surefix::prelude::*;

type In = Vector<Word<U3, U12>, U2, range!([-1, 1], [0, 5])>;
type Out = Vector<Word<U7, U8>, U2>;

const A: [[f64; 3]; 3] = [[0.9, -0.3, 0.0], [0.3, 0.9, 100.0], [0.0, 0.0, -0.5]];
const B: [[f64; 2]; 3] = [[1.0, 0.0], [0.0, 0.1], [0.001, -0.002]];
const C: [[f64; 3]; 2] = [[1.0, 0.0, 0.0], [0.3, -1.0, 50.0]];
const D: [[f64; 2]; 2] = [[0.0, 0.0], [0.25, -1.0]];

state_space! {
    struct Free(In) -> Out {
        a: [[0.9, -0.3, 0], [0.3, 0.9, 100], [0, 0, -0.5]],
        b: [[1, 0], [0, 0.1], [0.001, -0.002]],
        c: [[1, 0, 0], [0.3, -1, 50]],
        d: [[0, 0], [0.25, -1]],
    }
    /// The same, as MATLAB writes it, with the first state held.
    struct Held(In) -> Out {
        a: [0.9 -0.3 0; 0.3 0.9 100; 0 0 -0.5],
        b: [1 0; 0 0.1; 0.001 -0.002],
        c: [1 0 0; 0.3 -1 50],
        d: [0 0; 0.25 -1],
        saturate: state,
        limits: [[-1, 0.5], [-60, 60], [-1, 1]],
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn step(x: &mut [f64; 3], u: [f64; 2]) -> [f64; 2] {
    let y = [0, 1].map(|i| dot(&C[i], x) + dot(&D[i], &u));
    *x = [0, 1, 2].map(|i| dot(&A[i], x) + dot(&B[i], &u));
    y
}

#[test]
fn each_output_is_driven_to_its_bound_and_never_past_it() {
    let responses = [[1.0, 0.0], [0.0, 1.0]].map(|unit| {
        let mut x = [0.0; 3];
        (0..400).map(|t| step(&mut x, if t == 0 { unit } else { [0.0; 2] })).collect::<Vec<_>>()
    });
    let (mut block, mut x) = (Free::new(), [0.0; 3]);
    for (output, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
        let ((lo, hi), mut last) = (Free::PROOF.result(output).range(), 0.0);
        for t in (0..400).rev() {
            let u = [0, 1].map(|i| [[-1.0, 1.0], [0.0, 5.0]][i][usize::from(sign * responses[i][t][output] > 0.0)]);
            last = block.step(In::try_from_f64(u).unwrap()).to_f64()[output];
            assert!((last - step(&mut x, u)[output]).abs() <= Free::PROOF.result(output).error().unwrap());
            assert!((lo..=hi).contains(&last));
            assert!((0..3).all(|i| x[i].abs() <= Free::PROOF.state(i).range().1.max(-Free::PROOF.state(i).range().0)));
        }
        assert!((last - if sign > 0.0 { hi } else { lo }).abs() < 0.01 * (hi - lo), "{last}: {}", Free::PROOF);
    }
    assert!(Free::PROOF.result_count() == 2 && Free::PROOF.error().unwrap() < 1.0 / 256.0);
}

#[test]
fn it_starts_at_a_steady_state() {
    let (u, mut x) = (In::try_from_f64([-0.5, 4.0]).unwrap(), [0.0; 3]);
    let (expected, mut outputs) = ((0..2000).map(|_| step(&mut x, [-0.5, 4.0])).last().unwrap(), [Out::default(); 50]);
    Free::steady(u).run(&[u; 50], &mut outputs);
    assert!(outputs.iter().all(|y| (0..2).all(|i| (y.to_f64()[i] - expected[i]).abs() < 1.0 / 256.0)));
}

#[test]
fn a_clamped_state_follows_the_clamped_model() {
    let (mut block, mut x, mut random, mut breaches) = (Held::new(), [0.0; 3], Random(8), 0);
    for _ in 0..5000 {
        let u = In::try_from_f64([2.0 * random.unit() - 1.0, 5.0 * random.unit()]).unwrap();
        let (y, expected) = (block.try_step(u), step(&mut x, [u.to_f64()[0], u.to_f64()[1]]));
        assert_eq!(y.is_err(), !(-1.0..=0.5).contains(&x[0]));
        (x[0], breaches) = (x[0].clamp(-1.0, 0.5), breaches + u32::from(y.is_err()));
        let y = y.unwrap_or_else(|breach| breach.output()).to_f64();
        assert!((0..2).all(|i| (y[i] - expected[i]).abs() < 1.0 / 256.0));
    }
    assert!((100..4900).contains(&breaches));
}

#[test]
fn a_plain_gain_has_no_state_and_can_close_a_loop() {
    type Seen = Vector<Word<U3, U12>, U2, range!(-2, 2)>;
    state_space! {
        struct Feedback(Seen) -> Fix<Word<U3, U12>, range!(-4, 4)> { d: [-3, -2.5], saturate: output }
        struct Swap(Seen) -> Seen { d: [[0, 1], [0.5, 0]] }
    }
    closed_loop! {
        struct Loop(Feedback) {
            plant: { a: [[0, 1], [0, 0]], b: [0, 1], c: [[1, 0], [0, 1]], hold: 0.1 },
            input: measurement,
            initial: [1, 0],
        }
    }
    let x = Seen::try_from_f64([1.0, -0.5]).unwrap();
    assert_eq!((Feedback::new().step(x).to_f64(), size_of::<Feedback>()), (-1.75, 0));
    assert_eq!(
        (Swap::new().step(x).to_f64()[..].to_vec(), Swap::PROOF.result(1).range()),
        (vec![-0.5, 0.5], (-1.0, 1.0))
    );
    assert!((-3.02..=-3.0).contains(&Loop::PROOF.range().0), "{}", Loop::PROOF);
}
