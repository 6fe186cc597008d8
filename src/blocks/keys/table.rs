//! Keys whose value is a list, a table or ranges.

use super::number::real;
use super::{Keys, NumberList};
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::Text;

/// The most numbers in a list.
pub const NUMBERS: usize = 1024;

/// A list or a table, row by row. A flat list is a column, as a vector is.
pub struct IntervalMatrix {
    pub rows: usize,
    pub columns: usize,
    pub values: [Interval; NUMBERS],
}

impl IntervalMatrix {
    pub const fn at(&self, row: usize, column: usize) -> Interval {
        self.values[row * self.columns + column]
    }

    pub const fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, values: [Interval::ZERO; NUMBERS] }
    }

    pub const fn len(&self) -> usize {
        self.rows * self.columns
    }

    pub const fn all(&self) -> &[Interval] {
        self.values.split_at(self.len()).0
    }

    /// Whether it is one row or one column.
    pub const fn is_flat(&self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    /// The numbers without trailing zeros; at least one.
    pub const fn trimmed(&self) -> &[Interval] {
        let mut len = self.len();
        while len > 1 && self.values[len - 1].is_zero() {
            len -= 1;
        }
        self.values.split_at(len).0
    }
}

/// The largest magnitude.
pub const fn largest(mut values: &[Interval]) -> f64 {
    let mut most = 0.0f64;
    while let [value, rest @ ..] = values {
        (most, values) = (most.max(value.magnitude()), rest);
    }
    most
}

impl Keys {
    /// Refuses `[x; n]`, unless `count` numbers are wanted and only MATLAB's reading gives that many.
    pub(crate) const fn unrepeated(&self, key: &str, count: Option<usize>) -> Result<NumberList, Text> {
        let list = ok!(self.list(key));
        if list.repeats == 0 || (matches!(count, Some(2)) && list.repeats != 2) {
            return Ok(list);
        }
        let [first, second] = [list.values[0], list.values[1]];
        refuse!(self.about(key) => .str("has two meanings: `[x; ").count(list.repeats).str("]` is ").count(list.repeats)
            .str(" copies of x in Rust, and x and then ").count(list.repeats).str(" in MATLAB")
            .line("help: write out all ").count(list.repeats).str(", as in [").decimal(first).str(", ").decimal(first)
            .str(if list.repeats > 2 { ", ..]" } else { "]" }).str(", or write [[").decimal(first).str("], [").decimal(second).str("]]"))
    }

    /// A list or a table, where `count` numbers are wanted if that is known. A bare number is a list of one.
    pub(crate) const fn table(&self, key: &str, count: Option<usize>) -> Result<IntervalMatrix, Text> {
        let list = ok!(self.unrepeated(key, count));
        let (mut table, mut i) =
            (IntervalMatrix::zeros(list.values.len() / list.columns, list.columns), list.values.len());
        if !list.imaginary.is_empty() {
            return Err(self.complex(key));
        }
        if i == 0 {
            refuse!(self.about(key) => .str("must have a number").line("help: write it as [1, -0.5] or [[1, 0], [0, 1]]"));
        }
        if i > NUMBERS {
            refuse!(self.about(key) => .str("has ").count(i).str(" numbers, but the most is ").count(NUMBERS)
                .line("help: design a shorter one, or two shorter ones in series"));
        }
        while i > 0 {
            i -= 1;
            let Some(value) = real(list.values[i]) else { return Err(self.extreme(key)) };
            table.values[i] = value;
        }
        Ok(table)
    }

    /// The same, with a row for each line if that is what gives it `columns` columns.
    pub(crate) const fn rows(&self, key: &str, count: Option<usize>, columns: usize) -> Result<IntervalMatrix, Text> {
        let mut table = ok!(self.table(key, count));
        if columns > 1 && ok!(self.list(key)).line == columns {
            (table.rows, table.columns) = (table.len() / columns, columns);
        }
        Ok(table)
    }

    /// A table of this size. A flat list serves for a single row or column.
    pub(crate) const fn sized(&self, key: &str, rows: usize, columns: usize) -> Result<IntervalMatrix, Text> {
        let table = ok!(self.rows(key, Some(rows * columns), if rows > 1 { columns } else { 1 }));
        if table.len() != rows * columns || (table.rows != rows && (table.columns > 1 || rows > 1)) {
            refuse!(self.about(key) => .str("is ").count(table.rows).str(" by ").count(table.columns)
                .str(", but must be ").count(rows).str(" by ").count(columns)
                .line("help: check it against the numbers of states, inputs and outputs"));
        }
        Ok(IntervalMatrix { rows, columns, ..table })
    }

    /// The matrix `a`, which must be square with at most `most` rows.
    pub(crate) const fn square(&self, most: usize) -> Result<IntervalMatrix, Text> {
        let a = ok!(self.rows("a", None, ok!(self.list("a")).values.len().isqrt()));
        if a.rows != a.columns {
            refuse!(self.about("a") => .str("is ").count(a.rows).str(" by ").count(a.columns).str(", but must be square")
                .line("help: write a row for each state, as [[1, 0], [0, 1]]"));
        }
        if a.rows > most {
            refuse!(self.subject() => .str("has ").count(a.rows).str(" states, but the most is ").count(most)
                .line("help: reduce the model, or split it in two"));
        }
        Ok(a)
    }

    /// The ends of `count` ranges: `[low, high]` for all, or a row for each.
    pub(crate) const fn ranges(&self, key: &str, count: usize) -> Result<IntervalMatrix, Text> {
        let mut table = ok!(self.rows(key, Some(2), 2));
        let (shared, mut i) = (table.len() == 2, 0);
        if !shared && (table.rows != count || table.columns != 2) {
            let mut text = self.about(key);
            text.str("must be a range, `[low, high]`");
            if count > 1 {
                text.str(", or ").count(count).str(" rows of them");
            }
            refuse!(text => .line("help: give both ends: [-1, 1] for anything up to that size, or [1, 1] for a constant"));
        }
        while i < count {
            if shared {
                (table.values[2 * i], table.values[2 * i + 1]) = (table.values[0], table.values[1]);
            }
            if table.values[2 * i].lo > table.values[2 * i + 1].hi {
                refuse!(self.about(key) => .str("has an empty range").line("help: write it as [low, high]"));
            }
            i += 1;
        }
        Ok(table)
    }
}
