//! Sources whose range depends on the loop's own signals. They stand for all that is not linear, or not known.
//!
//! Suppose that each such source has a range from which the peak gains give bounds on the signals, and that those
//! bounds put each source back in its range. A source depends only on signals that are computed before it, so by
//! induction every source and signal stays in its range for ever. This is the small-gain theorem for peak gains.

use crate::analysis::linear::matrix::up;
use crate::arith::interval::Interval;

/// The most of these sources, and of the shares in their slacks.
pub const CHANNELS: usize = 56;
const SHARES: usize = 560;

/// How a source's range follows from the signals, which are named by their places, and from its slack.
#[derive(Clone, Copy)]
pub enum Rule {
    /// It is at most the slack in size.
    Slack,
    /// It is a signal whose clamp is opened.
    Fixed(Interval),
    /// It is a rate limiter's state, which stays between the values that its input has had, and zero.
    Hull(usize),
    /// It is a rate limiter's state less `f`, where its input is `f + b`, `b` is `rest`, and `f` moves by `change` in a step.
    ///
    /// The next such difference grows with the last one and with `b`. If those are equal, and the change is within
    /// the `rates`, it is the same again. So it stays between the values that `b` has had, and zero.
    Lag { change: usize, rest: usize, rates: Interval },
    /// It is `clamp(f + b) - gain f`, where `f` is the signal `feedback`, and `b` is `rest` with the noise and the slack.
    Clamp { feedback: usize, rest: usize, noise: Interval, gain: f64, limits: Interval },
    /// It is a PID controller's integral. It moves out only as far as takes the output to a limit, where the other terms
    /// are at least these signals times their factors, less the slack. It never leaves `span`.
    Integral { terms: [(usize, Interval); 2], limits: Interval, span: Interval },
}

#[derive(Clone, Copy)]
pub struct Channel {
    pub source: usize,
    pub rule: Rule,
    /// The part of its slack that is constant.
    pub floor: f64,
}

/// A part of a slack: a signal's size, times the most by which its coefficient is off.
#[derive(Clone, Copy)]
pub struct Share {
    pub channel: usize,
    pub signal: usize,
    pub factor: f64,
}

pub struct Channels {
    channels: [Channel; CHANNELS],
    shares: [Share; SHARES],
    len: usize,
    shared: usize,
}

/// The greatest value of `clamp(f + b) - gain f` for `f` in `feedback`. It is linear between the ends and the knees.
const fn remainder(feedback: Interval, b: f64, gain: f64, limits: Interval) -> f64 {
    let (mut places, mut most): (&[f64], _) = (&[feedback.lo, feedback.hi, limits.lo - b, limits.hi - b], f64::MIN);
    while let [f, rest @ ..] = places {
        let f = f.max(feedback.lo).min(feedback.hi);
        (most, places) = (most.max((f + b).max(limits.lo).min(limits.hi) - gain * f), rest);
    }
    // No slope is above 1, so this covers the rounding of the knees too.
    most + 1e-14 * (most.abs() + feedback.magnitude() + b.abs())
}

impl Rule {
    const fn range(self, values: &[Interval], slack: f64) -> Interval {
        match self {
            Self::Slack => Interval { lo: -slack, hi: slack },
            Self::Fixed(range) => range,
            Self::Hull(signal) => values[signal].hull(Interval::ZERO),
            Self::Lag { change, rest, rates } if rates.lo < values[change].lo && values[change].hi < rates.hi => {
                values[rest].hull(Interval::ZERO)
            }
            Self::Lag { .. } => Interval::ALL,
            Self::Clamp { feedback, rest, noise, gain, limits } => {
                // The remainder grows with `b`.
                let (f, b) = (values[feedback], values[rest].add(noise).add(Interval::around(slack)));
                Interval { lo: -remainder(f.neg(), -b.lo, gain, limits.neg()), hi: remainder(f, b.hi, gain, limits) }
            }
            Self::Integral { terms: [(p, kp), (d, kd)], limits, span } => {
                let others = values[p].mul(kp).add(values[d].mul(kd)).add(Interval::around(slack));
                limits.sub(others).hull(Interval::ZERO).meet(span)
            }
        }
    }

    /// The signals that it reads.
    pub const fn reads(self) -> [usize; 2] {
        match self {
            Self::Slack | Self::Fixed(_) => [0; 2],
            Self::Hull(signal) => [signal; 2],
            Self::Clamp { feedback: first, rest, .. } | Self::Lag { change: first, rest, .. } => [first, rest],
            Self::Integral { terms, .. } => [terms[0].0, terms[1].0],
        }
    }
}

impl Channels {
    pub const NONE: Self = Self {
        channels: [Channel { source: 0, rule: Rule::Slack, floor: 0.0 }; CHANNELS],
        shares: [Share { channel: 0, signal: 0, factor: 0.0 }; SHARES],
        len: 0,
        shared: 0,
    };

    pub const fn all(&self) -> &[Channel] {
        self.channels.split_at(self.len).0
    }

    pub const fn shares(&self) -> &[Share] {
        self.shares.split_at(self.shared).0
    }

    pub const fn push(&mut self, source: usize, rule: Rule) {
        self.channels[self.len] = Channel { source, rule, floor: 0.0 };
        self.len += 1;
    }

    /// Adds `factor` times the size of a signal, and `floor`, to the slack of a source. Unless that is the newest
    /// channel's, it becomes a channel that is only slack.
    pub const fn share(&mut self, source: usize, signal: usize, factor: f64, floor: f64) {
        if factor == 0.0 {
            return;
        }
        if self.len == 0 || self.channels[self.len - 1].source != source {
            self.push(source, Rule::Slack);
        }
        let channel = self.len - 1;
        self.channels[channel].floor = up(self.channels[channel].floor + floor);
        self.shares[self.shared] = Share { channel, signal, factor };
        self.shared += 1;
    }

    /// The range of each source, if the signals are within `values`. With `is_exact`, no coefficient is off.
    pub const fn ranges(&self, values: &[Interval], is_exact: bool) -> [Interval; CHANNELS] {
        let (mut slacks, mut shares) = ([0.0; CHANNELS], if is_exact { &[] } else { self.shares() });
        while let [share, rest @ ..] = shares {
            slacks[share.channel] += share.factor * values[share.signal].magnitude();
            shares = rest;
        }
        let (mut ranges, mut i) = ([Interval::ZERO; CHANNELS], 0);
        while i < self.len {
            let slack = if is_exact { 0.0 } else { up(slacks[i] + self.channels[i].floor) };
            (ranges[i], i) = (self.channels[i].rule.range(values, slack), i + 1);
        }
        ranges
    }
}
