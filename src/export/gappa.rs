//! The Gappa script. Step `i` has the value `s<i>`, and the exact value `e<i>`.

use super::{Listing, dyadic};
use crate::analysis::op::Op;
use crate::analysis::step::{Step, operands};
use crate::arith::decimal::Decimal;
use crate::arith::layout::Rounding;
use crate::arith::real::Real;
use crate::arith::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

fn interval(span: Span, p: u32) -> String {
    format!("[{}b-{p}, {}b-{p}]", span.lo, span.hi)
}

fn float(x: f64) -> String {
    let (mantissa, exponent) = dyadic(x);
    format!("{mantissa}b{exponent}")
}

fn decimal(Decimal { digits, exp, over }: Decimal) -> String {
    if over == 1 { format!("{digits}e{exp}") } else { format!("{digits}e{exp} / {over}") }
}

/// The operation on named operands, if Gappa has it.
fn formula(op: &Op, a: &str, b: &str) -> Option<String> {
    Some(match op {
        Op::Add => format!("{a} + {b}"),
        Op::Sub => format!("{a} - {b}"),
        Op::Mul => format!("{a} * {b}"),
        Op::Square => format!("{a} * {a}"),
        Op::Div => format!("{a} / {b}"),
        Op::Neg => format!("-{a}"),
        Op::Abs => format!("|{a}|"),
        Op::Sqrt => format!("sqrt({a})"),
        Op::Scale(0) | Op::Narrow(_) => a.into(),
        Op::Scale(by) => format!("{a} * 1b{by}"),
        _ => return None,
    })
}

/// Whether the formats alone show that a step has nothing to round.
fn is_exact(step: &Step, [a, b, _]: [&Step; 3]) -> bool {
    let [a, b] = [a, b].map(|operand| operand.layout.p as i32);
    let needed = match step.op {
        Op::Add | Op::Sub => a.max(b),
        Op::Mul => a + b,
        Op::Square => 2 * a,
        Op::Scale(by) => a - by,
        Op::Div | Op::Sqrt => return false,
        _ => a,
    };
    needed <= step.layout.p as i32
}

#[derive(Default)]
struct Script {
    definitions: Vec<String>,
    /// Formulas, each with its comment.
    hypotheses: Vec<(String, String)>,
    goals: Vec<(String, String)>,
    /// Identities, which Gappa checks before it uses them.
    hints: Vec<String>,
    /// What each step's value and exact value are called. A copy keeps its operand's names.
    values: Vec<String>,
    exacts: Vec<String>,
}

impl Script {
    /// Gappa warns of a second name for one expression, so it gets the first.
    fn define(&mut self, name: String, formula: String) -> String {
        let ending = format!(" = {formula};");
        if let Some(earlier) = self.definitions.iter().find_map(|line| line.strip_suffix(&ending)) {
            return earlier.into();
        }
        if formula.bytes().all(|byte| byte.is_ascii_alphanumeric()) && formula.starts_with(['s', 'e']) {
            return formula;
        }
        self.definitions.push(format!("{name}{ending}"));
        name
    }

    fn round(&mut self, steps: &[Step], at: usize, formula: String) -> String {
        let mode = match steps[at].layout.rounding {
            Rounding::Nearest => "nu",
            Rounding::NearestEven => "ne",
            Rounding::Floor => "dn",
            Rounding::TowardZero => "zr",
        };
        let exact = is_exact(&steps[at], operands(steps, at));
        self.define(
            format!("s{at}"),
            if exact { formula } else { format!("fixed<-{},{mode}>({formula})", steps[at].layout.p) },
        )
    }

    fn error_within(value: &str, exact: &str, error: Real) -> String {
        format!("{value} - {exact} in [{}, {}]", float(error.lo), float(error.hi))
    }

    /// Takes one of surefix's rules on trust. Gappa must still prove its premises.
    fn abstracted(&mut self, steps: &[Step], at: usize, caption: &str) -> (String, String) {
        let (step, exact) = (&steps[at], format!("e{at}"));
        let (args, facts) = (&step.args[..step.op.arity()], step.derive(operands(steps, at), Span::ALL));
        let range =
            |i: &usize| format!("{} in {}", self.values[*i], interval(steps[*i].facts.span, steps[*i].layout.p));
        let ranges: Vec<_> = args.iter().map(range).collect();
        // A clamp that may act on both sides has its range whatever its operand is.
        let clamped = matches!(step.op, Op::Saturate(limits) if limits.span == facts.span);
        let (value, p) = (format!("s{at}"), step.layout.p);
        let mut rule = if clamped { vec![] } else { ranges.clone() };
        rule.push(format!("{value} in {}", interval(facts.span, p)));
        let rule = format!("@FIX({value},-{p}) /\\ ({})", rule.join(" -> "));
        self.hypotheses.push((rule, format!("ASSUMED: the range of {caption}")));
        if facts.error.is_bounded() {
            // The error of these does not depend on where the operands lie.
            let anywhere = matches!(step.op, Op::Select) && facts.noise.is_zero();
            let mut premises = if anywhere { vec![] } else { ranges };
            for &i in
                args.iter().filter(|i| self.values[**i] != self.exacts[**i] && steps[**i].facts.error.is_bounded())
            {
                premises.push(Self::error_within(&self.values[i], &self.exacts[i], steps[i].facts.error));
            }
            premises.push(Self::error_within(&value, &exact, facts.error));
            let rule = format!("({})", premises.join(" -> "));
            self.hypotheses.push((rule, format!("ASSUMED: the error of {caption}")));
        }
        (value, exact)
    }

