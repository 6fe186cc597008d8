//! What a certificate prints, in short and in full.

use crate::Stick;
use surefix::prelude::*;

#[derive(Default)]
struct Meter {
    total: fix!(i32, 0, 5),
    armed: bool,
}

#[prove]
impl Meter {
    fn add(&mut self, weight: fix!(i8, 0, 2), samples: &[Stick; 8], skip: Option<u8>) -> fix!(i16, 0, 5) {
        let mut energy = 0.0;
        for &x in samples {
            energy += x * x;
        }
        let power = energy / 9.0;
        let scaled = if self.armed && skip.is_none() { power * weight } else { power };
        self.total = (self.total + scaled).min(5.0);
        self.total
    }
}

#[prove]
fn steep(x: Stick) -> fix!(i16, 0, 1000) {
    let coarse: fix!(i8, 0, 1) = x.abs() * 0.9;
    coarse * 1000.0
}

/// The cells of the rows whose expression is this.
fn rows(table: &str, expression: &str) -> Vec<Vec<String>> {
    let cells =
        |line: &str| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(String::from).collect();
    table
        .lines()
        .map(cells)
        .filter(|cells: &Vec<String>| cells.first().is_some_and(|first| first == expression))
        .collect()
}

#[test]
fn the_summary_gives_each_input_once_in_the_order_of_the_parameters() {
    let summary = Meter::ADD_PROOF.to_string();
    let given: Vec<_> = summary.lines().filter_map(|line| line.strip_prefix("  given ")).collect();
    assert_eq!(given[..3], ["self.total in [0, 5]", "weight in [0, 2]", "samples[..] in [-1, 1]"], "{summary}");
    assert!(summary.starts_with("`add` cannot overflow") && summary.contains("\n  result in [0, 5], error at most"));
}

#[test]
fn a_place_in_a_loop_has_one_row_for_all_its_rounds() {
    let table = Meter::ADD_PROOF.explain().to_string();
    assert_eq!(rows(&table, "x * x").len(), 1, "{table}");
    assert!(matches!(&rows(&table, "energy += x * x")[..], [row] if row[2] == "[0, 8]"), "{table}");
}

#[test]
fn each_name_has_its_format() {
    let table = Meter::ADD_PROOF.explain().to_string();
    for (name, start) in [
        ("power = energy / 9.0", "Word<U0, "),
        ("scaled", "Word<U1, "),
        ("stored in self.total", "Word<U3, U28>"),
        ("the result", "Word<U3, U12>"),
    ] {
        assert!(matches!(&rows(&table, name)[..], [row] if row[1].starts_with(start)), "{name} in\n{table}");
    }
}

#[test]
fn the_rounding_that_costs_most_is_named() {
    let explanation = steep::PROOF.explain();
    assert!(
        explanation.to_string().contains("\nthe rounding that costs most is `stored in coarse` ("),
        "{explanation}"
    );
    let page = explanation.to_html();
    assert!(page.contains("<li>the rounding that costs most is stored in coarse (") && page.contains("<h1>steep</h1>"));
    assert!(page.contains("<td>Word&#60;U1, U6&#62;</td>"), "{page}");
}
