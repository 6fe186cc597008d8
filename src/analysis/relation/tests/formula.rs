//! Models that are written out, in postfix notation.

use super::super::model::{Kind, Model, Term};
use super::span;
use super::std::vec::Vec;
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;

/// A formula, the ranges of its variables, and its maximum.
pub type Known = (&'static str, &'static [(f64, f64)], f64);

pub const UNIT: (f64, f64) = (-1.0, 1.0);
pub const PART: (f64, f64) = (0.0, 1.0);

/// The variables are `a`, `b` and so on. `x y >=` is a test, `x test if` is `x` given it, and `x y or` is either.
/// After a term, `~` gives it a noise from 1/8 to 1/4, and `:x` names it.
pub fn formula(text: &str, ranges: &[(f64, f64)]) -> Model {
    let (mut model, mut stack, mut names) = (Model::new(false), Vec::new(), [0; 26]);
    for (name, &(lo, hi)) in names.iter_mut().zip(ranges) {
        *name = model.push(Term::new(Kind::Free, 0, 0, span(lo, hi)));
    }
    for word in text.split_whitespace() {
        let (kind, arity) = match word {
            "+" => (Kind::Add, 2),
            "-" | ">=" | "==" => (Kind::Sub, 2),
            "*" => (Kind::Mul, 2),
            "/" => (Kind::Div, 2),
            "min" => (Kind::Min, 2),
            "max" => (Kind::Max, 2),
            "if" => (Kind::Given, 2),
            "or" => (Kind::Either, 2),
            "sq" => (Kind::Square, 1),
            "sqrt" => (Kind::Sqrt, 1),
            "abs" => (Kind::Abs, 1),
            "sin" => (Kind::Function(Elementary::Sin), 1),
            "cos" => (Kind::Function(Elementary::Cos), 1),
            "cospi" => (Kind::Function(Elementary::CosPi), 1),
            _ => {
                match (word.parse(), word.as_bytes()) {
                    (Ok(number), _) => stack.push(model.number(Interval::point(number))),
                    (_, b"~") => model.terms[stack[stack.len() - 1]].noise = span(0.125, 0.25),
                    (_, [b':', name]) => names[usize::from(name - b'a')] = stack[stack.len() - 1],
                    (_, [name]) => stack.push(names[usize::from(name - b'a')]),
                    _ => panic!("{word}"),
                }
                continue;
            }
        };
        let operands = stack.split_off(stack.len() - arity);
        let term = model.apply(kind, operands[0], operands[arity - 1]);
        stack.push(match word {
            ">=" => model.test(term, span(0.0, f64::INFINITY)),
            "==" => model.test(term, Interval::ZERO),
            _ => term,
        });
    }
    assert_eq!(stack.len(), 1, "{text}");
    model.behind(stack[0])
}
