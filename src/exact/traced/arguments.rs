//! Builds the arguments of the compiled function from the inputs of its trace.

use crate::exact::drive::bench::{Bench, Boxed, SIDES};
use crate::exact::inputs::Random;
use crate::plan::given::is_parameter;
use crate::plan::replay::Replay;
use crate::trace::code::Key;
use crate::trace::heap::{IS_GOOD, Id, VOID, Value};
use crate::trace::record::Role;
use alloc::{format, string::String, vec::Vec};
use core::any::Any;

/// A part of a parameter, or a test of the variant that it is.
struct Place {
    parameter: usize,
    keys: Vec<Key>,
    variant: Option<&'static str>,
}

/// The variant that a key tests for. The key of a variant's field has a dot in it.
pub fn tested(key: &Key) -> Option<&'static str> {
    if key.same(&IS_GOOD) {
        return Some(SIDES[0]);
    }
    Some(key.1).filter(|name| name.starts_with(char::is_uppercase) && !name.contains('.'))
}

impl Place {
    fn of(replay: &Replay, mut id: Id) -> Option<Self> {
        let mut keys = Vec::new();
        loop {
            let Value::Unknown(parent, key, _) = replay.values[id as usize] else { return None };
            if parent == VOID {
                let variant = keys.first().and_then(tested);
                let keys = keys.into_iter().skip(variant.is_some().into()).rev().collect();
                return is_parameter(&replay.values, id).then_some(Self { parameter: key.0 as usize, keys, variant });
            }
            keys.push(key);
            id = parent;
        }
    }
}

pub struct Arguments<'a> {
    bench: &'a Bench,
    /// Where each input is, unless it is the outcome of something that the trace does not follow.
    inputs: Vec<Option<Place>>,
    /// All that may be an enum, the outer ones first, with the inputs that test it.
    wholes: Vec<(Place, Vec<usize>)>,
}

impl<'a> Arguments<'a> {
    /// The error says why the compiled function cannot be called.
    pub fn new(replay: &Replay, bench: &'a Bench) -> Result<Self, String> {
        if bench.call.is_none() {
            return Err("its signature has a type with a lifetime".into());
        }
        if let Some((_, name)) = bench.parameters.iter().find(|(kind, _)| bench.start(*kind).is_none()) {
            return Err(format!(
                "`{name}` has no `Default`; give it a start value with `.starting_from(|| ..).verify()`"
            ));
        }
        let names: Vec<Id> = replay
            .nodes
            .iter()
            .filter_map(|node| if let Role::Input(id) = node.role { Some(id) } else { None })
            .collect();
        let inputs: Vec<_> = names.iter().map(|id| Place::of(replay, *id)).collect();
        let tests: Vec<_> =
            (0..names.len()).filter(|i| inputs[*i].as_ref().is_some_and(|place| place.variant.is_some())).collect();
        let whole = |id: Id| {
            let is_own =
                |i: &usize| matches!(replay.values[names[*i] as usize], Value::Unknown(parent, ..) if parent == id);
            Some((
                Place::of(replay, id).filter(|_| !names.contains(&id))?,
                tests.iter().copied().filter(is_own).collect(),
            ))
        };
        Ok(Self { bench, wholes: (0..replay.values.len() as Id).filter_map(whole).collect(), inputs })
    }

    fn visit(&self, arguments: &mut [Option<Boxed>], place: &Place, mut visit: impl FnMut(&mut dyn Any)) -> bool {
        arguments[place.parameter].as_deref_mut().is_some_and(|value| self.bench.reach(value, &place.keys, &mut visit))
    }

    /// Makes an enum the first variant whose test is to hold. Failing that, it is any for which no test holds.
    fn choose(&self, value: &mut dyn Any, tests: &[usize], wanted: &[i128], random: &mut Random) {
        let Some(shape) = self.bench.shape(value) else { return };
        let name = |i: &usize| self.inputs[*i].as_ref().and_then(|place| place.variant);
        let others: Vec<_> =
            shape.variants.keys().filter(|other| tests.iter().all(|i| name(i) != Some(other))).collect();
        if let Some(variant) = tests.iter().find(|i| wanted[**i] != 0).and_then(name) {
            self.bench.turn(value, variant);
        } else if !others.is_empty() {
            // The start value may be a variant that the body never names, so it has its turn too.
            let stays = tests.iter().filter_map(name).all(|variant| self.bench.is(value, variant) == Some(false));
            let chosen = others.get(random.next() as usize % (others.len() + usize::from(stays)));
            chosen.inspect(|variant| self.bench.turn(value, variant));
        }
    }

    /// Arguments that are as near to the wanted inputs as can be. With them, what each input then is, and whether
    /// that was seen. One inside a variant that is not there plays no part, and counts as seen.
    pub fn build(&self, wanted: &[i128], random: &mut Random) -> (Vec<Option<Boxed>>, Vec<(i128, bool)>) {
        let mut arguments: Vec<_> = self.bench.parameters.iter().map(|(kind, _)| self.bench.start(*kind)).collect();
        for (place, tests) in &self.wholes {
            self.visit(&mut arguments, place, |value| self.choose(value, tests, wanted, random));
        }
        let observe = |(place, &wanted): (&Option<Place>, &i128)| {
            let (Some(place), mut raw) = (place, Some(wanted)) else { return (wanted, false) };
            let reached = self.visit(&mut arguments, place, |value| {
                raw = match place.variant {
                    Some(variant) => self.bench.is(value, variant).map(i128::from),
                    None => self.bench.shape(value).and_then(|shape| shape.number).map(|number| {
                        (number.set)(value, wanted);
                        (number.get)(value)
                    }),
                };
            });
            (raw.unwrap_or(wanted), reached && raw.is_some())
        };
        let inputs = self.inputs.iter().zip(wanted).map(observe).collect();
        (arguments, inputs)
    }
}
