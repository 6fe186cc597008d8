//! Fuzzes the decimal parser against an oracle in big rationals. `SUREFIX_SEEDS=100` makes it a
//! hundred times as long. The other files here belong to `.ci/hunt`.

mod decimals;
mod oracle;
mod texts;
