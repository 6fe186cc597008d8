//! The bounds that a network's gains give, by the small-gain theorem.
//!
//! Suppose that ranges for the sources with a rule give bounds on the signals, and that those put each source strictly back
//! inside its range. A source depends only on signals that come before it, so by induction all stay within those bounds.
//! The gains between the slacks then have a spectral radius below one, so each loop of the region is stable.

use super::join::Joined;
use super::network::{Rule, Terms};
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::flow::gains::{Gains, Side};
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};
use core::cell::OnceCell;

struct Iteration<'a> {
    joined: &'a Joined,
    gains: &'a Gains<'a>,
    side: Side,
    /// Of each signal, without the sources that have a rule.
    base: Vec<OnceCell<Ends>>,
}

/// The sources whose responses' extremes are needed.
pub fn watched(joined: &Joined) -> Vec<usize> {
    let steps = joined.network.ranges.iter().enumerate().filter(|(_, range)| !Ends::zero().within(range));
    steps.map(|(source, _)| source).chain(joined.starts.iter().map(|(source, _)| *source)).collect()
}

/// The values of `clamp(f + b) - gain f`. It rises with `b`, and is linear in `f` between the ends and the knees.
fn remainder(f: &Ends, b: &Ends, gain: &Fraction, [low, high]: &[Option<Fraction>; 2]) -> Ends {
    let at = |b: &Fraction| {
        let knees = [low, high].into_iter().flatten().map(|limit| (limit - b).max(f.lo.clone()).min(f.hi.clone()));
        let values = [f.lo.clone(), f.hi.clone()].into_iter().chain(knees).map(|f| {
            let held = high.iter().cloned().fold(low.iter().cloned().fold(&f + b, Ord::max), Ord::min);
            Ends::point(&held - &(gain * &f))
        });
        values.reduce(|all, one| all.hull(&one)).expect("there are two ends")
    };
    Ends { lo: at(&b.lo).lo, hi: at(&b.hi).hi }
}

impl Iteration<'_> {
    fn base(&self, node: usize) -> &Ends {
        self.base[node].get_or_init(|| {
            let (gains, side, ranges) = (self.gains, self.side, self.joined.network.ranges.iter().enumerate());
            let forced = ranges
                .filter(|(_, range)| !range.is_zero())
                .map(|(source, range)| gains.forced(side, node, source, range));
            let free = self.joined.starts.iter().map(|(source, range)| &gains.samples(side, node, *source) * range);
            forced.chain(free).fold(Ends::zero(), |sum, part| &sum + &part.outward(gains.bits))
        })
    }

    /// The bounds of a signal, for these ranges of the sources that have a rule.
    fn value(&self, node: usize, ranges: &[Ends]) -> Ends {
        let network = &self.joined.network;
        if let Some((_, terms)) = network.products.iter().find(|(product, _)| *product == node) {
            return terms.iter().fold(Ends::zero(), |sum, (from, gain)| &sum + &(&self.value(*from, ranges) * gain));
        }
        let sources = network.rules.iter().map(|(source, _)| *source).zip(ranges);
        self.base(node) + &self.gains.total(self.side, node, sources).outward(self.gains.bits)
    }

    /// The ranges that the rules give back. `None` if a rate limiter may fall behind.
    fn back(&self, ranges: &[Ends]) -> Option<Vec<Ends>> {
        let (network, values) = (&self.joined.network, vec![OnceCell::new(); self.base.len()]);
        let value = |node: usize| values[node].get_or_init(|| self.value(node, ranges));
        let sum = |parts: &mut dyn Iterator<Item = Ends>| {
            parts.fold(Ends::zero(), |sum, part| &sum + &part.outward(self.gains.bits))
        };
        let direct = |rest: &Terms| {
            let ruled = |node: usize| {
                network.rules.iter().position(|(source, _)| *source == node).map_or(Ends::zero(), |i| ranges[i].clone())
            };
            sum(&mut rest.iter().map(|(node, gain)| &(&network.ranges[*node] + &ruled(*node)) * gain))
        };
        let range = |rule: &Rule| match rule {
            Rule::Slack(terms) => Some(sum(&mut terms.iter().map(|(node, off)| off * &value(*node).magnitude()))),
            Rule::Hull(node) => Some(value(*node).clone()),
            Rule::Lag { change, rest, rates } => value(*change).within(rates).then(|| direct(rest)),
            Rule::Clamp { feedback, rest, noise, gain, limits } => {
                Some(remainder(value(*feedback), &(&direct(rest) + noise), gain, limits))
            }
            Rule::Integral { others, limits, span } => {
                Some((limits - &sum(&mut others.iter().map(|node| value(*node).clone()))).with_zero().clamp(span))
            }
        };
        network.rules.iter().map(|(_, rule)| Some(range(rule)?.with_zero().outward(self.gains.bits))).collect()
    }

    /// Widens the ranges until they hold. What then comes back is a bound too, so it narrows them again.
    fn close(&self) -> Option<Vec<Ends>> {
        let (mut ranges, bits) = (vec![Ends::zero(); self.joined.network.rules.len()], self.gains.bits);
        for round in 0..150 {
            let (mut back, mut holds) = (self.back(&ranges)?, true);
            for (range, back) in
                ranges.iter_mut().zip(&back).filter(|(range, back)| !(range.lo < back.lo && back.hi < range.hi))
            {
                let margin = &back.spread().hi.scale(if round < 16 { -10 } else { -7 }) + &real(1, bits as i32 * 3 / 4);
                (*range, holds) = (range.hull(&(back + &Ends::around(margin))).outward(bits), false);
            }
            if holds {
                for _ in 0..40 {
                    let is_near =
                        |(old, new): (&Ends, &Ends)| &old.spread().hi - &new.spread().hi <= new.spread().hi.scale(-24);
                    if ranges.iter().zip(&back).all(is_near) {
                        break;
                    }
                    (back, ranges) = (self.back(&back)?, back);
                }
                return Some(back);
            }
            if ranges.iter().any(|range| range.magnitude() > real(1, -400)) {
                break;
            }
        }
        None
    }
}

/// Bounds these signals for all time, unless no ranges for the sources are found.
pub fn bounds(joined: &Joined, gains: &Gains, side: Side, nodes: &[usize]) -> Option<Vec<Ends>> {
    let iteration = Iteration { joined, gains, side, base: vec![OnceCell::new(); joined.network.graph.nodes] };
    let ranges = iteration.close()?;
    Some(nodes.iter().map(|node| iteration.value(*node, &ranges)).collect())
}
