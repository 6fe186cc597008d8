//! The SMT-LIB problem. Step `i` is the stored integer `s<i>`: computed exactly, rounded, and cut
//! to its format. `ok<i>` says that nothing was cut off.

use super::Listing;
use super::bits::{Bits, Page};
use super::fraction::{self, Fraction};
use crate::analysis::node::Node;
use crate::analysis::op::Op;
use crate::analysis::step::{Step, operands};
use crate::arith::layout::{Layout, Rounding};
use crate::arith::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// Rounds a number with `p` fraction bits into a format.
fn round(page: &mut Page, value: Bits, p: i32, layout: Layout) -> Bits {
    let Ok(down @ 1..) = u32::try_from(p - layout.p as i32) else { return value.shl(p.abs_diff(layout.p as i32)) };
    let value = page.keep(value.resized(value.width.max(down)));
    let rest = Bits { text: format!("((_ zero_extend 1) {})", value.resized(down).text), width: down + 1 };
    page.keep(value.shr(down)).rounded(&rest, &Bits::number(1).shl(down), layout.rounding)
}

fn quotient(page: &mut Page, n: Bits, d: Bits, rounding: Rounding) -> Bits {
    let flip = d.is_negative();
    let [n, d] = [n, d].map(|x| page.keep(Bits::choose(&flip, &x.neg(), &x)));
    let floor = page.keep(n.floor_over(&d));
    floor.rounded(&page.keep(n.floor_rest(&d)), &d, rounding)
}

/// Every radicand has a root that meets the assertion, so the assertion rules out no input.
fn root(page: &mut Page, at: usize, n: Bits, rounding: Rounding) -> Bits {
    let (n, one) = (page.keep(n), Bits::number(1));
    let floor = page.declare(format!("root{at}"), n.width / 2 + 2);
    let rest = page.keep(n.sub(&floor.mul(&floor)));
    let brackets = format!("(and (not {}) {})", rest.is_negative(), rest.is("bvslt", &floor.shl(1).add(&one)));
    page.line(&format!("(assert (or {} {brackets}))", n.is_negative()));
    match rounding {
        // n > (r + 1/2)^2 exactly when n - r^2 > r.
        Rounding::Nearest | Rounding::NearestEven => floor.add(&Bits::truth(&rest.is("bvsgt", &floor))),
        _ => floor,
    }
}

/// The table at a position with `p` fraction bits, times 2^p.
fn interpolate(page: &mut Page, table: &[Node], position: &Bits, p: u32) -> Bits {
    let whole = page.keep(position.shr(p));
    let [here, next] = [0, 1].map(|skip| {
        let entries = table.iter().skip(skip).enumerate();
        let entry = entries.fold(Bits::number(0), |other, (i, entry)| {
            let value = Bits::number(entry.step.facts.span.lo);
            page.keep(Bits::choose(&whole.is("=", &Bits::number(i as i128)), &value, &other))
        });
        page.keep(entry)
    });
    here.shl(p).add(&next.sub(&here).mul(&position.sub(&whole.shl(p))))
}

/// A step's rounded result before it is stored, and what its operands must satisfy.
fn compute(page: &mut Page, steps: &[Step], at: usize, raws: &[Bits]) -> (Bits, Option<String>) {
    let (step, layout) = (&steps[at], steps[at].layout);
    let [a, b, c] = step.args.map(|i| &raws[i]);
    let [pa, pb, pc] = operands(steps, at).map(|operand| operand.layout.p);
    let (p, zero) = (pa.max(pb), Bits::number(0));
    let (x, y) = (a.shl(p - pa), b.shl(p - pb));
    let mut needs = None;
    let (exact, p) = match &step.op {
        Op::Add => (x.add(&y), p),
        Op::Sub => (x.sub(&y), p),
        Op::Mul => (a.mul(b), pa + pb),
        Op::Square => (a.mul(a), 2 * pa),
        Op::Neg => (a.neg(), pa),
        Op::Abs => (Bits::choose(&a.is_negative(), &a.neg(), a), pa),
        Op::Min => (Bits::choose(&x.is("bvslt", &y), &x, &y), p),
        Op::Max => (Bits::choose(&x.is("bvslt", &y), &y, &x), p),
        Op::Less => (Bits::truth(&x.is("bvslt", &y)), 0),
        Op::LessEq => (Bits::truth(&x.is("bvsle", &y)), 0),
        Op::Select => (Bits::choose(&a.is("=", &zero), &c.shl(pb.max(pc) - pc), &b.shl(pb.max(pc) - pb)), pb.max(pc)),
        Op::Scale(by) => return (round(page, a.clone(), pa as i32 - by, layout), None),
        Op::Div => {
            needs = Some(b.is("distinct", &zero));
            let (up, down) = ((layout.p + pb).saturating_sub(pa), pa.saturating_sub(layout.p + pb));
            (quotient(page, a.shl(up), b.shl(down), layout.rounding), layout.p)
        }
        Op::Sqrt => {
            needs = Some(a.is("bvsge", &zero));
            (root(page, at, a.shl(2 * layout.p - pa), layout.rounding), layout.p)
        }
        Op::Lookup(table) => {
            let last = Bits::number(table.len() as i128 - 1).shl(pa);
            needs = Some(format!("(and {} {})", a.is("bvsge", &zero), a.is("bvsle", &last)));
            (interpolate(page, table, a, pa), pa + table[0].step.layout.p)
        }
        _ => (a.clone(), pa),
    };
    let rounded = round(page, exact, p as i32, layout);
    let value = match &step.op {
        Op::Saturate(limits) => {
            let (x, lo, hi) = (page.keep(rounded), Bits::number(limits.span.lo), Bits::number(limits.span.hi));
            Bits::choose(&x.is("bvslt", &lo), &lo, &Bits::choose(&x.is("bvsgt", &hi), &hi, &x))
        }
        Op::Wrap => rounded.resized(layout.bits()),
        _ => rounded,
    };
    (value, needs)
}

