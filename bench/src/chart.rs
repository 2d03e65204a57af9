//! The headline as an SVG bar chart: each contender's speed against the fastest peer's.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::race::Race;
use crate::times::{Times, geometric_mean};

const FONT: &str = "sans-serif";
/// Ours first. These stay apart for colour-blind readers (Okabe and Ito's palette).
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(213, 94, 0),
    RGBColor(153, 153, 153),
];

fn contenders(race: &Race) -> impl Iterator<Item = (&'static str, &Times)> {
    let rivals = race.rivals.iter().map(|rival| (rival.name(), &rival.times));
    [("sssp", &race.ours)].into_iter().chain(rivals)
}

/// Draws named races, of which there is at least one.
pub fn draw(races: &[(String, Race)], threads: u32) -> Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (860, 400)).into_drawing_area();
        area.fill(&WHITE)?;
        let (top, plot) = area.split_vertically(84);
        heading(&top, races, threads)?;
        bars(&plot, races)?;
        area.present()?;
    }
    Ok(svg)
}

fn heading(
    area: &DrawingArea<SVGBackend, Shift>,
    races: &[(String, Race)],
    threads: u32,
) -> Result<()> {
    let mean = geometric_mean(&Vec::from_iter(races.iter().map(|(_, race)| race.speed_up())));
    let title = format!("Speed against the fastest tuned peer: {mean:.1}x in the geometric mean");
    area.draw(&Text::new(title, (52, 14), (FONT, 21, FontStyle::Bold)))?;
    let note = format!("{threads} threads. Higher is better. Whiskers span the rounds.");
    area.draw(&Text::new(note, (52, 38), (FONT, 16)))?;
    let mut left = 52;
    for ((name, _), colour) in contenders(&races[0].1).zip(COLOURS) {
        area.draw(&Rectangle::new([(left, 63), (left + 12, 75)], colour.filled()))?;
        area.draw(&Text::new(name, (left + 17, 64), (FONT, 16)))?;
        left += 42 + 7 * name.chars().count() as i32;
    }
    Ok(())
}

/// The bars of each race are grouped around a whole x.
fn bars(area: &DrawingArea<SVGBackend, Shift>, races: &[(String, Race)]) -> Result<()> {
    let speeds = races.iter().flat_map(|(_, race)| {
        let finished = contenders(race).filter(|(_, times)| !times.is_empty());
        finished.map(|(_, times)| race.to_beat() / times.range().0)
    });
    let (xs, highest) = (-0.5..races.len() as f64 - 0.5, 1.1 * speeds.fold(2.0, f64::max));
    let mut chart = ChartBuilder::on(area)
        .margin(12)
        .x_label_area_size(28)
        .y_label_area_size(40)
        .build_cartesian_2d(xs.clone(), 0.0..highest)?;
    let name = |x: &f64| {
        races
            .get(x.round() as usize)
            .filter(|_| (x - x.round()).abs() < 0.01)
            .map(|it| it.0.clone())
    };
    (chart.configure_mesh().disable_x_mesh().max_light_lines(0).label_style((FONT, 16)))
        .x_labels(races.len() + 1)
        .x_label_formatter(&|x| name(x).unwrap_or_default())
        .y_label_formatter(&|speed| format!("{}x", *speed as f32))
        .draw()?;
    let plot = chart.plotting_area();
    let above =
        TextStyle::from((FONT, 16, FontStyle::Bold)).pos(Pos::new(HPos::Center, VPos::Bottom));
    for ((_, race), middle) in races.iter().zip(0..) {
        let width = 0.8 / (race.rivals.len() + 1) as f64;
        for (place, (_, times)) in contenders(race).enumerate().filter(|it| !it.1.1.is_empty()) {
            let x = f64::from(middle) - 0.4 + width * (place as f64 + 0.5);
            let (fastest, slowest) = times.range();
            let [high, top, low] = [fastest, times.median(), slowest].map(|it| race.to_beat() / it);
            let corners = [(x - 0.45 * width, 0.0), (x + 0.45 * width, top)];
            plot.draw(&Rectangle::new(corners, COLOURS[place].filled()))?;
            plot.draw(&PathElement::new([(x, low), (x, high)], BLACK))?;
            if place == 0 {
                plot.draw(&Text::new(
                    format!("{:.1}x", race.speed_up()),
                    (x, high.max(1.0)),
                    &above,
                ))?;
            }
        }
    }
    Ok(plot.draw(&PathElement::new([(xs.start, 1.0), (xs.end, 1.0)], BLACK.mix(0.6)))?)
}
