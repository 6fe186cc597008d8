//! A permanent-magnet motor with a fan for its load, simulated in `f64`.

use std::f64::consts::{PI, TAU};

const OHMS: f64 = 0.5;
const HENRIES: f64 = 1e-3;
const WEBERS: f64 = 0.01;
const POLE_PAIRS: f64 = 4.0;
const INERTIA: f64 = 2e-5;
const DRAG: f64 = 1e-3;

/// The controller's period, in seconds.
pub const PERIOD: f64 = 1e-4;

/// The currents are in the rotor's frame. The angle and the speed are electrical.
#[derive(Default)]
pub struct Motor {
    pub d: f64,
    pub q: f64,
    pub speed: f64,
    angle: f64,
}

impl Motor {
    /// The currents of two phases, and the angle.
    pub fn sense(&self) -> [f64; 3] {
        let phase = |angle: f64| self.d * angle.cos() - self.q * angle.sin();
        [phase(self.angle), phase(self.angle - TAU / 3.0), self.angle]
    }

    /// One period of a 24 V bridge whose timer counts to 3,600, in ten Euler steps.
    pub fn advance(&mut self, duties: [f64; 3]) {
        let [a, b, c] = duties.map(|duty| duty / 3600.0 * 24.0);
        let (alpha, beta, dt) = ((2.0 * a - b - c) / 3.0, (b - c) / 3f64.sqrt(), PERIOD / 10.0);
        for _ in 0..10 {
            let (sin, cos) = self.angle.sin_cos();
            let (vd, vq) = (alpha * cos + beta * sin, beta * cos - alpha * sin);
            let torque = 1.5 * POLE_PAIRS * WEBERS * self.q - DRAG * self.speed / POLE_PAIRS;
            self.d += dt * (vd - OHMS * self.d + self.speed * HENRIES * self.q) / HENRIES;
            self.q += dt * (vq - OHMS * self.q - self.speed * (HENRIES * self.d + WEBERS)) / HENRIES;
            self.speed += dt * POLE_PAIRS * torque / INERTIA;
            self.angle = (self.angle + dt * self.speed + PI).rem_euclid(TAU) - PI;
        }
    }
}
