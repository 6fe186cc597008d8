//! Runs the shipped code beside the block in plain integers and beside the ideal block, and holds it to its certificate.

use super::claims::{Checked, name, require};
use super::flow::ends::{Ends, real};
use super::flow::graph::{Rounded, Stepper};
use super::machine::Machine;
use crate::blocks::driver::Shipped;
use crate::blocks::signal::{Role, Signal};
use crate::exact::fraction::Fraction;
use crate::exact::report::Observations;
use alloc::{boxed::Box, format, vec::Vec};

/// The block as written, and where it clamps each output.
pub struct Ideal {
    pub graph: Rounded,
    pub limits: Vec<Option<Ends>>,
}

pub struct Trial<'a> {
    signals: &'a [Signal],
    pub machine: Box<dyn Machine + 'a>,
    /// A design that no macro has made has no code.
    pub shipped: Option<Box<dyn Shipped>>,
    ideal: Option<(&'a Ideal, Stepper<'a>)>,
    pub seen: Vec<Observations>,
    /// The inputs of every step so far, one after another.
    pub played: Vec<i128>,
    pub steps: usize,
}

impl<'a> Trial<'a> {
    pub fn new(
        signals: &'a [Signal],
        machine: Box<dyn Machine + 'a>,
        shipped: Option<Box<dyn Shipped>>,
        ideal: Option<&'a Ideal>,
    ) -> Self {
        let unseen = |signal: &Signal| Observations {
            proved: signal.bounds(),
            range: (f64::INFINITY, f64::NEG_INFINITY),
            error: ideal.map(|_| 0.0),
        };
        let seen = signals.iter().filter(|signal| signal.role == Role::Output).map(unseen).collect();
        let ideal = ideal.map(|ideal| (ideal, Stepper::new(&ideal.graph)));
        Self { signals, machine, shipped, ideal, seen, played: Vec::new(), steps: 0 }
    }

    /// Takes a step, and gives the raw value of each signal, and whether a limit acted.
    pub fn step(&mut self, inputs: &[i128]) -> Checked<(Vec<i128>, bool)> {
        self.played.extend(inputs);
        self.steps += 1;
        let ((raws, limited), first) = (self.machine.step(inputs), self.signals.len() - self.seen.len());
        for (signal, raw) in self.signals.iter().zip(&raws) {
            require(signal.span.lo <= *raw && *raw <= signal.span.hi, || {
                format!("{} is {}, outside its proved range", name(signal), real(*raw, signal.p).to_f64())
            })?;
        }
        let outputs = &raws[first..];
        if let Some(shipped) = &mut self.shipped {
            let mut given = Vec::new();
            let reported = shipped.step(inputs, &mut |raw| given.push(raw));
            require(given == outputs, || {
                format!("the code gives raw {given:?}, but its design gives raw {outputs:?}")
            })?;
            require(reported == Some(limited), || "`try_step` is wrong about whether a limit acted".into())?;
        }
        if let Some((_, stepper)) = &mut self.ideal {
            inputs.iter().enumerate().for_each(|(at, raw)| stepper.add(at, &real(*raw, self.signals[at].p)));
            stepper.step();
        }
        for (i, (signal, seen)) in self.signals[first..].iter().zip(&mut self.seen).enumerate() {
            let float = libm::scalbn(outputs[i] as f64, -signal.p);
            seen.range = (seen.range.0.min(float), seen.range.1.max(float));
            let Some((ideal, stepper)) = &self.ideal else { continue };
            let bits = ideal.graph.bits as i32;
            let exact = real(stepper.now[stepper.now.len() - outputs.len() + i].clone(), bits);
            let exact = ideal.limits[i].as_ref().map_or(&exact, |ends| (&exact).clamp(&ends.lo, &ends.hi));
            // The ideal block is itself truncated, far below the half of its bits that are forgiven here.
            let error = (&real(outputs[i], signal.p) - exact).abs().floor(bits as u32 / 2);
            let error = real(error, bits / 2);
            require(Fraction::float(signal.error).is_none_or(|claim| error <= claim), || {
                format!(
                    "{} is {} from the ideal, but its certificate says {}",
                    name(signal),
                    error.to_f64(),
                    signal.error
                )
            })?;
            seen.error = seen.error.map(|worst| worst.max(error.to_f64()));
        }
        Ok((raws, limited))
    }

    /// Starts again from `steady`. The ideal block has no such start, and is left behind.
    pub fn steady(&mut self, inputs: &[i128]) {
        self.machine.steady(inputs);
        self.shipped.iter_mut().for_each(|shipped| shipped.steady(inputs));
        self.ideal = None;
    }

    pub fn tune(&mut self, term: usize, raw: i128) {
        self.machine.tune(term, raw);
        self.shipped.iter_mut().for_each(|shipped| shipped.tune(term, raw));
    }
}
