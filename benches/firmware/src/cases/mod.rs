//! The cases. Each has its text, perhaps a version by hand, and the way to call them.

mod adc_volts;
mod charger;
mod dead_band;
mod drive;
mod fft;
mod iterations;
mod kalman;
mod level_meter;
mod normalise;
mod space_vector;
mod thermistor;
mod tuned_biquad;

pub const ALL: &[fn()] = &[
    adc_volts::measure,
    charger::measure,
    dead_band::measure,
    drive::measure,
    fft::measure,
    iterations::measure,
    kalman::measure,
    level_meter::measure,
    normalise::measure,
    space_vector::measure,
    thermistor::measure,
    tuned_biquad::measure,
];
