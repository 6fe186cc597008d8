//! Draws the plant's output in each run.

use crate::controller::H;
use crate::simulation::{LOST, SECONDS, Trace};
use plotters::prelude::*;
use std::error::Error;
use std::path::Path;

const STABLE: RGBColor = RGBColor(0, 90, 160);
const UNSTABLE: RGBColor = RGBColor(200, 40, 30);

pub fn draw(path: &Path, traces: &[Trace]) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(path, (1080, 840)).into_drawing_area();
    page.fill(&WHITE)?;
    for (trace, panel) in traces.iter().zip(page.split_evenly((3, 3))) {
        let color = if trace.lost.is_some() { UNSTABLE } else { STABLE };
        panel.draw_text(&trace.formats(), &("sans-serif", 16).into_font().into(), (52, 10))?;
        panel.draw_text(&trace.outcome(), &("sans-serif", 16).into_font().color(&color), (52, 29))?;
        let mut chart = ChartBuilder::on(&panel)
            .margin(12)
            .margin_top(52)
            .x_label_area_size(36)
            .y_label_area_size(40)
            .build_cartesian_2d(0.0..SECONDS, -1.0..LOST)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .x_labels(5)
            .y_labels(5)
            .x_label_formatter(&|t| format!("{t}"))
            .y_label_formatter(&|y| format!("{y}"))
            .label_style(("sans-serif", 15))
            .x_desc("time (s)")
            .y_desc("y")
            .draw()?;
        let points = trace.y.iter().enumerate().step_by(trace.y.len().div_ceil(250));
        chart.draw_series(LineSeries::new(points.map(|(i, y)| (i as f64 * H, *y)), color.stroke_width(2)))?;
    }
    Ok(page.present()?)
}
