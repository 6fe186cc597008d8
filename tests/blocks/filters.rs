//! Stable filters of each form and in each kind of format. SciPy designed the long ones.

use crate::model::{Random, attack, attacked};
use surefix::prelude::*;

type Q15 = Fix<Word<U0, U15>>;
type Q12 = Fix<Word<U3, U12>>;
type Q31 = Fix<Word<U0, U31>>;
type Q28 = Fix<Word<U3, U28>>;
type Adc = Fix<Word<U12, U0>, range!(0, 4095)>;

attacked!(a_biquad: Q15 => Q12, 100 samples, within 0.002, { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] });
attacked!(a_biquad_at_32_bits: Q31 => Q28, 100 samples, within 1e-6, { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] });
attacked!(a_biquad_at_64_bits: Fix<Word<U3, U60>> => Fix<Word<U7, U56>>, 100 samples, within 1e-6,
    { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] });
attacked!(a_biquad_at_8_bits: Fix<Word<U0, U7>> => Fix<Word<U1, U6>>, 100 samples, within 0.02,
    { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] });
attacked!(a_leading_coefficient_that_is_not_one: Q15 => Q12, 200 samples, within 0.002,
    { b: [-3.0, 1.0], a: [-7.0, 2.0, -3.0] });
attacked!(a_longer_numerator: Q15 => Q12, 200 samples, within 0.002,
    { b: [0.0, 0.1, 0.2, -0.3, 0.4, 0.5, 0.0], a: [1.0, 0.8] });
attacked!(a_comb: Q15 => Q12, 900 samples, within 0.002,
    { b: [1.0], a: [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -0.7] });
attacked!(a_one_sided_input: Adc => Fix<Word<U13, U2>>, 300 samples, within 0.002,
    { b: [0.02, 0.04, 0.02], a: [1.0, -1.56, 0.64] });
attacked!(a_mean_keeps_its_range: Adc => Adc, 3000 samples, within 0.0, { b: [0.01], a: [1.0, -0.99] });
attacked!(a_negative_range: Fix<Word<U7, U8>, range!(-90, -20)> => Fix<Word<U7, U8>>, 100 samples, within 0.2,
    { b: [0.5, 0.1], a: [1.0, -0.4] });
attacked!(a_sharp_resonance: Q15 => Q12, 30000 samples, within 0.02, { b: [0.001], a: [1.0, -1.0, 0.9994] });
attacked!(an_fir_filter: Q15 => Q12, 10 samples, within 0.0, { b: [0.1, -0.7, 1.3, 1e-19, -0.2], a: [1.0] });
attacked!(a_gain: Q15 => Q12, 10 samples, within 0.0, { b: [3.0], a: [2.0, 0.0] });
attacked!(a_finer_output: Fix<Word<U7, U0>> => Fix<Word<U11, U20>>, 10 samples, within 0.0, { b: [2.0, 4.0], a: [1.0] });
attacked!(sixteen_bits_throughout: Q12 => Fix<Word<U5, U10, Floor>>, 100 samples, within 0.01,
    { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2]; coefficients: Word<U1, U14>, state: Word<U5, U10, Floor> });
attacked!(a_state_that_rounds_toward_zero: Q15 => Fix<Word<U3, U12, NearestEven>>, 400 samples, within 0.02,
    { b: [0.1], a: [1.0, -1.5, 0.85]; state: Word<U2, U13, TowardZero> });
attacked!(a_budget_buys_cheaper_formats: Q15 => Fix<Word<U3, U12>, range!(-2, 2, error = 0.002)>, 100 samples, within 0.002,
    { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] });
