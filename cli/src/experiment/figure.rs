//! The result of an experiment, as a table and as an SVG plot.

use std::io::{self, Write};

use anyhow::Result;
use plotters::prelude::*;

use super::axis::Axis;

const FONT: (&str, u32) = ("sans-serif", 14);
/// Colours that stay apart for the colour-blind.
const COLORS: [RGBColor; 3] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];
/// The most points of a line that are drawn; the table has all.
const MOST_POINTS: f64 = 400.0;
/// Lines of up to this many points show each.
const MOST_MARKS: usize = 24;

#[derive(Default)]
pub(super) struct Figure {
    pub(super) title: &'static str,
    pub(super) axes: (&'static str, &'static str),
    /// Whether the horizontal axis is linear. The vertical one is always logarithmic.
    pub(super) linear: bool,
    /// If there are any, each x is an index of these.
    pub(super) categories: Vec<&'static str>,
    /// Names and points. The xs of each are the first of those of the longest.
    pub(super) series: Vec<(&'static str, Vec<(f64, f64)>)>,
}

/// At most four significant digits, unless they are whole.
fn rounded(number: f64) -> String {
    match number.abs() {
        size if size != 0.0 && !(1e-4..1e15).contains(&size) => format!("{number:.3e}"),
        size if size >= 1000.0 => format!("{number:.0}"),
        _ => format!("{number:.3e}").parse().unwrap_or(number).to_string(),
    }
}

impl Figure {
    pub(super) fn new(title: &'static str, x: &'static str, y: &'static str) -> Self {
        Self { title, axes: (x, y), ..Self::default() }
    }

    fn x_label(&self, x: f64) -> String {
        self.categories.get(x.round() as usize).map_or_else(|| rounded(x), |name| name.to_string())
    }

    /// A header, and a line for each x, with tabs between the columns.
    pub(super) fn write_table(&self, out: &mut impl Write) -> io::Result<()> {
        let names: Vec<_> = self.series.iter().map(|series| series.0).collect();
        writeln!(out, "{}\t{}", self.axes.0, names.join("\t"))?;
        let longest = self.series.iter().map(|series| &series.1).max_by_key(|points| points.len());
        for (row, &(x, _)) in longest.into_iter().flatten().enumerate() {
            let cell =
                |points: &[(f64, f64)]| points.get(row).map_or("-".into(), |it| rounded(it.1));
            let cells: Vec<_> = self.series.iter().map(|series| cell(&series.1)).collect();
            writeln!(out, "{}\t{}", self.x_label(x), cells.join("\t"))?;
        }
        Ok(())
    }

    /// The points of each series that its axes can show.
    fn lines(&self, linear: bool) -> Vec<Vec<(f64, f64)>> {
        let shown = |&&(x, y): &&(f64, f64)| (linear || x > 0.0) && y > 0.0 && (x + y).is_finite();
        self.series.iter().map(|series| series.1.iter().filter(shown).copied().collect()).collect()
    }

    pub(super) fn draw(&self, graph: &str) -> Result<String> {
        let linear = self.linear || !self.categories.is_empty();
        let lines = self.lines(linear);
        let (xs, ys) =
            (lines.iter().flatten().map(|it| it.0), lines.iter().flatten().map(|it| it.1));
        let xs = if linear { Axis::linear(xs) } else { Axis::logarithmic(xs) };
        let ys = Axis::logarithmic(ys);

        let mut svg = String::new();
        let area = SVGBackend::with_string(&mut svg, (640, 380)).into_drawing_area();
        area.fill(&WHITE)?;
        let titled = area.titled(&format!("{}: {graph}", self.title), ("sans-serif", 20))?;
        // The legend has a strip to itself, so that it covers no data.
        let (legend, plot) = titled.split_vertically(24);
        let mut chart = ChartBuilder::on(&plot)
            .margin(12)
            .x_label_area_size(42)
            .y_label_area_size(64)
            .build_cartesian_2d(xs.clone(), ys.clone())?;
        let x_text = |&x: &f64| if linear { self.x_label(x) } else { xs.label(x) };
        (chart.configure_mesh().light_line_style(TRANSPARENT).label_style(FONT))
            .x_label_formatter(&x_text)
            .y_label_formatter(&|&y| ys.label(y))
            .x_desc(self.axes.0)
            .y_desc(self.axes.1)
            .draw()?;
        for (((name, _), line), (color, left)) in
            self.series.iter().zip(&lines).zip(COLORS.into_iter().zip((76..).step_by(140)))
        {
            legend.draw(&PathElement::new([(left, 16), (left + 16, 16)], color.stroke_width(2)))?;
            legend.draw(&Text::new(*name, (left + 22, 11), FONT))?;
            let mut shown = if self.categories.is_empty() { line.clone() } else { Vec::new() };
            shown.dedup_by(|next, kept| xs.share(next.0) - xs.share(kept.0) < 1.0 / MOST_POINTS);
            chart.draw_series(LineSeries::new(shown, color.stroke_width(2)))?;
            let marks = line.iter().filter(|_| line.len() <= MOST_MARKS);
            chart
                .draw_series(marks.map(|&point| Circle::new(point, 4, color.mix(0.8).filled())))?;
        }
        area.present()?;
        drop((chart, legend, plot, titled, area));
        Ok(svg)
    }
}
