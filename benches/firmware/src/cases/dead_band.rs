//! Each branch is safe only because of its condition.

twice! {
    {
        Stick = Fix<Word<U1, U14>, range!(-1, 1)>;
        Ratio = Fix<Word<U7, U8>, range!(-100, 100)>;
    }

    fn dead_band(x: Stick) -> Stick {
        if x > 0.1 {
            (x - 0.1) / 0.9
        } else if x < -0.1 {
            (x + 0.1) / 0.9
        } else {
            0.0
        }
    }

    pub fn run(n: Stick, d: Stick) -> (Stick, Option<Ratio>) {
        let ratio = if d.abs() > 0.01 { Some(n / d) } else { None };
        (dead_band(n), ratio)
    }
}

mod hand {
    use crate::number::raw;

    pub fn run(n: i16, d: i16) -> (i16, Option<i16>) {
        const GAIN: i32 = raw(1.0 / 0.9, 15);
        const GAP: i32 = raw(0.1 / 0.9, 29);
        let (n, d) = (n as i32, d as i32);
        let ratio = (d.abs() > 163).then(|| (((n << 14) / d + 32) >> 6) as i16);
        let band = match n {
            1639.. => (n * GAIN - GAP + (1 << 14)) >> 15,
            ..-1638 => (n * GAIN + GAP + (1 << 14)) >> 15,
            _ => 0,
        };
        (band as i16, ratio)
    }
}

case!(dead_band, [hand], |n: Stick, d: Stick| run(*n, *d));
