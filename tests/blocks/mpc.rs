//! The predictive controller, against a floating-point solution by another method.

use surefix::prelude::*;

type State = Vector<Word<U3, U12>, U2, range!(-7, 7)>;
type Force = Fix<Word<U1, U14>, range!(-1, 0.5)>;
const HORIZON: usize = 6;

mpc! {
    struct Cart(State) -> Force {
        a: [[1, 0.5], [0, 1]], b: [0.125, 0.5], q: [1, 0.1], p: [[2, 0.5], [0.5, 1]], r: 1, horizon: 6, iterations: 300,
    }
    struct Pair(State) -> Vector<Word<U1, U14>, U2, range!([-1, 1], [-0.25, 0.25])> {
        a: [[1, 0], [0, 1]], b: [[1, 0], [0, 1]], q: [1, 3], r: [1, 1], horizon: 1, iterations: 30,
    }
}

fn advance(x: [f64; 2], u: f64) -> [f64; 2] {
    [x[0] + 0.5 * x[1] + 0.125 * u, x[1] + 0.5 * u]
}

fn cost(mut x: [f64; 2], plan: [f64; HORIZON]) -> f64 {
    let mut cost = 0.0;
    for (k, u) in plan.into_iter().enumerate() {
        x = advance(x, u);
        let [p, v] = x;
        cost += u * u + if k + 1 < HORIZON { p * p + 0.1 * v * v } else { 2.0 * p * p + p * v + v * v };
    }
    cost
}

/// Coordinate descent on the simulated cost, which is a parabola in each input.
fn optimum(x: [f64; 2]) -> f64 {
    let mut plan = [0.0; HORIZON];
    for k in (0..HORIZON).cycle().take(3000) {
        let [left, middle, right] = [-1.0, 0.0, 1.0].map(|u| {
            plan[k] = u;
            cost(x, plan)
        });
        plan[k] = (0.5 * (left - right) / (left + right - 2.0 * middle)).clamp(-1.0, 0.5);
    }
    plan[0]
}

#[test]
fn it_gives_the_constrained_optimum_and_stops_the_cart() {
    for mut x in [[4.0, 0.0], [-3.0, -1.0], [0.3, 0.1]] {
        let mut cart = Cart::new();
        for _ in 0..40 {
            let state = State::try_from_f64(x).unwrap();
            let (u, best) = (cart.step(state).to_f64(), optimum([state.to_f64()[0], state.to_f64()[1]]));
            assert!((u - best).abs() < 2e-4, "{u} for {best} at {x:?}");
            x = advance(x, u);
        }
        assert!(x[0].abs() + x[1].abs() < 0.002, "{x:?}");
    }
    assert_eq!(Cart::PROOF.range(), (-1.0, 0.5));
}

#[test]
fn each_input_has_its_own_limit() {
    // With one step, u = -q x / (q + r).
    let mut pair = Pair::new();
    assert_eq!(pair.try_step(State::try_from_f64([1.0, 0.25]).unwrap()).unwrap().to_f64()[..], [-0.5, -0.1875]);
    assert_eq!(
        pair.try_step(State::try_from_f64([1.0, -1.0]).unwrap()).unwrap_err().output().to_f64()[..],
        [-0.5, 0.25]
    );
}
