//! `FromStr`, and the constants and ranges that `study` reads at run time.

use crate::oracle::{Number, round};
use crate::texts::{Texts, cases};
use num_bigint::BigInt;
use num_rational::BigRational as Q;
use num_traits::Zero;
use proptest::prelude::RngExt;
use surefix::prelude::*;
use surefix::study::Algorithm;
use surefix::{Format, Layout, RangeSpec, Within};

/// Such a number is refused, even if it would round up to the least value of 128 bits.
fn is_below_every_format(scaled: &Q) -> bool {
    scaled.floor().to_integer() < i128::MIN.into()
}

/// Text is compared with a declared end to 64 bits below the format's last.
fn resolved(scaled: &Q) -> (Q, bool) {
    let fine = scaled * BigInt::from(1u128 << 64);
    (fine.floor(), !fine.is_integer())
}

/// Tries a type whose range, if it has one, is declared with these ends.
fn from_str<F: Format, R: RangeSpec>(_: Fix<F, Within<R>>, declared: Option<[&str; 2]>, seen: &mut [u64; 4]) {
    let (p, mode) = (Layout::of::<F>().fraction_bits(), Layout::of::<F>().rounding());
    let ends: [i128; 2] = [Fix::<F, Within<R>>::MIN, Fix::MAX].map(|end| end.to_raw().into());
    let declared = declared.map(|ends| ends.map(|end| Number::read(end).unwrap().scaled(p)));
    let mut texts = Texts::new(seen.iter().sum());
    for _ in 0..cases(400) {
        let text = texts.damaged(p, ends);
        let wanted = Number::read(&text).ok_or((1, "not a number")).and_then(|number| {
            let (x, outside) = (number.scaled(p), (2, "outside the range"));
            let raw = match &declared {
                Some([low, high]) if resolved(&x) < resolved(low) || resolved(&x) > resolved(high) => {
                    return Err(outside);
                }
                Some(_) => round(&x, mode).clamp(ends[0].into(), ends[1].into()),
                None if is_below_every_format(&x) => return Err(outside),
                None => round(&x, mode),
            };
            let raw = i128::try_from(raw).ok().filter(|raw| (ends[0]..=ends[1]).contains(raw)).ok_or(outside)?;
            if raw == 0 && !x.is_zero() { Err((3, "rounds to zero")) } else { Ok(raw) }
        });
        match (text.parse::<Fix<F, Within<R>>>(), wanted) {
            (Ok(x), Ok(raw)) if x.to_raw().into() == raw => seen[0] += 1,
            (Err(error), Err((kind, why))) if error.to_string().contains(why) => seen[kind] += 1,
            (given, wanted) => panic!("{text:?} in {} gives {given:?}, not {wanted:?}", Layout::of::<F>()),
        }
    }
}

#[test]
fn text_is_parsed_as_the_oracle_parses_it() {
    let seen = &mut [0; 4];
    from_str(Fix::<Word<U3, U4>>::MIN, None, seen);
    from_str(Fix::<Word<U7, U0, NearestEven>>::MIN, None, seen);
    from_str(Fix::<Word<U15, U48, TowardZero>>::MIN, None, seen);
    from_str(Fix::<Word<U127, U0, Floor>>::MIN, None, seen);
    from_str(Fix::<Word<U0, U127, NearestEven>>::MIN, None, seen);
    from_str(Fix::<Wide<U63, U64>>::MIN, None, seen);
    from_str(Fix::<Word<U3, U12>, range!(-2, 2)>::MIN, Some(["-2", "2"]), seen);
    from_str(Fix::<Word<U3, U4, Floor>, range!(-0.3, 3.3)>::MIN, Some(["-0.3", "3.3"]), seen);
    from_str(Fix::<Word<U1, U100, TowardZero>, range!(1 / 3, 1.9)>::MIN, Some(["1/3", "1.9"]), seen);
    println!("{seen:?} accepted, malformed, outside and vanishing");
    assert!(seen.iter().all(|count| *count > cases(100)));
}

#[test]
fn text_just_past_a_declared_end_is_refused_or_gives_the_last_value() {
    type Volts = Fix<Word<U3, U4>, range!(0, 3.3)>;
    let past = |zeros: usize| format!("3.3{}1", "0".repeat(zeros)).parse::<Volts>().ok();
    assert_eq!([0, 18, 25, 250].map(past), [None, None, Some(Volts::MAX), Some(Volts::MAX)]);
}

fn any_format(texts: &mut Texts) -> (Layout, [i128; 2]) {
    let digits = texts.pick(&[3, 7, 15, 31, 63, 64, 100, 127]);
    let (p, top) = (texts.0.random_range(0..=digits), i128::MAX >> (127 - digits));
    (Layout::word(digits - p, p), [!top, top])
}

#[test]
fn a_constant_is_rounded_as_the_oracle_rounds_it() {
    let (mut texts, mut seen) = (Texts::new(1), [0; 4]);
    for _ in 0..cases(2500) {
        let (format, ends) = any_format(&mut texts);
        let text = texts.damaged(format.fraction_bits(), ends);
        let wanted = Number::read(&text).filter(Number::fits_a_literal).ok_or((1, "malformed")).and_then(|number| {
            // A constant's ties go away from zero.
            let x = number.scaled(format.fraction_bits());
            let raw = i128::try_from(x.round().to_integer()).ok().filter(|raw| (ends[0]..=ends[1]).contains(raw));
            let raw = raw.filter(|_| !is_below_every_format(&x));
            if raw == Some(0) && !x.is_zero() { Err((3, "rounds to zero")) } else { raw.ok_or((2, "does not fit")) }
        });
        let sum = Algorithm::build("sum", format, |b| [b.input("zero", 0, 0) + b.constant(&text)]);
        match (sum.and_then(|sum| sum.run_raw(&[0])).map(|run| run.raw_results()[0]), wanted) {
            (Ok(given), Ok(raw)) if given == raw => seen[0] += 1,
            (Err(refusal), Err((kind, why))) if refusal.to_string().contains(why) => seen[kind] += 1,
            (given, wanted) => panic!("{text:?} in {format} gives {given:?}, not {wanted:?}"),
        }
    }
    println!("{seen:?} accepted, malformed, too large and vanishing");
    assert!(seen.iter().all(|count| *count > cases(30)));
}

#[test]
fn a_range_has_exactly_the_values_between_its_ends() {
    let (mut texts, mut accepted) = (Texts::new(2), 0);
    for _ in 0..cases(800) {
        let (format, ends) = any_format(&mut texts);
        let (p, inner) = (format.fraction_bits(), ends.map(|end| end / 2));
        let mut ends = [(); 2].map(|()| texts.number(p, inner)).map(|text| (Number::read(&text).unwrap(), text));
        ends.sort_by_key(|(number, _)| number.scaled(p));
        let [(low, low_text), (high, high_text)] = ends;
        let raw = |end: BigInt| i128::try_from(end).unwrap();
        let (first, last) = (raw(low.scaled(p).ceil().to_integer()), raw(high.scaled(p).floor().to_integer()));
        let Ok(same) = Algorithm::build("same", format, |b| [b.input("x", &low_text, &high_text)]) else {
            assert!(!low.fits_a_literal() || !high.fits_a_literal(), "{low_text}, {high_text}");
            continue;
        };
        for raw in [first - 1, first, last, last + 1] {
            let inside = (first..=last).contains(&raw);
            assert_eq!(same.run_raw(&[raw]).is_ok(), inside, "{raw} in [{low_text}, {high_text}] of {format}");
        }
        accepted += 1;
    }
    assert!(accepted > cases(200));
}
