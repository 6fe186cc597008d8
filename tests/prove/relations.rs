//! Code that is safe only through the relations between its values. Each result's type is as narrow as can be.

use surefix::Certificate;
use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Part = fix!(i16, 0, 1);
type Wide = fix!(i16, -4, 4);
type Radians = fix!(i16, -3.15, 3.15);

/// The exact backend holds each step to its bounds, and the compiled code to the steps.
fn witness(proofs: &[Certificate]) {
    for proof in proofs {
        assert!(proof.try_verify(300, 1).unwrap().is_complete(), "{proof}");
    }
}

#[prove]
fn bilinear(a: Stick, b: Stick, c: Stick, d: Stick, t: Part, u: Part) -> Stick {
    let x = a + t * (b - a);
    let y = c + t * (d - c);
    x + u * (y - x)
}

#[prove]
fn smoothstep(a: Stick, b: Stick, x: Stick) -> Stick {
    let t = (x * 2.0).clamp(0.0, 1.0);
    let s = t * t * (3.0 - 2.0 * t);
    a + s * (b - a)
}

#[prove]
fn weighted_mean(a: [Stick; 4], w: [Part; 4]) -> Option<Stick> {
    let mut n = 0.0;
    let mut d = 0.0;
    for i in 0..4 {
        n += a[i] * w[i];
        d += w[i];
    }
    if d > 0.01 { Some(n / d) } else { None }
}

#[prove]
fn interpolate(x: Stick, x0: Stick, x1: Stick, y0: Stick, y1: Stick) -> Stick {
    if x <= x0 {
        return y0;
    }
    if x >= x1 {
        return y1;
    }
    y0 + (y1 - y0) * (x - x0) / (x1 - x0)
}

#[prove]
fn slew(y: Stick, x: Stick) -> Stick {
    y + (x - y).clamp(-0.01, 0.01)
}

#[prove]
fn whole_average(x: u8, y: u8) -> u8 {
    y + (x - y) / 8
}

#[prove]
fn blend(x: u8, a: u8, b: u8) -> u8 {
    ((a as u32 * (255 - x) as u32 + b as u32 * x as u32) / 255) as u8
}

