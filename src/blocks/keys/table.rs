//! Keys whose value is a list, a table or ranges.

use super::Keys;
use super::number::real;
use crate::arith::decimal::Decimal;
use crate::arith::list::{self, Size};
use crate::arith::literal::ok;
use crate::arith::real::Real;
use crate::arith::text::Text;

/// The most numbers in a list.
pub const NUMBERS: usize = 1024;

/// A list or a table, row by row.
pub struct Table {
    pub size: Size,
    pub values: [Real; NUMBERS],
}

impl Table {
    pub const fn at(&self, row: usize, column: usize) -> Real {
        self.values[row * self.size.columns + column]
    }

    pub const fn zeros(rows: usize, columns: usize) -> Self {
        Self { size: Size { rows, columns }, values: [Real::ZERO; NUMBERS] }
    }

    /// Whether it is one row or one column.
    pub const fn is_flat(&self) -> bool {
        self.size.rows == 1 || self.size.columns == 1
    }

    /// The length without trailing zeros; at least one.
    pub const fn trimmed(&self) -> usize {
        let mut len = self.size.len();
        while len > 1 && self.values[len - 1].is_zero() {
            len -= 1;
        }
        len
    }
}

/// The largest magnitude.
pub const fn largest(mut values: &[Real]) -> f64 {
    let mut most = 0.0f64;
    while let [value, rest @ ..] = values {
        (most, values) = (most.max(value.magnitude()), rest);
    }
    most
}

impl Keys {
    /// A list or a table. A bare number is a list of one.
    pub(crate) const fn table(&self, key: &str) -> Result<Table, Text> {
        let (text, mut read) = (ok!(self.required(key)).text, [Decimal::ZERO; NUMBERS]);
        let mut table = Table { size: Size { rows: 1, columns: 1 }, values: [Real::ZERO; NUMBERS] };
        if !matches!(text.as_bytes(), [b'[', ..]) {
            table.values[0] = ok!(self.number(key, None));
            return Ok(table);
        }
        table.size = match list::read(text, &mut read) {
            Ok(size) => size,
            Err(flaw) => refuse!(self.about(key) => .str("is not a list of numbers: ").str(flaw)
                .line("help: write it as [1, -0.5] or [[1, 0], [0, 1]]")),
        };
        let mut i = table.size.len();
        if i > NUMBERS {
            refuse!(self.about(key) => .str("has ").count(i).str(" numbers, but the most is ").count(NUMBERS)
                .line("help: split the block in two"));
        }
        while i > 0 {
            i -= 1;
            let Some(value) = real(read[i]) else { return Err(self.extreme(key)) };
            table.values[i] = value;
        }
        Ok(table)
    }

    /// A table of this size. A flat list serves for a single row or column.
    pub(crate) const fn sized(&self, key: &str, rows: usize, columns: usize) -> Result<Table, Text> {
        let mut table = ok!(self.table(key));
        let found = table.size;
        if found.len() != rows * columns || (found.rows != rows && (found.columns > 1 || rows > 1)) {
            refuse!(self.about(key) => .str("is ").count(found.rows).str(" by ").count(found.columns)
                .str(", but must be ").count(rows).str(" by ").count(columns)
                .line("help: check it against the numbers of states, inputs and outputs"));
        }
        table.size = Size { rows, columns };
        Ok(table)
    }

    /// The ends of `count` ranges: `[low, high]` for all, or a row for each.
    pub(crate) const fn ranges(&self, key: &str, count: usize) -> Result<Table, Text> {
        let mut table = ok!(self.table(key));
        let (shared, mut i) = (table.size.len() == 2, 0);
        if !shared && (table.size.rows != count || table.size.columns != 2) {
            let mut text = self.about(key);
            text.str("must be a range, `[low, high]`");
            if count > 1 {
                text.str(", or ").count(count).str(" rows of them");
            }
            refuse!(text => .line("help: give both ends, even of a constant, as in [1, 1]"));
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
