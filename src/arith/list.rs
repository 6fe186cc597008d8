//! Reads lists and tables of numbers as Rust, SciPy and MATLAB print them.
//!
//! Numbers are separated by commas or white space. Rows are inner brackets, or end in `;`.

use super::decimal::Decimal;
use super::literal::{Flaw, Reader, ok, refuse};

/// A flat list is a column, as a vector is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// The number of rows.
    pub rows: usize,
    /// The length of each.
    pub columns: usize,
}

impl Size {
    /// The number of elements.
    #[allow(clippy::len_without_is_empty, reason = "no list is empty")]
    pub const fn len(self) -> usize {
        self.rows * self.columns
    }
}

/// Reads numbers up to the end of a row, into `values[*count..]` as far as they fit.
const fn row(reader: &mut Reader, values: &mut [Decimal], count: &mut usize) -> Result<usize, Flaw> {
    let (start, mut separated) = (*count, true);
    loop {
        let spaced = matches!(reader.rest, [b' ' | b'\n' | b'\t' | b'\r', ..]);
        match reader.rest.trim_ascii_start() {
            [b']' | b';', ..] | [] => return Ok(*count - start),
            [b'-' | b'+', next, ..] if !separated && (!spaced || next.is_ascii_whitespace()) => {
                return Err("expected numbers, not an expression");
            }
            _ => {}
        }
        let value = ok!(reader.number());
        if *count < values.len() {
            values[*count] = value;
        }
        *count += 1;
        let mut ahead = Reader { rest: reader.rest };
        separated = ahead.eat(b',');
        if separated {
            reader.rest = ahead.rest;
        }
    }
}

const fn table(reader: &mut Reader, values: &mut [Decimal]) -> Result<Size, Flaw> {
    if !reader.eat(b'[') {
        return Err("expected a list in square brackets");
    }
    let nested = reader.eat(b'[');
    let (mut count, mut rows) = (0, 0);
    let mut flat = !nested;
    loop {
        let columns = ok!(row(reader, values, &mut count));
        rows += 1;
        if columns == 0 || count != rows * columns {
            return Err(if columns == 0 { "it has an empty row" } else { "its rows differ in length" });
        }
        let more = if nested {
            reader.eat(b']') && {
                reader.eat(b',');
                reader.eat(b'[')
            }
        } else {
            let ended = reader.eat(b';');
            flat &= !ended;
            ended && !matches!(reader.rest.trim_ascii_start(), [b']', ..])
        };
        if !more {
            if !reader.eat(b']') || !reader.at_end() {
                return Err("expected `]`");
            }
            return Ok(if flat { Size { rows: columns, columns: 1 } } else { Size { rows, columns } });
        }
    }
}

/// The size of a list; one by one if it is malformed, which [`rows`] then reports.
pub const fn size(text: &str) -> Size {
    match table(&mut Reader::new(text), &mut []) {
        Ok(size) => size,
        Err(_) => Size { rows: 1, columns: 1 },
    }
}

/// The rows of a list. Of the parts of a list's type, only this one reports a malformed list.
#[track_caller]
pub const fn rows(text: &str) -> usize {
    match table(&mut Reader::new(text), &mut []) {
        Ok(size) => size.rows,
        Err(flaw) => refuse(text.as_bytes(), flaw),
    }
}

/// The numbers of a list, row by row; zeros if it is malformed.
pub const fn values<const N: usize>(text: &str) -> [Decimal; N] {
    let mut values = [Decimal::ZERO; N];
    match table(&mut Reader::new(text), &mut values) {
        Ok(_) => values,
        Err(_) => [Decimal::ZERO; N],
    }
}

/// Reads a list into `values`, as far as it fits.
pub const fn read(text: &str, values: &mut [Decimal]) -> Result<Size, Flaw> {
    table(&mut Reader::new(text), values)
}
