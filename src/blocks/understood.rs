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

fn values(keys: &Keys, key: &str) -> &'static [Decimal] {
    keys.list(key).map_or(&[], |list| list.values)
}

/// A flat list or, if `columns` is not zero, a table.
pub fn table(values: &[Decimal], columns: usize) -> impl Display {
    let row = |f: &mut Formatter<'_>, row: &[Decimal]| {
        write!(f, "[{}]", fmt::from_fn(|f| joined(f, row, ", ", |f, value| number(*value).fmt(f))))
    };
    fmt::from_fn(move |f| match columns {
        0 => row(f, values),
        _ => write!(f, "[{}]", fmt::from_fn(|f| joined(f, values.chunks(columns), ", ", row))),
    })
}

/// A sum whose first coefficient belongs to `variable` to the power `top`, and each other to one less.
fn polynomial(coefficients: &[Decimal], variable: char, top: isize) -> impl Display {
    fmt::from_fn(move |f| {
        let terms = || coefficients.iter().zip((isize::MIN..=top).rev()).filter(|(value, _)| value.digits != 0);
        let (open, close) = match terms().count() {
            0 => ("0", ""),
            1 if terms().all(|(value, _)| value.over == 1) => ("", ""),
            _ => ("(", ")"),
        };
        f.write_str(open)?;
        for (i, (value, power)) in terms().enumerate() {
            f.write_str([["", "-"], [" + ", " - "]][usize::from(i > 0)][usize::from(value.digits < 0)])?;
            if power == 0 || (value.digits.abs(), value.exp, value.over) != (1, 0, 1) {
                write!(f, "{}{}", size(*value), if power == 0 { "" } else { " " })?;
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
            less(f, *re, "")?;
            less(f, roots.imaginary.get(i).copied().unwrap_or(Decimal::ZERO), "j")?;
            f.write_str(")")
        })
    })
}

fn transfer_function(f: &mut Formatter<'_>, keys: &Keys, notation: DesignForm) -> fmt::Result {
    let variable = if keys.has("hold") { 's' } else { 'z' };
    let falling = |key| polynomial(values(keys, key), variable, values(keys, key).len() as isize - 1);
    let delays = |values| polynomial(values, 'z', 0);
    values(keys, "gain").iter().try_for_each(|gain| write!(f, "{} * ", number(*gain)))?;
    match notation {
        DesignForm::Delays if variable == 's' => write!(f, "{} / {}", falling("b"), falling("a")),
        DesignForm::Delays if keys.has("a") => {
            write!(f, "{} / {}", delays(values(keys, "b")), delays(values(keys, "a")))
        }
        DesignForm::Delays => delays(values(keys, "b")).fmt(f),
        DesignForm::Powers => write!(f, "{} / {}", falling("num"), falling("den")),
        DesignForm::Sections => joined(f, values(keys, "sos").chunks(6), " * ", |f, row| {
            write!(f, "{} / {}", delays(&row[..3]), delays(&row[3..]))
        }),
        DesignForm::Roots => {
            let roots =
                |key| keys.list(key).ok().filter(|list| !list.values.is_empty()).map(|list| factors(list, variable));
            roots("zeros").map_or(Ok(()), |zeros| zeros.fmt(f))?;
            f.write_str(if values(keys, "zeros").is_empty() { "1" } else { "" })?;
            roots("poles").map_or(Ok(()), |poles| write!(f, " / ({poles})"))
        }
    }
}

/// The numbers of a block with `inputs` inputs, or of a plant.
pub fn design(keys: Keys, inputs: usize) -> impl Display {
    let states = values(&keys, "a").len().isqrt().max(1);
    fmt::from_fn(move |f| {
        if let (false, Ok(notation)) = (keys.has("c") || keys.has("q"), DesignForm::of(&keys)) {
            return transfer_function(f, &keys, notation);
        }
        if keys.has("c") {
            let change = if keys.has("hold") { "dx/dt" } else { "next x" };
            write!(f, "{change} = a x + b u and y = c x{}, with ", if keys.has("d") { " + d u" } else { "" })?;
        }
        let lists = keys.entries.iter().filter(|entry| entry.key != "hold");
        joined(f, lists.filter_map(|entry| Some((entry, entry.value.list()?))), ", ", |f, (entry, list)| {
            let count = list.values.len();
            write!(f, "{} = ", entry.key)?;
            match entry.key {
                _ if !list.is_list => number(list.values[0]).fmt(f),
                "a" | "c" => table(list.values, states).fmt(f),
                "b" => table(list.values, count / states).fmt(f),
                "d" => table(list.values, inputs).fmt(f),
                "limits" if count > 2 => table(list.values, 2).fmt(f),
                "q" | "p" if count > states => table(list.values, states).fmt(f),
                "r" if count * states > values(&keys, "b").len() => table(list.values, count.isqrt()).fmt(f),
                _ => table(list.values, 0).fmt(f),
            }?;
            f.write_str(if matches!(entry.value, Setting::Tuned(..)) { " at first" } else { "" })
        })
    })
}
