//! The results as Markdown tables.

use crate::compare::{BYTES, CYCLES, Comparison, INSTRUCTIONS, Ours, Pair, TIME, mean};
use crate::platform::{BOARDS, HOST, M0, M3, PLATFORMS, Platform};
use crate::results::{Name, Results};

pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = format!("| {} |\n|{}\n", header.join(" | "), "---|".repeat(header.len()));
    for row in rows {
        text += &format!("| {} |\n", row.join(" | "));
    }
    text
}

const BLOCKS: &[&str] = &["pid", "biquad", "fir"];
/// The kernels that have a variant in the peers' formats.
const MATCHED: &[&str] = &["polynomial", "pid", "biquad16_", "biquad32", "fir", "controller", "sincos"];
const DSP: &[&str] = &["idsp", "cmsis"];
const BOTH: &[bool] = &[false, true];

/// What is ours, what is theirs, and how they are paired.
type Row = (&'static str, &'static str, Comparison);

const fn kernels(
    starts: &'static [&'static str],
    ours: Ours,
    peers: &'static [&'static str],
    sliced: &'static [bool],
) -> Comparison {
    Comparison::Kernels { starts, ours, peers, sliced }
}

pub const DEFAULTS: [Row; 4] = [
    ("`#[prove]`", "the same text in `f32`", Comparison::Firmware("f32")),
    ("`#[prove]`", "integer code by hand", Comparison::Firmware("hand")),
    ("a 16-bit biquad, by steps", "`idsp`", kernels(&["biquad16"], Ours::Default, &["idsp"], &[false])),
    ("filters and PID", "`idsp` or CMSIS-DSP", kernels(BLOCKS, Ours::Default, DSP, BOTH)),
];

const TUNED: [Row; 3] = [
    (
        "filters and PID, the peer's error as budget",
        "`idsp` or CMSIS-DSP",
        kernels(&["pid", "biquad16_", "biquad32", "fir"], Ours::Budget, DSP, BOTH),
    ),
    ("all kernels, formats by hand", "`idsp` or CMSIS-DSP", kernels(MATCHED, Ours::Tuned, DSP, BOTH)),
    ("all kernels, formats by hand", "`fixed`, saturating", kernels(MATCHED, Ours::Tuned, &["fixed"], BOTH)),
];

/// To two significant digits, or whole.
fn short(x: f64) -> String {
    format!("{x:.*}", if x > 0.0 { (1.0 - x.log10().floor()).clamp(0.0, 3.0) as usize } else { 0 })
}

fn ratio(pairs: &[Pair], figure: usize) -> String {
    format!("{:.2}", mean(pairs.iter().map(|pair| pair.ratio(figure))))
}

fn errors(pairs: &[Pair]) -> String {
    [0, 1].map(|side| short(pairs.iter().map(|pair| pair.sides[side].error).fold(0.0, f64::max))).join(" / ")
}

fn label(name: Name) -> String {
    let library = name.library.replace("cmsis", "CMSIS-DSP");
    if name.variant.is_empty() { library } else { format!("{library}, {}", name.variant) }
}

