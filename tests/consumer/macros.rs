//! Every macro, as `.ci/consumer` builds it: in a `no_std` crate that calls surefix `sf`, imports
//! no macro or trait, and gives its own meanings to names that a careless macro would use.

#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

use sf::typenum::{U0, U1, U2, U3, U12, U31};

mod core {}
mod surefix {}
mod typenum {}
#[allow(dead_code)]
struct Result;
#[allow(dead_code)]
struct Option;
#[allow(dead_code)]
trait Default {}

/// The format.
pub type W = sf::Word<U3, U12>;
/// An input.
pub type Speed = sf::Fix<W, sf::range!(-2, 2)>;
/// An output.
pub type Drive = sf::Fix<W, sf::range!(-7, 7)>;
/// A gain.
pub type Gain = sf::Fix<W, sf::range!(0, 1)>;
/// Two inputs.
pub type Pair = sf::Vector<W, U2, sf::range!([-1, 1], [-1, 1])>;

sf::constants! {
    /// A number.
    pub const PERIOD = 1e-4, sf::Word<U0, U31>;
    /// A matrix.
    pub const TURN = [[0, -1], [1, 0]];
}

sf::proved! {
    /// Scalars, with a budget.
    pub fn law(target: Speed, speed: Speed) -> sf::Fix<W, sf::range!(-7, 7, error = 0.001)> {
        sf::k!(1.5) * (target - speed) + PERIOD * target + sf::k!(3.14159) * (speed - speed)
    }

    /// Vectors, a choice and a conversion.
    pub fn mix(v: Pair, x: Speed) -> (Pair, Speed) {
        let sum = sf::vector![x, v.at::<U1>()].dot(sf::k!([1, 0.5]));
        (TURN * v, sf::select(x.above(sf::k!(0)), sum, x).saturate::<Speed>())
    }
}

sf::guarded! {
    /// A checked domain.
    pub fn square(x: sf::Fix<W>) -> sf::Fix<W> {
        x * x
    }
}

sf::filter! {
    /// A filter.
    pub struct Smooth(Speed) -> Drive { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
}

sf::state_space! {
    /// A state space.
    pub struct Mixer(Pair) -> Drive { a: [[0.5, 0.25], [0, 0.5]], b: [[1, 0], [0, 0.5]], c: [1, 0] }
}

sf::mpc! {
    /// A predictive controller.
    pub struct Brake(Pair) -> Speed {
        a: [[1, 0.5], [0, 1]], b: [0.125, 0.5], q: [1, 0.1], r: 1, horizon: 2, iterations: 5,
    }
}

sf::pid! {
    /// A controller with a gain that is set at run time.
    pub struct Tuned(Speed) -> Drive { kp: Gain = 0.5, ki: 1, period: 0.01 }
}

sf::pid! {
    /// A controller with constant gains.
    pub struct Governor(Speed) -> Drive { kp: 1, ki: 2, period: 0.01 }
}

sf::integrator! {
    /// An integrator.
    pub struct Meter(Speed) -> Drive { gain: 1, period: 0.5 }
}

sf::rate_limiter! {
    /// A rate limiter.
    pub struct Ramp(Speed) -> Speed { rise: 0.25, fall: 1 }
}

sf::block! {
    /// A block with a body.
    pub struct Envelope(peak: Speed, x: Speed) -> Speed {
        let next = x.max(sf::k!(0.5) * peak);
        (next, next)
    }
}

sf::closed_loop! {
    /// A loop.
    pub struct Loop(Governor) { plant: { b: [1], a: [0.5, 1], hold: 0.01 }, reference: [-1, 1] }
}

/// A state for `#[prove]`.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    /// What it has counted.
    pub total: sf::fix!(i32, 0, 100),
}

#[sf::prove]
impl Tally {
    const STEPS: [f32; 2] = [0.5, 0.25];

    /// Branches, a loop, a table and a call.
    pub fn add(&mut self, x: Speed) -> ::core::option::Option<Drive> {
        for step in Self::STEPS {
            self.total = (self.total + step * x.abs()).min(100.0);
        }
        if x > 0.0 { Some(law(x, 0.0)) } else { None }
    }
}

#[test]
fn each_macro_gives_working_code() {
    let (one, pair) = (Speed::new(sf::k!(1)), Pair::try_from_f64([1.0, 0.5]).unwrap());
    assert_eq!(law(one, Speed::MAX).to_f64(), -1.5);
    assert_eq!(mix(pair, one).1.to_f64(), 1.25);
    let mut tally = Tally { total: sf::Fix::MIN };
    assert_eq!((tally.add(one).is_some(), tally.total.to_f64()), (true, 0.75));
    assert!(square(sf::Fix::MAX).is_err());
    assert!((Smooth::new().step(one).to_f64() - 0.2).abs() < 0.001);
    assert_eq!(Mixer::steady(pair).step(pair).to_f64(), 2.25);
    assert!(Brake::new().step(pair).to_f64() < 0.0);
    assert!((Tuned::new().step(Speed::MAX, one).to_f64() - 0.51).abs() < 0.001);
    assert!((Governor::new().step(Speed::MAX, one).to_f64() - 1.02).abs() < 0.001);
    assert_eq!(Meter::new().step(one).to_f64(), 0.5);
    assert_eq!(Ramp::new().step(one).to_f64(), 0.25);
    assert_eq!(Envelope::new().step(one).to_f64(), 1.0);
    assert!(Loop::PROOF.plant_output(0).range().1 >= 1.0);
}
