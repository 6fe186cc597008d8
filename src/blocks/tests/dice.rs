//! Seeded random blocks and loops: tame ones, such as users write, and wild ones.

use crate::arith::{decimal::Decimal, layout::Layout, layout::Rounding, literal};
use crate::blocks::bounds::SignalBounds;
use crate::blocks::closed::control::{Control, ControllerDesign};
use crate::blocks::closed::proof::closed_loop;
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::design::linear::filter::filter;
use crate::blocks::design::linear::mpc::mpc;
use crate::blocks::design::linear::state_space::state_space;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::design::pid::read::pid as design_pid;
use crate::blocks::design::rate_limiter::{RateLimiterDesign, rate_limiter};
use crate::blocks::keys::{Entry, Keys, NumberList, Setting};
use crate::ops::limits::Declared;
use crate::ops::op::Op;
use crate::tree::node::Node;
extern crate std;
use std::{boxed::Box, format, string::String, string::ToString, vec, vec::Vec};

pub struct Dice {
    state: u64,
    /// One number in this many is extreme.
    calm: usize,
}

#[derive(Clone, Copy)]
pub enum Block {
    Linear(&'static LinearDesign),
    Pid(&'static PidDesign),
    Ramp(&'static RateLimiterDesign),
    Loop(ControllerDesign, &'static SignalBounds),
}

impl Block {
    pub fn bounds(self) -> &'static SignalBounds {
        match self {
            Self::Linear(design) => design.bounds(),
            Self::Pid(design) => design.bounds(),
            Self::Ramp(design) => design.bounds(),
            Self::Loop(_, bounds) => bounds,
        }
    }

    pub fn is_proved(self) -> bool {
        self.bounds().is_proved()
    }
}

pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// A word, a number, or a list whose rows are in brackets or end in `;`. The macros cannot read at run time.
pub fn entry(key: &'static str, text: impl ToString) -> Entry {
    let text = text.to_string().leak();
    if text.starts_with(char::is_alphabetic) {
        return Entry { key, value: Setting::Word(text) };
    }
    let numbers = |text: &str| -> Vec<_> {
        let words = text.split([' ', ',', ';', '[', ']']).filter(|word| !word.is_empty());
        words.map(|word| literal::parse(word).unwrap()).collect()
    };
    let has_rows = text.starts_with("[[") || text.contains(';');
    let columns = if has_rows { numbers(text.split([']', ';']).next().unwrap()).len() } else { 1 };
    let (values, is_list) = (numbers(text).leak(), text.starts_with('['));
    Entry {
        key,
        value: Setting::Numbers(NumberList {
            values,
            imaginary: &[],
            ends: &[],
            columns,
            line: columns,
            repeats: 0,
            is_list,
        }),
    }
}

pub fn keys(entries: Vec<Entry>) -> Keys {
    Keys { name: "B", entries: entries.leak() }
}

pub fn nodes(count: usize, layout: Layout, declared: Declared) -> &'static [Node] {
    (0..count).map(|i| Node::leaf(Op::Input(i as _, declared.on(layout)), layout)).collect::<Vec<_>>().leak()
}

impl Dice {
    pub fn wild(seed: u64) -> Self {
        Self { calm: [2, 6, 40][seed as usize % 3], ..Self::tame(seed) }
    }

    pub fn tame(seed: u64) -> Self {
        Self { state: seed.wrapping_mul(0x9e3779b97f4a7c15), calm: usize::MAX }
    }

    fn is_tame(&self) -> bool {
        self.calm == usize::MAX
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % count
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// One of `sizes`, of which the last is only for wild dice.
    fn size(&mut self, sizes: &[usize]) -> usize {
        self.pick(&sizes[..sizes.len() - usize::from(self.is_tame())])
    }

    /// Mostly within `size`.
    fn number(&mut self, size: f64) -> f64 {
        let usual = size * (self.below(2001) as f64 - 1000.0) / 1000.0;
        let extremes = [0.0, 0.0, 1.0, -1.0, 1.0 - 1e-9, 1e-9, 1e9, 1e-19, 2e19, 1e-40, -1e40, 2e-100, 9e99];
        if self.below(self.calm) == 0 { self.pick(&extremes) } else { usual }
    }

    fn positive(&mut self, key: &'static str) -> Entry {
        entry(key, format!("{:e}", self.number(1.0).abs()))
    }

    fn row(&mut self, count: usize, size: f64) -> String {
        (0..count).map(|_| format!("{:e}, ", self.number(size))).collect()
    }

    fn table(&mut self, key: &'static str, rows: usize, columns: usize) -> Entry {
        let rows: String = (0..rows).map(|_| format!("[{}],", self.row(columns, 1.0 / columns as f64))).collect();
        entry(key, format!("[{rows}]"))
    }

    fn ends(&mut self) -> String {
        format!("[{:e}, {:e}]", -self.number(0.1).abs(), self.number(0.1).abs())
    }

    fn range(&mut self, key: &'static str) -> Entry {
        entry(key, self.ends())
    }

    fn layout(&mut self) -> Layout {
        let (bits, q) = match self.is_tame() {
            true => (self.pick(&[11, 15, 15, 15, 23, 31, 47]), self.pick(&[2, 3, 4, 5])),
            false => (self.pick(&[0, 1, 7, 15, 15, 31, 32, 53, 62, 63]), self.pick(&[0, 3, 7, 7, 30, 63])),
        };
        let q = q.min(bits);
        let modes = [Rounding::Nearest, Rounding::NearestEven, Rounding::Floor, Rounding::TowardZero];
        Layout::word(q, bits - q).with_rounding(self.pick(&modes))
    }

    fn port(&mut self, count: usize) -> &'static [Node] {
        let layout = self.layout();
        if self.is_tame() {
            let ends = self.pick(&[[-10, 10], [-10, 10], [0, 10], [-3, 13], [2, 7], [-9, -1]]);
            let ends = Some(ends.map(|digits| Decimal { digits, exp: -1, over: 1 }));
            let budget = (self.below(9) == 0).then_some(Decimal { digits: 1, exp: -5, over: 1 });
            return nodes(count, layout, Declared { ends, budget });
        }
        let ends = self.pick(&[None, None, None, Some([-1, 0]), Some([0, 0]), Some([1, 1]), Some([-3, 5])]);
        let raw = |digits: i128| Decimal {
            digits: digits.min(layout.span().hi).max(layout.span().lo),
            exp: 0,
            over: 1 << layout.p,
        };
        let budget = Decimal { digits: 1, exp: self.pick(&[-90, -5, 0, 90]), over: 1 };
        let budget = (self.below(9) == 0).then_some(budget);
        nodes(count, layout, Declared { ends: ends.map(|ends| ends.map(raw)), budget })
    }

    fn output(&mut self, count: usize) -> &'static [Node] {
        if !self.is_tame() {
            return self.port(count);
        }
        let ends = (self.below(5) == 0).then_some([-7, 11].map(|digits| Decimal { digits, exp: -1, over: 1 }));
        nodes(count, self.layout(), Declared { ends, budget: None })
    }

    /// The output of a stable block, whose budget guides the choice of formats.
    fn budgeted(&mut self, count: usize, entries: &[Entry]) -> &'static [Node] {
        if !self.is_tame()
            || entries.iter().any(|entry| matches!(entry.value, Setting::Word("state")))
            || self.below(2) == 0
        {
            return self.output(count);
        }
        let budget = Decimal { digits: 1 + self.below(9) as i128, exp: self.pick(&[-2, -3, -3, -4, -5]), over: 1 };
        nodes(count, Layout::word(4, self.pick(&[11, 14, 19])), Declared { ends: None, budget: Some(budget) })
    }

