use surefix::prelude::*;

// A state machine with a counter and a running total.
type Volts = Fix<Word<U3, U12>, range!(2.5, 4.5)>;
type Amps = Fix<Word<U2, U13>, range!(0, 2)>;
type AmpHours = Fix<Word<U3, U28>, range!(0, 5)>;
type Percent = Fix<Word<U7, U8>, range!(0, 100)>;

const SECONDS: f64 = 0.1;

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Current,
    Voltage,
    Full,
}

#[derive(Default)]
pub struct Unit {
    phase: Phase,
    quiet: u8,
    charge: AmpHours,
}

#[prove]
impl Unit {
    pub fn step(&mut self, volts: Volts, amps: Amps) -> (Amps, Percent) {
        self.charge = (self.charge + amps * SECONDS / 3600.0);
        let demand = match self.phase {
            Phase::Current if volts >= 4.2 => {
                self.phase = Phase::Voltage;
                1.0
            }
            Phase::Current => 2.0,
            Phase::Voltage => (1.0 + 8.0 * (4.2 - volts)).clamp(0.0, 2.0),
            Phase::Full => 0.0,
        };
        if self.phase == Phase::Voltage && amps < 0.5 {
            if self.quiet < 3 {
                self.quiet += 1;
            } else {
                self.phase = Phase::Full;
            }
        } else {
            self.quiet = 0;
        }
        (demand, self.charge / 5.0 * 100.0)
    }
}

fn main() {}
