//! The procedural macros behind `surefix`. They are not an API: depend on `surefix` instead.
