//! Inverse Park transform and centred space-vector modulation, to timer counts.

twice! {
    {
        Volts = Fix<Word<U0, U15>, range!(-0.4, 0.4)>;
        Radians = Fix<Word<U2, U13>, range!(-3.15, 3.15)>;
        Duty = Fix<Word<U12, U0>, range!(0, 3600)>;
    }

    const PERIOD: f64 = 3600.0;
    const HALF_ROOT_3: f64 = 0.866_025_403_784_438_6;

    pub fn run(d: Volts, q: Volts, angle: Radians) -> [Duty; 3] {
        let (sin, cos) = angle.sin_cos();
        let alpha = d * cos - q * sin;
        let beta = d * sin + q * cos;
        let phases = [alpha, -0.5 * alpha + HALF_ROOT_3 * beta, -0.5 * alpha - HALF_ROOT_3 * beta];

        let high = phases[0].max(phases[1]).max(phases[2]);
        let low = phases[0].min(phases[1]).min(phases[2]);
        let offset = 0.5 - (high + low) / 2.0;

        let mut duties = [0.0; 3];
        for i in 0..3 {
            duties[i] = (phases[i] + offset) * PERIOD;
        }
        duties
    }
}

mod hand {
    use crate::number::raw;

    /// The sine at 256 points of a turn and a quarter more, with 15 fraction bits, by a recurrence.
    static SINE: [i16; 321] = {
        let (mut table, mut now, mut next, mut i) = ([0; 321], 0.0, 0.024_541_228_522_912_288, 0);
        while i < 321 {
            table[i] = raw(now * 32_767.0, 0) as i16;
            (now, next, i) = (next, 1.999_397_637_392_408_5 * next - now, i + 1);
        }
        table
    };

    pub fn run(d: i16, q: i16, angle: i16) -> [i16; 3] {
        let phase = (angle as i32).wrapping_mul(const { raw(1.0 / core::f64::consts::TAU, 19) }) as u32;
        let (i, part) = (phase as usize >> 24, (phase >> 8) as i32 & 0xffff);
        let wave = |i: usize| SINE[i] as i32 + (((SINE[i + 1] as i32 - SINE[i] as i32) * part) >> 16);
        let (sin, cos, d, q) = (wave(i), wave(i + 64), d as i32, q as i32);
        let alpha = d * cos - q * sin;
        let beta = ((d * sin + q * cos) >> 14) * const { raw(0.866_025_403_784_438_6, 14) };
        let phases = [alpha, beta - (alpha >> 1), -beta - (alpha >> 1)];
        let (high, low) = (phases[0].max(phases[1]).max(phases[2]), phases[0].min(phases[1]).min(phases[2]));
        let offset = (1 << 29) - ((high + low) >> 1);
        phases.map(|volts| ((((volts + offset) >> 12) * 3600 + (1 << 17)) >> 18) as i16)
    }
}

case!(space_vector, [hand], |d: Volts, q: Volts, angle: Radians| run(*d, *q, *angle));
