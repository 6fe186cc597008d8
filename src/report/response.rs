//! Draws a filter's frequency response, with its coefficients as written and as rounded.

use crate::blocks::flow_graph::Branch;
use alloc::string::String;
use alloc::vec::Vec;
use core::f64::consts::TAU;
use core::fmt::{self, Write};

const POINTS: usize = 600;
const IDEAL: &str = "stroke=\"#9ecae1\" stroke-width=\"4\"";
const ROUNDED: &str = "stroke=\"#08306b\" stroke-width=\"1.2\"";
const DIFFERENCE: &str = "stroke=\"#d95f02\" stroke-width=\"1\"";

type Complex = (f64, f64);

/// The response at a frequency, in cycles per sample: the product of the sections' `b / a`.
pub fn at(terms: &[Branch], ideal: bool, frequency: f64) -> Complex {
    terms.chunk_by(|a, b| a.to == b.to).fold((1.0, 0.0), |(re, im), section| {
        let (mut b, mut a) = ((0.0, 0.0), (1.0, 0.0));
        for term in section {
            let value = if ideal { term.ideal } else { term.actual }.middle();
            let (sin, cos) = libm::sincos(-TAU * frequency * f64::from(term.delay));
            let (sum, value) = if term.from == term.to { (&mut a, -value) } else { (&mut b, value) };
            *sum = (sum.0 + value * cos, sum.1 + value * sin);
        }
        let (size, top) = (a.0 * a.0 + a.1 * a.1, (re * b.0 - im * b.1, re * b.1 + im * b.0));
        ((top.0 * a.0 + top.1 * a.1) / size, (top.1 * a.0 - top.0 * a.1) / size)
    })
}

fn decibels((re, im): Complex) -> f64 {
    20.0 * libm::log10(libm::hypot(re, im))
}

/// One panel. The curves have their points evenly spread, and `ticks` are at fractions of the width.
fn plot(
    page: &mut String,
    title: &str,
    ticks: &[(f64, &str)],
    (top, step, rows): (f64, f64, u8),
    curves: &[(&str, Vec<f64>)],
) -> fmt::Result {
    let y = |value: f64| 24.0 + 220.0 * ((top - value) / (step * f64::from(rows))).clamp(0.0, 1.0);
    write!(
        page,
        "<svg viewBox=\"0 0 512 284\" role=\"img\" aria-label=\"{title}\"><text x=\"44\" y=\"14\">{title}</text>"
    )?;
    for value in (0..=rows).map(|row| top - step * f64::from(row)) {
        write!(
            page,
            "<path d=\"M44 {0:.1}h450\" stroke=\"#dde2e8\"/><text x=\"38\" y=\"{0:.1}\" dy=\"4\" text-anchor=\"end\">{value}</text>",
            y(value)
        )?;
    }
    for (place, label) in ticks {
        write!(
            page,
            "<path d=\"M{0:.1} 24v220\" stroke=\"#dde2e8\"/><text x=\"{0:.1}\" y=\"260\" text-anchor=\"middle\">{label}</text>",
            44.0 + 450.0 * place
        )?;
    }
    write!(page, "<text x=\"269\" y=\"278\" text-anchor=\"middle\">cycles per sample</text>")?;
    for (style, values) in curves {
        write!(page, "<polyline fill=\"none\" stroke-linejoin=\"round\" {style} points=\"")?;
        for (i, value) in values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            write!(page, "{:.1},{:.1} ", 44.0 + 450.0 * i as f64 / POINTS as f64, y(*value))?;
        }
        write!(page, "\"/>")?;
    }
    writeln!(page, "</svg>")
}

pub fn write(page: &mut String, terms: &[Branch]) -> fmt::Result {
    let sweep = |frequency: &dyn Fn(f64) -> f64| -> Vec<[Complex; 2]> {
        (0..=POINTS).map(|i| [true, false].map(|ideal| at(terms, ideal, frequency(i as f64 / POINTS as f64)))).collect()
    };
    // The second axis runs from 0.00005 to 0.5, and a power of ten is 0.075 of it above a half.
    let sweeps = [sweep(&|place| 0.5 * place), sweep(&|place| 0.5 * libm::exp10(4.0 * (place - 1.0)))];
    let ticks: [&[(f64, &str)]; 2] = [
        &[(0.0, "0"), (0.2, "0.1"), (0.4, "0.2"), (0.6, "0.3"), (0.8, "0.4"), (1.0, "0.5")],
        &[(0.075, "0.0001"), (0.325, "0.001"), (0.575, "0.01"), (0.825, "0.1"), (1.0, "0.5")],
    ];
    let gains = sweeps.iter().flatten().map(|[ideal, _]| decibels(*ideal)).filter(|gain| gain.is_finite());
    let top = 20.0 * libm::floor(gains.fold(-200.0, f64::max) / 20.0 + 1.05);
    writeln!(page, "<h2>Frequency response</h2>")?;
    writeln!(
        page,
        "<p class=\"note\">Wide and pale: the coefficients as written. Thin and dark: as rounded. Orange: the difference.</p>"
    )?;
    writeln!(page, "<div class=\"plots\">")?;
    for phase in [false, true] {
        for (sweep, ticks) in sweeps.iter().zip(ticks) {
            let curve = |value: &dyn Fn([Complex; 2]) -> f64| sweep.iter().map(|pair| value(*pair)).collect();
            if phase {
                let degrees = |(re, im): Complex| libm::atan2(im, re).to_degrees();
                let curves = [(IDEAL, curve(&|pair| degrees(pair[0]))), (ROUNDED, curve(&|pair| degrees(pair[1])))];
                plot(page, "phase, degrees", ticks, (180.0, 90.0, 4), &curves)?;
            } else {
                let difference = curve(&|[a, b]| decibels((a.0 - b.0, a.1 - b.1)));
                let (ideal, rounded) = (curve(&|pair| decibels(pair[0])), curve(&|pair| decibels(pair[1])));
                plot(
                    page,
                    "gain, dB",
                    ticks,
                    (top, 20.0, 8),
                    &[(DIFFERENCE, difference), (IDEAL, ideal), (ROUNDED, rounded)],
                )?;
            }
        }
    }
    writeln!(page, "</div>")
}
