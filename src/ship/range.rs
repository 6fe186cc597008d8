//! Ranges in a body.

use super::describe::Value;
use super::engine::{Engine, Int, Number};
use crate::format::integer::Integer;
use core::marker::PhantomData;

/// The whole numbers from `next` up to `end`, `step` apart.
#[derive(Clone)]
pub struct Range<E: Engine, T> {
    next: E::Int,
    end: E::Int,
    step: u128,
    declared: PhantomData<T>,
}

#[inline(always)]
pub fn range<E: Engine, T: Copy>(from: Int<E, T>, to: Int<E, T>) -> Range<E, T> {
    Range { next: E::Int::truncate(from.raw()), end: E::Int::truncate(to.raw()), step: 1, declared: PhantomData }
}

impl<E: Engine, T: Copy> Range<E, T> {
    /// How far the end is, if it is ahead.
    #[inline(always)]
    fn distance(&self) -> u128 {
        let distance = self.end.widen().wrapping_sub(self.next.widen()) as u128;
        match size_of::<E::Int>() {
            ..=4 => distance as u32 as u128,
            8 => distance as u64 as u128,
            _ => distance,
        }
    }

    /// The steps from the first item to the last, if there is any.
    #[inline(always)]
    fn steps(&self) -> u128 {
        self.distance().wrapping_sub(1) / self.step.max(1)
    }
}

impl<E: Engine, T: Copy> Iterator for Range<E, T> {
    type Item = Int<E, T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Int<E, T>> {
        if self.next >= self.end {
            return None;
        }
        let (item, last) = (self.next.widen(), self.step > 1 && self.distance() <= self.step);
        self.next = if last { self.end } else { E::Int::truncate(item.wrapping_add(self.step as i128)) };
        Some(Int::of(item))
    }

    #[inline(always)]
    fn nth(&mut self, skipped: usize) -> Option<Int<E, T>> {
        let advance = self.step.saturating_mul(skipped as u128);
        let inside = self.next < self.end && advance < self.distance();
        self.next = if inside { E::Int::truncate(self.next.widen().wrapping_add(advance as i128)) } else { self.end };
        self.next()
    }

    /// The trace follows no loop that is longer than a `usize`.
    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = if self.next < self.end { (self.steps() as usize).wrapping_add(1) } else { 0 };
        (count, Some(count))
    }
}

impl<E: Engine, T: Copy> DoubleEndedIterator for Range<E, T> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<Int<E, T>> {
        if self.next >= self.end {
            return None;
        }
        self.end = E::Int::truncate(self.next.widen().wrapping_add(self.steps().wrapping_mul(self.step) as i128));
        Some(Int::of(self.end.widen()))
    }
}

impl<E: Engine, T: Copy> ExactSizeIterator for Range<E, T> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.size_hint().0
    }
}

impl<E: Engine, T> Value<Range<E, T>> {
    /// It takes the place of the iterator's own `step_by`, whose rounds the optimiser cannot count.
    #[inline(always)]
    pub fn stepped(self, step: usize) -> Range<E, T> {
        Range { step: self.0.step.saturating_mul(step as u128), ..self.0 }
    }
}

pub trait NoRange<I> {
    fn stepped(self, step: usize) -> core::iter::StepBy<I>;
}

impl<I: Iterator> NoRange<I> for Value<I> {
    #[inline(always)]
    fn stepped(self, step: usize) -> core::iter::StepBy<I> {
        self.0.step_by(step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ship::engine::Unplanned;

    #[test]
    fn a_range_has_the_items_of_rusts_own() {
        let ends = [i32::MIN, i32::MIN + 5, -3, 0, 4, i32::MAX - 6, i32::MAX];
        for (from, to) in ends.into_iter().flat_map(|from| ends.map(|to| (from, to))) {
            for (first, second, skipped) in
                [(1, 1, 0), (1, 1, 3), (2, 1, 1), (2, 3, 0), (1 << 30, 1, 2), (1 << 20, 1 << 20, 0)]
            {
                let ours = range::<Unplanned, i32>(Int::of(from.into()), Int::of(to.into()));
                let (ours, own) =
                    (Value(Value(ours).stepped(first)).stepped(second), (from..to).step_by(first * second));
                let raw = |item: Int<Unplanned, i32>| item.raw() as i32;
                assert_eq!(ours.len(), own.len());
                assert!(ours.clone().skip(skipped).take(9).map(raw).eq(own.clone().skip(skipped).take(9)));
                assert!(ours.rev().take(9).map(raw).eq(own.rev().take(9)));
            }
        }
    }
}
