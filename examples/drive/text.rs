// The types, and then the code. `control.rs` and the benchmarks each define `twice!`.
twice! {
    {
        Amps = fix!(i16, -20, 20);
        Radians = fix!(i16, -3.15, 3.15);
        Duty = Fix<Word<U12, U0>, range!(0, 3600)>;
        Error = fix!(i32, -80, 80);
        Limit = fix!(i32, 0, 13.5);
        Volts = fix!(i32, -13.5, 13.5);
    }

    /// The two loops' gains: volts for each ampere of error, and that for each period of it.
    const KP: f64 = 3.0;
    const KI: f64 = 0.15;
    /// The supply, and the longest voltage vector that centred modulation makes of it, with a little to spare.
    const SUPPLY: f64 = 24.0;
    const MOST_VOLTS: f64 = 13.5;
    const ROOT_3: f64 = 1.732_050_807_568_877_2;
    /// The timer's counts in one period.
    const PERIOD: f64 = 3600.0;

    #[derive(Default)]
    struct Pi {
        integral: Volts,
    }

    impl Pi {
        /// The integral stops while the output is at its limit, and the error would push it further.
        fn update(&mut self, error: Error, limit: Limit) -> Volts {
            let wanted = KP * error + self.integral;
            let output = wanted.clamp(-limit, limit);
            if wanted.abs() < limit || wanted * error < 0.0 {
                self.integral = (self.integral + KI * error).clamp(-MOST_VOLTS, MOST_VOLTS);
            }
            output
        }
    }

    #[derive(Default)]
    pub struct Drive {
        d: Pi,
        q: Pi,
    }

    /// Turns a vector by an angle whose sine and cosine are given.
    fn rotate(x: f64, y: f64, sin: f64, cos: f64) -> (f64, f64) {
        (x * cos - y * sin, x * sin + y * cos)
    }

    impl Drive {
        /// From two phase currents, the rotor's electrical angle and the wanted torque current, to three duties.
        pub fn step(&mut self, a: Amps, b: Amps, angle: Radians, target: Amps) -> [Duty; 3] {
            let (sin, cos) = angle.sin_cos();

            // The Clarke transform, and then Park's.
            let (d, q) = rotate(a, (a + 2.0 * b) / ROOT_3, -sin, cos);

            // The field has the first claim on the voltage, and the torque gets what is left of the circle.
            let vd = self.d.update(-d, MOST_VOLTS);
            let vq = self.q.update(target - q, (MOST_VOLTS * MOST_VOLTS - vd * vd).sqrt());

            let (alpha, beta) = rotate(vd, vq, sin, cos);
            let phases = [alpha, -0.5 * alpha + 0.5 * ROOT_3 * beta, -0.5 * alpha - 0.5 * ROOT_3 * beta];

            // Centred space-vector modulation.
            let centre = (phases[0].max(phases[1]).max(phases[2]) + phases[0].min(phases[1]).min(phases[2])) / 2.0;
            phases.map(|volts| (0.5 + (volts - centre) / SUPPLY).clamp(0.0, 1.0) * PERIOD)
        }
    }
}
