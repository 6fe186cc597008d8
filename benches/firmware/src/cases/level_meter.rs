//! The mean and the level of a buffer.

twice! {
    {
        Sample = Fix<Word<U0, U15>>;
        Decibels = Fix<Word<U7, U8>, range!(-90, 0)>;
    }

    const LENGTH: usize = 64;

    pub fn run(samples: &[Sample; LENGTH]) -> (Sample, Decibels) {
        let mean = samples.iter().sum::<f64>() / LENGTH as f64;
        let mut energy = 0.0;
        for &x in samples {
            energy += x * x;
        }
        let power = (energy / LENGTH as f64).max(1e-9);
        (mean, 10.0 * power.log10())
    }
}

mod hand {

    /// 10 log10(1 + i / 32), with 14 fraction bits.
    const DECIBELS: [u16; 33] = [
        0, 2190, 4314, 6376, 8381, 10330, 12228, 14076, 15878, 17635, 19349, 21024, 22660, 24259, 25822, 27353, 28851,
        30318, 31755, 33165, 34546, 35902, 37232, 38537, 39819, 41079, 42316, 43533, 44729, 45905, 47062, 48200, 49321,
    ];

    pub fn run(samples: &[i16; 64]) -> (i16, i16) {
        let (mut sum, mut energy) = (0, 0u64);
        for &x in samples {
            sum += x as i32;
            energy += (x as i32 * x as i32) as u32 as u64;
        }
        // The power has 36 fraction bits, and 69 of them are just over 1e-9.
        let level = if energy < 69 {
            -90 << 8
        } else {
            let spare = energy.leading_zeros();
            let mantissa = (energy << spare >> 48) as u32;
            let (i, part) = (mantissa as usize >> 10 & 31, mantissa as i32 & 1023);
            let rest = DECIBELS[i] as i32 + (((DECIBELS[i + 1] - DECIBELS[i]) as i32 * part) >> 10);
            ((27 - spare as i32) * 49_321 + rest + 32) >> 6
        };
        (((sum + 32) >> 6) as i16, level as i16)
    }
}

case!(level_meter, [hand], |samples: [Sample; 64]| run(samples));
