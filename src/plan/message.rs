//! The compile errors of `#[prove]`.

use super::analysis::{Analysis, Failure, Flaw};
use super::example::{find, mark_sources};
use crate::arith::decimal::Decimal;
use crate::arith::interval::{Interval, pow2};
use crate::arith::text::Text;
use crate::ops::discrete::Discrete;
use crate::ops::elementary::Elementary;
use crate::ops::fault::Fault;
use crate::ops::limits::Limits;
use crate::ops::op::Op;
use crate::trace::code::{Key, Source, Type};
use crate::trace::heap::{BAD, GOOD, IS_GOOD, Id, VOID, Value};
use crate::trace::record::{LAST, Role, Stop};

/// The most inputs that an example shows.
const SHOWN: usize = 12;
const PARAMETERS: usize = 6;

/// Writes the name of an input, such as `self.history[2].last`.
pub const fn name(text: &mut Text, values: &[Value], id: Id) {
    let Value::Unknown(parent, key, _) = values[id as usize] else { return };
    if parent == VOID {
        text.str(key.1);
        return;
    }
    name(text, values, parent);
    match key {
        _ if key.same(&IS_GOOD) => text.str(".is_some()"),
        _ if key.same(&GOOD) || key.same(&BAD) => text,
        Key(index, field) => match field.as_bytes() {
            b"" => text.str(".").count(index as usize),
            b"[" => text.str("[").count(index as usize).str("]"),
            [b'A'..=b'Z', ..] => text.str(" as ").str(field),
            _ => text.str(".").str(field),
        },
    };
}

/// A literal in a remedy, which has a point if it is a real.
const fn literal(text: &mut Text, limits: &Limits, end: usize, p: Option<u32>) {
    let start = text.len();
    match (limits.declared.ends, p) {
        (Some(ends), _) if ends[end].over == 1 => text.decimal(ends[end]),
        (_, Some(p)) => text.fixed(if end == 0 { limits.span.lo } else { limits.span.hi }, p),
        (_, None) => text.decimal(Decimal::integer(if end == 0 { limits.span.lo } else { limits.span.hi })),
    };
    let (mut written, mut whole) = (text.as_str().as_bytes().split_at(start).1, true);
    while let [first, rest @ ..] = written {
        (whole, written) = (whole && *first != b'.' && *first != b'e', rest);
    }
    if whole && p.is_some() {
        text.str(".0");
    }
}

/// Whether a whole number has the bits of a left shift in it.
const fn is_shifted(analysis: &Analysis, at: usize, depth: u32) -> bool {
    let (step, deeper) = (&analysis.trace.steps[at], depth + 1);
    let first = matches!(step.op, Op::Select) as usize;
    matches!(step.op, Op::Discrete(Discrete::Shl))
        || (depth < 5
            && matches!(step.op, Op::Select | Op::Discrete(Discrete::Or | Discrete::Xor))
            && (is_shifted(analysis, step.args[first], deeper) || is_shifted(analysis, step.args[first + 1], deeper)))
}

