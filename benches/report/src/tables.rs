//! The results as Markdown tables.

use crate::platform::{HOST, PLATFORMS, PROFILES, Platform};
use crate::results::{Name, Results};

pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = format!("| {} |\n|{}\n", header.join(" | "), "---|".repeat(header.len()));
    for row in rows {
        text += &format!("| {} |\n", row.join(" | "));
    }
    text
}

fn mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn label(name: Name) -> String {
    let library = name.library.replace("cmsis", "CMSIS-DSP");
    if name.variant.is_empty() { library } else { format!("{library}, {}", name.variant) }
}

/// A figure for a single sample, and one for a sample in a slice.
fn both(figure: impl Fn(bool) -> String) -> String {
    format!("{} / {}", figure(false), figure(true))
}

/// The groups of peers, and the target for each platform.
const PEERS: [(&str, &[&str], [f64; 4]); 2] = [
    ("`fixed`", &["fixed"], [0.5, 0.8, 0.8, 0.8]),
    ("the better of `idsp` and CMSIS-DSP", &["idsp", "cmsis"], [0.67, 0.67, 1.0, 1.0]),
];

impl Results {
    fn kernels(&self, libraries: &[&str]) -> Vec<&str> {
        let mut kernels: Vec<_> = self.names().filter(|n| libraries.contains(&n.library)).map(|n| n.kernel).collect();
        kernels.dedup();
        kernels
    }

    /// Our instructions over those of the quickest peer. Ours is the quickest variant that is at
    /// least as accurate as that peer; failing that, the most accurate, and the flag is set.
    fn ratio(&self, kernel: &str, libraries: &[&str], platform: Platform, sliced: bool) -> (f64, bool) {
        let cost = |name: &Name| self.build(platform, "3").run(name.whole, sliced).cost.instructions;
        let error = |name: &Name| self.errors[name.whole];
        let names = || self.names().filter(|name| name.kernel == kernel);
        let peers = names().filter(|name| libraries.contains(&name.library));
        let peer = peers.min_by(|a, b| cost(a).total_cmp(&cost(b))).expect("the kernel has such a peer");
        let rank = |name: &Name| (error(name).max(error(&peer)), cost(name));
        let ours = names().filter(|name| name.library == "surefix");
        let ours = ours.min_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("no NaN")).expect("we have every kernel");
        (cost(&ours) / cost(&peer), error(&ours) > error(&peer))
    }

    fn twin_ratios(&self, platform: Platform, level: &str) -> Vec<f64> {
        let cost = |name: &str, sliced| self.build(platform, level).run(name, sliced).cost.instructions;
        let ours = self.names().filter(|name| name.library == "surefix");
        ours.flat_map(|name| [false, true].map(|sliced| cost(name.whole, sliced) / cost(&name.twin(), sliced)))
            .collect()
    }

    fn summary(&self) -> String {
        let mut rows = Vec::new();
        for (_, level) in PROFILES {
            let cells = PLATFORMS.map(|platform| {
                let ratios = self.twin_ratios(platform, level);
                format!("{:.2} (worst {:.2})", mean(&ratios), ratios.iter().copied().fold(0.0, f64::max))
            });
            rows.push([&[format!("hand-written, `opt-level` {level}")][..], &cells].concat());
        }
        for (title, libraries, targets) in PEERS {
            let cells = PLATFORMS.into_iter().zip(targets).map(|(platform, target)| {
                let ratios = |kernel| [false, true].map(|sliced| self.ratio(kernel, libraries, platform, sliced).0);
                let mean = mean(&self.kernels(libraries).into_iter().flat_map(ratios).collect::<Vec<_>>());
                format!("{mean:.2} ({} {target})", if mean <= target { "aim" } else { "**misses**" })
            });
            rows.push([title.to_owned()].into_iter().chain(cells).collect());
        }
        table(&["Against", "M0", "M3", "M4", "Host"], rows)
    }

    fn ratios(&self, libraries: &[&str]) -> String {
        let rows = self.kernels(libraries).into_iter().map(|kernel| {
            let cells = PLATFORMS.map(|platform| {
                both(|sliced| {
                    let (ratio, coarser) = self.ratio(kernel, libraries, platform, sliced);
                    let (bold, mark) = (if ratio > 1.0 { "**" } else { "" }, if coarser { "†" } else { "" });
                    format!("{bold}{ratio:.2}{bold}{mark}")
                })
            });
            [&[kernel.to_owned()][..], &cells].concat()
        });
        table(&["Kernel", "M0", "M3", "M4", "Host"], rows)
    }

    fn counts(&self, name: Name, level: &str) -> Vec<String> {
        let count = |platform, sliced| self.build(platform, level).run(name.whole, sliced).cost.instructions;
        let cells = PLATFORMS.map(|platform| both(|sliced| format!("{:.1}", count(platform, sliced))));
        [&[name.kernel.to_owned(), label(name)][..], &cells].concat()
    }

    /// The tables, each under the name of its place in the page.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let all = self.names().map(|name| {
            let sizes = PLATFORMS.into_iter().filter(|platform| *platform != HOST);
            let sizes: Vec<_> = sizes.map(|platform| self.build(platform, "3").sizes[name.whole].to_string()).collect();
            let time = both(|sliced| format!("{:.1}", self.times[&(name.whole.to_owned(), sliced)]));
            [self.counts(name, "3"), vec![format!("{:.1e}", self.errors[name.whole]), time, sizes.join(" / ")]].concat()
        });
        let header = ["Kernel", "Library", "M0", "M3", "M4", "Host", "Error", "Host ns", "Bytes on M0 / M3 / M4"];
        let twins = self.names().filter(|name| ["surefix", "hand"].contains(&name.library));
        vec![
            ("summary", self.summary()),
            ("fixed", self.ratios(PEERS[0].1)),
            ("dsp", self.ratios(PEERS[1].1)),
            ("all", table(&header, all)),
            ("small", table(&header[..6], twins.map(|name| self.counts(name, "s")))),
        ]
    }
}
