//! Chooses fraction bits. Nothing here is trusted: a pass proves the choice, or refutes it.

use super::analysis::Analysis;
use crate::arith::dyadic::exponent;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, pow2};
use crate::ops::discrete::Discrete;
use crate::ops::elementary::Elementary;
use crate::ops::facts::Facts;
use crate::ops::op::Op;
use crate::trace::paths::WHOLE;
use crate::trace::record::{LAST, NONE, Role};
use crate::trace::site::{EMPTY, Site};

/// More bits than any format has.
const ENDLESS: i32 = 1000;

const fn most(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}

const fn least(a: i32, b: i32) -> i32 {
    if a < b { a } else { b }
}

/// The fraction bits of an exact result, from those of the operands; and whether they are no more than those.
const fn exact_bits(op: &Op, a: i32, b: i32) -> (i32, bool) {
    match op {
        Op::Near(near) if let Some(bits) = near.exact_bits() => (bits as i32, false),
        Op::Mul | Op::Square => (a + b, false),
        Op::Add | Op::Sub | Op::Neg | Op::Abs | Op::Min | Op::Max | Op::Scale(_) | Op::Unwrap | Op::Discrete(_) => {
            (most(a, b), true)
        }
        Op::Near(_) | Op::Div | Op::Sqrt | Op::Elementary(_) | Op::Lookup(_) | Op::Pi { .. } | Op::Const(_) => {
            (ENDLESS, false)
        }
        Op::Input(..) | Op::Opaque(_) | Op::Narrow(_) | Op::Saturate(_) | Op::Store(_) => (ENDLESS, false),
        Op::Wrap | Op::Compare(_) | Op::Select => (ENDLESS, false),
    }
}

/// The same for a step. A quotient by a power of two is exact too.
const fn exact_bits_of(analysis: &Analysis, at: usize, a: i32, b: i32) -> (i32, bool) {
    let step = &analysis.trace.steps[at];
    if let (Op::Div, Op::Near(divisor)) = (&step.op, &analysis.trace.steps[step.args[1]].op)
        && let Some((n, d)) = divisor.fraction()
        && n % d == 0
        && (n / d).unsigned_abs().is_power_of_two()
    {
        return (a + (n / d).trailing_zeros() as i32, false);
    }
    exact_bits(&step.op, a, b)
}

/// The least e with x < 2^e. Zero needs no more bits than one does.
const fn magnitude_of(x: f64) -> i32 {
    if x < 1e-200 { 0 } else { exponent(x) }
}

/// The most fraction bits for a value below 2^size: two such values have a product that fits 128 bits.
const fn ceiling(op: &Op, size: i32) -> i32 {
    let bits = least(62 - size, least(most(72, 42 - size), 120));
    most(
        0,
        if let Op::Elementary(function) = op {
            least(bits, if matches!(function, Elementary::Exp) { least(48, 47 - size) } else { 48 })
        } else {
            bits
        },
    )
}

/// The real values of a step that are nearest to zero, as a positive number.
const fn nearest(analysis: &Analysis, at: usize) -> f64 {
    let least = analysis.known[at].now.least();
    Interval::of(IntInterval::point(if least == 0 { 1 } else { least }), analysis.trace.steps[at].facts.layout.p).lo
}