const fn range(text: &mut Text, analysis: &Analysis, failure: Failure, found: Option<Failure>, source: Source) -> Text {
    let (step, node) = (&analysis.trace.steps[failure.at], &analysis.trace.nodes[failure.at]);
    let (Some(limits), mut help) = (step.op.limits(), Text::new()) else { return Text::new() };
    let (p, holds) =
        (if node.real { Some(step.facts.layout.p) } else { None }, Interval::of(limits.span, step.facts.layout.p));
    let unit = if node.real { pow2(-(step.facts.layout.p as i32)) } else { 1.0 };
    let (below, above) = (failure.values.lo <= holds.lo - unit, failure.values.hi >= holds.hi + unit);
    let values = if let Some(found) = found { found.values } else { failure.values };
    let high = values.hi - holds.hi >= holds.lo - values.lo;
    text.str(source.0).str(if found.is_some() { " can reach " } else { " may reach " });
    if let (None, Some(_), span) = (p, found, analysis.known[step.args[0]].now.span) {
        text.fixed(if high { span.hi } else { span.lo }, 0);
    } else if node.real {
        text.float(if high { values.hi } else { values.lo }, 6, high);
    } else {
        text.fixed(if high { values.hi } else { values.lo } as i128, 0);
    }
    if let Role::Index = node.role {
        text.str(", but the array has ").count(limits.span.hi as usize + 1).str(" elements");
    } else if let Some([lo, hi]) = limits.declared.ends {
        text.str(", but its type holds [").decimal(lo).str(", ").decimal(hi).str("]");
    } else {
        text.str(", but its type holds ").span(limits.span, step.facts.layout.p);
    }
    help.str(if below == above {
        "limit it with `.clamp("
    } else if above {
        "limit it with `.min("
    } else {
        "limit it with `.max("
    });
    if !node.real
        && !below
        && limits.span.lo == 0
        && is_shifted(analysis, step.args[0], 0)
        && matches!(node.role, Role::Plain)
    {
        let mut help = Text::new();
        help.str("`<<` keeps every bit here; if the top ones are meant to go, mask them with `& ");
        help.fixed(limits.span.hi, 0).str("` right after it");
        return help;
    }
    if matches!(source.1.as_bytes(), b"as")
        && !matches!(analysis.trace.steps[step.args[0]].op, Op::Discrete(Discrete::Trunc))
    {
        let (mut help, bits) = (Text::new(), limits.span.bits() as usize + (limits.span.lo < 0) as usize);
        help.str("if it is meant to wrap, write `(x & ").fixed((1 << bits) - 1, 0).str(") as u").count(bits).str("`");
        help.str(if limits.span.lo < 0 { " and then `.cast_signed()`" } else { "" });
        help.str("; if not, test it first, or limit it with `.clamp()` before the cast");
        return help;
    }
    // A real is limited before it is cast.
    let cast = !node.real && matches!(analysis.trace.steps[step.args[0]].op, Op::Discrete(Discrete::Trunc));
    let p = if cast { Some(0) } else { p };
    literal(&mut help, limits, (above && !below) as usize, p);
    if below == above {
        literal(help.str(", "), limits, 1, p);
    }
    help.str(if matches!(source.1.as_bytes(), b"as") {
        ")` before the cast, or test it first"
    } else {
        ")`, or test it first"
    });
    help
}

const fn precondition(
    text: &mut Text,
    analysis: &Analysis,
    failure: Failure,
    found: bool,
    source: Source,
) -> &'static str {
    let (real, signed) = (analysis.trace.nodes[failure.at].real, failure.values.lo < 0.0);
    let op = &analysis.trace.steps[failure.at].op;
    let (breach, help) = if matches!(op, Op::Sqrt | Op::Discrete(Discrete::Root)) {
        (
            " take the root of a negative number",
            if real {
                "take `.max(0.0)` first, if a root of 0 is right there"
            } else {
                "take `.max(0)` first, if a root of 0 is right there"
            },
        )
    } else if matches!(op, Op::Elementary(Elementary::Ln)) {
        (
            " take the logarithm of a number that is not positive",
            "test it first, as in `if x > 0.001`, or give it a floor with `.max(0.001)`",
        )
    } else if matches!(op, Op::Discrete(Discrete::Shl | Discrete::Shr)) {
        (" shift by a count outside [0, 126]", "test the count first, or limit it with `.clamp()`")
    } else {
        (
            " divide by zero",
            match (real, signed) {
                (false, _) => "test it first, as in `if d != 0`",
                (true, true) => "test it first, as in `if d.abs() > 0.001`",
                (true, false) => "test it first, as in `if d > 0.001`, or give it a floor with `.max(0.001)`",
            },
        )
    };
    text.str("`").str(source.0).str(if found { "` can" } else { "` may" }).str(breach);
    text.line("`")
        .str(source.1)
        .str("` is in [")
        .float(failure.values.lo, 6, false)
        .str(", ")
        .float(failure.values.hi, 6, true)
        .str("]");
    help
}

