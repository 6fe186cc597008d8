//! The terms of a truth are present on each run on which it has that outcome.

use super::super::bound::{self, Aim};
use super::super::model::{ALWAYS, Kind, Model, TERMS, UNKNOWN};
use super::super::read::{Entry, Reading, is_followed, read};
use super::runs::{Point, recompute};
use super::std::vec::Vec;
use super::{Dice, roomy, span};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::ops::discrete::Discrete::{And, Equal, Or, Xor};
use crate::ops::facts::Facts;
use crate::ops::op::Op;

const fn reading(range: Interval, grain: f64) -> Reading {
    Reading { range, grain, leaf: false, ..Entry::ABSENT.reading }
}

fn leaf(model: &mut Model, reading: Reading) -> Entry {
    read(model, &Op::Add, [&Entry::ABSENT; 3], Reading { leaf: true, ..reading })
}

/// A step, with its stored value and its exact one on one run.
type Known = (Entry, [f64; 2]);

/// One run of some logic on numbers that are quarters. The model has their exact values. With `exact` it also
/// decides on those, and otherwise on the stored ones.
fn logic(dice: &mut Dice, exact: bool) -> (Model, Vec<Point>, Vec<Known>) {
    let (mut model, mut numbers, mut truths) = (Model::new(false), Vec::new(), Vec::new());
    for _ in 0..3 {
        let (grain, error) = (dice.pick(&[0.25, 0.5]), dice.pick(&[Interval::ZERO, span(-0.5, 0.25), span(0.25, 0.5)]));
        let (stored, mut reading) =
            (grain * dice.below(3) as f64, Reading { error, ..reading(span(-2.0, 2.0), grain) });
        (reading.grain, reading.offset) = if exact { (0.0, Interval::ZERO) } else { (grain, error) };
        numbers.push((leaf(&mut model, reading), [stored, stored - dice.pick(&[error.lo, error.hi])]));
    }
    let grain = if exact { 0.0 } else { 1.0 };
    for range in [span(0.0, 1.0), Interval::ONE, Interval::ZERO] {
        truths.push((leaf(&mut model, reading(range, grain)), [dice.pick(&[range.lo, range.hi]); 2]));
    }
    let leaves = [&numbers[..], &truths].concat();
    for i in 0..8 {
        let compares = [Op::LESS, Op::LESS_OR_EQUAL, Op::Discrete(Equal)];
        let combines = [Op::Discrete(And), Op::Discrete(Or), Op::Discrete(Xor), Op::Select];
        let (op, pool) = if i < 3 { (dice.pick(&compares), &numbers) } else { (dice.pick(&combines), &truths) };
        let [a, b, c]: [Known; 3] = [(); 3].map(|()| dice.pick(pool));
        let values = [0, 1].map(|run| {
            let (x, y, z) = (a.1[run], b.1[run], c.1[run]);
            let outcomes = [x < y, x <= y, x == y, x * y > 0.0, x + y > 0.0, x != y, x * y + (1.0 - x) * z > 0.0];
            f64::from(outcomes[compares.iter().chain(&combines).position(|other| other.same(&op)).unwrap()])
        });
        // The outcome may be known, and the other run may differ even so.
        let range = dice.pick(&[span(0.0, 1.0), span(0.0, 1.0), Interval::point(values[usize::from(exact)])]);
        let reading = Reading { error: Interval::ALL, ..reading(range, grain) };
        truths.push((read(&mut model, &op, [&a.0, &b.0, &c.0], reading), values));
    }
    let mut run: Vec<_> = (0..model.len).map(|_| Point::at(0.0)).collect();
    for (entry, values) in &truths {
        run[entry.value].leaf = values[usize::from(exact)];
    }
    for (entry, values) in leaves {
        run[entry.value].leaf = values[1];
    }
    recompute(&model, &mut run);
    (model, run, truths)
}

#[test]
fn the_outcome_of_a_truth_is_present() {
    let mut excluded = 0;
    for (seed, mut dice) in Dice::each(300) {
        let exact = seed % 3 == 0;
        let (_, run, truths) = logic(&mut dice, exact);
        for (entry, values) in truths {
            let outcome = values[usize::from(exact)] as usize;
            assert!(run[entry.holds[outcome]].values.is_some(), "seed {seed}");
            excluded += u32::from(run[entry.holds[1 - outcome]].values.is_none());
        }
    }
    assert!(excluded > 1500, "{excluded}");
}

#[test]
fn a_truth_on_which_the_two_runs_differ_has_its_flip_present() {
    for (seed, mut dice) in Dice::each(600) {
        let (_, run, truths) = logic(&mut dice, true);
        for (entry, [stored, exact]) in truths {
            assert!(stored == exact || run[entry.flips].values.is_some(), "seed {seed}");
        }
    }
}

#[test]
fn a_copy_narrows_its_operand_only_if_every_run_makes_it_and_it_has_no_noise() {
    let (wide, narrow) = (span(-2.0, 2.0), span(0.0, 1.0));
    for (sure, noise) in [(true, Interval::ZERO), (false, Interval::ZERO), (true, narrow), (false, narrow)] {
        let mut model = Model::new(false);
        let x = leaf(&mut model, reading(wide, 0.25));
        let copy = read(&mut model, &Op::Scale(0), [&x; 3], Reading { sure, noise, ..reading(narrow, 0.25) });
        assert_eq!(model.terms[x.value].range, if sure && noise.is_zero() { narrow } else { wide });
        assert_eq!(model.terms[copy.value].noise, noise);
    }
}

#[test]
fn steps_past_the_room_of_a_model_are_unknown() {
    roomy(|| {
        let mut model = Model::new(false);
        let x = leaf(&mut model, reading(span(0.0, 1.0), 0.25));
        let mut last = [x; 2];
        for _ in 0..2 * TERMS {
            last = [last[1], read(&mut model, &Op::Add, [&last[1], &x, &x], reading(span(0.0, 1e4), 0.25))];
        }
        let difference = model.apply(Kind::Sub, last[1].value, last[0].value);
        let aim = Aim::Within(Interval::ZERO, Interval::around(0.5));
        assert!(bound::range(model.behind(difference), aim, &mut 4000).hi >= 1.0);
        assert_eq!(model.apply(Kind::Sub, x.value, last[0].value), UNKNOWN);
        let test = model.test(x.value, Interval::ONE);
        let given = model.given(difference, test);
        assert!(bound::range(model.behind(given), aim, &mut 4000).hi >= 1.0);
    });
}

#[test]
fn a_truth_whose_value_says_nothing_may_have_either_outcome() {
    let loose = |range| Reading { offset: Interval::around(1.0), ..reading(range, 1.0) };
    for reading in [loose(span(0.0, 1.0)), loose(Interval::ONE), loose(Interval::ZERO), reading(span(-1.0, 2.0), 1.0)] {
        assert_eq!(leaf(&mut Model::new(false), reading).holds, [ALWAYS; 2], "{:?}", reading.range);
    }
}

#[test]
fn logic_is_followed_only_on_truths() {
    let facts = |p, lo, hi| Facts::exact(Layout::word(4, p), IntInterval { lo, hi });
    let (truth, op) = (facts(0, 0, 1), Op::Discrete(And));
    assert!(is_followed(&op, &truth, &truth));
    for other in [facts(1, 0, 1), facts(0, -1, 1), facts(0, 0, 2)] {
        assert!(!is_followed(&op, &truth, &other) && !is_followed(&op, &other, &truth), "{other:?}");
    }
}
