//! All the measurements, and what must hold of them.

use crate::firmware::{self, Firmware, Measured};
use crate::platform::{HOST, M0, PLATFORMS, PROFILES, Platform, RV32};
use crate::reference;
use crate::runs::{self, Run};
use anyhow::Result;
use std::collections::HashMap;

/// What the code before and after a slice's loop may cost beyond its twin's, for each sample: 12
/// instructions in all. One more instruction in the loop is twenty times that.
const SET_UP: f64 = 12.0 / 256.0;

/// The known losses to a twin, with their ratios, which must not grow. Both are of the paper's controller: on the host
/// the compiler happens to put the twin's four clamps into one vector.
const LOSSES: [(&str, Platform, f64); 2] = [("controller", HOST, 1.06), ("controller", RV32, 1.11)];

/// The parts of an entry's name.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub whole: &'a str,
    /// With its width, as in `fir16`.
    pub kernel: &'a str,
    pub library: &'a str,
    pub variant: &'a str,
}

impl<'a> Name<'a> {
    fn of(whole: &'a str) -> Self {
        let mut parts = whole.splitn(3, '_');
        let [kernel, library, variant] = [(); 3].map(|()| parts.next().unwrap_or(""));
        Self { whole, kernel, library, variant }
    }

    pub fn twin(self) -> String {
        self.whole.replace("_surefix", "_hand")
    }
}

/// One processor at one `opt-level`.
pub struct Build {
    pub platform: Platform,
    pub level: &'static str,
    runs: Vec<Run>,
    /// By entry, for a board.
    pub sizes: HashMap<String, f64>,
}

impl Build {
    pub fn run(&self, name: &str, sliced: bool) -> &Run {
        let found = self.runs.iter().find(|run| run.name == name && run.sliced == sliced);
        found.unwrap_or_else(|| panic!("there is no entry {name}"))
    }
}

pub struct Results {
    pub builds: Vec<Build>,
    pub times: HashMap<(String, bool), f64>,
    /// By entry, on the host.
    pub errors: HashMap<String, f64>,
    pub firmware: Firmware,
}

fn measure(platform: Platform, profiles: &[(&'static str, &'static str)]) -> Result<(Vec<Build>, Vec<Measured>)> {
    let mut builds = Vec::new();
    for &(profile, level) in profiles {
        eprintln!("measuring {} at opt-level {level}", platform.name);
        let program = platform.build("kernels", profile)?;
        let (runs, mut sizes) = (runs::runs(&program)?, HashMap::new());
        for run in runs.iter().filter(|run| run.sliced && platform != HOST && level == "3") {
            sizes.insert(run.name.clone(), program.size(&["step", "init"].map(|part| format!("{}_{part}", run.name)))?);
        }
        builds.push(Build { platform, level, runs, sizes });
    }
    Ok((builds, if platform == HOST { Vec::new() } else { firmware::on_board(platform)? }))
}

impl Results {
    fn new(measured: Vec<(Vec<Build>, Vec<Measured>)>, times: HashMap<(String, bool), f64>) -> Result<Self> {
        let (builds, firmware): (Vec<_>, Vec<_>) = measured.into_iter().unzip();
        let (builds, firmware) = (builds.into_iter().flatten().collect(), firmware.into_iter().flatten().collect());
        let mut results = Self { builds, times, errors: HashMap::new(), firmware: Firmware::new(firmware)? };
        let runs = &results.build(HOST, "3").runs;
        results.errors = runs.iter().map(|run| (run.name.clone(), reference::error(run, usize::MAX))).collect();
        Ok(results)
    }

    pub fn measure() -> Result<Self> {
        let mut measured = Vec::new();
        for pair in PLATFORMS.chunks(2) {
            measured.extend(std::thread::scope(|scope| {
                let threads: Vec<_> =
                    pair.iter().map(|&platform| scope.spawn(move || measure(platform, &PROFILES))).collect();
                threads.into_iter().map(|thread| thread.join().expect("a thread failed")).collect::<Result<Vec<_>>>()
            })?);
        }
        Self::new(measured, runs::times(&HOST.build("kernels", "release")?)?)
    }

    /// Enough for `faults`: at `opt-level` 3, the core whose ways differ most from the host's, and the host.
    pub fn sample() -> Result<Self> {
        let measured = [M0, HOST].into_iter().map(|platform| measure(platform, &PROFILES[..1]));
        Self::new(measured.collect::<Result<_>>()?, HashMap::new())
    }

    pub fn build(&self, platform: Platform, level: &str) -> &Build {
        self.builds.iter().find(|b| b.platform == platform && b.level == level).expect("every build is measured")
    }

    pub fn names(&self) -> impl Iterator<Item = Name<'_>> {
        self.builds[0].runs.iter().filter(|run| run.sliced).map(|run| Name::of(&run.name))
    }

    /// Each way in which the results are wrong, or a proved kernel is slower than its twin.
    pub fn faults(&self) -> Vec<String> {
        let (mut faults, host) = (self.firmware.faults(), self.build(HOST, "3"));
        for (build, run) in self.builds.iter().flat_map(|build| build.runs.iter().map(move |run| (build, run))) {
            let name = Name::of(&run.name);
            let mode = if run.sliced { "slice" } else { "step" };
            let mut fault = |text: String| {
                faults.push(format!(
                    "{} {mode} on {} at opt-level {}: {text}",
                    run.name, build.platform.name, build.level
                ))
            };
            // A wrong formula or scale errs by far more than rounding can in so few steps.
            let error = reference::error(run, 64);
            if error > 0.01 {
                fault(format!("it errs by {error}"));
            }
            // CMSIS-DSP has different code for different processors.
            if name.library != "cmsis" && !host.run(&run.name, false).outputs.starts_with(&run.outputs) {
                fault("its bits differ from the host's".into());
            }
            if name.library == "surefix" && self.names().any(|other| other.whole == name.twin()) {
                let twin = build.run(&name.twin(), run.sliced);
                if run.outputs != twin.outputs {
                    fault("its bits differ from its twin's".into());
                }
                let loss = LOSSES.iter().find(|loss| run.name.starts_with(loss.0) && loss.1 == build.platform);
                let most = loss.map_or(1.0, |loss| loss.2);
                if run.cost.instructions > most * twin.cost.instructions + if run.sliced { SET_UP } else { 0.0 } {
                    fault(format!(
                        "{:.3} instructions, and its twin {:.3}",
                        run.cost.instructions, twin.cost.instructions
                    ));
                }
            }
        }
        faults
    }
}
