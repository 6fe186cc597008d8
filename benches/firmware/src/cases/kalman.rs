//! A scalar Kalman filter. The fields' types are its invariant.

twice! {
    {
        Metres = Fix<Word<U7, U24>, range!(-100, 100)>;
        Variance = Fix<Word<U1, U30>, range!(0, 1)>;
        Reading = Fix<Word<U7, U8>, range!(-100, 100)>;
    }

    const PROCESS: f32 = 0.01;
    const SENSOR: f32 = 0.5;

    #[derive(Default)]
    pub struct Unit {
        estimate: Metres,
        variance: Variance,
    }

    impl Unit {
        pub fn step(&mut self, reading: Reading) -> Reading {
            let predicted = self.variance + PROCESS as f64;
            let gain = predicted / (predicted + SENSOR as f64);
            self.estimate += gain * (reading - self.estimate);
            self.variance = (1.0 - gain) * predicted;
            self.estimate
        }
    }
}

mod hand {
    use crate::number::raw;

    #[derive(Default)]
    pub struct Unit {
        estimate: i32,
        variance: i32,
    }

    impl Unit {
        /// The gain has 33 fraction bits. The new variance is half of it, so one division is enough.
        pub fn step(&mut self, reading: i16) -> i16 {
            let predicted = (self.variance + const { raw(0.01f32 as f64, 30) }) as u32;
            let gain = (((predicted as u64) << 33) / (predicted + (1 << 29)) as u64) as i64;
            let miss = ((reading as i64) << 16) - self.estimate as i64;
            let change = ((gain >> 2) * miss + (((gain & 3) * miss) >> 2) + (1 << 30)) >> 31;
            self.estimate = self.estimate.wrapping_add(change as i32);
            self.variance = ((gain + 8) >> 4) as i32;
            ((self.estimate + (1 << 15)) >> 16) as i16
        }
    }
}

case!(kalman, [hand], |unit: Unit; reading: Reading| unit.step(*reading));
