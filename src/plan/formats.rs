//! Chooses fraction bits. Nothing here is trusted: a pass proves the choice, or refutes it.

use super::afford::{long_product, tier};
use super::analysis::Analysis;
use super::direct::{Grid, Wish};
use super::generous::{ENDLESS, exact_bits_of, least, most};
use super::weights::Class;
use crate::arith::dyadic::exponent;
use crate::arith::layout::Rounding;
use crate::ops::discrete::Discrete;
use crate::ops::near::Lean;
use crate::ops::op::Op;
use crate::trace::record::{LAST, NONE, Role};
use crate::trace::site::{EMPTY, Site};

/// What a value gets beyond the bits that it needs.
#[derive(Clone, Copy)]
pub enum Extra {
    Nothing,
    /// A sum keeps its operands' bits if they take no wider integer.
    Sums,
    /// All that its class has room for.
    Room,
}

/// A value may be rounded down, which saves an addition, if it has this many more bits than it needs. The bias is then
/// at most a 64th of a result's unit.
const SPARE: i32 = 4;

/// Raises a class to some fraction bits. True if that changed it.
const fn raise(analysis: &mut Analysis, site: u32, bits: i32) -> bool {
    let class = analysis.trace.class(site) as usize;
    let higher = bits > analysis.sites[class].p as i32;
    if higher {
        analysis.sites[class].p = bits as u32;
    }
    higher
}

/// Whether one rounding, to the grid of a store, is quicker than a finer one and then the store's.
const fn is_better_direct(op: &Op, class: &Class, grid: Grid, needed: i32) -> bool {
    if let Op::Elementary(_) = op {
        return tier(op, class.size, grid.p) < needed;
    }
    let saves = grid.limited || class.size + needed > 31 || (matches!(op, Op::Mul) && class.exact == ENDLESS);
    matches!(op, Op::Div | Op::Sqrt)
        || (matches!(op, Op::Mul | Op::Square | Op::Add | Op::Sub) && class.size + grid.p <= 31 && saves)
}

/// The fraction bits of a step that rounds, and how it rounds.
const fn economical(analysis: &Analysis, at: usize, class: &Class, needed: i32, extra: Extra) -> (i32, Rounding) {
    let (op, fills) = (&analysis.trace.steps[at].op, matches!(extra, Extra::Room));
    let enough = if class.unbiased || class.weights[0] == 0.0 {
        ENDLESS
    } else {
        most(exponent(class.weights[0]) + SPARE, needed)
    };
    let grid = class.direct.granted();
    if let (Op::Div, true) = (op, fills)
        && least(class.free, class.room) >= enough
        && !matches!(grid, Some(Grid { limited: true, .. }))
    {
        return (least(class.free, class.room), Rounding::TowardZero);
    }
    if let Some(grid) = grid
        && grid.p < needed
        && is_better_direct(op, class, grid, needed)
    {
        // A tie is too rare to matter in a value that has an error already.
        let even = grid.even && (class.exact < ENDLESS || matches!(op, Op::Div));
        return (grid.p, if even { Rounding::NearestEven } else { Rounding::Nearest });
    }
    let bits = if fills { most(needed, least(roomy(analysis, at, class, needed), class.ceiling)) } else { needed };
    let down = bits >= enough && matches!(op, Op::Mul | Op::Square | Op::Add | Op::Sub);
    (bits, if down { Rounding::Floor } else { Rounding::Nearest })
}

