//! An explanation as plain text.

use super::explanation::Explanation;
use super::explanation::TableRow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// The headline and assumptions, a table with a row for each step, the results' bounds, and a loop's margins.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.headline)?;
        self.assumptions.iter().try_for_each(|assumption| writeln!(f, "  if {assumption}"))?;
        let body: Vec<[String; 6]> = self.rows.iter().map(TableRow::cells).collect();
        // A column with no entries is left out.
        let widths: [usize; 6] =
            core::array::from_fn(|i| match body.iter().map(|cells| cells[i].chars().count()).max() {
                None | Some(0) => 0,
                Some(width) => width.max(TableRow::HEADINGS[i].len()) + 2,
            });
        for cells in core::iter::once(&TableRow::HEADINGS.map(String::from)).chain(&body) {
            let mut line = String::new();
            for (cell, width) in cells.iter().zip(widths).filter(|(_, width)| *width > 0) {
                write!(line, "{cell:width$}")?;
            }
            write!(f, "\n{}", line.trim_end())?;
        }
        writeln!(f)?;
        self.claims.iter().try_for_each(|claim| write!(f, "\n{claim}"))?;
        let Some(computed) = &self.computed else { return Ok(()) };
        write!(f, "\ncomputed in floats at the plant's input, and not proved:")?;
        computed.margins.iter().try_for_each(|margin| write!(f, "\n  {margin}"))
    }
}
