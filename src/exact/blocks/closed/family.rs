//! The set of loops that a proof is for, as written: each range of the plant, and then each tunable gain.

use super::part::Part;
use crate::blocks::closed::control::ControllerDesign;
use crate::blocks::keys::Keys;
use crate::exact::blocks::claims::declared;
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::written::{number, numbers};
use crate::exact::fraction::Fraction;
use alloc::{format, string::String, vec::Vec};
use num_traits::ToPrimitive;

/// An interval for each parameter.
pub type Region = Vec<Ends>;

#[derive(Clone, Copy)]
pub enum Parameter {
    Plant {
        key: &'static str,
        index: usize,
    },
    /// The raw integer of a gain, whose type has `p` fraction bits.
    Tuned {
        block: usize,
        term: usize,
        p: i32,
    },
}

pub struct Family {
    /// The plant's.
    pub keys: Keys,
    pub parameters: Vec<Parameter>,
    pub names: Vec<String>,
    pub whole: Region,
    pub delay: usize,
}

impl Family {
    pub fn read(keys: Keys, parts: &[Part]) -> Self {
        let delay = number(&keys, "delay", 0).round(0, crate::Rounding::Nearest).to_usize().expect("a delay is short");
        let mut family = Self { keys, parameters: Vec::new(), names: Vec::new(), whole: Vec::new(), delay };
        for (key, list) in keys.entries.iter().filter_map(|entry| Some((entry.key, entry.value.list()?))) {
            for index in (0..list.values.len()).filter(|&index| list.is_range(index)) {
                let [a, b] = [list.values[index], list.ends[index]].map(|end| Ends::point(Fraction::decimal(end)));
                family.parameters.push(Parameter::Plant { key, index });
                family.names.push(if list.values.len() > 1 { format!("{key}[{index}]") } else { key.into() });
                family.whole.push(a.hull(&b));
            }
        }
        for (block, part) in parts.iter().enumerate() {
            let ControllerDesign::Pid(design) = part.design else { continue };
            for (term, node) in design.gains.iter().enumerate().filter_map(|(term, gain)| Some((term, gain.tuned?))) {
                let (p, key) =
                    (node.step.facts.layout.p as i32, if part.inputs == 1 { "gain" } else { ["kp", "ki", "kd"][term] });
                family.parameters.push(Parameter::Tuned { block, term, p });
                family.names.push(format!("{}.{key}", design.bounds.keys.name));
                family.whole.push(&declared(node) * &real(1, -p));
            }
        }
        family
    }

    /// One of the plant's lists, with a region's intervals for its ranges.
    pub fn list(&self, key: &str, region: &Region) -> Vec<Ends> {
        let mut list: Vec<Ends> = numbers(&self.keys, key).into_iter().map(Ends::point).collect();
        for (parameter, range) in self.parameters.iter().zip(region) {
            if let Parameter::Plant { key: own, index } = *parameter
                && own == key
            {
                list[index] = range.clone();
            }
        }
        list
    }

    /// The raw integers of a block's three gains. That of a constant gain is 1.
    pub fn tunings(&self, block: usize, region: &Region) -> [Ends; 3] {
        let mut raws = [(); 3].map(|()| Ends::one());
        for (parameter, range) in self.parameters.iter().zip(region) {
            if let Parameter::Tuned { block: own, term, .. } = *parameter
                && own == block
            {
                raws[term] = range.clone();
            }
        }
        raws
    }

    pub fn is_integer(&self, parameter: usize) -> bool {
        matches!(self.parameters[parameter], Parameter::Tuned { .. })
    }

    /// One loop in the middle of a region.
    pub fn middle(&self, region: &Region) -> Region {
        let middle = |(i, range): (usize, &Ends)| {
            if self.is_integer(i) { real(range.middle().floor(0), 0) } else { range.middle() }
        };
        region.iter().enumerate().map(middle).map(Ends::point).collect()
    }

    /// The value of each parameter of one loop, as the user would write it.
    pub fn values(&self, point: &Region) -> impl Iterator<Item = f64> {
        self.parameters.iter().zip(point).map(|(parameter, value)| match parameter {
            Parameter::Plant { .. } => value.lo.to_f64(),
            Parameter::Tuned { p, .. } => value.lo.scale(-p).to_f64(),
        })
    }

    /// A line that names one loop, if there are several.
    pub fn describe(&self, point: &Region) -> String {
        let parts: Vec<_> =
            self.names.iter().zip(self.values(point)).map(|(name, value)| format!("`{name}` = {value}")).collect();
        if parts.is_empty() { String::new() } else { format!("\nwhen {}", parts.join(", ")) }
    }
}
