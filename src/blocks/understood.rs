//! Prints a design as it was understood: with its powers and its rows, not as it was typed.

use super::keys::{Keys, NumberList, Setting};
use super::transfer::forms::DesignForm;
use crate::arith::decimal::Decimal;
use crate::arith::text::Text;
use core::fmt::{self, Display, Formatter};

fn number(value: Decimal) -> impl Display {
    fmt::from_fn(move |f| f.write_str(Text::new().decimal(value).as_str()))
}

fn size(value: Decimal) -> impl Display {
    number(Decimal { digits: value.digits.abs(), ..value })
}

fn joined<T>(
    f: &mut Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    between: &str,
    each: impl Fn(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    let mut items = items.into_iter().enumerate();
    items.try_for_each(|(i, item)| f.write_str(if i == 0 { "" } else { between }).and_then(|()| each(f, item)))
}

/// A key's numbers, which are none if it is left out.
fn list(keys: &Keys, key: &str) -> NumberList {
    keys.list(key).unwrap_or(NumberList::flat(&[]))
}

/// One of a list's numbers, or its range.
fn element(list: NumberList, i: usize) -> impl Display {
    fmt::from_fn(move |f| match list.is_range(i) {
        true => write!(f, "{}..{}", number(list.values[i]), number(list.ends[i])),
        false => number(list.values[i]).fmt(f),
    })
}

/// The same as a factor.
fn factor(list: NumberList, i: usize) -> impl Display {
    let (open, close) = if list.is_range(i) { ("(", ")") } else { ("", "") };
    fmt::from_fn(move |f| write!(f, "{open}{}{close}", element(list, i)))
}

fn rows(list: NumberList, columns: usize) -> impl Display {
    let len = list.values.len();
    let row = move |f: &mut Formatter<'_>, (first, count): (usize, usize)| {
        write!(
            f,
            "[{}]",
            fmt::from_fn(|f| joined(f, first..len.min(first + count), ", ", |f, i| element(list, i).fmt(f)))
        )
    };
    fmt::from_fn(move |f| match columns {
        0 => row(f, (0, len)),
        _ => write!(f, "[{}]", fmt::from_fn(|f| joined(f, (0..len).step_by(columns).map(|i| (i, columns)), ", ", row))),
    })
}

/// A flat list or, if `columns` is not zero, a table.
pub fn table(values: &'static [Decimal], columns: usize) -> impl Display {
    rows(NumberList::flat(values), columns)
}

/// A sum whose first coefficient belongs to `variable` to the power `top`, and each other to one less.
fn polynomial(list: NumberList, variable: char, top: isize) -> impl Display {
    fmt::from_fn(move |f| {
        let terms = || list.values.iter().enumerate().filter(|(i, value)| value.digits != 0 || list.is_range(*i));
        let (open, close) = match terms().count() {
            0 => ("0", ""),
            1 if terms().all(|(_, value)| value.over == 1) => ("", ""),
            _ => ("(", ")"),
        };
        f.write_str(open)?;
        for (count, (i, value)) in terms().enumerate() {
            let (power, is_range) = (top - i as isize, list.is_range(i));
            let gap = if power == 0 { "" } else { " " };
            f.write_str(
                [["", "-"], [" + ", " - "]][usize::from(count > 0)][usize::from(value.digits < 0 && !is_range)],
            )?;
            if is_range {
                write!(f, "{}{gap}", factor(list, i))?;
            } else if power == 0 || (value.digits.abs(), value.exp, value.over) != (1, 0, 1) {
                write!(f, "{}{gap}", size(*value))?;
            }
            match power {
                0 => {}
                1 => write!(f, "{variable}")?,
                _ => write!(f, "{variable}^{power}")?,
            }
        }
        f.write_str(close)
    })
}

