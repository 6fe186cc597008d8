//! The paper's controller, proved in closed loop, and run against its unstable plant for 30 s.

mod law;

use law::{Controller, Loop, Miss};

const PERIOD: f64 = 1e-4;

/// One period of `x' = [1, 1; 1, 0] x + [2, 0] u`, by a Taylor series that is exact to rounding.
fn advance(x: [f64; 2], u: f64) -> [f64; 2] {
    let (mut sum, mut term) = (x, [x[0] + x[1] + 2.0 * u, x[0]].map(|rate| rate * PERIOD));
    for k in 2..6 {
        sum = [sum[0] + term[0], sum[1] + term[1]];
        term = [term[0] + term[1], term[0]].map(|rate| rate * PERIOD / f64::from(k));
    }
    sum
}

fn main() -> Result<(), surefix::RangeError> {
    println!("{}\n\n{:>5} {:>9} {:>9}", Loop::PROOF, "t", "y", "u");
    let (mut controller, mut x, mut y, mut breaches) = (Controller::new(), [0.0, 1.0], 0.0, 0);
    for sample in 0..=300_000 {
        y = 0.5 * (x[0] + x[1]);
        let u = controller.try_step(Miss::try_from_f64(-y)?).unwrap_or_else(|breach| {
            breaches += 1;
            breach.output()
        });
        if sample % 30_000 == 0 {
            println!("{:5.1} {y:9.5} {u:9.5}", f64::from(sample) * PERIOD);
        }
        x = advance(x, u.to_f64());
    }
    println!("\nabs(y) ends at {:.6}; `saturate` acted in {breaches} of 300001 steps", y.abs());
    assert!(y.abs() < 0.01 && breaches == 0);
    Ok(())
}

#[test]
fn the_plant_settles() {
    main().unwrap();
}