/// The step of the function's own whose rounding counts most toward a stored value's error.
pub const fn main_source(analysis: &mut Analysis, root: usize) -> usize {
    let (mut at, mut main, mut most) = (0, root, 0.0);
    while at <= root {
        (analysis.known[at].weights[0], at) = ((at == root) as u8 as f64, at + 1);
    }
    while at > 0 {
        at -= 1;
        let (known, step) = (analysis.known[at], &analysis.trace.steps[at]);
        let (share, first) = (known.weights[0] * step.facts.noise.magnitude(), matches!(step.op, Op::Select) as usize);
        // An unbounded gain is the cause, rather than the rounding before it.
        let magnifies =
            known.weights[0] > 0.0 && known.gains[0].max(known.gains[1]) > 1e15 && !known.local.is_bounded();
        if magnifies || (share > most && most < f64::MAX) {
            (main, most) = (at, if magnifies { f64::MAX } else { share });
        }
        let mut i = first;
        while known.weights[0] > 0.0 && i < step.op.arity() {
            analysis.known[step.args[i]].weights[0] += (known.weights[0] * known.gains[i - first]).min(1e300);
            i += 1;
        }
    }
    main
}

const fn inaccurate(text: &mut Text, analysis: &mut Analysis, failure: Failure, sources: &[Source]) {
    let main = main_source(analysis, failure.at);
    let (step, error) = (&analysis.trace.steps[failure.at], failure.values.magnitude());
    text.str(sources[analysis.trace.nodes[failure.at].blame as usize].0);
    match step.op.limits() {
        Some(limits) if let Some(budget) = limits.declared.budget => {
            text.str(" may exceed its error budget of ").decimal(budget)
        }
        Some(_) | None => {
            text.str(" may be one unit or more from its real value, and one unit is ").fixed(1, step.facts.layout.p)
        }
    };
    if error.is_finite() {
        text.line("the best bound is ").float(error, 3, true);
    } else {
        text.line("its error has no bound");
    }
    if main == failure.at {
        text.str(", and most of that is its own rounding").line("help: give its type more fraction bits");
    } else {
        let source = sources[analysis.trace.nodes[main].blame as usize].0;
        let quote =
            if matches!(source.as_bytes(), [b'`' | b't', ..]) && analysis.trace.steps[main].op.limits().is_some() {
                ""
            } else {
                "`"
            };
        text.str("; most of the accuracy is lost at ").str(quote).str(source).str(quote);
        text.line(
            "help: keep that step away from where it is steep or jumps, or give the types before it more fraction bits",
        );
    }
    if error.is_finite() {
        text.str(", or accept the error with `error = ").float(error * 1.01, 2, true).str("` in its type");
    }
}

/// The parameter that an input is part of, counting all the later ones as one.
const fn parameter_of(values: &[Value], id: Id) -> usize {
    let Value::Unknown(parent, Key(index, _), _) = values[id as usize] else { return 0 };
    if parent != VOID {
        parameter_of(values, parent)
    } else if (index as usize) < PARAMETERS {
        index as usize
    } else {
        PARAMETERS - 1
    }
}

const fn example(text: &mut Text, analysis: &mut Analysis, values: &[Value], root: usize) {
    mark_sources(analysis, root);
    let (mut next, mut shown) = (0, 0);
    // In the order of the parameters.
    while next < PARAMETERS * root && shown <= SHOWN {
        let (parameter, at) = (next / root, next % root);
        next += 1;
        if let (Role::Input(id), ..=LAST) = (analysis.trace.nodes[at].role, analysis.known[at].mark)
            && parameter_of(values, id) == parameter
        {
            let (facts, real) = (analysis.trace.steps[at].facts, analysis.trace.nodes[at].real);
            text.str(if shown == 0 { "\nfor example when " } else { ", " });
            let truth = !real
                && matches!(analysis.trace.steps[at].op.limits(), Some(limits) if limits.span.lo == 0 && limits.span.hi == 1);
            if shown == SHOWN {
                text.str("…");
            } else if truth {
                name(text.str("`"), values, id);
                text.str(if facts.span.lo == 1 { "` holds" } else { "` does not hold" });
            } else {
                name(text, values, id);
                text.str(" = ").fixed(facts.span.lo, facts.layout.p);
            }
            shown += 1;
        }
    }
}

