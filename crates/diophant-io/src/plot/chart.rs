//! The one kind of chart that all the pictures are made of.

use plotters::coord::Shift;
use plotters::prelude::*;

const WIDTH: u32 = 860;
const HEIGHT: u32 = 420;
/// Okabe and Ito's colours, which the colour-blind can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(90, 90, 90),
];

/// How the points of a series are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    /// Each as a dot.
    Dots,
    /// Each as a large ring, to pick it out.
    Rings,
    /// Joined.
    Line,
    /// Joined by a dashed line.
    Dashes,
    /// In pairs, as the opposite corners of filled rectangles.
    Boxes,
}

/// Points that belong together.
#[derive(Clone, Debug)]
pub struct Series {
    /// For the legend. If it is empty, the series is left out of that.
    pub name: String,
    /// How to draw them.
    pub mark: Mark,
    /// Any that is not finite is left out.
    pub points: Vec<(f64, f64)>,
}

impl Series {
    /// A series of these points.
    pub fn new(
        name: impl Into<String>,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Series {
        let points = points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        Series { name: name.into(), mark, points }
    }
}

/// An axis, with its name.
#[derive(Clone, Debug)]
pub enum Axis {
    /// The coordinates are the values.
    Linear(String),
    /// The coordinates are the logarithms of the values, to base 10.
    Logarithmic(String),
    /// The whole coordinates from 0 have these names.
    Named(Vec<String>),
}

impl Axis {
    fn name(&self) -> &str {
        match self {
            Axis::Linear(name) | Axis::Logarithmic(name) => name,
            Axis::Named(_) => "",
        }
    }

    /// The text at a tick of an axis that is `span` long.
    fn label(&self, tick: f64, span: f64) -> String {
        let is_whole = (tick - tick.round()).abs() < 1e-9;
        match self {
            Axis::Named(names) => names
                .get(tick.round() as usize)
                .filter(|_| is_whole && tick > -0.5)
                .cloned()
                .unwrap_or_default(),
            Axis::Linear(_) => digits(tick, span / 100.0),
            Axis::Logarithmic(_) if span < 2.5 && tick.abs() < 300.0 => {
                digits(10f64.powf(tick), 10f64.powf(tick) * span / 50.0)
            }
            Axis::Logarithmic(_) if !is_whole => String::new(),
            Axis::Logarithmic(_) if tick.abs() < 3.5 => digits(10f64.powf(tick), 1e-4),
            Axis::Logarithmic(_) => format!("1e{tick:.0}"),
        }
    }
}

/// A value with the digits that show a change of `step`.
pub(super) fn digits(value: f64, step: f64) -> String {
    let unit = step.log10().floor();
    let trimmed = |text: &str| {
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').into()
        } else {
            text.to_string()
        }
    };
    if value.abs() < step / 2.0 {
        "0".into()
    } else if (1e-3..1e7).contains(&value.abs()) {
        trimmed(&format!("{value:.*}", (-unit).clamp(0.0, 15.0) as usize))
    } else {
        let text =
            format!("{value:.*e}", (value.abs().log10().floor() - unit).clamp(0.0, 15.0) as usize);
        text.split_once('e')
            .map_or(text.clone(), |(head, power)| format!("{}e{power}", trimmed(head)))
    }
}

/// A pair of axes and what is drawn on them.
#[derive(Clone, Debug)]
pub struct Chart {
    /// Above it.
    pub title: String,
    /// Across.
    pub x: Axis,
    /// Up.
    pub y: Axis,
    /// Later ones are drawn over earlier ones.
    pub series: Vec<Series>,
}

/// The charts, one below the other.
pub fn svg(charts: &[Chart]) -> String {
    let mut text = String::new();
    {
        let page = SVGBackend::with_string(&mut text, (WIDTH, HEIGHT * charts.len() as u32))
            .into_drawing_area();
        let draw = || -> Drawn {
            page.fill(&WHITE)?;
            page.split_evenly((charts.len(), 1))
                .iter()
                .zip(charts)
                .try_for_each(|(area, chart)| chart.draw(area))?;
            page.present()
        };
        draw().expect("drawing into a string cannot fail");
    }
    text
}

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// Users' text without the characters that XML has no way to hold.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
        .collect()
}

impl Chart {
    fn range(&self, coordinate: fn(&(f64, f64)) -> f64) -> std::ops::Range<f64> {
        let values = || {
            self.series
                .iter()
                .flat_map(|series| &series.points)
                .map(coordinate)
                .map(|it| it.clamp(-1e300, 1e300))
        };
        let (low, high) =
            (values().reduce(f64::min).unwrap_or(0.0), values().reduce(f64::max).unwrap_or(1.0));
        let margin = Some((high - low) * 0.03)
            .filter(|margin| *margin > 1e-300)
            .unwrap_or(0.5)
            .max(high.abs() * 1e-12);
        low - margin..high + margin
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Drawn {
        let (across, up) = (self.range(|point| point.0), self.range(|point| point.1));
        let (width, height) = (across.end - across.start, up.end - up.start);
        let (area, legend) = area.split_vertically(HEIGHT - 26);
        let mut chart = ChartBuilder::on(&area)
            .caption(printable(&self.title), ("sans-serif", 21))
            .margin(10)
            .margin_right(36)
            .x_label_area_size(44)
            .y_label_area_size(86)
            .build_cartesian_2d(across, up)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .x_labels(8)
            .y_labels(if let Axis::Named(names) = &self.y { names.len() + 2 } else { 8 })
            .label_style(("sans-serif", 15))
            .x_desc(printable(self.x.name()))
            .y_desc(printable(self.y.name()))
            .x_label_formatter(&|tick| self.x.label(*tick, width))
            .y_label_formatter(&|tick| printable(&self.y.label(*tick, height)))
            .draw()?;

        let mut left = 96;
        for (series, colour) in self.series.iter().zip(COLOURS.iter().cycle()) {
            let (points, stroke) = (series.points.iter().copied(), colour.stroke_width(2));
            let size = if series.points.len() > 400 { 2 } else { 3 };
            match series.mark {
                Mark::Dots => {
                    chart.draw_series(points.map(|point| Circle::new(point, size, colour.filled())))
                }
                Mark::Rings => chart.draw_series(points.map(|point| Circle::new(point, 7, stroke))),
                Mark::Line => chart.draw_series(LineSeries::new(points, stroke)),
                Mark::Dashes => chart.draw_series(DashedLineSeries::new(points, 6, 5, stroke)),
                Mark::Boxes => {
                    chart.draw_series(series.points.chunks_exact(2).flat_map(|corners| {
                        // The outline keeps a box in sight however thin it is.
                        [colour.mix(0.55).filled(), colour.stroke_width(1)]
                            .map(|style| Rectangle::new([corners[0], corners[1]], style))
                    }))
                }
            }?;
            if !series.name.is_empty() && !series.points.is_empty() {
                legend.draw(&Rectangle::new([(left, 5), (left + 12, 17)], colour.filled()))?;
                legend.draw(&Text::new(
                    printable(&series.name),
                    (left + 18, 5),
                    ("sans-serif", 15),
                ))?;
                left += 44 + 13 * series.name.chars().count() as i32 / 2;
            }
        }
        Ok(())
    }
}
