//! State feedback that balances a pendulum on a cart: `cargo run --example pendulum`.
//!
//! The controller has an integrator, so no range holds its state for every input. The proof is of
//! the loop: with the linearised plant, and within the stated pushes and noise, no limit is reached.

use std::error::Error;
use surefix::prelude::*;

type W = Word<U7, U24>;
/// The cart's position and speed, and the pendulum's angle and its rate, in SI units.
type State = Vector<W, U4, range!([-1, 1], [-2, 2], [-0.5, 0.5], [-3, 3])>;
type Sum = Fix<W, range!(-2, 2)>;
type Newtons = Fix<W, range!(-10, 10)>;

block! {
    /// An LQR design at 100 Hz, with integral action on the position.
    struct Balance(sum: Sum, x: State) -> Newtons {
        let force = x.dot(k!([9.141, 7.890, 49.183, 10.702])) + k!(4.170) * sum;
        ((sum + k!(0.01) * x.at::<U0>()).saturate::<Sum>(), force.saturate::<Newtons>())
    }
}

closed_loop! {
    /// A cart of 1 kg, with 0.2 kg at the end of a light rod of 0.5 m.
    struct Upright(Balance) {
        plant: {
            a: [[0, 1, 0, 0], [0, 0, -1.962, 0], [0, 0, 0, 1], [0, 0, 23.544, 0]],
            b: [0, 1, 0, -2],
            c: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
            hold: 0.01,
        },
        input: measurement,
        initial: [[0, 0], [0, 0], [-0.1, 0.1], [0, 0]],
        disturbance: [-0.5, 0.5],
        noise: [-0.001, 0.001],
    }
}

// The rest is the simulated pendulum. It is not linearised, so the proof only suggests how it goes.

fn advance(mut x: [f64; 4], force: f64) -> [f64; 4] {
    for _ in 0..100 {
        let (sin, cos) = x[2].sin_cos();
        let cart = (force + 0.2 * sin * (0.5 * x[3] * x[3] - 9.81 * cos)) / (1.0 + 0.2 * sin * sin);
        let rates = [x[1], cart, x[3], (9.81 * sin - cart * cos) / 0.5];
        x = std::array::from_fn(|i| x[i] + 1e-4 * rates[i]);
    }
    x
}

/// The state at each sample for 12 s, with a steady push from 4 s on.
fn simulate(tilt: f64) -> Result<Vec<[f64; 4]>, Box<dyn Error>> {
    let (mut balance, mut states) = (Balance::new(), vec![[0.0, 0.0, tilt, 0.0]]);
    for sample in 0..1200 {
        let force = balance.try_step(State::try_from_f64(states[sample])?)?;
        states.push(advance(states[sample], force.to_f64() + if sample < 400 { 0.0 } else { 0.5 }));
    }
    Ok(states)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}\n\n s  position   angle", Upright::PROOF);
    let states = simulate(0.1)?;
    for (second, x) in states.iter().step_by(100).enumerate() {
        println!("{second:2} {:9.4} {:7.4}", x[0], x[2]);
    }
    for i in 0..4 {
        let (low, high) = Upright::PROOF.plant_state(i).range();
        assert!(states.iter().all(|x| (low..=high).contains(&x[i])), "state {i} should keep to its proved range");
        assert!(states[1200][i].abs() < 0.001, "state {i} should end at zero in spite of the push");
    }

    let breach = simulate(0.3).expect_err("a tilt beyond the assumptions should be reported");
    println!("\nFrom 0.3 rad: {breach}");
    Ok(())
}

#[test]
fn the_pendulum_stays_up() -> Result<(), Box<dyn Error>> {
    main()
}