/// The error for a step that is not proved. The facts are overwritten.
pub const fn failed(analysis: &mut Analysis, failure: Failure, values: &[Value], sources: &[Source]) -> Text {
    let (mut text, source) = (Text::new(), sources[analysis.trace.nodes[failure.at].blame as usize]);
    let found = if matches!(failure.flaw, Flaw::Range | Flaw::Precondition | Flaw::Unordered) {
        find(analysis, failure)
    } else {
        None
    };
    let mut help = Text::new();
    match failure.flaw {
        Flaw::Range => help = range(&mut text, analysis, failure, found, source),
        Flaw::Precondition => _ = help.str(precondition(&mut text, analysis, failure, found.is_some(), source)),
        Flaw::Unordered => {
            text.str("`")
                .str(source.0)
                .str(if found.is_some() { "` can" } else { "` may" })
                .str(" have its lower limit above its upper one");
            help.str("put the lower limit first, or write `.max(low).min(high)` if the upper one is to win");
        }
        Flaw::Inaccurate => {
            inaccurate(&mut text, analysis, failure, sources);
            return text;
        }
        Flaw::Flips(test) => {
            text.str(source.0).str(" may exceed its error budget, since rounding can flip the test `");
            text.str(sources[analysis.trace.nodes[test as usize].blame as usize].0).str("`");
            text.line("help: test an input itself, or use `min`, `max` or `clamp` in place of the branch; or leave the budget out");
            return text;
        }
        Flaw::Unbounded => return stopped(Stop::Refused(crate::trace::UNBOUNDED), source),
        Flaw::TooWide => return too_wide(source),
        Flaw::TooPrecise => {
            text.str("`").str(source.0).str("` needs more than the 48 bits that a function can give");
            text.line("help: limit its argument with `.clamp()`, or give the types that it meets fewer bits");
            return text;
        }
    }
    if found.is_some() {
        example(&mut text, analysis, values, failure.at);
    } else {
        text.line("no input that fails was found, so it may be safe for a reason that the proof does not see");
    }
    text.line("help: ").str(help.as_str());
    text
}

pub const fn too_wide(source: Source) -> Text {
    let mut text = Text::new();
    text.str("`").str(source.0).str("` may need more than 128 bits");
    text.line("help: declare smaller ranges, limit its operands first, or divide before you multiply");
    text
}

/// The error for a trace that stopped.
pub const fn stopped(why: Stop, source: Source) -> Text {
    let mut text = Text::new();
    let quote = if matches!(source.1.as_bytes(), b"=" | b"as") { "" } else { "`" };
    match why {
        Stop::Callee => {}
        Stop::Full => _ = text.str(quote).str(source.0).str(quote).str(" ").str(crate::trace::TOO_LONG),
        Stop::Refused(why) => _ = text.str(quote).str(source.0).str(quote).str(" ").str(why),
        Stop::Declared(of) => {
            text.str("the type of ").str(quote).str(source.0).str(quote);
            let fault = if let Type::Fix(_, limits) = of { limits.fault } else { Fault::None };
            text.str(if matches!(of, Type::Matrix(..)) {
                " has ranges that do not suit it\nhelp: give one range for all elements or one for each, none empty or outside the format"
            } else if matches!(fault, Fault::RangeOutsideFormat) {
                " has a range that is outside its format\nhelp: use more integer bits, or let `fix!` choose the format"
            } else if matches!(fault, Fault::NegativeBudget) {
                " has an error budget that is negative\nhelp: write it without a sign"
            } else {
                " has a range that is empty\nhelp: put the lower end first, and leave room for a value of the format"
            });
        }
    }
    text
}
