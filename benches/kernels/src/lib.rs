//! Every implementation of every benchmark, and the program that runs them.
//!
//! An entry is named `<kernel><bits>_<library>[_<variant>]`. Each `surefix` entry has a `hand` twin
//! of the same variant, which must give the same bits.
#![cfg_attr(target_os = "none", no_std)]

#[macro_use]
mod entry;
mod data;

mod biquad;
mod controller;
mod fir;
mod pid;
mod polynomial;
mod runner;
mod wave;

const ENTRIES: &[&[entry::Entry]] =
    &[polynomial::ENTRIES, pid::ENTRIES, biquad::ENTRIES, fir::ENTRIES, controller::ENTRIES, wave::ENTRIES];
