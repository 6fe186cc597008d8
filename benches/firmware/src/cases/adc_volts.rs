//! A 12-bit reading as volts. The top of the range, 3.3, lies between two values of the format.

twice! {
    {
        Counts = Fix<Word<U12, U0>, range!(0, 4095)>;
        Volts = Fix<Word<U2, U13>, range!(0, 3.3)>;
    }

    const REFERENCE: f64 = 3.3;
    const STEP: f64 = REFERENCE / 4095.0;

    pub fn run(counts: Counts) -> (Volts, Volts) {
        (counts * STEP, counts * 3.3 / 4095.0)
    }
}

mod hand {
    use crate::number::raw;

    pub fn run(counts: i16) -> (i16, i16) {
        let volts = ((counts as i32 * const { raw(3.3 / 4095.0, 29) } + (1 << 15)) >> 16).min(27_033) as i16;
        (volts, volts)
    }
}

case!(adc_volts, [hand], |counts: Counts| run(*counts));