#[prove]
fn fade(x: Wide, from: fix!(i16, -4, -1), to: fix!(i16, 1, 4)) -> Part {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

#[prove]
fn bell(x: fix!(i16, -20, 20)) -> Part {
    (-0.5 * x * x).exp()
}

#[test]
fn convex_combinations() {
    witness(&[
        bilinear::PROOF,
        fade::PROOF,
        bell::PROOF,
        smoothstep::PROOF,
        weighted_mean::PROOF,
        interpolate::PROOF,
        slew::PROOF,
        whole_average::PROOF,
        blend::PROOF,
    ]);
}

#[prove]
fn over_largest(a: [Stick; 3]) -> [Stick; 3] {
    let m = a[0].abs().max(a[1].abs()).max(a[2].abs()).max(0.01);
    [a[0] / m, a[1] / m, a[2] / m]
}

#[prove]
fn limit_length(d: Wide, q: Wide, limit: fix!(i16, 0.1, 1)) -> (Stick, Stick) {
    let n = (d * d + q * q).sqrt();
    let k = if n > limit { limit / n } else { 1.0 };
    (d * k, q * k)
}

#[prove]
fn unit_quaternion(q: [Stick; 4]) -> Option<[Stick; 4]> {
    let n: f32 = q.iter().map(|v| v * v).sum();
    if n < 0.25 {
        return None;
    }
    let k = 1.0 / n.sqrt();
    Some(q.map(|v| v * k))
}

#[prove]
fn cosine(a: [Stick; 2], b: [Stick; 2]) -> Option<Stick> {
    let n = a[0].hypot(a[1]) * b[0].hypot(b[1]);
    if n < 0.1 { None } else { Some((a[0] * b[0] + a[1] * b[1]) / n) }
}

#[prove]
fn softmax(x: [Wide; 3]) -> [Part; 3] {
    let e = x.map(|v| v.exp());
    let s = e[0] + e[1] + e[2];
    e.map(|v| v / s)
}

#[prove]
fn hue(r: Part, g: Part, b: Part) -> fix!(i16, -60, 300) {
    let hi = r.max(g).max(b);
    let lo = r.min(g).min(b);
    let d = hi - lo;
    if d < 0.001 {
        0.0
    } else if hi == r {
        60.0 * (g - b) / d
    } else if hi == g {
        60.0 * ((b - r) / d + 2.0)
    } else {
        60.0 * ((r - g) / d + 4.0)
    }
}

#[prove]
fn parallel(a: fix!(i32, 1, 1000), b: fix!(i32, 1, 1000)) -> fix!(i32, 0.5, 500) {
    a * b / (a + b)
}

#[prove]
fn percent(part: u16, whole: u16) -> Option<u8> {
    if whole == 0 || part > whole { None } else { Some((part as u32 * 100 / whole as u32) as u8) }
}

/// It touches the declared ends, which are not on the type's grid.
#[prove]
fn limit_to_a_decimal(d: Wide, q: Wide) -> fix!(i16, -0.9, 0.9) {
    let length = d.hypot(q);
    if length > 0.9 { d * 0.9 / length } else { d }
}

#[test]
fn quotients_whose_sides_move_together() {
    witness(&[
        over_largest::PROOF,
        limit_to_a_decimal::PROOF,
        limit_length::PROOF,
        unit_quaternion::PROOF,
        cosine::PROOF,
        softmax::PROOF,
        hue::PROOF,
        parallel::PROOF,
        percent::PROOF,
    ]);
}

#[prove]
fn fraction(x: Stick, x0: Stick, x1: Stick) -> Option<Part> {
    if x1 - x0 < 0.01 || x < x0 || x > x1 {
        return None;
    }
    Some((x - x0) / (x1 - x0))
}

#[prove]
fn other_form(a: Wide, b: Wide) -> Option<fix!(i16, 0, 8)> {
    if a > b + 0.125 { Some(1.0 / (a - b)) } else { None }
}

#[prove]
fn larger_root(a: fix!(i16, 0.5, 2), b: Wide, c: Wide) -> Option<fix!(i16, -20, 20)> {
    if b * b < 4.0 * a * c {
        return None;
    }
    Some((-b + (b * b - 4.0 * a * c).sqrt()) / (2.0 * a))
}

#[prove]
fn median(a: Stick, b: Stick, c: Stick) -> Stick {
    a + b + c - a.max(b).max(c) - a.min(b).min(c)
}

#[prove]
fn norm(x: Wide, y: Wide) -> fix!(i32, 0, 6) {
    x.hypot(y)
}

#[prove]
fn direction(x: Wide, y: Wide) -> Option<Stick> {
    let n = norm(x, y);
    if n < 0.1 { None } else { Some(x / n) }
}

#[test]
fn conditions_among_several_values() {
    witness(&[fraction::PROOF, other_form::PROOF, larger_root::PROOF, median::PROOF, direction::PROOF]);
}

#[prove]
fn park(a: Stick, b: Stick, t: Angle<i16>) -> fix!(i16, -1.4143, 1.4143) {
    a * t.cos() + b * t.sin()
}

#[prove]
fn park_and_back(a: Stick, b: Stick, t: Radians) -> Stick {
    let (s, c) = t.sin_cos();
    let (d, q) = (a * c + b * s, b * c - a * s);
    d * c - q * s
}

#[prove]
fn clarke_and_park(a: Stick, b: Stick, t: Radians) -> Option<fix!(i16, -1.155, 1.155)> {
    if (a + b).abs() > 1.0 {
        return None;
    }
    let beta = (a + 2.0 * b) * 0.5773502692;
    Some(a * t.cos() + beta * t.sin())
}

#[prove]
fn newton_root(x: fix!(i16, 0.25, 4)) -> fix!(i16, 0.49, 2.01) {
    let mut y = 0.5 * (1.0 + x);
    for _ in 0..4 {
        y = 0.5 * (y + x / y);
    }
    y
}

#[prove]
fn newton_reciprocal(d: fix!(i16, 0.5, 1)) -> fix!(i16, 0.99, 2) {
    let mut y = 48.0 / 17.0 - 32.0 / 17.0 * d;
    for _ in 0..3 {
        y = y * (2.0 - d * y);
    }
    y
}

/// Intervals grow by 2.4 in each round.
#[prove]
fn goertzel(x: &[Stick; 48]) -> fix!(i32, -45, 45) {
    let (mut last, mut before) = (0.0, 0.0);
    for sample in x {
        (last, before) = (sample + 1.414 * last - before, last);
    }
    last
}

/// Hadamard's transform is its own inverse, though each one doubles an interval.
#[prove]
fn there_and_back(x: [Stick; 4]) -> [Stick; 4] {
    let pair = |(a, b): (f32, f32)| [a + b, a - b];
    let transform = |v: [f32; 4]| {
        let ([a, b], [c, d]) = (pair((v[0], v[1])), pair((v[2], v[3])));
        [(a + c) / 2.0, (b + d) / 2.0, (a - c) / 2.0, (b - d) / 2.0]
    };
    transform(transform(x))
}

#[test]
fn rotations_and_iterations() {
    witness(&[
        park::PROOF,
        there_and_back::PROOF,
        park_and_back::PROOF,
        clarke_and_park::PROOF,
        newton_root::PROOF,
        newton_reciprocal::PROOF,
        goertzel::PROOF,
    ]);
}

#[prove]
fn dead_zone(x: Stick) -> fix!(i16, -1, 1, error = 0.0001) {
    let v = x * 0.9;
    if v > 0.1 {
        v - 0.1
    } else if v < -0.1 {
        v + 0.1
    } else {
        0.0
    }
}

#[prove]
fn huber(a: Stick, b: Stick) -> fix!(i16, 0, 1, error = 0.0001) {
    let e = 0.7 * a - b * 0.3;
    if e.abs() <= 0.3 { 0.5 * e * e } else { 0.3 * (e.abs() - 0.15) }
}

#[prove]
fn limit_to_the_bus(
    d: fix!(i16, -50, 50),
    q: fix!(i16, -50, 50),
    bus: fix!(i16, 6, 48),
) -> fix!(i16, -28, 28, error = 0.01) {
    let (limit, length) = (bus * 0.57735, d.hypot(q));
    if length > limit { d * (limit / length) } else { d }
}

#[test]
fn branches_whose_sides_meet() {
    witness(&[dead_zone::PROOF, huber::PROOF, limit_to_the_bus::PROOF]);
    assert!(limit_length::PROOF.error().unwrap() < 1e-4);
}