/// The most bits that cost neither a step nor its readers anything.
const fn roomy(analysis: &Analysis, at: usize, class: &Class, needed: i32) -> i32 {
    let (op, [a, b, _]) = (&analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let room = if class.room == ENDLESS { needed } else { class.room };
    #[expect(clippy::wildcard_enum_match_arm, reason = "any number of bits is sound")]
    match op {
        Op::Mul | Op::Square => {
            let exact =
                analysis.known[a].bits as i32 + analysis.known[if let Op::Mul = op { b } else { a }].bits as i32;
            if exact > room && class.size + exact > 31 {
                long_product(class.size, exact, needed + SPARE, room)
            } else {
                room
            }
        }
        Op::Near(_) if !class.scales => needed,
        Op::Div | Op::Sqrt | Op::Elementary(_) => least(room, tier(op, class.size, needed)),
        _ => room,
    }
}

/// Puts a limit on the grid of its store, inside the type, if the value that it limits is on that grid.
const fn lean(analysis: &mut Analysis, classes: &[Class], op: &Op, value: usize, limit: usize) -> Option<i32> {
    if let (Op::Min | Op::Max, Op::Near(_), site @ ..=LAST) =
        (op, &analysis.trace.steps[limit].op, analysis.trace.nodes[limit].site)
        && analysis.trace.class(site) == site
        && !analysis.trace.visits[site as usize].varies
        && let Wish::For(grid) = classes[site as usize].direct
        && grid.ends[matches!(op, Op::Min) as usize]
        && analysis.known[value].bits as i32 <= grid.p
        && classes[site as usize].lifted < -200
    {
        let own = &mut analysis.sites[site as usize];
        (own.p, own.lean) = (grid.p as u32, if let Op::Min = op { Lean::Down } else { Lean::Up });
        analysis.known[limit].bits = grid.p as u32;
        return Some(grid.p);
    }
    None
}

/// Gives a constant the bits of the value that it is added to or limits.
const fn lend(analysis: &mut Analysis, classes: &[Class], constant: usize, other: usize) {
    if let (Op::Near(_), site @ ..=LAST) = (&analysis.trace.steps[constant].op, analysis.trace.nodes[constant].site) {
        let class = &classes[analysis.trace.class(site) as usize];
        let bits = least(analysis.known[other].bits as i32, least(class.room, class.exact));
        analysis.known[constant].bits = most(analysis.known[constant].bits as i32, bits) as u32;
        raise(analysis, site, bits);
    }
}

/// The bits of one step of the function's own. True if they raise a class that earlier steps are in.
const fn place(analysis: &mut Analysis, at: usize, classes: &[Class], margin: i32, extra: Extra) -> bool {
    let (site, op, [a, b, _]) =
        (analysis.trace.nodes[at].site, analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let root = analysis.trace.class(site) as usize;
    let Class { weights, size, mut ceiling, .. } = classes[root];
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
    let kept = matches!(extra, Extra::Sums) && free && exact <= ceiling && (size + exact > 31) == (size + needed > 31);
    let (wanted, rounding) = match extra {
        Extra::Sums => (needed, Rounding::Nearest),
        Extra::Nothing | Extra::Room => economical(analysis, at, &classes[root], needed, extra),
    };
    let mut bits = if kept || exact <= wanted { exact } else { most(wanted, analysis.sites[root].p as i32) };
    analysis.sites[site as usize].rounding = rounding;
    if let (Extra::Room, Op::Add | Op::Sub | Op::Min | Op::Max) = (extra, &op) {
        if let Some(p) = lean(analysis, classes, &op, a, b) {
            bits = p;
        } else {
            lend(analysis, classes, a, b);
            lend(analysis, classes, b, a);
        }
    }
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
    if exact > finer {
        analysis.sites[class as usize].lean = Lean::Odd;
    }
    raise(analysis, site, least(exact, finer))
}

/// Sets each site's fraction bits: those that its weight asks for and `margin` more, or fewer if they are exact.
pub const fn choose(analysis: &mut Analysis, classes: &[Class], margin: i32, extra: Extra) {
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
                raised |= place(analysis, at, classes, margin, extra);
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
        let (p, lean, own) = (analysis.sites[class].p, analysis.sites[class].lean, &mut analysis.sites[site]);
        (own.p, own.lean, own.result) = (p, lean, EMPTY);
        site += 1;
    }
}