/// Declares a value of which only a range is known. It gets just the bits that the range needs,
/// since a solver's time grows steeply with the width of a product.
fn unknown(page: &mut Page, at: usize, span: Span) -> Bits {
    let raw = page.declare(format!("s{at}"), span.bits() + 1);
    page.line(&format!("(assert {})", raw.is_within(span)));
    raw
}

/// Names the ends of a range, so that they are easy to read and to change.
fn ends(page: &mut Page, name: &str, span: Span) -> [Bits; 2] {
    [("low", span.lo), ("high", span.hi)].map(|(end, raw)| page.define(format!("{name}_{end}"), &Bits::number(raw)))
}

fn query(page: &mut Page, title: &str, claims: &[String]) {
    page.line(&format!("\n(echo \"{title}\")\n(push 1)\n(assert (not (and true true"));
    claims.iter().for_each(|claim| page.line(&format!("  {claim}")));
    page.line(")))\n(check-sat)\n(pop 1)");
}

pub fn problem(listing: &Listing) -> String {
    let (steps, mut page) = (&listing.flat.steps[..], Page::default());
    page.line(&format!("; `{}`, exported by surefix. Each `unsat` confirms the claim above it.", listing.name));
    page.line("; s<i> is the stored integer of step i: its value times 2^P.\n(set-logic QF_BV)");
    let (mut raws, mut clean): (Vec<Bits>, _) = (vec![], vec![]);
    for (at, step) in steps.iter().enumerate() {
        page.line(&format!("\n; {}", listing.caption(at)));
        raws.push(match &step.op {
            Op::Input(_, limits) => unknown(&mut page, at, limits.span),
            Op::Const(_) | Op::Pi { .. } => page.define(format!("s{at}"), &Bits::number(step.facts.span.lo)),
            Op::Opaque(_) | Op::Sin { .. } | Op::Cos { .. } | Op::Exp | Op::Atan2 => {
                page.line(
                    "; ASSUMED: this value is not modelled, and may be anything in the range that surefix gives.",
                );
                unknown(&mut page, at, step.facts.span)
            }
            _ => {
                let (value, needs) = compute(&mut page, steps, at, &raws);
                let value = page.keep(value);
                let (fits, needs) = (value.is_within(step.allowed()), needs.unwrap_or("true".into()));
                page.line(&format!("(define-fun ok{at} () Bool (and {fits} {needs}))"));
                clean.push(format!("ok{at}"));
                page.define(format!("s{at}"), &value.resized(value.width.min(step.layout.bits())))
            }
        });
    }
    query(&mut page, "no step overflows", &clean);

    let mut claims = vec![];
    for (i, at, _) in listing.results() {
        let [lo, hi] = ends(&mut page, &format!("result{i}"), steps[at].facts.span);
        claims.extend([raws[at].is("bvsge", &lo), raws[at].is("bvsle", &hi)]);
    }
    query(&mut page, "each result is in its range", &claims);

    page.line("\n; The exact value of step i is top<i> over a constant, and over bottom<i> if there is one.");
    let (exact, mut claims) = (fraction::all(&mut page, steps, &raws), vec![]);
    for (i, at, error) in listing.results() {
        match (error, &exact[at]) {
            (None, _) => page.line(&format!("; surefix claims no error bound for result {i}.")),
            (_, Err(why)) => page.line(&format!("(echo \"NOT CHECKED: the error of result {i}, since {why}\")")),
            (Some(error), Ok(exact)) => {
                let bound = fraction::bound(&mut page, format!("result{i}_error"), error);
                claims.push(exact.is_near(&Fraction::binary(&raws[at], -(steps[at].layout.p as i32)), &bound));
            }
        }
    }
    if !claims.is_empty() {
        query(&mut page, "each error is within its bound", &claims);
    }
    page.text
}