attacked!(a_sixth_order_fraction: Q15 => Q12, 400 samples, within 0.005, {
    b: [0.0003405376527201276, 0.0020432259163207654, 0.005108064790801914, 0.006810753054402552,
        0.005108064790801914, 0.0020432259163207654, 0.0003405376527201276],
    a: [1.0, -3.5794347983311923, 5.658667165933626, -4.96541522877857, 2.529494905841447, -0.7052741145099006,
        0.08375647961867896]
});
attacked!(a_rumble_filter: Q15 => Q12, 20000 samples, within 0.01, {
    sos: [
        [0.9981505111904518, -1.9963010223809037, 0.9981505111904518, 1.0, -1.996297601769122, 0.9963044429926857],
    ]
});
attacked!(a_cascade_of_order_16: Q15 => Q12, 2000 samples, within 0.01, {
    sos: [
        [3.130354520796056e-14, 6.260709041592112e-14, 3.130354520796056e-14, 1.0, -1.4547387038078243, 0.5296027931912687],
        [1.0, 2.0, 1.0, 1.0, -1.468007362381285, 0.5435542864475779],
        [1.0, 2.0, 1.0, 1.0, -1.4947506447559322, 0.5716738376166565],
        [1.0, 2.0, 1.0, 1.0, -1.5353571102439671, 0.6143700021371601],
        [1.0, 2.0, 1.0, 1.0, -1.5903445760635444, 0.6721872452530384],
        [1.0, 2.0, 1.0, 1.0, -1.6602631578841274, 0.745703992809694],
        [1.0, 2.0, 1.0, 1.0, -1.745533608515246, 0.8353626504920894],
        [1.0, 2.0, 1.0, 1.0, -1.8461937403559587, 0.9412029766094423],
    ]
});

