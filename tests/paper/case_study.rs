//! The figures of `examples/case_study`.

use crate::simulation::{RUNS, simulate};
use crate::table::ROWS;

#[test]
fn table_1_is_reproduced() {
    for row in ROWS {
        let (low, high) = row.final_sum().unwrap();
        assert!((low - row.printed.0).abs() < 0.001 && (high - row.printed.1).abs() < 0.001, "[{low}, {high}]");
    }
}

#[test]
fn limiting_each_step_gives_smaller_domains() {
    for (row, product_limit) in ROWS.iter().zip([32768.0, 16384.0]) {
        let (low, high) = row.each_step().unwrap();
        assert!((low - row.printed.0).abs() < 0.001 && (high - product_limit / 2290.42).abs() < 0.001, "{high}");
    }
    assert!(ROWS[2].each_step().unwrap_err().to_string().contains("-10558.4"));
}

#[test]
fn the_papers_formats_cannot_hold_the_sampling_period() {
    for row in ROWS {
        let refusal = simulate(row.format, row.format, 0.001).err().expect("it should be refused").to_string();
        assert!(refusal.contains("the constant 0.0001 rounds to zero"), "{refusal}");
    }
}

#[test]
fn one_integer_bit_for_the_states_loses_the_plant() {
    let [kept, lost] = [RUNS[2], RUNS[4]].map(|(format, state)| simulate(format, state, 1.5).unwrap());
    assert_eq!(kept.outcome(), "no overflow");
    assert!(kept.y.iter().all(|y| y.abs() < 0.65));
    assert_eq!(lost.outcome(), "overflows at 0.0074 s, plant lost at 1.29 s");
}

#[test]
fn without_overflow_coarse_states_still_spoil_the_loop() {
    let swings = [RUNS[6], RUNS[7], RUNS[8]].map(|(format, state)| {
        let trace = simulate(format, state, 4.0).unwrap();
        assert_eq!(trace.outcome(), "no overflow");
        trace.y[30_000..].iter().fold(0.0, |most, y| y.abs().max(most))
    });
    assert!(swings[0] < 0.06 && (0.06..0.2).contains(&swings[1]) && swings[2] > 0.5, "{swings:?}");
}
