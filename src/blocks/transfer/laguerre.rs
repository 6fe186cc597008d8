//! Finds a small root of a polynomial, by Laguerre's method in floats. It proves nothing.
//!
//! A step must lower the polynomial's magnitude, or it is turned and shortened, as in Madsen's method.

use crate::arith::interval::root;

/// The real and the imaginary part.
pub type Complex = [f64; 2];

/// `a b + c`. A call would cost the const evaluator more than the arithmetic does.
macro_rules! mul_add {
    ($a:expr, $b:expr, $c:expr) => {{
        let ([a, b], [c, d], [re, im]): (Complex, Complex, Complex) = ($a, $b, $c);
        [a * c - b * d + re, a * d + b * c + im]
    }};
}
pub(super) use mul_add;

pub const fn modulus([re, im]: Complex) -> f64 {
    root(re * re + im * im)
}

pub const fn quotient(a: Complex, [re, im]: Complex) -> Complex {
    let square = re * re + im * im;
    mul_add!(a, [re / square, -im / square], [0.0; 2])
}

/// The square root whose real part is not negative.
const fn square_root([re, im]: Complex) -> Complex {
    let large = root(0.5 * (modulus([re, im]) + re.abs()));
    let small = if large == 0.0 { 0.0 } else { 0.5 * im.abs() / large };
    if re >= 0.0 { [large, small.copysign(im)] } else { [small, large.copysign(im)] }
}

/// The value, the derivative and half the second derivative, by Horner's rule. The powers rise.
const fn evaluate(mut coefficients: &[Complex], z: Complex) -> [Complex; 3] {
    let [mut value, mut slope, mut bend] = [[0.0; 2]; 3];
    while let [rest @ .., last] = coefficients {
        bend = mul_add!(bend, z, slope);
        slope = mul_add!(slope, z, value);
        (value, coefficients) = (mul_add!(value, z, *last), rest);
    }
    [value, slope, bend]
}

/// Roughly the least `|c[0] / c[k]|^(1/k)`. No root is much nearer to zero, and one is within the degree times that.
const fn reach(coefficients: &[Complex]) -> f64 {
    // The bits of a float are nearly its logarithm.
    const ONE: i64 = 1f64.to_bits() as i64;
    let (first, mut least, mut k) = (modulus(coefficients[0]), 1.0f64, 1);
    while k < coefficients.len() {
        let logarithm = (first / modulus(coefficients[k])).abs().to_bits() as i64 - ONE;
        (least, k) = (least.min(f64::from_bits((logarithm / k as i64 + ONE) as u64)), k + 1);
    }
    least
}

/// A point near zero at which the polynomial is about 1e-15 of what it is at zero, or else a better place to start.
pub const fn small_root(coefficients: &[Complex]) -> Complex {
    let (n, first, limit) = ((coefficients.len() - 1) as f64, modulus(coefficients[0]), reach(coefficients));
    let (mut z, mut size, mut tries) = ([0.0; 2], first, 0);
    let mut at = evaluate(coefficients, z);
    while size > 1e-15 * first && tries < 100 {
        // With t = f / f', the step is n t / (1 + sqrt((n - 1) (n - 1 - n t f'' / f'))).
        let newton = quotient(at[0], at[1]);
        let [re, im] = mul_add!(newton, quotient(at[2], at[1]), [0.0; 2]);
        let [re, im] = square_root([(n - 1.0) * (n - 1.0 - 2.0 * n * re), -2.0 * n * (n - 1.0) * im]);
        let mut step = quotient(newton, [-(1.0 + re) / n, -im / n]);
        // At a saddle, as that of z^8 - 1 at zero, the step is far too long or not a number.
        let length = modulus(step);
        if !length.is_finite() {
            step = [0.6 * limit, 0.8 * limit];
        } else if length > 2.0 * limit {
            step = [step[0] * limit / length, step[1] * limit / length];
        }
        loop {
            let next = [z[0] + step[0], z[1] + step[1]];
            (at, tries) = (evaluate(coefficients, next), tries + 1);
            if modulus(at[0]) < size {
                (z, size) = (next, modulus(at[0]));
                break;
            }
            // Below this, the value is rounding noise.
            if size < 1e-12 * first {
                return z;
            }
            // A saddle can be too flat for floats. The caller goes on from near the roots instead.
            if tries >= 100 {
                return if size > 0.99 * first { [0.54 * limit, 0.72 * limit] } else { z };
            }
            step = mul_add!(step, [0.5, 0.6], [0.0; 2]);
        }
    }
    z
}
