//! The models of random graphs, against the integer rules on single inputs.

use super::super::bound::{self, Aim};
use super::super::graph::model;
use super::runs::elementary;
use super::std::vec::Vec;
use super::{Dice, holds, roomy};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::{Layout, Rounding};
use crate::graph::step::{Step, rederive, restrict};
use crate::ops::discrete::Discrete::{And, Equal, Or, Xor};
use crate::ops::elementary::Elementary::{Atan2, Cos, Exp};
use crate::ops::limits::{Declared, Limits};
use crate::ops::op::Op;

/// An operation, and the same on reals.
type Rule = (Op, fn(f64, f64, f64) -> f64);

const NUMBERS: [Rule; 16] = [
    (Op::Add, |a, b, _| a + b),
    (Op::Sub, |a, b, _| a - b),
    (Op::Neg, |a, _, _| -a),
    (Op::Mul, |a, b, _| a * b),
    (Op::Square, |a, _, _| a * a),
    (Op::Div, |a, b, _| a / b),
    (Op::Sqrt, |a, _, _| a.max(0.0).sqrt()),
    (Op::Abs, |a, _, _| a.abs()),
    (Op::Min, |a, b, _| a.min(b)),
    (Op::Max, |a, b, _| a.max(b)),
    (Op::Scale(0), |a, _, _| a),
    (Op::Scale(1), |a, _, _| 2.0 * a),
    (Op::Scale(-2), |a, _, _| a / 4.0),
    (Op::Elementary(Cos), |a, _, _| a.cos()),
    (Op::Elementary(Exp), |a, _, _| a.exp()),
    (Op::Elementary(Atan2), |a, b, _| elementary(Atan2, a, b)),
];
const COMPARISONS: [Rule; 3] = [
    (Op::LESS, |a, b, _| f64::from(a < b)),
    (Op::LESS_OR_EQUAL, |a, b, _| f64::from(a <= b)),
    (Op::Discrete(Equal), |a, b, _| f64::from(a == b)),
];
const LOGIC: [Rule; 3] = [
    (Op::Discrete(And), |a, b, _| a * b),
    (Op::Discrete(Or), |a, b, _| a.max(b)),
    (Op::Discrete(Xor), |a, b, _| f64::from(a != b)),
];
const SELECT: Rule = (Op::Select, |a, b, c| if a == 1.0 { b } else { c });
const INPUTS: usize = 2;

/// Steps without faults, and the rules of those after the inputs.
fn graph(dice: &mut Dice) -> (Vec<Step>, Vec<Rule>) {
    let (mut steps, mut rules, mut numbers, mut truths) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for slot in 0..INPUTS {
        let layout = Layout::word(3, dice.pick(&[0, 1, 2]));
        let span = dice.range().hull(Interval::ONE).grid(layout.p);
        steps.push(Step::leaf(Op::Input(slot as u32, Limits { span, ..Declared::WHOLE.on(layout) }), layout));
        numbers.push(slot);
    }
    for _ in 0..4 + dice.below(8) {
        let [a, b] = [numbers[numbers.len() - 1 - dice.below(2)], dice.pick(&numbers)];
        let (rule, mut args, truth) = match (dice.below(8), truths.last()) {
            (0 | 1, Some(&test)) => (SELECT, [test, a, b], false),
            (2, Some(&test)) => (dice.pick(&LOGIC), [test, dice.pick(&truths), 0], true),
            (0..=3, _) => (dice.pick(&COMPARISONS), [a, b, 0], true),
            (_, _) => (dice.pick(&NUMBERS), [a, b, 0], false),
        };
        args[rule.0.arity()..].fill(0);
        let rounding = dice.pick(&[Rounding::Nearest, Rounding::Floor, Rounding::TowardZero]);
        // The rule of a root takes a result that has at least half the fraction bits of its operand.
        let bits = if let Op::Sqrt = rule.0 { &[4, 6][..] } else { &[0, 2, 4, 6] };
        let layout = Layout::word(8, if truth { 0 } else { dice.pick(bits) }).with_rounding(rounding);
        let step = Step { args, ..Step::new(rule.0, layout, args.map(|at| &steps[at].facts)) };
        if step.facts.fault.is_none() {
            if truth { &mut truths } else { &mut numbers }.push(steps.len());
            steps.push(step);
            rules.push(rule);
        }
    }
    steps.truncate(numbers[numbers.len() - 1] + 1);
    (steps, rules)
}

/// The stored value of the last step on some input, and its exact one.
fn run(dice: &mut Dice, steps: &[Step], rules: &[Rule]) -> [f64; 2] {
    let (mut steps, mut exact) = (steps.to_vec(), Vec::new());
    for at in 0..steps.len() {
        if at < INPUTS {
            let IntInterval { lo, hi } = steps[at].facts.span;
            let raw = dice.within(super::span(lo as f64, hi as f64)).round();
            restrict(&mut steps[at], IntInterval::point(raw as i128));
            exact.push(raw * pow2(-(steps[at].facts.layout.p as i32)));
        } else {
            let [a, b, c] = steps[at].args.map(|at| exact[at]);
            rederive(&mut steps, at);
            exact.push(rules[at - INPUTS].1(a, b, c));
        }
    }
    let values = steps[steps.len() - 1].facts.values();
    assert_eq!(values.lo, values.hi);
    [values.lo, exact[steps.len() - 1]]
}

#[test]
fn the_model_of_a_graph_encloses_its_values_and_its_errors() {
    roomy(|| {
        for (seed, mut dice) in Dice::each(150) {
            let (steps, rules) = graph(&mut dice);
            let (root, facts) = (steps.len() - 1, steps[steps.len() - 1].facts);
            let aim = Aim::Near { part: 0.01, signed: false };
            let range = bound::range(model(&steps, root, facts.values(), false), aim, &mut 600);
            let error = Interval::around(bound::error(&model(&steps, root, facts.values(), true), 0.0, 0.05, &mut 300));
            for _ in 0..10 {
                let [stored, exact] = run(&mut dice, &steps, &rules);
                assert!(holds(range, stored), "seed {seed}: {stored} in {range:?}");
                assert!(
                    !exact.is_finite() || holds(error, stored - exact),
                    "seed {seed}: {stored} - {exact} in {error:?}"
                );
            }
        }
    });
}

#[test]
fn a_choice_is_followed_unless_rounding_can_flip_it_and_the_model_is_of_errors() {
    for (bits, of_errors, followed) in [(4, true, true), (0, false, true), (0, true, false)] {
        let fine = Layout::word(3, 4);
        let mut steps = Vec::from([0, 1].map(|slot| Step::leaf(Op::Input(slot, Declared::WHOLE.on(fine)), fine)));
        for (op, args, p) in [(Op::Scale(0), [0; 3], bits), (Op::LESS, [2, 1, 0], 0), (Op::Select, [3, 0, 1], 4)] {
            steps.push(Step { args, ..Step::new(op, Layout::word(4, p), args.map(|at| &steps[at].facts)) });
        }
        let model = model(&steps, 4, steps[4].facts.values(), of_errors);
        assert_eq!(!model.root().kind.is_leaf(), followed, "{bits} {of_errors}");
    }
}
