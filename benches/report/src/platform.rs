//! Builds the kernels for a processor.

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
    pub machine: &'static str,
    target: &'static str,
    cpu: &'static str,
}

pub const HOST: Platform = Platform { name: "host", board: None };
pub const PLATFORMS: [Platform; 4] = [
    Platform { name: "M0", board: Some(Board { machine: "microbit", target: "thumbv6m-none-eabi", cpu: "m0" }) },
    Platform { name: "M3", board: Some(Board { machine: "lm3s6965evb", target: "thumbv7m-none-eabi", cpu: "m3" }) },
    Platform { name: "M4", board: Some(Board { machine: "mps2-an386", target: "thumbv7em-none-eabi", cpu: "m4" }) },
    HOST,
];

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

/// The kernels, linked.
pub struct Program {
    pub platform: Platform,
    pub path: PathBuf,
    objects: [PathBuf; 2],
}

impl Platform {
    fn gcc(self) -> Command {
        let Some(board) = self.board else { return Command::new("gcc") };
        let mut gcc = Command::new("arm-none-eabi-gcc");
        gcc.args(["-mthumb", "-nostdlib", &format!("-mcpu=cortex-{}", board.cpu)]);
        gcc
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
        if self.board.is_none() {
            return compile(sources, &object).map(|_| object);
        }
        sources.extend(["-lc", "-lgcc"].map(PathBuf::from));
        compile(sources, &object)?;
        output(Command::new("arm-none-eabi-objcopy").args(["--wildcard", "-G", "*_cmsis*"]).arg(&object))?;
        Ok(object)
    }

    /// The Cargo that builds for this processor.
    pub fn cargo(self) -> Command {
        Command::new(if self.board.is_some() { root().join(".ci/cargo-cortex-m") } else { "cargo".into() })
    }

    pub fn build(self, profile: &str) -> Result<Program> {
        let target = self.board.map(|board| board.target);
        let mut cargo = self.cargo();
        cargo.args(["build", "--locked", "--package", "kernels", "--profile", profile]);
        cargo.args(target.iter().flat_map(|target| ["--target", target]));
        // A folder for each, so that two can build at once.
        let folder = scratch().join(self.name);
        output(cargo.arg("--target-dir").arg(&folder).current_dir(root().join("benches")))?;

        let folder = folder.join(target.unwrap_or("")).join(profile);
        let objects = [self.cmsis()?, folder.join("libkernels.a")];
        let program = Program { platform: self, path: folder.join("program"), objects };
        let mut link = program.link(&program.path);
        match self.board {
            Some(_) => link.arg("-T").arg(root().join("benches/kernels/image.ld")),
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

    /// The bytes of code and tables that an entry's `init` and `step` bring into a Cortex-M image.
    pub fn size(&self, entry: &str) -> Result<f64> {
        let path = self.path.with_file_name("alone");
        output(self.link(&path).arg(format!("-Wl,--entry={entry}_step,--require-defined={entry}_init")))?;
        let sections = output(Command::new("arm-none-eabi-size").arg("-A").arg(path))?;
        let rows = sections.lines().filter(|row| row.starts_with(".text") || row.starts_with(".rodata"));
        rows.map(|row| Ok(row.split_whitespace().nth(1).context("a section has no size")?.parse::<f64>()?)).sum()
    }
}
