//! Field-oriented current control of a simulated motor, beside the same text in `f64`.

mod control;
mod motor;

use control::{plain, proved};
use motor::{Motor, PERIOD};
use surefix::RangeError;

/// The wanted torque current. The second asks for more speed than the supply gives, so the loops reach their limit.
fn target(time: f64) -> f64 {
    [2.0, 8.0, -3.0, 1.0][(time / 0.1) as usize % 4]
}

fn main() -> Result<(), RangeError> {
    println!("{:>5} {:>7} {:>8} {:>8} {:>8}", "t", "target", "q", "d", "rad/s");
    let (mut drive, mut motor) = (proved::Drive::default(), Motor::default());
    let (mut twin, mut twin_motor) = (plain::Drive::default(), Motor::default());
    let (mut amps_apart, mut counts_apart) = (0f64, 0f64);
    for step in 0..4000 {
        let (time, [a, b, angle]) = (f64::from(step) * PERIOD, motor.sense());
        let amps = proved::Amps::try_from_f64;
        let duties = drive
            .step(amps(a)?, amps(b)?, proved::Radians::try_from_f64(angle)?, amps(target(time))?)
            .map(|duty| duty.to_f64());
        motor.advance(duties);

        let [a, b, angle] = twin_motor.sense();
        let twin_duties = twin.step(a, b, angle, target(time));
        twin_motor.advance(twin_duties);

        amps_apart = amps_apart.max((motor.d - twin_motor.d).hypot(motor.q - twin_motor.q));
        // The two rotors drift apart in angle, so the voltages are compared by their size.
        let size = |[a, b, c]: [f64; 3]| ((a - b).powi(2) + (b - c).powi(2) + (c - a).powi(2)).sqrt() / 2f64.sqrt();
        counts_apart = counts_apart.max((size(duties) - size(twin_duties)).abs());
        if step % 500 == 499 {
            println!("{:5.2} {:7.1} {:8.3} {:8.3} {:8.0}", time + PERIOD, target(time), motor.q, motor.d, motor.speed);
        }
    }
    println!(
        "\nfrom the same text in f64, on a motor of its own: at most {amps_apart:.4} A, and {counts_apart:.1} of 3600 counts"
    );
    assert!((motor.q - 1.0).abs() < 0.02 && amps_apart < 0.01);
    Ok(())
}

#[test]
fn it_tracks_its_target_as_its_twin_does() {
    main().unwrap();
}

/// The proof is made in every build. Its certificate is tightened only where it is read, which here takes ten seconds.
#[test]
fn its_certificate_has_the_range_of_a_duty() {
    let (low, high) = proved::Drive::STEP_PROOF.range();
    assert!((0.0..100.0).contains(&low) && (3500.0..=3600.0).contains(&high));
}
