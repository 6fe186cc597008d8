//! The operations that jump, in big integers and rationals.

use super::enclosure::Enclosure::{self, Between, Point};
use super::fraction::Fraction;
use crate::arith::layout::Rounding;
use crate::ops::discrete::Discrete;
use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive};

fn whole(x: &Fraction, mode: Rounding) -> Fraction {
    Fraction::integer(x.round(0, mode))
}

/// The one integer in an enclosure whose ends are integers.
fn integer(x: &Enclosure) -> Option<BigInt> {
    (x.lo() == x.hi()).then(|| x.lo().floor(0))
}

fn count(x: &Enclosure) -> Option<u32> {
    integer(x)?.to_u32().filter(|count| *count <= 126)
}

/// The whole number `n` for which the remainder is `a - n b`.
pub fn multiple(operation: Discrete, a: &Enclosure, b: &Enclosure) -> Option<Enclosure> {
    // Euclid's remainder is not negative, whatever the divisor's sign.
    let mode = if operation == Discrete::Modulo { Rounding::Floor } else { Rounding::TowardZero };
    (!b.has_zero()).then(|| {
        a.zip(b, |a, b| {
            let count = whole(&(a / &b.abs()), mode);
            if b.is_negative() { -&count } else { count }
        })
    })
}

/// `a - n b`
pub fn remainder(a: &Enclosure, n: &Enclosure, b: &Enclosure) -> Enclosure {
    a.zip(&n.zip(b, |n, b| n * b), |a, product| a - product)
}

/// `None` outside the domain, and for the bits of a number that is known only to lie between two others.
pub fn apply(operation: Discrete, x: &[&Enclosure]) -> Option<Enclosure> {
    let bits = |value: BigInt| Point(Fraction::integer(value));
    Some(match operation {
        Discrete::Quotient => multiple(operation, x[0], x[1])?,
        Discrete::Remainder | Discrete::Modulo => remainder(x[0], &multiple(operation, x[0], x[1])?, x[1]),
        Discrete::Shl => count(x[1]).map(|by| x[0].map(|a| Point(a.scale(by as i32))))?,
        Discrete::Shr => count(x[1]).map(|by| x[0].map(|a| Point(whole(&a.scale(-(by as i32)), Rounding::Floor))))?,
        Discrete::And => bits(integer(x[0])? & integer(x[1])?),
        Discrete::Or => bits(integer(x[0])? | integer(x[1])?),
        Discrete::Xor => bits(integer(x[0])? ^ integer(x[1])?),
        Discrete::Root => bits(integer(x[0]).filter(|a| !a.is_negative())?.sqrt()),
        Discrete::Equal => match x[0].zip(x[1], |a, b| a - b) {
            apart if !apart.has_zero() => bits(0.into()),
            apart if apart.lo() == apart.hi() => bits(1.into()),
            _ => Between(Fraction::integer(0), Fraction::integer(1)),
        },
        Discrete::Floor => x[0].map(|a| Point(whole(a, Rounding::Floor))),
        Discrete::Trunc => x[0].map(|a| Point(whole(a, Rounding::TowardZero))),
        Discrete::Wrap => {
            let half = BigInt::from(1) << count(x[1])?.checked_sub(1)?;
            bits((integer(x[0])? + &half).rem_euclid(&(&half * 2)) - half)
        }
    })
}
