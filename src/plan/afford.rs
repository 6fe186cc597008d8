//! What arithmetic costs on a 32-bit core, and so how many bits each value can have for nothing.
//!
//! More bits are less error, which leaves more of the allowance to the values whose bits are dear. And a value that
//! keeps all its bits is not rounded at all, so a sum of products is rounded once.

use super::analysis::Analysis;
use super::direct::Wish;
use super::generous::{ENDLESS, least, most};
use super::weights::Class;
use crate::kernel::elementary::{pieces, trig};
use crate::ops::elementary::Elementary;
use crate::ops::op::Op;
use crate::trace::record::{NONE, Trace};

/// The most bits, without a sign, of the integer that holds so many.
const fn filled(bits: i32) -> i32 {
    most(bits, 0) | 31
}

/// The most fraction bits that take the same kernel as `p` do, for a result below 2^size.
pub const fn tier(op: &Op, size: i32, p: i32) -> i32 {
    let (short, long, fine) = (pieces::SHORT as i32, pieces::LONG as i32, pieces::FINE as i32);
    #[expect(clippy::wildcard_enum_match_arm, reason = "any number of bits is sound")]
    let [first, second, third] = match op {
        Op::Sqrt => [23 - size, 29 - size, 31 - size],
        Op::Elementary(Elementary::Exp) => [short - size, long - size, fine - size],
        Op::Elementary(Elementary::Ln | Elementary::Atan2) => [short, long, fine],
        Op::Elementary(_) => [16, 30, trig::FINEST as i32],
        _ => return p,
    };
    if p <= first {
        first
    } else if p <= second {
        second
    } else {
        most(p, third)
    }
}

/// The bits of a long product with `exact` of them: those of its upper word if they are `enough`. Otherwise one
/// fewer than a word holds, which leaves its factors room to be shifted until it is the upper word.
pub const fn long_product(size: i32, exact: i32, enough: i32, room: i32) -> i32 {
    if exact - 32 >= enough { least(exact - 32, room) } else { least(room, filled(size + room) - 1 - size) }
}

/// A value with the fewest bits that it needs: they, its size, and how many more it could use.
#[derive(Clone, Copy)]
struct Least {
    p: i32,
    size: i32,
    wants: i32,
}

impl Least {
    const fn of(class: &Class) -> Self {
        Self {
            p: class.least,
            size: most(most(class.size, class.lifted), -200),
            wants: most(class.exact - class.least, 0),
        }
    }

    const fn bits(self) -> i32 {
        self.p + self.size
    }
}

/// The rooms of two factors, and what their product costs beyond a short one, in instructions of a Cortex-M0.
const fn product(a: Least, b: Least, result: &Class) -> ([i32; 2], u32) {
    let (spare, exactly) = (31 - result.size - a.p - b.p, result.room - a.p - b.p);
    if spare >= 0 {
        // A factor that can be exact saves a rounding. So does the product, if it can be.
        let spare = if exactly >= 0 { least(spare, exactly) } else { spare };
        let first = if a.wants <= spare {
            a.wants
        } else if b.wants <= spare {
            spare - b.wants
        } else {
            spare / 2
        };
        return ([a.p + first, b.p + spare - first], 0);
    }
    let (narrow, wide) = (least(a.bits(), b.bits()), most(a.bits(), b.bits()));
    let [less, more, cost] = match (narrow, wide) {
        (..=15, ..=31) => [15, 31, 6],
        (_, ..=31) if 2 * narrow + wide <= 62 => [narrow, 62 - 2 * narrow, 6],
        (_, ..=31) => [most(narrow, 30), 31, 16],
        (_, _) => [narrow, wide, if narrow + wide < 64 { 24 } else { 60 }],
    };
    (if a.bits() <= b.bits() { [less - a.size, more - b.size] } else { [more - a.size, less - b.size] }, cost as u32)
}

/// The rooms of a site's operands, and what it costs beyond its quickest kernel.
const fn needs(op: &Op, [a, b]: [Least; 2], result: &Class) -> ([i32; 2], u32) {
    let (size, p) = (most(a.size, b.size), most(a.p, b.p));
    let (word, own) = (filled(a.bits()) - a.size, result.least + result.size);
    #[expect(clippy::wildcard_enum_match_arm, reason = "any number of bits is sound")]
    match op {
        Op::Add | Op::Sub | Op::Neg | Op::Abs | Op::Min | Op::Max | Op::Compare(_) => {
            let (size, p) = (most(size, result.size), most(p, result.least));
            ([filled(size + p) - size; 2], most(size + p, 0) as u32 / 32 * 2)
        }
        Op::Mul => product(a, b, result),
        Op::Div => {
            // A numerator with more bits than this would have the divisor shifted, and one of over a word is slower.
            let (exact, long) = (result.least + b.p, a.size + result.least + b.p > 30);
            let divisor = if long && b.bits() + b.wants <= 24 { b.p + b.wants } else { b.p };
            let cost = if b.bits() > 31 { 120 } else { (most(own, 2) as u32 - 2) / 12 * 8 + 10 * long as u32 };
            ([least(exact, word), divisor], cost)
        }
        Op::Sqrt => (
            [least(2 * result.least, word); 2],
            if own > 41 {
                2000
            } else if own > 31 {
                90
            } else {
                10 * (own > 23) as u32 + 20 * (own > 29) as u32
            },
        ),
        Op::Elementary(function) => {
            let (first, room) = (
                tier(op, result.size, -ENDLESS),
                if function.is_wave() { a.p } else { least(filled(size + p) - 1 - size, 32) },
            );
            let second = tier(op, result.size, first + 1);
            let last = tier(op, result.size, second + 1);
            (
                [room; 2],
                if result.least <= first {
                    0
                } else if result.least <= second {
                    60
                } else if result.least <= last {
                    160
                } else {
                    2000
                },
            )
        }
        _ => ([a.p, b.p], 0),
    }
}

