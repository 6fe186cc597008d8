//! What `defmt` sends. Its test mode records the bytes, with a counter for each format string.

use defmt::export::fetch_bytes;
use surefix::prelude::*;

fn sent(value: impl defmt::Format) -> Vec<u8> {
    fetch_bytes();
    value.format(defmt::export::make_formatter());
    fetch_bytes()
}

/// The bytes after the index of the format string.
fn payload(value: impl defmt::Format) -> Vec<u8> {
    sent(value)[2..].to_vec()
}

fn position(bytes: &[u8], part: &[u8]) -> usize {
    bytes.windows(part.len()).position(|window| window == part).expect("it should have been sent")
}

#[test]
fn a_number_is_sent_without_loss() {
    assert_eq!(payload(Fix::<Word<U4, U20>>::MAX), (16.0 - 0.5f32.powi(20)).to_le_bytes());
    assert_eq!(payload(Fix::<Word<U5, U20>>::MAX), (32.0 - 0.5f64.powi(20)).to_le_bytes());
    assert_eq!(payload(Fix::<Word<U3, U50>>::MAX), (8.0 - 0.5f64.powi(50)).to_le_bytes());
    assert_eq!(payload(Fix::<Word<U4, U50>>::MAX), [&((1i128 << 54) - 1).to_le_bytes()[..], &[50]].concat());
    assert_eq!(payload(Angle::<i16>::from_raw(-4096)), (-22.5f64).to_le_bytes());
}

#[test]
fn a_matrix_is_sent_row_by_row() {
    let values = [1.25, -2.75, 3.0625, 0.3125];
    let bytes = sent(Matrix::<Word<U3, U4>, U2, U2>::try_from_f64(values).unwrap());
    assert!(values.map(|value| position(&bytes, &(value as f32).to_le_bytes())).is_sorted());
}

#[test]
fn an_error_is_sent_as_its_text() {
    let bytes = sent(Fix::<Word<U3, U4>, range!(0, 1)>::try_from_int(2).unwrap_err());
    assert_eq!(position(&bytes, b"2 is outside the range [0, 1]"), 2);
}
