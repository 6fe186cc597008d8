//! The beta equation of an NTC divider. 120 counts are 210.18 degrees. After Marlin #13833.

twice! {
    {
        Celsius = Fix<Word<U9, U6>, range!(-60, 500)>;
    }

    const BETA: f64 = 3950.0;
    const NOMINAL: f64 = 100e3;
    const PULL_UP: f64 = 4700.0;
    const ZERO: f64 = 273.15;

    pub fn run(counts: u16) -> Option<Celsius> {
        if !(8..=1020).contains(&counts) {
            return None;
        }
        let ohms = PULL_UP * counts as f64 / (1023 - counts) as f64;
        Some(1.0 / ((ohms / NOMINAL).ln() / BETA + 1.0 / (25.0 + ZERO)) - ZERO)
    }
}

case!(thermistor, [], |counts: u16| run(*counts));