/// Sets each class's room, from the fewest bits, which the sites have. Gives the cost of those bits.
pub const fn afford(analysis: &mut Analysis, classes: &mut [Class]) -> u32 {
    let (mut site, mut cost) = (0, 0);
    while site < classes.len() {
        (classes[site].least, classes[site].room, site) = (analysis.sites[site].p as i32, ENDLESS, site + 1);
    }
    // Readers mostly come later, and so have their own room by then.
    while site > 0 {
        site -= 1;
        let [first, second] = analysis.trace.visits[site].homes;
        if first == NONE {
            continue;
        }
        let homes = [
            analysis.trace.class(first) as usize,
            analysis.trace.class(if second == NONE { first } else { second }) as usize,
        ];
        let (own, operands) = (
            analysis.trace.class(site as u32) as usize,
            [Least::of(&classes[homes[0]]), Least::of(&classes[homes[1]])],
        );
        let (rooms, more) = match &analysis.trace.visits[site].op {
            Some(Op::Near(_)) => continue,
            Some(op) => needs(op, operands, &classes[own]),
            // A value that is first rounded to eighths of a unit is on a tie again where the real one is.
            None if let (true, Wish::For(grid)) = (classes[site].ties, classes[site].stores) => ([grid.p + 3; 2], 0),
            None => ([filled(operands[0].bits()) - operands[0].size; 2], 0),
        };
        classes[homes[0]].room = least(classes[homes[0]].room, rooms[0]);
        classes[homes[1]].room = least(classes[homes[1]].room, rooms[1]);
        if let Some(Op::Div) = analysis.trace.visits[site].op {
            let (word, own) = (30 - operands[0].size - operands[1].p, &mut classes[own]);
            // A quotient of two words, or else whole digits.
            own.free = if own.least <= word {
                least(word, 25 - own.size)
            } else {
                (own.least + own.size + 10) / 12 * 12 + 1 - own.size
            };
        }
        cost += more;
    }
    cost
}

/// Finds the classes that may be rounded straight to the format of a store, and those that scale another.
pub const fn direct(analysis: &mut Analysis, classes: &mut [Class]) {
    let mut site = 0;
    while site < classes.len() {
        let own = analysis.trace.class(site as u32) as usize;
        (classes[own].exact, site) = (most(classes[own].exact, analysis.trace.visits[site].lifts as i32), site + 1);
    }
    while site > 0 {
        site -= 1;
        let (homes, mut i) = (analysis.trace.visits[site].homes, 0);
        while i < 2 && homes[0] != NONE && homes[1] != NONE {
            let (home, other) = (analysis.trace.class(homes[i]) as usize, analysis.trace.class(homes[1 - i]) as usize);
            let own = classes[analysis.trace.class(site as u32) as usize].direct;
            let wish = match (&analysis.trace.visits[site].op, own) {
                (None, _) if classes[site].ties => Wish::None,
                (None, _) => classes[site].stores,
                (Some(op @ (Op::Min | Op::Max)), Wish::For(_)) if is_constant(&analysis.trace, other) => {
                    own.limited(matches!(op, Op::Min))
                }
                (Some(Op::Min | Op::Max), Wish::For(_)) if is_constant(&analysis.trace, home) => own,
                (Some(Op::Add | Op::Sub | Op::Min | Op::Max), Wish::For(grid))
                    if home != other && classes[other].exact <= grid.p =>
                {
                    own
                }
                (Some(_), _) => Wish::None,
            };
            classes[home].direct = classes[home].direct.and(wish);
            classes[home].scales |= matches!(analysis.trace.visits[site].op, Some(Op::Mul | Op::Div));
            i += 1;
        }
    }
}

/// Whether a site gives one constant.
const fn is_constant(trace: &Trace, site: usize) -> bool {
    let visits = &trace.visits[site];
    !visits.varies && visits.node != NONE && matches!(trace.steps[visits.node as usize].op, Op::Near(_))
}
