//! A thermostat, from a 12-bit ADC to a PWM register: `cargo run --example thermostat`.
//!
//! A thermistor's counts become degrees through a table, a filter takes out the noise, and a PI
//! controller drives the heater. The only check at run time is the one on the ADC's reading.

use surefix::RangeError;
use surefix::prelude::*;

/// What a working sensor can read. Anything else is an open or a shorted wire.
type Counts = Fix<Word<U12, U0>, range!(768, 3328)>;
type Celsius = Fix<Word<U7, U8>, range!(-10, 70)>;
/// The table's own range, which leaves the filter room for its rounding.
type Reading = Fix<Word<U7, U8>, range!(-5, 63)>;
type Duty = Fix<Word<U1, U14>, range!(0, 1)>;
/// The timer counts to 1000.
type Compare = Fix<Word<U10, U0>, range!(0, 1000)>;

proved! {
    /// A 10 kΩ thermistor with B = 3950 K, below a 10 kΩ resistor. There is an entry each 256 counts.
    fn celsius(counts: Counts) -> Reading {
        let table = k!([62.11, 51.96, 43.87, 36.96, 30.77, 25.0, 19.45, 13.93, 8.25, 2.17, -4.71], Word<U7, U8>);
        counts.lookup(table, k!(768), k!(3328))
    }

    fn compare(duty: Duty) -> Compare {
        duty.wide() * k!(1000, Word<U10, U0>)
    }
}

filter! {
    struct Smooth(Reading) -> Celsius { b: [0.125], a: [1, -0.875] }
}

pid! {
    /// One step a second.
    struct Heater(Celsius) -> Duty { kp: 0.25, ki: 0.001 }
}

struct Thermostat {
    smooth: Option<Smooth>,
    heater: Heater,
}

impl Thermostat {
    /// From the ADC's register to the timer's.
    fn tick(&mut self, target: Celsius, adc: u16) -> Result<u16, RangeError> {
        let reading = celsius(Counts::try_from_raw_int(adc)?);
        let now = self.smooth.get_or_insert_with(|| Smooth::steady(reading)).step(reading);
        Ok(compare(self.heater.step(target, now)).to_int())
    }
}

// The rest is the simulated room.

/// The ADC's reading, with up to four counts of noise.
fn adc(celsius: f64, second: u32) -> u16 {
    let ratio = (3950.0 * (1.0 / (celsius + 273.15) - 1.0 / 298.15)).exp();
    (4096.0 * ratio / (1.0 + ratio) + 4.0 * f64::from(second * second).sin()).round() as u16
}

fn main() -> Result<(), RangeError> {
    const TARGET: Celsius = Celsius::new(k!(21.5));
    println!("{}\n\nminute   room  heater", celsius::PROOF);

    let mut thermostat = Thermostat { smooth: None, heater: Heater::new() };
    let (mut room, mut warmest) = (10.0, 0.0f64);
    for second in 0..=3600 {
        let pwm = thermostat.tick(TARGET, adc(room, second))?;
        if second % 300 == 0 {
            println!("{:6} {room:6.2} {:6.1}%", second / 60, f64::from(pwm) / 10.0);
        }
        // The full heater is worth 30 °C. After half an hour it turns colder outside.
        let outside = if second < 1800 { 5.0 } else { 0.0 };
        room += (outside + 0.03 * f64::from(pwm) - room) / 600.0;
        warmest = warmest.max(room);
    }
    assert!((room - 21.5).abs() < 0.1, "the room should end at the target, not at {room}");
    assert!(warmest < 22.0, "the integrator should not wind up, but the room reached {warmest}");

    let broken_wire = thermostat.tick(TARGET, 4095).expect_err("a broken wire should be noticed");
    println!("\nWith a broken wire: {broken_wire}");
    Ok(())
}

#[test]
fn the_room_reaches_its_target() -> Result<(), RangeError> {
    main()
}