    fn step(&mut self, steps: &[Step], at: usize, caption: String) -> (String, String) {
        let (step, p) = (&steps[at], steps[at].layout.p);
        let (value, exact) = (format!("s{at}"), format!("e{at}"));
        self.definitions.push(format!("# {value}: {caption}"));
        match &step.op {
            Op::Input(_, limits) | Op::Opaque(limits) => {
                let input = matches!(step.op, Op::Input(..));
                let caption =
                    if input { caption } else { format!("ASSUMED: a value whose history is lost, {caption}") };
                self.hypotheses
                    .push((format!("@FIX({value},-{p}) /\\ {value} in {}", interval(limits.span, p)), caption));
                let Some(budget) = limits.declared.budget else {
                    return (value.clone(), if input { value } else { exact });
                };
                let budget = float(budget.real().hi);
                self.hypotheses.push((format!("|{value} - {exact}| <= {budget}"), "its error budget".into()));
                (value, exact)
            }
            Op::Const(number) => {
                let exact = self.define(exact, decimal(*number));
                (self.define(value, format!("fixed<-{p},na>({exact})")), exact)
            }
            Op::Pi { inverse } => {
                let digits = if *inverse {
                    "0.3183098861837906715377675267450287240"
                } else {
                    "3.141592653589793238462643383279502884"
                };
                self.hypotheses.push((format!("{exact} in [{digits}1, {digits}9]"), caption));
                (self.define(value, format!("fixed<-{p},na>({exact})")), exact)
            }
            op => {
                let [(a, x), (b, y), _] = step.args.map(|i| (self.values[i].clone(), self.exacts[i].clone()));
                let pb = steps[step.args[1]].layout.p;
                let needs = match op {
                    Op::Div => Some(format!("|{b}| >= 1b-{pb}")),
                    Op::Sqrt => Some(format!("{a} >= 0")),
                    Op::Lookup(table) => Some(format!("{a} in [0, {}]", table.len() - 1)),
                    _ => None,
                };
                if matches!(op, Op::Div) && (a != x || b != y) {
                    // Gappa's own rule needs a relative error, which a numerator near zero lacks.
                    let numerator = format!("({a} - {x}) - {x} / {y} * ({b} - {y})");
                    self.hints
                        .push(format!("{a} / {b} - {x} / {y} -> ({numerator}) / {b} {{ {b} <> 0, {y} <> 0 }};\n"));
                }
                self.goals.extend(needs.map(|goal| (goal, format!("is defined: {caption}"))));
                let (value, exact) = match (formula(op, &a, &b), formula(op, &x, &y)) {
                    (Some(ours), Some(real)) => (self.round(steps, at, ours), self.define(exact, real)),
                    _ => self.abstracted(steps, at, &caption),
                };
                self.goals.push((format!("{value} in {}", interval(step.allowed(), p)), format!("fits: {caption}")));
                (value, exact)
            }
        }
    }
}

fn conjunction(formulas: &[(String, String)]) -> String {
    let line =
        |(i, (formula, why)): (usize, &(_, _))| format!("  {} {formula}  # {why}\n", if i == 0 { "  " } else { "/\\" });
    formulas.iter().enumerate().map(line).collect()
}

pub fn script(listing: &Listing) -> String {
    let (steps, mut script) = (&listing.flat.steps[..], Script::default());
    for at in 0..steps.len() {
        let (value, exact) = script.step(steps, at, listing.caption(at));
        script.values.push(value);
        script.exacts.push(exact);
    }
    for (i, at, error) in listing.results() {
        let (value, exact) = (&script.values[at], &script.exacts[at]);
        let range = interval(steps[at].facts.span, steps[at].layout.p);
        script.goals.push((format!("{value} in {range}"), format!("the range of result {i}")));
        let claim = |error| (format!("|{value} - {exact}| <= {}", float(error)), format!("the error of result {i}"));
        script.goals.extend(error.map(claim));
    }
    format!(
        "# `{}`, exported by surefix. Gappa exits with status 0 if it proves every claim.\n\
         # s<i> is the value of step i, and e<i> is its value in real arithmetic.\n\
         #@ -Eprecision=300\n#@ -Echange-threshold=0\n\n{}\n\n{{\n{}  ->\n{}}}\n{}",
        listing.name,
        script.definitions.join("\n"),
        conjunction(&script.hypotheses),
        conjunction(&script.goals),
        script.hints.concat(),
    )
}
