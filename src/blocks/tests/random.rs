//! No keys, however extreme, make a design panic. `SUREFIX_SEEDS=100` makes this a hundred times as long.

use super::{fault, on_a_large_stack};
use crate::analysis::{limits::Declared, node::Node, op::Op};
use crate::arith::{decimal::Decimal, layout::Layout, layout::Rounding};
use crate::blocks::closed::Model;
use crate::blocks::design::{linear::Design, pid::Regulator, ramp::Ramp};
use crate::blocks::keys::{Entry, Extra, Keys};
use crate::blocks::sheet::Sheet;
extern crate std;
use std::{boxed::Box, format, string::String, string::ToString, vec, vec::Vec};

struct Dice {
    state: u64,
    /// One number in this many is extreme.
    calm: usize,
}

fn entry(key: &'static str, text: impl ToString) -> Entry {
    Entry { key, text: text.to_string().leak(), extra: Extra::Plain }
}

fn keys(entries: Vec<Entry>) -> Keys {
    Keys { name: "B", entries: entries.leak() }
}

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % count
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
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

    fn range(&mut self, key: &'static str) -> Entry {
        entry(key, format!("[{:e}, {:e}]", -self.number(0.1).abs(), self.number(0.1).abs()))
    }

    fn layout(&mut self) -> Layout {
        let bits = self.pick(&[0, 1, 7, 15, 15, 31, 32, 53, 62, 63]);
        let q = self.pick(&[0, 3, 7, 7, 30, 63]).min(bits);
        let modes = [Rounding::Nearest, Rounding::NearestEven, Rounding::Floor, Rounding::TowardZero];
        Layout::word(q, bits - q).with_rounding(self.pick(&modes))
    }

    fn port(&mut self, count: usize) -> &'static [Node] {
        let layout = self.layout();
        let ends = self.pick(&[None, None, None, Some([-1, 0]), Some([0, 0]), Some([1, 1]), Some([-3, 5])]);
        let raw = |digits: i128| Decimal {
            digits: digits.min(layout.span().hi).max(layout.span().lo),
            exp: 0,
            over: 1 << layout.p,
        };
        let budget = Decimal { digits: 1, exp: self.pick(&[-90, -5, 0, 90]), over: 1 };
        let limits = Declared { ends: ends.map(|ends| ends.map(raw)), budget: (self.below(9) == 0).then_some(budget) }
            .on(layout);
        (0..count).map(|i| Node::leaf(Op::Input(i as _, limits), layout)).collect::<Vec<_>>().leak()
    }

    fn formats(&mut self, names: &[&'static str], entries: &mut Vec<Entry>) {
        for key in names {
            if self.below(4) == 0 {
                entries.push(Entry { extra: Extra::Format(self.layout()), ..entry(key, "") });
            }
        }
    }

    fn filter(&mut self) -> Design {
        let (taps, order) = (self.pick(&[1, 2, 3, 33]), self.pick(&[0, 1, 2, 2, 5, 32]));
        let mut entries =
            vec![self.table("b", 1, taps), entry("a", format!("[1, {}]", self.row(order, 1.0 / order as f64)))];
        if self.below(3) == 0 {
            let sections = 0..self.pick(&[1, 2, 3, 16]);
            let rows: String = sections.map(|_| format!("[{} 1, {}],", self.row(3, 1.0), self.row(2, 0.5))).collect();
            entries = vec![entry("sos", format!("[{rows}]"))];
        }
        entries.extend(self.pick(&[None, Some("output"), Some("state")]).map(|word| entry("saturate", word)));
        self.formats(&["coefficients", "state"], &mut entries);
        Design::filter(keys(entries), self.port(1), self.port(1))
    }

    fn state_space(&mut self) -> Design {
        let (n, inputs, outputs) =
            (self.pick(&[1, 1, 2, 2, 3, 3, 5, 24]), self.pick(&[1, 1, 2, 8]), self.pick(&[1, 1, 2, 8]));
        let mut entries = vec![
            self.table("a", n, n),
            self.table("b", n, inputs),
            self.table("c", outputs, n),
            self.table("d", outputs, inputs),
        ];
        match self.below(3) {
            0 => entries.extend([entry("saturate", "state"), self.range("limits")]),
            1 => entries.push(entry("saturate", "output")),
            _ => {}
        }
        self.formats(&["coefficients", "state"], &mut entries);
        Design::state_space(keys(entries), self.port(inputs), self.port(outputs))
    }

    fn mpc(&mut self) -> Design {
        let (n, m) = (self.pick(&[1, 2, 8]), self.pick(&[1, 2, 8]));
        let mut entries = vec![
            self.table("a", n, n),
            self.table("b", n, m),
            entry("horizon", self.pick(&[1, 3, 24 / m])),
            entry("iterations", 2),
        ];
        entries.extend([("q", n), ("r", m)].map(|(key, count)| {
            entry(key, format!("[{}]", self.row(count, 1.0).replace(" -", " ").trim_start_matches('-')))
        }));
        Design::mpc(keys(entries), self.port(n), self.port(m))
    }

    fn pid(&mut self) -> Regulator {
        let names = ["kp", "ki", "kd", "period", "filter", "setpoint_weight", "derivative_weight"];
        let mut entries: Vec<_> = names.map(|key| self.positive(key)).into();
        entries.retain(|_| self.below(3) > 0);
        if let (Some(first), 0) = (entries.first_mut(), self.below(4)) {
            first.extra = Extra::Tuned(self.port(1));
        }
        self.formats(&["coefficients"], &mut entries);
        Regulator::of(keys(entries), self.port(1), self.port(1), true)
    }

    /// A loop around a controller with `p` measurements and `m` outputs.
    fn closed(&mut self, controller: Model, wiring: &str, p: usize, m: usize) -> Sheet {
        let n = self.pick(&[1, 2, 3, 8]);
        let mut plant = vec![self.table("a", n, n), self.table("b", n, m), self.table("c", p, n)];
        let mut entries =
            vec![entry("input", wiring), self.range("reference"), self.range("noise"), self.range("disturbance")];
        if p * m == 1 && self.below(2) == 0 {
            plant = vec![
                entry("b", format!("[0, {}]", self.row(n, 0.1))),
                entry("a", format!("[1, {}]", self.row(n, 0.3))),
            ];
        } else {
            entries.push(self.table("initial", n, 1));
        }
        plant.extend((self.below(4) == 0).then(|| self.positive("hold")));
        entries.push(Entry { extra: Extra::Group(plant.leak()), ..entry("plant", "") });
        Sheet::closed_loop(keys(entries), controller)
    }

    /// A block's sheet, and perhaps that of a loop around it.
    fn sheets(&mut self) -> Vec<&'static Sheet> {
        fn leak<T>(value: T) -> &'static T {
            Box::leak(Box::new(value))
        }
        match self.below(8) {
            0 => vec![leak(self.mpc()).sheet()],
            1 => {
                let entries = ["rise", "fall", "period"].map(|key| self.positive(key));
                vec![leak(Ramp::of(keys(entries.into()), self.port(1), self.port(1))).sheet()]
            }
            2 | 3 => {
                let design = leak(self.pid());
                vec![design.sheet(), leak(self.closed(Model::Regulator(design), "both", 1, 1))]
            }
            kind => {
                let design = leak(if kind < 6 { self.filter() } else { self.state_space() });
                let (p, m) = (design.input.len(), design.output.len());
                vec![design.sheet(), leak(self.closed(Model::Linear(design), "error", p, m))]
            }
        }
    }
}

#[test]
fn extreme_keys_are_proved_or_refused_with_a_remedy() {
    let seeds = 400 * std::env::var("SUREFIX_SEEDS").map_or(1, |times| times.parse::<u64>().unwrap());
    on_a_large_stack(move || {
        let mut proved = 0;
        for seed in 0..seeds {
            let mut dice = Dice { state: seed.wrapping_mul(0x9e3779b97f4a7c15), calm: [2, 6, 40][seed as usize % 3] };
            std::println!("seed {seed}");
            for sheet in dice.sheets() {
                match fault(sheet) {
                    Some(message) => {
                        assert!(message.contains("\nhelp: ") && !message.contains("about infinity"), "{message}")
                    }
                    None => proved += sheet.certificate().to_string().contains("\n  output") as u64,
                }
            }
        }
        assert!(proved > seeds / 5, "only {proved} were proved");
    });
}
