//! Builds the benchmarks for a processor.

use crate::cycles::Timings;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Copy, PartialEq)]
pub struct Platform {
    pub name: &'static str,
    pub board: Option<Board>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Board {
    /// QEMU, and its arguments.
    pub emulator: &'static str,
    target: &'static str,
    /// The prefix of GCC and its tools, and GCC's arguments.
    tools: &'static str,
    flags: &'static str,
    script: &'static str,
    pub timings: Option<Timings>,
}

const fn arm(
    name: &'static str,
    emulator: &'static str,
    target: &'static str,
    flags: &'static str,
    timings: Option<Timings>,
) -> Platform {
    Platform {
        name,
        board: Some(Board { emulator, target, tools: "arm-none-eabi", flags, script: "cortex-m.ld", timings }),
    }
}

pub const M0: Platform =
    arm("M0", "qemu-system-arm -machine microbit", "thumbv6m-none-eabi", "-mthumb -mcpu=cortex-m0", Some(Timings::M0));
pub const M3: Platform = arm(
    "M3",
    "qemu-system-arm -machine lm3s6965evb",
    "thumbv7m-none-eabi",
    "-mthumb -mcpu=cortex-m3",
    Some(Timings::M3),
);
pub const M4F: Platform = arm(
    "M4F",
    "qemu-system-arm -machine mps2-an386",
    "thumbv7em-none-eabihf",
    "-mthumb -mcpu=cortex-m4 -mfloat-abi=hard",
    None,
);
pub const RV32: Platform = Platform {
    name: "RV32IMC",
    board: Some(Board {
        emulator: "qemu-system-riscv32 -machine virt -bios none",
        target: "riscv32imc-unknown-none-elf",
        tools: "riscv64-unknown-elf",
        // It has no C library of its own, and CMSIS-DSP wants the headers of one.
        flags: "-march=rv32imc -mabi=ilp32 -isystem /usr/include/newlib -D__GNUC_PYTHON__",
        script: "riscv.ld",
        timings: None,
    }),
};
pub const HOST: Platform = Platform { name: "x86-64", board: None };
pub const BOARDS: [Platform; 4] = [M0, M3, M4F, RV32];
pub const PLATFORMS: [Platform; 5] = [M0, M3, M4F, RV32, HOST];

/// Cargo's profile, and its `opt-level`.
pub const PROFILES: [(&str, &str); 2] = [("release", "3"), ("small", "s")];

const CMSIS_SOURCES: &[&str] = &[
    "CommonTables/arm_common_tables",
    "ControllerFunctions/arm_pid_init_q15",
    "ControllerFunctions/arm_pid_init_q31",
    "ControllerFunctions/arm_sin_cos_q31",
    "FastMathFunctions/arm_cos_q15",
    "FastMathFunctions/arm_sin_q15",
    "FilteringFunctions/arm_biquad_cascade_df1_fast_q15",
    "FilteringFunctions/arm_biquad_cascade_df1_fast_q31",
    "FilteringFunctions/arm_biquad_cascade_df1_init_q15",
    "FilteringFunctions/arm_biquad_cascade_df1_init_q31",
    "FilteringFunctions/arm_biquad_cascade_df1_q15",
    "FilteringFunctions/arm_biquad_cascade_df1_q31",
    "FilteringFunctions/arm_fir_fast_q15",
    "FilteringFunctions/arm_fir_fast_q31",
    "FilteringFunctions/arm_fir_init_q15",
    "FilteringFunctions/arm_fir_init_q31",
    "FilteringFunctions/arm_fir_q15",
    "FilteringFunctions/arm_fir_q31",
    "MatrixFunctions/arm_mat_init_q31",
    "MatrixFunctions/arm_mat_vec_mult_q31",
];

/// The repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is in benches/report")
}

