//! Runs a program, and counts the instructions of all that its driver calls.

use crate::cycles::{REFILL, Timings};
use crate::platform::{Board, Program, output};
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cost {
    pub instructions: f64,
    /// Zero for a core that has no timings here.
    pub cycles: f64,
}

impl Cost {
    pub fn plus(self, other: Self) -> Self {
        Self { instructions: self.instructions + other.instructions, cycles: self.cycles + other.cycles }
    }

    pub fn over(self, count: usize) -> Self {
        Self { instructions: self.instructions / count as f64, cycles: self.cycles / count as f64 }
    }
}

/// A straight run of instructions, from one address to just before another.
#[derive(Clone, Copy, Default)]
struct Block {
    cost: Cost,
    start: u64,
    end: u64,
}

impl Block {
    /// Adds a line such as `0x00000010:  f000 f800  bl  #0x14`.
    fn extend(&mut self, line: &str, timings: Option<Timings>) -> Result<()> {
        let (address, rest) = line[2..].split_once(":  ").context("an instruction has no address")?;
        let (code, text) = rest.split_once("  ").context("QEMU needs a disassembler")?;
        let (mnemonic, operands) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
        let address = u64::from_str_radix(address, 16)?;
        if self.cost.instructions == 0.0 {
            self.start = address;
        }
        self.end = address + code.replace(' ', "").len() as u64 / 2;
        let cycles = timings.map_or(0.0, |timings| timings.cycles(mnemonic, operands));
        self.cost = self.cost.plus(Cost { instructions: 1.0, cycles });
        Ok(())
    }
}

/// Reads QEMU's log. It lists a block after `IN:` when it first meets it, and prints `Trace`, with
/// the block's address in its cache and its function, each time it executes.
fn traced(log: impl BufRead, timings: Option<Timings>) -> Result<Vec<Cost>> {
    let (mut blocks, mut listed, mut costs) = (HashMap::new(), Block::default(), Vec::new());
    // `pending` is what has run since the driver last did. It counts once it returns to the driver.
    let (mut total, mut pending, mut driving, mut end) = (Cost::default(), Cost::default(), false, 0);
    for line in log.lines() {
        let line = line?;
        if line.starts_with("0x") {
            listed.extend(&line, timings)?;
        } else if let Some(trace) = line.strip_prefix("Trace ") {
            let mut fields = trace.split(' ').skip(1);
            let (key, function) = (fields.next().context("an empty trace")?, fields.nth(1).unwrap_or(""));
            if listed.cost.instructions > 0.0 {
                blocks.insert(key.to_owned(), std::mem::take(&mut listed));
            }
            let block = blocks.get(key).context("QEMU listed no instructions; it needs a disassembler")?;
            if block.start != end && pending.cycles > 0.0 {
                pending.cycles += REFILL;
            }
            end = block.end;
            match function {
                "bench_begin" => (total, driving) = (Cost::default(), false),
                "bench_drive" => {
                    total = if driving { total.plus(pending) } else { total };
                    (pending, driving) = (Cost::default(), true);
                }
                "bench_end" if driving => {
                    costs.push(total);
                    driving = false;
                }
                _ => pending = pending.plus(block.cost),
            }
        }
    }
    Ok(costs)
}

fn qemu(program: &Program, board: Board) -> Result<(String, Vec<Cost>)> {
    let printed = program.path.with_extension("printed");
    let mut qemu = Command::new("timeout")
        .arg("600")
        .args(board.emulator.split(' '))
        .args(["-display", "none", "-monitor", "none", "-serial", "stdio"])
        .args(["-semihosting-config", "enable=on,target=native", "-d", "in_asm,exec,nochain", "-kernel"])
        .arg(&program.path)
        .stdin(Stdio::null())
        .stdout(File::create(&printed)?)
        .stderr(Stdio::piped())
        .spawn()?;
    let costs = traced(BufReader::new(qemu.stderr.take().context("QEMU has no log")?), board.timings)?;
    ensure!(qemu.wait()?.success(), "{} did not finish", program.path.display());
    Ok((fs::read_to_string(printed)?, costs))
}

/// Adds up the calls from the driver in each part of a profile. A call's cost follows `calls=`.
fn profiled(profile: &str) -> Result<Vec<u64>> {
    let mut counts = Vec::new();
    for part in profile.split("\npart:").filter(|part| part.contains("--dump-before=bench_end\n")) {
        let (mut total, mut function, mut lines) = (0, "", part.lines());
        while let Some(line) = lines.next() {
            if let Some(name) = line.strip_prefix("fn=") {
                function = name;
            } else if line.starts_with("calls=") && function == "bench_drive" {
                total += lines.next().and_then(|cost| cost.split(' ').nth(1)).context("no cost")?.parse::<u64>()?;
            }
        }
        counts.push(total);
    }
    Ok(counts)
}

fn callgrind(program: &Program) -> Result<(String, Vec<Cost>)> {
    let profile = program.path.with_file_name("profile");
    let printed = output(
        Command::new("valgrind")
            .args(["--tool=callgrind", "--dump-before=bench_end", "--combine-dumps=yes", "--compress-strings=no"])
            .arg(format!("--callgrind-out-file={}", profile.display()))
            .arg(&program.path),
    )?;
    let counts = profiled(&fs::read_to_string(profile)?)?.into_iter();
    Ok((printed, counts.map(|count| Cost { instructions: count as f64, cycles: 0.0 }).collect()))
}

/// What the program prints, and the cost between each pair of its marks.
pub fn count(program: &Program) -> Result<(String, Vec<Cost>)> {
    match program.platform.board {
        Some(board) => qemu(program, board),
        None => callgrind(program),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trace_counts_only_what_the_driver_calls() {
        let block = |start: usize, function: &str, listing: &[&str]| {
            let lines =
                listing.iter().enumerate().map(|(i, text)| format!("{:#010x}:  4770       {text}\n", start + 2 * i));
            format!("{}Trace 0: 0x{start} [0/0/0/0] {function}\n", lines.collect::<String>())
        };
        let log = [
            block(100, "bench_begin", &["bx lr"]),
            block(200, "fill", &["nop"; 7]),
            block(300, "bench_drive", &["blx r0"]),
            block(400, "kernel", &["push {r4, lr}", "ldr r0, [r1]", "beq #0x200"]),
            block(406, "kernel", &["smull r0, r1, r2, r3", "b #0x1f4"]),
            block(500, "callee", &["pop {r4, pc}"]),
            block(300, "bench_drive", &[]),
            block(400, "kernel", &[]),
            block(500, "callee", &[]),
            block(300, "bench_drive", &[]),
            block(600, "hex", &["nop"; 9]),
            block(700, "bench_end", &["bx lr"]),
        ];
        let cycles = (6.0 + 5.0 + REFILL + 3.0 + REFILL) + (6.0 + REFILL + 3.0 + REFILL);
        assert_eq!(traced(log.concat().as_bytes(), Some(Timings::M3)).unwrap(), [Cost { instructions: 10.0, cycles }]);
    }

    #[test]
    fn a_profile_counts_only_what_the_driver_calls() {
        let profile = "\npart: 1\ndesc: Trigger: --dump-before=bench_end\n\
            fn=run\ncfn=bench_drive\ncalls=1 0\n0 99\nfn=bench_drive\n0 5\ncfn=kernel\ncalls=2 0\n0 16\n\
            \npart: 2\ndesc: Trigger: Program termination\n";
        assert_eq!(super::profiled(profile).unwrap(), [16]);
    }
}
