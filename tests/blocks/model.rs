//! Floating-point models, and the attack that every stable filter must survive.

use surefix::{BlockCertificate, Fix, Format, RangeSpec, Within};

/// Seeded and uniform in [0, 1).
pub struct Random(pub u64);

impl Random {
    pub fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A value of a type; often one of its ends.
    pub fn value<F: Format, R: RangeSpec>(&mut self) -> Fix<F, Within<R>> {
        let (lo, hi) = (Fix::<F, Within<R>>::MIN, Fix::<F, Within<R>>::MAX);
        let x = lo.to_f64() + (1.4 * self.unit() - 0.2) * (hi.to_f64() - lo.to_f64());
        Fix::try_from_f64(x).unwrap_or(if x < lo.to_f64() { lo } else { hi })
    }
}

/// Sections of `(b, a)`.
pub type Cascade<'a> = &'a [(&'a [f64], &'a [f64])];

/// The response from rest.
pub fn respond(cascade: Cascade, input: &[f64]) -> Vec<f64> {
    cascade.iter().fold(input.to_vec(), |x, (b, a)| {
        let mut y: Vec<f64> = Vec::new();
        for t in 0..x.len() {
            let forward: f64 = b.iter().zip(x[..=t].iter().rev()).map(|(b, x)| b * x).sum();
            let back: f64 = a[1..].iter().zip(y.iter().rev()).map(|(a, y)| a * y).sum();
            y.push((forward - back) / a[0]);
        }
        y
    })
}

pub fn impulse(cascade: Cascade, samples: usize) -> Vec<f64> {
    respond(cascade, &(0..samples).map(|t| f64::from(t == 0)).collect::<Vec<_>>())
}

/// Drives a filter to each end of its range, then at random, then with zeros. It must stay in its
/// range and within its error of `ideal`, come within `tightness` of each end, and settle.
/// `actual` has the coefficients that the code has, to within that tightness.
pub fn attack<F: Format, R: RangeSpec>(
    proof: BlockCertificate,
    [ideal, actual]: [Cascade; 2],
    samples: usize,
    tightness: f64,
    mut step: impl FnMut(Fix<F, Within<R>>) -> f64,
) {
    let (lo, hi, mut random) = (Fix::<F, Within<R>>::MIN, Fix::<F, Within<R>>::MAX, Random(7));
    let (response, mut inputs) = (impulse(actual, samples), Vec::new());
    for sign in [1.0, -1.0] {
        inputs.extend(response.iter().rev().map(|h| if sign * h >= 0.0 { hi } else { lo }));
    }
    inputs.extend((0..2000).map(|_| random.value::<F, R>()));
    let zero = Fix::<F, Within<R>>::try_from_f64(0.0).ok();
    inputs.extend(zero.into_iter().cycle().take(2 * samples + 20));

    let outputs: Vec<f64> = inputs.iter().map(|x| step(*x)).collect();
    let exact = respond(ideal, &inputs.iter().map(|x| x.to_f64()).collect::<Vec<_>>());
    let ((least, most), error) = (proof.range(), proof.error().unwrap());
    for (t, (y, exact)) in outputs.iter().zip(exact).enumerate() {
        assert!((least..=most).contains(y), "{y} at {t}: {proof}");
        assert!((y - exact).abs() <= error + 1e-12, "{y} for {exact} at {t}: {proof}");
    }
    let (high, low) = outputs.iter().fold((0.0f64, 0.0f64), |(high, low), y| (high.max(*y), low.min(*y)));
    let slack = tightness * most.max(-least);
    assert!(most - high <= slack && low - least <= slack, "only [{low}, {high}] was reached: {proof}");
    if zero.is_some() {
        let left = outputs[outputs.len() - 20..].iter().fold(0.0f64, |left, y| left.max(y.abs()));
        assert!(left <= proof.limit_cycle().unwrap(), "{left} is left: {proof}");
    }
}

/// Defines a filter and its model from the same numbers, as a test that attacks it.
macro_rules! attacked {
    ($test:ident: $input:ty => $output:ty, $samples:literal samples, within $tightness:literal, $(gain $gain:literal,)?
        { $(b: [$($b:literal),*], a: [$($a:literal),*])? $(sos: [$([$($s:literal),*]),* $(,)?])? $(; $($keys:tt)*)? }) => {
        #[test]
        #[allow(clippy::excessive_precision)]
        fn $test() {
            filter! {
                struct Filter($input) -> $output { $(b: [$($b),*], a: [$($a),*],)? $(sos: [$([$($s),*]),*],)? $($($keys)*)? }
            }
            let model: $crate::model::Cascade = &[$((&[$($b),*], &[$($a),*]))? $($((&[$($s),*][..3], &[$($s),*][3..])),*)?];
            let mut filter = Filter::new();
            $crate::model::attack(Filter::PROOF, [model; 2], $samples, $tightness, |x: $input| filter.step(x).to_f64());
            $(
                let gain = Filter::PROOF.range().1 / <$input>::MAX.to_f64();
                assert!((0.999 * $gain..=1.02 * $gain).contains(&gain), "{gain}");
            )?
            assert!(Filter::PROOF.verify().is_complete());
            // From a steady state, the output stays at the gain of a constant.
            let gain: f64 = model.iter().map(|(b, a)| b.iter().sum::<f64>() / a.iter().sum::<f64>()).product();
            for x in [<$input>::MIN, <$input>::MAX] {
                let mut filter = Filter::steady(x);
                for _ in 0..300 {
                    let y = filter.step(x).to_f64();
                    assert!((y - gain * x.to_f64()).abs() <= Filter::PROOF.error().unwrap() + 1e-9, "{y} for {x}");
                }
            }
        }
    };
}
pub(crate) use attacked;