/// The fraction bits of a step in the first pass.
pub const fn generous(analysis: &Analysis, at: usize) -> u32 {
    let (op, [a, b, _]) = (&analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let (x, y) = (analysis.facts(a), analysis.facts(b));
    // Only the exponent matters, so a bit too many is no harm.
    let (left, right) = (x.span.bits() as i32 - x.layout.p as i32, y.span.bits() as i32 - y.layout.p as i32);
    let size = if let Op::Near(near) = op {
        near.estimate()
    } else if let Op::Add | Op::Sub = op {
        pow2(most(left, right))
    } else if let Op::Mul | Op::Square = op {
        pow2(left + right - 1)
    } else if let Op::Div = op {
        x.values().magnitude() / nearest(analysis, b)
    } else if let Op::Sqrt = op {
        x.values().abs().sqrt().hi
    } else if let Op::Elementary(Elementary::Ln) = op {
        100.0
    } else {
        op.image(WHOLE, x.values(), y.values()).magnitude()
    };
    let bits =
        least(exact_bits_of(analysis, at, x.layout.p as i32, y.layout.p as i32).0, ceiling(op, magnitude_of(size)));
    most(bits, if matches!(op, Op::Sqrt) { x.layout.p.div_ceil(2) as i32 } else { 0 }) as u32
}

/// What a step asks of its operands for its own sake: of the results' allowance, and of the conditions'.
const fn demand(analysis: &Analysis, at: usize) -> [f64; 2] {
    let (step, node) = (&analysis.trace.steps[at], &analysis.trace.nodes[at]);
    let (a, b): (&Facts, &Facts) =
        (&analysis.trace.steps[step.args[0]].facts, &analysis.trace.steps[step.args[1]].facts);
    let unit = pow2(-(step.facts.layout.p as i32));
    if let (Op::Store(limits), None) = (&step.op, node.frozen) {
        let allowed = if let Some(budget) = limits.declared.budget() { budget.lo } else { unit };
        return [1.0 / (allowed - 0.5 * unit).max(allowed / 4.0).max(1e-30), 0.0];
    }
    if let Op::Compare(_) | Op::Discrete(Discrete::Equal) = step.op {
        // A threshold is resolved to a part in 65,536 at least, and as finely as a word allows.
        let (x, y) = (a.values().magnitude(), b.values().magnitude());
        let threshold = if a.span.lo == a.span.hi && x > 0.0 {
            x
        } else if b.span.lo == b.span.hi && y > 0.0 {
            y
        } else {
            x.max(y)
        };
        return if threshold > 0.0 { [65536.0 / threshold, pow2(30) / x.max(y)] } else { [0.0; 2] };
    }
    if let Op::Discrete(Discrete::Floor | Discrete::Trunc | Discrete::Remainder | Discrete::Modulo) = step.op {
        return [256.0, pow2(30)];
    }
    [0.0; 2]
}

/// The backward sweep: how much each step's rounding counts. It uses the gains of the first pass.
pub const fn weigh(analysis: &mut Analysis) {
    let mut at = 0;
    while at < analysis.trace.len && analysis.thorough {
        (analysis.known[at].weights, at) = ([0.0; 2], at + 1);
    }
    at = analysis.trace.len;
    while at > 0 {
        at -= 1;
        let (known, step) = (analysis.known[at], &analysis.trace.steps[at]);
        let chooses = matches!(analysis.trace.nodes[at].role, Role::Choice(_));
        if known.dead || step.op.arity() == 0 {
            continue;
        }
        let (own, mut i) = (demand(analysis, at), 0);
        let (restarts, root, count) =
            (matches!(step.op, Op::Store(_)), matches!(step.op, Op::Sqrt), step.op.arity() - chooses as usize);
        let (args, needed) = (step.args, step.op.precondition([&step.facts; 3]));
        while i < count {
            let (operand, mut kind) = (args[i + chooses as usize], 0);
            while kind < 2 {
                let weight = if restarts { 0.0 } else { known.weights[kind] };
                // An operand that never wins may come to win if it is rounded coarsely.
                let gain = if let Op::Min | Op::Max = analysis.trace.steps[at].op { 1.0 } else { known.gains[i] };
                let mut carried = if weight == 0.0 { 0.0 } else { (weight * gain).min(1e36) };
                if root {
                    // The root of an error e is at most its root, which is the better bound near zero.
                    carried = carried.min(16.0 * weight * weight);
                }
                analysis.known[operand].weights[kind] += carried + own[kind];
                kind += 1;
            }
            // A divisor must keep its sign, whether or not the quotient is used.
            if matches!(needed, Some(needed) if needed.operand == i && needed.allowed.lo != 0)
                && analysis.trace.nodes[operand].real
            {
                let weight = 8.0 / nearest(analysis, operand);
                analysis.known[operand].weights[0] = analysis.known[operand].weights[0].max(weight);
            }
            i += 1;
        }
    }
}

/// What all the steps of the sites that share a format have together.
#[derive(Clone, Copy)]
pub struct Class {
    weights: [f64; 2],
    /// Every value is below 2^size.
    size: i32,
    ceiling: i32,
}

impl Class {
    pub const EMPTY: Self = Self { weights: [0.0; 2], size: -ENDLESS, ceiling: ENDLESS };
}

/// Gathers the classes from the first pass, and gives the number of them that round something that counts.
pub const fn gather(analysis: &mut Analysis, classes: &mut [Class]) -> u32 {
    let (mut at, mut count) = (if analysis.thorough { classes.len() } else { 0 }, 0);
    while at > 0 {
        (classes[at - 1], at) = (Class::EMPTY, at - 1);
    }
    while at < analysis.trace.len {
        let (node, known) = (analysis.trace.nodes[at], analysis.known[at]);
        if node.real && node.site != NONE && !known.dead && !matches!(analysis.trace.steps[at].op, Op::Store(_)) {
            let class = &mut classes[analysis.trace.class(node.site) as usize];
            let (op, size) =
                (&analysis.trace.steps[at].op, magnitude_of(analysis.trace.steps[at].facts.values().magnitude()));
            count += (class.weights[0] == 0.0
                && known.weights[0] > 0.0
                && !analysis.trace.steps[at].facts.noise.is_zero()) as u32;
            class.weights = [class.weights[0] + known.weights[0], class.weights[1] + known.weights[1]];
            (class.size, class.ceiling) = (most(class.size, size), least(class.ceiling, ceiling(op, size)));
        }
        at += 1;
    }
    count
}

/// Raises a class to some fraction bits. True if that changed it.
const fn raise(analysis: &mut Analysis, site: u32, bits: i32) -> bool {
    let class = analysis.trace.class(site) as usize;
    let higher = bits > analysis.sites[class].p as i32;
    if higher {
        analysis.sites[class].p = bits as u32;
    }
    higher
}

/// The bits of one step of the function's own. True if they raise a class that earlier steps are in.
const fn place(analysis: &mut Analysis, at: usize, classes: &[Class], margin: i32) -> bool {
    let (site, op, [a, b, _]) =
        (analysis.trace.nodes[at].site, analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let root = analysis.trace.class(site) as usize;
    let Class { weights, size, mut ceiling } = classes[root];
    let for_results = if weights[0] > 0.0 { exponent(weights[0]) + margin } else { 0 };
    let for_conditions = if weights[1] > 0.0 { least(exponent(weights[1]), 30 - size) } else { 0 };
    // The weights are slopes, and hold only while each value stays near its own size. So a constant keeps some
    // bits however little it counts, and so does any value once the weights have proved to be too hopeful.
    let significant = if matches!(op, Op::Near(_)) {
        8
    } else if margin > 8 {
        4
    } else {
        -ENDLESS
    };
    let for_results = most(for_results, if weights[0] > 0.0 { least(significant - size, 40) } else { 0 });
    if for_results > ceiling && ceiling + size == 62 {
        (analysis.cramped, ceiling) = (true, if analysis.lavish { ceiling + 20 } else { ceiling });
    }
    let needed = most(0, least(most(for_results, for_conditions), ceiling));
    let (exact, free) = exact_bits_of(analysis, at, analysis.known[a].bits as i32, analysis.known[b].bits as i32);
    // A sum keeps its operands' bits if they cost no wider integer.
    let kept = exact <= needed || (free && exact <= ceiling && (size + exact > 31) == (size + needed > 31));
    let mut bits = if kept { exact } else { most(needed, analysis.sites[root].p as i32) };
    if let (Op::Scale(0), true) = (&op, analysis.trace.nodes[a].real) {
        // A real that should be a whole number is often just below it. Rounding off its noise puts it there.
        bits = if analysis.known[a].local.is_zero() { exact } else { most(exact - 6, least(exact, 12)) };
    }
    if let (Op::Sqrt, home @ ..=LAST) = (op, analysis.trace.nodes[at].homes[0]) {
        let home = analysis.trace.class(home);
        bits = most(bits, analysis.sites[home as usize].p.div_ceil(2) as i32);
    }
    analysis.known[at].bits = bits as u32;
    let class = &mut analysis.sites[root];
    // The result's range is not yet in use, and here says whether a step of the class has been placed.
    let (higher, placed) = (bits > class.p as i32, class.result.lo == 0);
    (class.p, class.result.lo) = (if higher { bits as u32 } else { class.p }, 0);
    higher && placed
}

/// Gives a constant that is compared one bit more than the other value has, and rounds it to odd.
const fn threshold(analysis: &mut Analysis, constant: usize, other: usize) -> bool {
    let (Op::Near(near), site @ ..=LAST) = (analysis.trace.steps[constant].op, analysis.trace.nodes[constant].site)
    else {
        return false;
    };
    let (class, finer) = (analysis.trace.class(site), analysis.known[other].bits as i32 + 1);
    let exact = if let Some(bits) = near.exact_bits() { bits as i32 } else { ENDLESS };
    analysis.sites[class as usize].odd |= exact > finer;
    raise(analysis, site, least(exact, finer))
}

/// Sets each site's fraction bits: those that its weight asks for and `margin` more, or fewer if they are exact.
pub const fn choose(analysis: &mut Analysis, classes: &[Class], margin: i32) {
    let mut site = 0;
    while site < analysis.sites.len() {
        (analysis.sites[site], site) = (Site::UNUSED, site + 1);
    }
    while site > 0 {
        site -= 1;
        if let lifts @ 1.. = analysis.trace.visits[site].lifts {
            raise(analysis, site as u32, lifts as i32);
        }
    }
    // A class that is raised gives finer values to the steps that were placed before.
    let (mut raised, mut sweeps) = (true, 0);
    while raised && sweeps < 4 {
        let mut at = 0;
        (raised, sweeps) = (false, sweeps + 1);
        while at < analysis.trace.len {
            let (node, step) = (&analysis.trace.nodes[at], &analysis.trace.steps[at]);
            let [a, b, c] = step.args;
            if matches!(step.op, Op::Compare(_) | Op::Discrete(Discrete::Equal)) {
                raised |= threshold(analysis, a, b) | threshold(analysis, b, a);
            } else if let Role::Choice(_) = node.role {
                analysis.known[at].bits = most(analysis.known[b].bits as i32, analysis.known[c].bits as i32) as u32;
            } else if let (Some(site), false, true) = (node.frozen, matches!(step.op, Op::Store(_)), node.real) {
                analysis.known[at].bits = site.p;
            } else if node.real && node.site != NONE && !matches!(step.op, Op::Store(_)) {
                raised |= place(analysis, at, classes, margin);
            } else {
                analysis.known[at].bits = step.facts.layout.p;
            }
            at += 1;
        }
    }
    while site < analysis.sites.len() {
        // A store has the format of what it is given.
        let given = analysis.trace.visits[site].homes[0];
        let stores = given != NONE && analysis.trace.visits[site].op.is_none();
        let class = analysis.trace.class(if stores { given } else { site as u32 }) as usize;
        let (p, odd, own) = (analysis.sites[class].p, analysis.sites[class].odd, &mut analysis.sites[site]);
        (own.p, own.odd, own.result) = (p, odd, EMPTY);
        site += 1;
    }
}
