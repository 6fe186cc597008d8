//! Runs a program, and counts the instructions that each kernel executes, with its callees.

use crate::platform::{Program, output};
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

/// One entry in one mode.
pub struct Run {
    pub name: String,
    pub sliced: bool,
    pub inputs: Vec<f64>,
    pub outputs: Vec<f64>,
    /// For each sample.
    pub instructions: f64,
}

/// The samples in each of the runner's blocks.
const BLOCK: usize = 256;

fn bytes(hex: &str) -> Result<Vec<u8>> {
    (0..hex.len()).step_by(2).map(|at| Ok(u8::from_str_radix(&hex[at..at + 2], 16)?)).collect()
}

fn parse(line: &str, instructions: u64) -> Result<Run> {
    let fields: Vec<_> = line.split(' ').collect();
    let [name, header, blocks @ ..] = &fields[..] else { anyhow::bail!("the runner printed {line:?}") };
    let [sliced, size, input_bits, output_bits] = bytes(header)?[..] else { anyhow::bail!("bad header {header}") };
    let numbers = |first: usize, bits: u8| -> Result<Vec<f64>> {
        let all = bytes(&blocks.iter().skip(first).step_by(2).copied().collect::<String>())?;
        let raw = |n: &[u8]| n.iter().rev().skip(1).fold(n[n.len() - 1] as i8 as i64, |raw, &b| raw << 8 | b as i64);
        Ok(all.chunks(size.into()).map(|n| raw(n) as f64 / 2f64.powi(bits.into())).collect())
    };
    ensure!(instructions > 0, "no instruction of {name} was counted");
    Ok(Run {
        name: name.to_string(),
        sliced: sliced == 1,
        inputs: numbers(0, input_bits)?,
        outputs: numbers(1, output_bits)?,
        instructions: instructions as f64 / (blocks.len() / 2 * BLOCK) as f64,
    })
}

/// Reads QEMU's log. It lists a straight run of instructions after `IN:` when it first meets it,
/// and prints `Trace`, with the run's address in its cache and its function, each time it executes.
fn traced(log: impl BufRead) -> Result<Vec<u64>> {
    let (mut lengths, mut listed, mut counts) = (HashMap::new(), 0, Vec::new());
    // `pending` is what has run since the driver last did. It counts once it returns to the driver.
    let (mut total, mut pending, mut driving) = (0, 0, false);
    for line in log.lines() {
        let line = line?;
        if line.starts_with("0x") {
            listed += 1;
        } else if let Some(trace) = line.strip_prefix("Trace ") {
            let mut fields = trace.split(' ').skip(1);
            let (block, function) = (fields.next().context("an empty trace")?, fields.nth(1).unwrap_or(""));
            if listed > 0 {
                lengths.insert(block.to_owned(), std::mem::take(&mut listed));
            }
            match function {
                "bench_begin" => (total, driving) = (0, false),
                "bench_drive" => (total, pending, driving) = (total + if driving { pending } else { 0 }, 0, true),
                "bench_end" if driving => {
                    counts.push(total);
                    driving = false;
                }
                _ => pending += lengths.get(block).context("QEMU listed no instructions; it needs a disassembler")?,
            }
        }
    }
    Ok(counts)
}

fn qemu(program: &Program, machine: &str) -> Result<(String, Vec<u64>)> {
    let printed = program.path.with_file_name("printed");
    let mut qemu = Command::new("timeout")
        .args(["600", "qemu-system-arm", "-machine", machine, "-display", "none", "-monitor", "none"])
        .args(["-serial", "none", "-semihosting-config", "enable=on,target=native", "-d", "in_asm,exec,nochain"])
        .arg("-kernel")
        .arg(&program.path)
        .stdin(Stdio::null())
        .stdout(File::create(&printed)?)
        .stderr(Stdio::piped())
        .spawn()?;
    let counts = traced(BufReader::new(qemu.stderr.take().context("QEMU has no log")?))?;
    ensure!(qemu.wait()?.success(), "{} did not finish on {machine}", program.path.display());
    Ok((fs::read_to_string(printed)?, counts))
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

fn callgrind(program: &Program) -> Result<(String, Vec<u64>)> {
    let profile = program.path.with_file_name("profile");
    let printed = output(
        Command::new("valgrind")
            .args(["--tool=callgrind", "--dump-before=bench_end", "--combine-dumps=yes", "--compress-strings=no"])
            .arg(format!("--callgrind-out-file={}", profile.display()))
            .arg(&program.path),
    )?;
    Ok((printed, profiled(&fs::read_to_string(profile)?)?))
}

pub fn runs(program: &Program) -> Result<Vec<Run>> {
    let (printed, counts) = match program.platform.board {
        Some(board) => qemu(program, board.machine)?,
        None => callgrind(program)?,
    };
    let lines = printed.lines().count();
    ensure!(lines > 0 && lines == counts.len(), "{lines} runs were printed, and {} counted", counts.len());
    printed.lines().zip(counts).map(|(line, count)| parse(line, count)).collect()
}

/// The nanoseconds for a sample, by entry and mode.
pub fn times(program: &Program) -> Result<HashMap<(String, bool), f64>> {
    let printed = output(Command::new(&program.path).arg("time"))?;
    let fields: Vec<_> = printed.split_whitespace().collect();
    fields.chunks_exact(3).map(|row| Ok(((row[0].to_owned(), row[1].parse()?), row[2].parse()?))).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_trace_counts_only_what_the_driver_calls() {
        let block = |address: u32, function: &str, length: usize| {
            format!("{}Trace 0: 0x{address} [0/0/0/0] {function}\n", "0x00000010:  4770  bx lr\n".repeat(length))
        };
        let log = [
            block(1, "bench_begin", 1),
            block(2, "fill", 7),
            block(3, "bench_drive", 4),
            block(4, "kernel", 3),
            block(5, "callee", 10),
            block(3, "bench_drive", 0),
            block(4, "kernel", 0),
            block(3, "bench_drive", 0),
            block(6, "hex", 9),
            block(7, "bench_end", 1),
        ];
        assert_eq!(super::traced(log.concat().as_bytes()).unwrap(), [16]);
    }

    #[test]
    fn a_profile_counts_only_what_the_driver_calls() {
        let profile = "\npart: 1\ndesc: Trigger: --dump-before=bench_end\n\
            fn=run\ncfn=bench_drive\ncalls=1 0\n0 99\nfn=bench_drive\n0 5\ncfn=kernel\ncalls=2 0\n0 16\n\
            \npart: 2\ndesc: Trigger: Program termination\n";
        assert_eq!(super::profiled(profile).unwrap(), [16]);
    }
}