    fn formats(&mut self, names: &[&'static str], entries: &mut Vec<Entry>) {
        for key in names {
            if self.below(4) == 0 {
                entries.push(Entry { key, value: Setting::Format(self.layout()) });
            }
        }
    }

    /// Some are resonant, with a gain near one.
    fn section(&mut self) -> String {
        let (damping, cos) = (self.pick(&[0.0, 0.3, 0.1, 0.02]), self.number(1.0));
        if damping == 0.0 {
            return format!("[{} 1, {}],", self.row(3, 1.0), self.row(2, 0.5));
        }
        let radius = 1.0 - damping;
        format!("[{} 1, {:e}, {:e}],", self.row(3, damping), -2.0 * radius * cos, radius * radius)
    }

    fn filter(&mut self) -> LinearDesign {
        let (taps, order) = (self.size(&[1, 2, 3, 33]), self.size(&[0, 1, 2, 2, 5, 32]));
        let mut entries =
            vec![self.table("b", 1, taps), entry("a", format!("[1, {}]", self.row(order, 1.0 / order as f64)))];
        if self.below(2) == 0 {
            let sections = 0..self.size(&[1, 1, 2, 3, 16]);
            let rows: String = sections.map(|_| self.section()).collect();
            entries = vec![entry("sos", format!("[{rows}]"))];
        }
        entries.extend(
            self.pick(&[None, None, Some("output"), Some("output"), Some("state")]).map(|word| entry("saturate", word)),
        );
        self.formats(&["coefficients", "state"], &mut entries);
        let output = self.budgeted(1, &entries);
        filter(keys(entries), self.port(1), output)
    }

    fn state_space(&mut self) -> LinearDesign {
        let (n, inputs, outputs) =
            (self.size(&[1, 1, 2, 2, 3, 3, 5, 24]), self.size(&[1, 1, 2, 8]), self.size(&[1, 1, 2, 8]));
        let mut entries = vec![
            self.table("a", n, n),
            self.table("b", n, inputs),
            self.table("c", outputs, n),
            self.table("d", outputs, inputs),
        ];
        match self.below(3) {
            0 => entries.extend([entry("saturate", "state"), self.range("limits")]),
            1 => entries.push(entry("saturate", "output")),
            _ if self.below(4) == 0 => entries = entries.split_off(3),
            _ => {}
        }
        self.formats(&["coefficients", "state"], &mut entries);
        let output = self.budgeted(outputs, &entries);
        state_space(keys(entries), self.port(inputs), output)
    }

    fn mpc(&mut self) -> LinearDesign {
        let (n, m) = (self.size(&[1, 2, 8]), self.size(&[1, 2, 8]));
        let mut entries = vec![
            self.table("a", n, n),
            self.table("b", n, m),
            entry("horizon", self.size(&[1, 3, 24 / m])),
            entry("iterations", 2),
        ];
        entries.extend([("q", n), ("r", m)].map(|(key, count)| {
            entry(key, format!("[{}]", self.row(count, 1.0).replace(" -", " ").trim_start_matches('-')))
        }));
        mpc(keys(entries), self.port(n), self.output(m))
    }

    fn pid(&mut self) -> PidDesign {
        let names = ["kp", "ki", "kd", "period", "filter", "setpoint_weight", "derivative_weight"];
        let mut entries: Vec<_> = names.map(|key| self.positive(key)).into();
        entries.retain(|_| self.below(3) > 0);
        let whole = self.below(5) > 0;
        if !whole {
            entries = vec![self.positive("gain"), self.positive("period")];
        }
        for (term, gain) in entries.iter_mut().take(3).enumerate() {
            if self.below(5) == 0 && (term == 0 || gain.key.starts_with('k')) {
                gain.value = Setting::Tuned(gain.value.list().unwrap(), self.port(1));
            }
        }
        self.formats(&["coefficients"], &mut entries);
        design_pid(keys(entries), self.port(1), self.output(1), whole)
    }

    /// A loop around a controller with `p` measurements and `m` outputs.
    fn closed(&mut self, controller: ControllerDesign, wiring: &str, p: usize, m: usize) -> Block {
        let n = self.size(&[1, 2, 3, 8]);
        let mut plant = vec![self.table("a", n, n), self.table("b", n, m), self.table("c", p, n)];
        let mut entries = vec![entry("input", wiring), self.range("noise"), self.range("disturbance")];
        entries.extend((wiring != "measurement").then(|| self.range("reference")));
        if p * m == 1 && self.below(2) == 0 {
            plant = vec![
                entry("b", format!("[0, {}]", self.row(n, 0.1))),
                entry("a", format!("[1, {}]", self.row(n, 0.3))),
            ];
        } else {
            let first = format!("[{}]", self.row(n, 0.1));
            let range = format!("[{}]", self.ends());
            entries.push(entry("initial", if self.below(2) == 0 { first } else { range }));
        }
        plant.extend((self.below(4) == 0).then(|| self.positive("hold")));
        entries.push(Entry { key: "plant", value: Setting::Group(plant.leak()) });
        Block::Loop(controller, leak(closed_loop(keys(entries), Control::Single(controller))).bounds())
    }

    /// A block, and perhaps a loop around it.
    pub fn blocks(&mut self) -> Vec<Block> {
        match self.below(if self.is_tame() { 12 } else { 8 }) {
            0 => vec![Block::Linear(leak(self.mpc()))],
            1 => {
                let entries = ["rise", "fall", "period"].map(|key| self.positive(key));
                vec![Block::Ramp(leak(rate_limiter(keys(entries.into()), self.port(1), self.output(1))))]
            }
            2 | 3 | 8 => {
                let design = leak(self.pid());
                let wiring = if design.bounds.len == 5 { "both" } else { "error" };
                vec![Block::Pid(design), self.closed(ControllerDesign::Pid(design), wiring, 1, 1)]
            }
            kind => {
                let design = leak(if matches!(kind, 6 | 7) { self.state_space() } else { self.filter() });
                let (p, m) = (design.input.len(), design.output.len());
                let wiring = self.pick(&["error", "measurement", if p % 2 == 0 { "both" } else { "error" }]);
                let p = if wiring == "both" { p / 2 } else { p };
                vec![Block::Linear(design), self.closed(ControllerDesign::Linear(design), wiring, p, m)]
            }
        }
    }
}
