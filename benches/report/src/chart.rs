//! Draws each firmware case's instructions over those of the same text in `f32`.

use crate::compare::{Comparison, INSTRUCTIONS};
use crate::platform::BOARDS;
use crate::results::Results;
use anyhow::Result;
use plotters::prelude::*;
use std::path::Path;

/// From Okabe and Ito's palette, which the colour-blind can tell apart.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(153, 153, 153), RGBColor(0, 158, 115)];

pub fn draw(results: &Results, path: &Path) -> Result<()> {
    let all = BOARDS.map(|platform| results.pairs(Comparison::Firmware("f32"), platform));
    let (area, last) = (SVGBackend::new(path, (720, 400)).into_drawing_area(), all[0].len() as i32 - 1);
    area.fill(&WHITE)?;
    let ratios = (0.008..20.0).log_scale().with_key_points(vec![0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0]);
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(100)
        .build_cartesian_2d(ratios, -1..last + 1)?;
    let name = |row: &i32| {
        usize::try_from(last - row).ok().and_then(|i| all[0].get(i)).map_or(String::new(), |pair| pair.case.clone())
    };
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(RGBColor(225, 225, 225))
        .label_style(("sans-serif", 16))
        .y_labels(all[0].len() + 2)
        .y_label_formatter(&name)
        .x_label_formatter(&|ratio| ratio.to_string())
        .x_desc("instructions under #[prove], over those in f32")
        .draw()?;
    chart.draw_series([PathElement::new([(1.0, -1), (1.0, last + 1)], BLACK)])?;
    for ((pairs, platform), colour) in all.iter().zip(BOARDS).zip(COLOURS) {
        let dots = pairs
            .iter()
            .zip((0..=last).rev())
            .map(|(pair, row)| Circle::new((pair.ratio(INSTRUCTIONS), row), 5, colour.mix(0.85).filled()));
        chart.draw_series(dots)?.label(platform.name).legend(move |at| Circle::new(at, 5, colour.filled()));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