filter! {
    struct Plain(Q15) -> Q12 { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
    struct Fine(Q15) -> Fix<Word<U2, U16>> { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
    struct Loose(Q15) -> Fix<Word<U2, U16>, range!(-2, 2, error = 0.002)> { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
    struct Clipped(Q15) -> Q15 { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2], saturate: output }
    struct Coarse(Q15) -> Fix<Word<U5, U4>, range!(-32, 31, error = 9)> { b: [1], a: [1, 0.9], state: Word<U5, U4> }
    struct Noisy(Fix<Word<U0, U15>, range!(-0.5, 0.5, error = 0.01)>) -> Q12 { b: [1], a: [1, -0.75] }
    struct Mean(Fix<Word<U7, U0>>) -> Fix<Word<U7, U2>> { b: [0.25, 0.5, 0.25] }
    #[cfg(any())]
    struct Absent(Q15) -> Q15 { b: [9] }
}

#[test]
fn the_default_error_is_below_one_step() {
    assert!(Plain::PROOF.error().unwrap() < 1.0 / 4096.0);
    assert_eq!(Plain::PROOF.limit_cycle(), Some(0.0));
    // A budget buys coarser formats.
    assert!(Loose::PROOF.error().unwrap() > 4.0 * Fine::PROOF.error().unwrap());
    assert_eq!(Mean::PROOF.error(), Some(0.0));
}

#[test]
fn an_input_budget_is_carried_to_the_output() {
    assert!((0.04..0.0405).contains(&Noisy::PROOF.error().unwrap()), "{}", Noisy::PROOF);
}

#[test]
fn a_real_limit_cycle_is_within_its_bound() {
    let mut filter = Coarse::new();
    filter.step(Q15::MAX);
    let left = (0..500).map(|_| filter.step(Q15::default())).last().unwrap().to_f64().abs();
    assert!(left >= 0.25 && left <= Coarse::PROOF.limit_cycle().unwrap(), "{left}: {}", Coarse::PROOF);
}

#[test]
fn a_clamped_output_leaves_the_state_alone() {
    let (mut clipped, mut free, mut random, mut breaches) = (Clipped::new(), Plain::new(), Random(1), 0);
    for _ in 0..20000 {
        let x: Q15 = if random.unit() < 0.5 { Q15::MIN } else { Q15::MAX };
        let (y, expected) = (clipped.try_step(x), free.step(x).to_f64());
        assert!((y.unwrap_or_else(|breach| breach.output()).to_f64() - expected.clamp(-1.0, 1.0)).abs() < 3e-4);
        assert!((expected.abs() - 1.0).abs() < 3e-4 || y.is_err() == (expected.abs() > 1.0));
        breaches += u32::from(y.is_err());
    }
    assert!(breaches > 100);
}

#[test]
fn a_slice_gives_the_same_bits_and_reset_starts_again() {
    macro_rules! compare {
        ($($filter:ty),*) => {$({
            let mut random = Random(3);
            let inputs: Vec<_> = (0..700).map(|_| random.value()).collect();
            let mut filter = <$filter>::new();
            let expected: Vec<_> = inputs.iter().map(|x| filter.step(*x)).collect();
            for piece in [1, 2, 3, 7, 64, 300, 700] {
                let mut outputs = vec![Fix::default(); inputs.len()];
                filter.reset();
                inputs.chunks(piece).zip(outputs.chunks_mut(piece)).for_each(|(x, y)| filter.run(x, y));
                assert_eq!(outputs, expected);
            }
        })*};
    }
    compare!(Plain, Clipped, Mean, Long);
}

#[test]
#[should_panic(expected = "as many outputs as inputs")]
fn slices_of_unequal_length_are_refused() {
    Plain::new().run(&[Q15::MAX; 3], &mut [Q12::MAX; 2]);
}

macro_rules! long {
    ($($tap:literal),*) => {
        filter! {
            struct Long(Q15) -> Q12 { b: [$($tap),*] }
        }
        const TAPS: [f64; 256] = [$($tap),*];
    };
}

#[rustfmt::skip]
long!(
    -1.9976e-04, -1.6317e-04, -6.3151e-05, 6.4210e-05, 1.7150e-04, 2.1698e-04, 1.8023e-04, 7.0888e-05, -7.3196e-05,
    -1.9837e-04, -2.5441e-04, -2.1400e-04, -8.5147e-05, 8.8843e-05, 2.4304e-04, 3.1430e-04, 2.6632e-04, 1.0663e-04,
    -1.1186e-04, -3.0741e-04, -3.9903e-04, -3.3912e-04, -1.3610e-04, 1.4302e-04, 3.9348e-04, 5.1110e-04, 4.3447e-04,
    1.7434e-04, -1.8312e-04, -5.0343e-04, -6.5325e-04, -5.5462e-04, -2.2224e-04, 2.3307e-04, 6.3965e-04, 8.2851e-04,
    7.0208e-04, 2.8078e-04, -2.9386e-04, -8.0484e-04, -1.0403e-03, -8.7971e-04, -3.5108e-04, 3.6666e-04, 1.0021e-03,
    1.2926e-03, 1.0908e-03, 4.3446e-04, -4.5284e-04, -1.2353e-03, -1.5903e-03, -1.3395e-03, -5.3253e-04, 5.5408e-04,
    1.5088e-03, 1.9392e-03, 1.6307e-03, 6.4729e-04, -6.7246e-04, -1.8285e-03, -2.3468e-03, -1.9709e-03, -7.8130e-04,
    8.1070e-04, 2.2018e-03, 2.8229e-03, 2.3683e-03, 9.3796e-04, -9.7238e-04, -2.6388e-03, -3.3806e-03, -2.8343e-03,
    -1.1218e-03, 1.1624e-03, 3.1531e-03, 4.0381e-03, 3.3846e-03, 1.3394e-03, -1.3877e-03, -3.7643e-03, -4.8212e-03,
    -4.0418e-03, -1.6000e-03, 1.6583e-03, 4.5007e-03, 5.7681e-03, 4.8394e-03, 1.9175e-03, -1.9895e-03, -5.4061e-03,
    -6.9380e-03, -5.8300e-03, -2.3139e-03, 2.4056e-03, 6.5506e-03, 8.4268e-03, 7.0995e-03, 2.8260e-03, -2.9472e-03,
    -8.0538e-03, -1.0401e-02, -8.7998e-03, -3.5192e-03, 3.6891e-03, 1.0138e-02, 1.3175e-02, 1.1225e-02, 4.5234e-03,
    -4.7825e-03, -1.3269e-02, -1.7427e-02, -1.5025e-02, -6.1369e-03, 6.5879e-03, 1.8598e-02, 2.4918e-02, 2.1986e-02,
    9.2263e-03, -1.0226e-02, -2.9997e-02, -4.2117e-02, -3.9392e-02, -1.7812e-02, 2.1801e-02, 7.3465e-02, 1.2724e-01,
    1.7166e-01, 1.9676e-01, 1.9676e-01, 1.7166e-01, 1.2724e-01, 7.3465e-02, 2.1801e-02, -1.7812e-02, -3.9392e-02,
    -4.2117e-02, -2.9997e-02, -1.0226e-02, 9.2263e-03, 2.1986e-02, 2.4918e-02, 1.8598e-02, 6.5879e-03, -6.1369e-03,
    -1.5025e-02, -1.7427e-02, -1.3269e-02, -4.7825e-03, 4.5234e-03, 1.1225e-02, 1.3175e-02, 1.0138e-02, 3.6891e-03,
    -3.5192e-03, -8.7998e-03, -1.0401e-02, -8.0538e-03, -2.9472e-03, 2.8260e-03, 7.0995e-03, 8.4268e-03, 6.5506e-03,
    2.4056e-03, -2.3139e-03, -5.8300e-03, -6.9380e-03, -5.4061e-03, -1.9895e-03, 1.9175e-03, 4.8394e-03, 5.7681e-03,
    4.5007e-03, 1.6583e-03, -1.6000e-03, -4.0418e-03, -4.8212e-03, -3.7643e-03, -1.3877e-03, 1.3394e-03, 3.3846e-03,
    4.0381e-03, 3.1531e-03, 1.1624e-03, -1.1218e-03, -2.8343e-03, -3.3806e-03, -2.6388e-03, -9.7238e-04, 9.3796e-04,
    2.3683e-03, 2.8229e-03, 2.2018e-03, 8.1070e-04, -7.8130e-04, -1.9709e-03, -2.3468e-03, -1.8285e-03, -6.7246e-04,
    6.4729e-04, 1.6307e-03, 1.9392e-03, 1.5088e-03, 5.5408e-04, -5.3253e-04, -1.3395e-03, -1.5903e-03, -1.2353e-03,
    -4.5284e-04, 4.3446e-04, 1.0908e-03, 1.2926e-03, 1.0021e-03, 3.6666e-04, -3.5108e-04, -8.7971e-04, -1.0403e-03,
    -8.0484e-04, -2.9386e-04, 2.8078e-04, 7.0208e-04, 8.2851e-04, 6.3965e-04, 2.3307e-04, -2.2224e-04, -5.5462e-04,
    -6.5325e-04, -5.0343e-04, -1.8312e-04, 1.7434e-04, 4.3447e-04, 5.1110e-04, 3.9348e-04, 1.4302e-04, -1.3610e-04,
    -3.3912e-04, -3.9903e-04, -3.0741e-04, -1.1186e-04, 1.0663e-04, 2.6632e-04, 3.1430e-04, 2.4304e-04, 8.8843e-05,
    -8.5147e-05, -2.1400e-04, -2.5441e-04, -1.9837e-04, -7.3196e-05, 7.0888e-05, 1.8023e-04, 2.1698e-04, 1.7150e-04,
    6.4210e-05, -6.3151e-05, -1.6317e-04, -1.9976e-04
);

#[test]
fn an_fir_filter_of_256_taps() {
    let mut filter = Long::new();
    attack(Long::PROOF, [&[(&TAPS, &[1.0])]; 2], 256, 0.0, |x| filter.step(x).to_f64());
}
