//! The coefficients. The report's floating-point reference reads this file too.

/// The Taylor polynomial of exp, highest power first.
pub const POLYNOMIAL: [f64; 6] = [0.0083333333, 0.0416666667, 0.1666666667, 0.5, 1.0, 1.0];

/// The paper's controller: z += H [A B] [z y], held within ±LIMITS, and u = C z.
pub mod controller {
    pub const H: f64 = 0.0001;
    pub const AB: [[f64; 5]; 4] = [
        [-1.03, -0.5, 0.0, 0.0, 5.0],
        [1.0, 0.0, 0.0, 0.0, 0.0],
        [0.0511, 0.0216, -513.9303, 510.7020, -1023.4],
        [0.0314, 0.0122, -315.2434, 316.2515, -632.5],
    ];
    pub const C: [f64; 4] = [0.0002, 0.001, -1.6189, -1.0018];
    pub const LIMITS: [f64; 4] = [1.0, 0.5, 3.0, 2.0];
}