/// The product of `variable - root` over the roots.
fn factors(roots: NumberList, variable: char) -> impl Display {
    let less = |f: &mut Formatter<'_>, value: Decimal, unit| match value.digits {
        0 => Ok(()),
        digits => write!(f, " {} {}{unit}", if digits < 0 { '+' } else { '-' }, size(value)),
    };
    fmt::from_fn(move |f| {
        joined(f, roots.values.iter().enumerate(), " ", |f, (i, re)| {
            write!(f, "({variable}")?;
            if roots.is_range(i) { write!(f, " - {}", factor(roots, i)) } else { less(f, *re, "") }?;
            less(f, roots.imaginary.get(i).copied().unwrap_or(Decimal::ZERO), "j")?;
            f.write_str(")")
        })
    })
}

fn transfer_function(f: &mut Formatter<'_>, keys: &Keys, notation: DesignForm) -> fmt::Result {
    let variable = if keys.has("hold") { 's' } else { 'z' };
    let falling = |key| polynomial(list(keys, key), variable, list(keys, key).values.len() as isize - 1);
    let (delays, gains) = (|list| polynomial(list, 'z', 0), list(keys, "gain"));
    (0..gains.values.len()).try_for_each(|i| write!(f, "{} * ", factor(gains, i)))?;
    match notation {
        DesignForm::Delays if variable == 's' => write!(f, "{} / {}", falling("b"), falling("a")),
        DesignForm::Delays if keys.has("a") => {
            write!(f, "{} / {}", delays(list(keys, "b")), delays(list(keys, "a")))
        }
        DesignForm::Delays => delays(list(keys, "b")).fmt(f),
        DesignForm::Powers => write!(f, "{} / {}", falling("num"), falling("den")),
        DesignForm::Sections => joined(f, list(keys, "sos").values.chunks(6), " * ", |f, row| {
            write!(f, "{} / {}", delays(NumberList::flat(&row[..3])), delays(NumberList::flat(&row[3..])))
        }),
        DesignForm::Roots => {
            let roots =
                |key| keys.list(key).ok().filter(|list| !list.values.is_empty()).map(|list| factors(list, variable));
            roots("zeros").map_or(Ok(()), |zeros| zeros.fmt(f))?;
            f.write_str(if list(keys, "zeros").values.is_empty() { "1" } else { "" })?;
            roots("poles").map_or(Ok(()), |poles| write!(f, " / ({poles})"))
        }
    }
}

/// The numbers of a block with `inputs` inputs, or of a plant.
pub fn design(keys: Keys, inputs: usize) -> impl Display {
    let states = list(&keys, "a").values.len().isqrt().max(1);
    fmt::from_fn(move |f| {
        if let (false, Ok(notation)) = (keys.has("c") || keys.has("q"), DesignForm::of_plant(&keys)) {
            return transfer_function(f, &keys, notation);
        }
        if keys.has("c") {
            let change = if keys.has("hold") { "dx/dt" } else { "next x" };
            let (gain, direct) =
                (if keys.has("gain") { "gain " } else { "" }, if keys.has("d") { " + d u" } else { "" });
            write!(f, "{change} = a x + b u and y = {gain}c x{direct}, with ")?;
        }
        let lists = keys.entries.iter().filter(|entry| entry.key != "hold" && entry.key != "delay");
        joined(f, lists.filter_map(|entry| Some((entry, entry.value.list()?))), ", ", |f, (entry, list)| {
            let count = list.values.len();
            write!(f, "{} = ", entry.key)?;
            match entry.key {
                _ if !list.is_list => element(list, 0).fmt(f),
                "a" | "c" => rows(list, states).fmt(f),
                "b" => rows(list, count / states).fmt(f),
                "d" => rows(list, inputs).fmt(f),
                "limits" if count > 2 => rows(list, 2).fmt(f),
                "q" | "p" if count > states => rows(list, states).fmt(f),
                "r" if count * states > self::list(&keys, "b").values.len() => rows(list, count.isqrt()).fmt(f),
                _ => rows(list, 0).fmt(f),
            }?;
            f.write_str(if matches!(entry.value, Setting::Tuned(..)) { " at first" } else { "" })
        })
    })
}
