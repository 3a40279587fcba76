//! One chart, with its heading and caption.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::style::{BACKDROP, FINENESS, GRID, GUIDE, INK, MUTED, fine, font};
use super::text::fitted;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;
pub type Points = Vec<(f64, f64)>;

const LEFT: i32 = 64;
const RIGHT: i32 = 22;
const TOP: i32 = 52;
const BOTTOM: i32 = 50;

/// Something drawn in a chart, in the units of its axes.
pub enum Mark {
    Line(Points, RGBColor),
    ThinLine(Points, RGBColor),
    /// An outline, and how opaque its inside is.
    Shape(Points, RGBColor, f64),
    Dots(Points, RGBColor),
    /// Words in the middle of the chart, where there is nothing to draw.
    Notice(&'static str),
}

pub struct Panel {
    pub heading: String,
    /// The figure that the chart comes down to, shown opposite the heading.
    pub result: String,
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
}

impl Mark {
    /// A tint between a curve and the bottom of the chart.
    pub fn under(curve: &[(f64, f64)], colour: RGBColor) -> Self {
        let corners = curve.last().into_iter().chain(curve.first());
        let floor = corners.map(|&(x, _)| (x, f64::MIN));
        Self::Shape(curve.iter().copied().chain(floor).collect(), colour, 0.12)
    }
}

impl Panel {
    pub fn draw(self, area: &Area) -> Drawn {
        self.draw_words(area)?;
        let mut chart = ChartBuilder::on(area)
            .margin_top(fine(TOP))
            .margin_right(fine(RIGHT))
            .margin_left(fine(LEFT - 40))
            .margin_bottom(fine(BOTTOM - 20))
            .y_label_area_size(fine(40))
            .x_label_area_size(fine(20))
            .build_cartesian_2d(self.x, self.y)?;
        chart.plotting_area().fill(&BACKDROP)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(stroke(GRID, 1.0))
            .axis_style(stroke(GUIDE, 1.0))
            .set_all_tick_mark_size(fine(3))
            .label_style(font(11.0, MUTED))
            .draw()?;

        let plot = chart.plotting_area();
        for mark in self.marks {
            match mark {
                Mark::Line(points, colour) => {
                    plot.draw(&PathElement::new(points, stroke(colour, 1.75)))?
                }
                Mark::ThinLine(points, colour) => {
                    plot.draw(&PathElement::new(points, stroke(colour, 1.0)))?
                }
                Mark::Shape(points, colour, opacity) => {
                    plot.draw(&Polygon::new(points, colour.mix(opacity)))?
                }
                Mark::Dots(points, colour) => {
                    for point in points {
                        plot.draw(&Circle::new(point, fine(3), colour.filled()))?;
                    }
                }
                Mark::Notice(words) => {
                    let plot = plot.strip_coord_spec();
                    let (width, height) = size(&plot);
                    let style = font(14.0, MUTED).pos(Pos::new(HPos::Center, VPos::Center));
                    plot.draw_text(words, &style, (width / 2, height * 3 / 8))?;
                }
            }
        }
        Ok(())
    }

    fn draw_words(&self, area: &Area) -> Drawn {
        let (width, height) = size(area);
        let (left, right) = (fine(LEFT), width - fine(RIGHT));
        let room = f64::from((right - left) / FINENESS);
        let heading_room = room - 8.5 * self.result.chars().count() as f64;
        area.draw_text(
            &fitted(&self.heading, heading_room / 15.0),
            &font(15.0, INK),
            (left, fine(13)),
        )?;
        let result_style = font(14.0, INK).pos(Pos::new(HPos::Right, VPos::Top));
        area.draw_text(&self.result, &result_style, (right, fine(14)))?;
        area.draw_text(&self.caption, &font(11.0, MUTED), (left, fine(34)))?;

        let centred = font(11.5, MUTED).pos(Pos::new(HPos::Center, VPos::Center));
        area.draw_text(
            &self.x.caption,
            &centred,
            ((left + right) / 2, height - fine(BOTTOM - 32)),
        )?;
        let middle = (fine(TOP) + height - fine(BOTTOM)) / 2;
        area.draw_text(
            &self.y.caption,
            &centred.transform(FontTransform::Rotate270),
            (fine(14), middle),
        )
    }
}

fn size(area: &Area) -> (i32, i32) {
    let (width, height) = area.dim_in_pixel();
    (width as i32, height as i32)
}

fn stroke(colour: RGBColor, width: f64) -> ShapeStyle {
    colour.stroke_width((width * f64::from(FINENESS)) as u32)
}
