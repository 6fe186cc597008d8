//! A state machine with a counter and a running total.

twice! {
    {
        Volts = Fix<Word<U3, U12>, range!(2.5, 4.5)>;
        Amps = Fix<Word<U2, U13>, range!(0, 2)>;
        AmpHours = Fix<Word<U3, U28>, range!(0, 5)>;
        Percent = Fix<Word<U7, U8>, range!(0, 100)>;
    }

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

    impl Unit {
        pub fn step(&mut self, volts: Volts, amps: Amps) -> (Amps, Percent) {
            self.charge = (self.charge + amps * SECONDS / 3600.0).min(5.0);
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
}

mod hand {
    use crate::number::raw;

    #[derive(Default)]
    pub struct Unit {
        phase: u8,
        quiet: u8,
        charge: i32,
    }

    impl Unit {
        pub fn step(&mut self, volts: i16, amps: i16) -> (i16, i16) {
            let gained = (amps as i32 * const { raw(0.1 / 3600.0, 31) } + (1 << 15)) >> 16;
            self.charge = (self.charge + gained).min(5 << 28);
            let demand = match self.phase {
                0 if volts > 17_203 => {
                    self.phase = 1;
                    1 << 13
                }
                0 => 2 << 13,
                1 => (const { raw(1.0 + 8.0 * 4.2, 13) } - 16 * volts as i32).clamp(0, 2 << 13),
                _ => 0,
            };
            if self.phase == 1 && amps < 1 << 12 {
                if self.quiet < 3 {
                    self.quiet += 1;
                } else {
                    self.phase = 2;
                }
            } else {
                self.quiet = 0;
            }
            (demand as i16, (((self.charge >> 4) * 20 + (1 << 15)) >> 16) as i16)
        }
    }
}

case!(charger, [hand], |unit: Unit; volts: Volts, amps: Amps| unit.step(*volts, *amps));
