//! Certificates as tables and pages.

use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn pick(script: X, b: X) -> Fix<W> {
        select(script.below(b), script.shl::<U1>(), b)
    }
    fn two(x: X) -> (Fix<W>, X) {
        (k!(0.75) * x * x, x)
    }
}

filter! {
    struct Mean(X) -> X { b: [0.5, 0.5] }
    struct Rough(X) -> Fix<W, range!(-4, 4, error = 1)> { b: [0.3], a: [1, -0.7], coefficients: Word<U0, U2> }
}

fn row<'a>(table: &'a str, expression: &str) -> Vec<&'a str> {
    let mut rows =
        table.lines().map(|line| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect::<Vec<_>>());
    rows.find(|cells| cells.contains(&expression)).unwrap_or_else(|| panic!("no `{expression}` in\n{table}"))
}

#[test]
fn a_step_has_its_format_range_spare_bits_and_share() {
    // The first rounding is doubled by the second factor.
    let table = two::PROOF.explain().to_string();
    assert_eq!(row(&table, "0.75 * x"), ["1", "0.75 * x", "Word<U3, U12>", "[-1.5, 1.5]", "2", "67%"]);
    assert_eq!(row(&table, "0.75 * x * x").last(), Some(&"33%"));
    assert_eq!(row(&table, "result 0")[3], "[0, 3]");
}

#[test]
fn a_block_blames_its_coarse_coefficients() {
    let table = Rough::PROOF.explain().to_string();
    assert_eq!((row(&table, "state").last(), row(&table, "output").last()), (Some(&"100%"), Some(&"<1%")));
}

#[test]
fn names_and_expressions_stay_text() {
    let page = pick::PROOF.explain().to_html();
    assert!(page.contains("script &#60; b") && page.contains("shl::&#60;U1&#62;") && page.contains("Word&#60;U3"));
    assert!(!["<script", "<U", "http", "src=", "href="].iter().any(|part| page.contains(part)));
}

/// The points of each curve in the first panel: the difference, the ideal and the rounded.
fn curves(page: &str) -> Vec<Vec<f64>> {
    let lists = page.split("points=\"").skip(1).take(3).map(|rest| rest.split('"').next().unwrap());
    lists
        .map(|list| list.split_whitespace().map(|point| point.split_once(',').unwrap().1.parse().unwrap()).collect())
        .collect()
}

#[test]
fn a_filter_s_page_draws_both_responses() {
    // The panel runs down from 20 dB, at 220 units for 160 dB.
    let decibels = |y: f64| 20.0 - (y - 24.0) * 160.0 / 220.0;
    let (mean, rough) = (curves(&Mean::PROOF.explain().to_html()), curves(&Rough::PROOF.explain().to_html()));
    assert!(decibels(mean[1][0]).abs() < 0.1 && (decibels(mean[1][300]) + 3.01).abs() < 0.1 && mean[1] == mean[2]);
    // At Nyquist, 0.3 / 1.7 has become 0.25 / 1.75.
    assert!((decibels(rough[1][600]) + 15.07).abs() < 0.1 && (decibels(rough[2][600]) + 16.9).abs() < 0.1);
    assert!(!two::PROOF.explain().to_html().contains("polyline"));
}
