//! An explanation as one HTML page, with no scripts and nothing to fetch.

use super::escape::Escaped;
use super::explanation::TableRow;
use super::{Explanation, response};
use alloc::string::String;
use core::fmt::{self, Write};

const STYLE: &str = "\
body{font:15px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:68rem;margin:2rem auto;padding:0 1rem}\
h1{font-size:1.6rem;margin-bottom:0}h2{font-size:1.1rem;margin:1.6rem 0 .4rem}ul{margin:0}\
.scroll{overflow-x:auto}table{border-collapse:collapse;width:100%;font-size:.85rem}\
th,td{text-align:left;padding:.3rem .6rem;border-bottom:1px solid #dde2e8;white-space:nowrap}\
td{font-family:ui-monospace,monospace}td.text{white-space:normal;min-width:9rem}tr{break-inside:avoid}\
.plots{display:flex;flex-wrap:wrap;gap:1rem}.plots svg{flex:0 1 32rem;min-width:0}\
svg text{font-size:12px;fill:#4a5563}.note,footer{color:#4a5563;font-size:.85rem}footer{margin-top:2rem}";

/// The range as a bar, on a track that is the whole format.
fn bar(page: &mut String, row: &TableRow) -> fmt::Result {
    let Some((whole, _)) = row.room else { return Ok(()) };
    let place = |value: f64| 160.0 * (value - whole.lo) / (whole.hi - whole.lo);
    let (left, width) = (place(row.values.lo).min(158.0), (place(row.values.hi) - place(row.values.lo)).max(2.0));
    write!(
        page,
        "<svg width=\"160\" height=\"12\" role=\"img\" aria-label=\"{:.0}% of the format\">\
         <rect width=\"160\" height=\"12\" fill=\"#e6eaef\"/><rect x=\"{left:.1}\" width=\"{width:.1}\" height=\"12\" fill=\"#2166ac\"/>\
         <rect x=\"79.5\" width=\"1\" height=\"12\" fill=\"#1c2430\"/></svg>",
        (place(row.values.hi) - place(row.values.lo)) / 1.6,
    )
}

fn list(page: &mut String, title: &str, items: &[String]) -> fmt::Result {
    write!(page, "<h2>{title}</h2>\n<ul>")?;
    items.iter().try_for_each(|item| write!(page, "<li>{}</li>", Escaped(&item.replace('`', ""))))?;
    writeln!(page, "</ul>")
}

impl Explanation {
    /// A self-contained page: the table with a bar for each range, the assumptions and, for a
    /// filter, the frequency responses of the ideal and the rounded coefficients. A loop's has its
    /// margins, and its step response between the proved bounds.
    pub fn to_html(&self) -> String {
        let mut page = String::new();
        self.write_html(&mut page).expect("a string takes any text");
        page
    }

    fn write_table(&self, page: &mut String) -> fmt::Result {
        let shown: [bool; 6] = core::array::from_fn(|i| self.rows.iter().any(|row| !row.cells()[i].is_empty()));
        write!(page, "<h2>Ranges</h2>\n<div class=\"scroll\"><table>\n<tr>")?;
        (0..6).filter(|i| shown[*i]).try_for_each(|i| write!(page, "<th>{}</th>", TableRow::HEADINGS[i]))?;
        writeln!(page, "<th>range within the format</th></tr>")?;
        for row in &self.rows {
            write!(page, "<tr>")?;
            for (i, cell) in row.cells().iter().enumerate().filter(|(i, _)| shown[*i]) {
                write!(page, "<td{}>{}</td>", if i == 1 { " class=\"text\"" } else { "" }, Escaped(cell))?;
            }
            write!(page, "<td>")?;
            bar(page, row)?;
            writeln!(page, "</td></tr>")?;
        }
        writeln!(page, "</table></div>")
    }

    fn write_html(&self, page: &mut String) -> fmt::Result {
        let name = Escaped(self.name);
        writeln!(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(page, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(page, "<title>{name}: certificate</title>\n<style>{STYLE}</style>\n</head>\n<body>\n<h1>{name}</h1>")?;
        writeln!(page, "<p>{}.</p>", Escaped(&self.headline.replace('`', "")))?;
        list(page, "Assumed", &self.assumptions)?;
        list(page, "Proved", &self.claims)?;
        self.write_table(page)?;
        if !self.terms.is_empty() {
            response::write(page, self.terms)?;
        }
        if let Some(computed) = &self.computed {
            list(page, "Margins at the plant&#39;s input, computed in floats and not proved", &computed.margins)?;
            computed.write_html(page)?;
        }
        writeln!(
            page,
            "<footer>Checked at compile time by surefix {}.</footer>\n</body>\n</html>",
            env!("CARGO_PKG_VERSION")
        )
    }
}
