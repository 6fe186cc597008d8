//! A speech filter for 16-bit audio at 48 kHz: `cargo run --example audio`.
//!
//! Its gain is at most 1 at every frequency, and yet a full-scale input can come out above full
//! scale. The proof says how much headroom is enough for every signal.

use std::f64::consts::{PI, TAU};
use surefix::prelude::*;

type Sample = Fix<Word<U0, U15>>;
/// 24 bits with headroom, proved to stay within half a 16-bit step of the ideal filter.
type Loud = Fix<Word<U2, U21>, range!(-2.5, 2.5, error = 1 / 65536)>;

filter! {
    /// From SciPy: `butter(2, 80, "high", fs=48000, output="sos")`, then the low-pass at 8 kHz.
    struct Speech(Sample) -> Loud {
        sos: [[0.992622542756, -1.985245085512, 0.992622542756, 1, -1.985190657896, 0.985299513128],
              [0.155051025722,  0.310102051443, 0.155051025722, 1, -0.620204102887, 0.240408205773]],
    }
}

proved! {
    /// Back to 16 bits. 12 dB less is proved never to clip.
    fn to_dac(x: Loud) -> Sample {
        x.wide().shr::<U2>()
    }
}

// The rest measures the filter.

const RATE: f64 = 48_000.0;

fn play(signal: impl Iterator<Item = f64>) -> Vec<Loud> {
    let mut speech = Speech::new();
    signal.map(|x| speech.step(Sample::saturating_from_raw((x * 32767.0).round() as i16))).collect()
}

/// The gain in decibels, over the second half of a tone that lasts 0.2 s.
fn measured_gain(hertz: f64) -> f64 {
    let output = play((0..9600).map(|n| (TAU * hertz * f64::from(n) / RATE).sin()));
    10.0 * (output[4800..].iter().map(|y| y.to_f64().powi(2)).sum::<f64>() / 2400.0).log10()
}

/// What two Butterworth sections should give.
fn designed_gain(hertz: f64) -> f64 {
    let warped = |hertz: f64| (PI * hertz / RATE).tan();
    let (rumble, hiss) = (warped(80.0) / warped(hertz), warped(hertz) / warped(8000.0));
    -10.0 * ((1.0 + rumble.powi(4)) * (1.0 + hiss.powi(4))).log10()
}

fn main() {
    println!("{}\n\n   Hz  designed  measured (dB)", Speech::PROOF);
    for hertz in [20.0, 80.0, 1000.0, 8000.0, 20_000.0] {
        let (designed, measured) = (designed_gain(hertz), measured_gain(hertz));
        println!("{hertz:5} {designed:9.2} {measured:9.2}");
        assert!((measured - designed).abs() < 0.01);
    }

    // The worst input has the signs of the impulse response, backwards.
    let response = play((0..4000).map(|n| if n == 0 { 1.0 } else { 0.0 }));
    let loudest = play(response.iter().rev().map(|y| y.to_f64().signum())).pop().expect("there are samples");
    let proved = Speech::PROOF.range().1;
    println!("\nThe worst input gives {loudest:.4} times full scale, and {:.4} at the DAC", to_dac(loudest));
    assert!(2.0 < loudest.to_f64() && loudest.to_f64() <= proved && proved < 1.1 * loudest.to_f64());
}

#[test]
fn the_filter_has_its_designed_response() {
    main();
}