fn header<'a>(before: &[&'a str], platforms: &[Platform], after: &[&'a str]) -> Vec<&'a str> {
    before.iter().copied().chain(platforms.iter().map(|platform| platform.name)).chain(after.iter().copied()).collect()
}

impl Results {
    fn summary(&self, rows: &[Row]) -> String {
        let rows = rows.iter().map(|&(ours, theirs, comparison)| {
            let all = BOARDS.map(|platform| self.pairs(comparison, platform));
            let cells = all.iter().map(|pairs| ratio(pairs, INSTRUCTIONS));
            let worst =
                errors(&BOARDS.into_iter().flat_map(|platform| self.pairs(comparison, platform)).collect::<Vec<_>>());
            [ours.to_owned(), theirs.to_owned(), all[0].len().to_string()]
                .into_iter()
                .chain(cells)
                .chain([worst])
                .collect()
        });
        table(&header(&["Ours", "Theirs", "Cases"], &BOARDS, &["Worst error, ours / theirs"]), rows)
    }

    fn other_figures(&self) -> String {
        let rows = DEFAULTS.map(|(ours, theirs, comparison)| {
            let cells = [(M0, CYCLES), (M3, CYCLES), (M0, BYTES), (M3, BYTES)];
            let cells = cells.map(|(platform, figure)| ratio(&self.pairs(comparison, platform), figure));
            [&[ours.to_owned(), theirs.to_owned()][..], &cells].concat()
        });
        table(&["Ours", "Theirs", "Cycles, M0", "Cycles, M3", "Bytes, M0", "Bytes, M3"], rows)
    }

    fn slices(&self) -> String {
        let pairs = self.pairs(kernels(&["biquad", "fir"], Ours::Default, &["idsp"], &[true]), HOST);
        let rows = ["biquad16", "biquad32", "fir16", "fir32", ""].map(|start| {
            let some: Vec<_> = pairs.iter().filter(|pair| pair.case.starts_with(start)).cloned().collect();
            let title = if start.is_empty() { "all" } else { start };
            vec![title.to_owned(), some.len().to_string(), ratio(&some, TIME), errors(&some)]
        });
        table(&["Filter", "Cases", "Time, ours / `idsp`", "Worst error, ours / theirs"], rows)
    }

    /// Each case of one comparison.
    fn cases(&self, comparison: Comparison) -> String {
        let all = BOARDS.map(|platform| self.pairs(comparison, platform));
        let rows = all[0].iter().enumerate().map(|(i, first)| {
            let both =
                |pair: &Pair, figure: usize| pair.sides.map(|side| format!("{:.0}", side.figures[figure])).join(" / ");
            let counts = all
                .iter()
                .map(|pairs| format!("{} = {:.2}", both(&pairs[i], INSTRUCTIONS), pairs[i].ratio(INSTRUCTIONS)));
            let others =
                [CYCLES, BYTES].into_iter().flat_map(|figure| [0, 1].map(|board| both(&all[board][i], figure)));
            [first.case.clone()]
                .into_iter()
                .chain(counts)
                .chain(others)
                .chain([errors(std::slice::from_ref(first))])
                .collect()
        });
        table(
            &header(&["Ours / theirs"], &BOARDS, &["Cycles, M0", "Cycles, M3", "Bytes, M0", "Bytes, M3", "Error"]),
            rows,
        )
    }

    /// Each entry, by single steps and over slices.
    fn entries(&self, level: &str) -> String {
        let rows = self.names().map(|name| {
            let both = |figure: &dyn Fn(bool) -> f64| format!("{:.1} / {:.1}", figure(false), figure(true));
            let counts = PLATFORMS
                .map(|platform| both(&|sliced| self.build(platform, level).run(name.whole, sliced).cost.instructions));
            let mut row =
                [&[name.kernel.to_owned(), label(name)][..], &counts, &[format!("{:.1e}", self.errors[name.whole])]]
                    .concat();
            row.extend((level == "3").then(|| both(&|sliced| self.times[&(name.whole.to_owned(), sliced)])));
            row
        });
        table(
            &header(&["Kernel", "Library"], &PLATFORMS, &["Error", "x86-64, ns"][..1 + usize::from(level == "3")]),
            rows,
        )
    }

    /// The tables, each under its name. Some names are places in the pages.
    pub fn tables(&self) -> Vec<(String, String)> {
        let mut tables = vec![
            ("defaults".into(), self.summary(&DEFAULTS)),
            ("cycles".into(), self.other_figures()),
            ("slices".into(), self.slices()),
            ("tuned".into(), self.summary(&TUNED)),
        ];
        let rows = DEFAULTS.iter().chain(&TUNED);
        tables.extend(
            rows.map(|&(ours, theirs, comparison)| (format!("{ours}, against {theirs}"), self.cases(comparison))),
        );
        tables.extend(
            ["3", "s"].map(|level| {
                (format!("every kernel at opt-level {level}, by steps / over slices"), self.entries(level))
            }),
        );
        tables
    }
}