/// Where everything is built.
pub fn scratch() -> PathBuf {
    root().join("target/bench")
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// A package, linked.
pub struct Program {
    pub platform: Platform,
    pub path: PathBuf,
    objects: Vec<PathBuf>,
}

impl Platform {
    fn gcc(self) -> Command {
        let Some(board) = self.board else { return Command::new("gcc") };
        let mut gcc = self.tool("gcc");
        gcc.arg("-nostdlib").args(board.flags.split(' '));
        gcc
    }

    fn tool(self, name: &str) -> Command {
        Command::new(self.board.map_or(name.into(), |board| format!("{}-{name}", board.tools)))
    }

    /// CMSIS-DSP with the flags that its README advises. On Cortex-M it keeps GCC's own `memcpy`
    /// and long multiplication, as it would in a C program.
    fn cmsis(self) -> Result<PathBuf> {
        let (cmsis, ours) = (scratch().join("cmsis"), root().join("benches/cmsis"));
        let compile = |sources: Vec<PathBuf>, object: &Path| {
            let mut gcc = self.gcc();
            gcc.args(["-r", "-O3", "-ffast-math", "-DARM_MATH_LOOPUNROLL", "-ffunction-sections", "-fdata-sections"]);
            gcc.args(self.board.is_none().then_some("-D__GNUC_PYTHON__"));
            for folder in [cmsis.join("Include"), cmsis.join("PrivateInclude"), ours.clone()] {
                gcc.arg("-I").arg(folder);
            }
            output(gcc.args(sources).arg("-o").arg(object))
        };
        let (library, object) = (cmsis.join(format!("{}.o", self.name)), cmsis.join(format!("{}-all.o", self.name)));
        let modified = |path: &Path| fs::metadata(path).and_then(|data| data.modified()).ok();
        let inputs = [ours.join("cmsis_compiler.h"), root().join("benches/report/src/platform.rs")];
        if inputs.iter().any(|input| modified(input) > modified(&library)) {
            compile(CMSIS_SOURCES.iter().map(|name| cmsis.join(format!("Source/{name}.c"))).collect(), &library)?;
        }
        let mut sources = vec![ours.join("kernels.c"), library];
        if self == HOST || self == RV32 {
            return compile(sources, &object).map(|_| object);
        }
        sources.extend(["-lc", "-lgcc"].map(PathBuf::from));
        compile(sources, &object)?;
        output(self.tool("objcopy").args(["--wildcard", "-G", "*_cmsis*"]).arg(&object))?;
        Ok(object)
    }

    /// The Cargo that builds for this processor.
    pub fn cargo(self) -> Command {
        Command::new(if self.board.is_some() { root().join(".ci/cargo-embedded") } else { "cargo".into() })
    }

    pub fn build(self, package: &str, profile: &str) -> Result<Program> {
        let target = self.board.map(|board| board.target);
        let mut cargo = self.cargo();
        cargo.args(["build", "--locked", "--package", package, "--profile", profile]);
        cargo.args(target.iter().flat_map(|target| ["--target", target]));
        // A folder for each, so that two can build at once.
        let folder = scratch().join(self.name);
        output(cargo.arg("--target-dir").arg(&folder).current_dir(root().join("benches")))?;

        let folder = folder.join(target.unwrap_or("")).join(profile);
        let objects = (package == "kernels").then(|| self.cmsis()).transpose()?.into_iter();
        let objects = objects.chain([folder.join(format!("lib{package}.a"))]).collect();
        let program = Program { platform: self, path: folder.join(package), objects };
        let mut link = program.link(&program.path);
        match self.board {
            Some(board) => link.args(["-u", "reset", "-T"]).arg(root().join("benches/board").join(board.script)),
            // Binding now keeps the dynamic linker out of the counts.
            None => link.args(["-Wl,-z,now", "-lpthread", "-ldl", "-lm"]),
        };
        output(&mut link)?;
        Ok(program)
    }
}

impl Program {
    fn link(&self, path: &Path) -> Command {
        let mut gcc = self.platform.gcc();
        gcc.args(&self.objects).args(["-Wl,--gc-sections,--strip-debug,-z,noexecstack", "-o"]).arg(path);
        gcc
    }

    /// The bytes of code and tables that some functions bring into a board's image.
    pub fn size(&self, functions: &[String]) -> Result<f64> {
        let (path, roots) =
            (self.path.with_extension("alone"), functions.iter().map(|name| format!("-Wl,--require-defined={name}")));
        output(self.link(&path).arg(format!("-Wl,--entry={}", functions[0])).args(roots))?;
        let sections = output(self.platform.tool("size").arg("-A").arg(path))?;
        let rows =
            sections.lines().filter(|row| [".text", ".rodata", ".sdata"].iter().any(|name| row.starts_with(name)));
        rows.map(|row| Ok(row.split_whitespace().nth(1).context("a section has no size")?.parse::<f64>()?)).sum()
    }
}
