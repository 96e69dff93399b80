//! Draws grown geometry on the page.
//!
//! Lines become strokes, in a layer under the shapes. A stroke has one width, so a line that tapers
//! is cut into several.

use super::GrownGeometry;
use crate::base::Result;
use crate::field::flow::space_to_page;
use crate::geometry::{Affine, Curves, Labels, LineAttributes, OutputLayer, Pen, Point, spline};
use crate::growth::lines::GrownLine;
use crate::growth::shapes::Instance;
use crate::surface::{Affine3, Vec3};

/// A new stroke starts where a line's width has changed by more than this fraction.
const MAX_WIDTH_CHANGE: f64 = 0.09;

impl GrownGeometry {
    /// All the lines and shapes as curves. It fails if the shapes would be over the limits.
    pub fn curves(&self) -> Result<Curves> {
        let mut point_count = 0;
        for instance in &self.instances {
            let (curves, _) = self.flat_form(instance);
            point_count += curves.points().items().len();
        }
        Curves::check_size(self.instances.len(), point_count)?;

        let line_layer = self.layer("Lines", 0);
        let shape_layer = self.layer("Shapes", 1);
        let lines = Curves::default().draw_each(self.lines.len(), |index, out| {
            self.draw_line(&self.lines[index], line_layer, out);
        });
        Ok(lines.draw_each(self.instances.len(), |index, out| {
            self.draw_shape(&self.instances[index], shape_layer, out);
        }))
    }

    /// A named layer of the exported file, which lies over those of less `height`. Unless there
    /// are both lines and shapes to keep apart, it is the default layer.
    fn layer(&self, name: &str, height: u32) -> OutputLayer {
        if self.instances.is_empty() || self.lines.is_empty() {
            return OutputLayer::default();
        }
        OutputLayer {
            name: Labels::from_names([name]),
            height,
        }
    }

    /// The curves of an instance, and the transform that takes them to the page.
    fn flat_form(&self, instance: &Instance) -> (&Curves, Affine) {
        // A shape may be drawn smaller than the room that it claims, to leave a gap around it.
        let shrink = Affine3::from_scale(Vec3::splat(instance.drawn_scale));
        self.asset_of(instance).flat(instance.frame * shrink)
    }

    fn draw_shape(&self, instance: &Instance, layer: OutputLayer, out: &mut Curves) {
        let (curves, transform) = self.flat_form(instance);
        // A shape of no size, or one that is seen edge on, claims room but draws nothing.
        if transform.determinant() == 0.0 {
            return;
        }

        let first_line = out.len();
        let first_area = out.areas().len();
        out.stamp(curves, transform, instance.key, instance.labels);

        for line in &mut out.lines_mut()[first_line..] {
            line.layer = layer;
        }
        for area in &mut out.areas_mut()[first_area..] {
            area.layer = layer;
            // The asset's own fill wins over the colour that the grammar set.
            area.fill = area.fill.or(instance.colour);
        }
    }

    fn draw_line(&self, line: &GrownLine, layer: OutputLayer, out: &mut Curves) {
        let knots = line.knots_with_junctions();
        let points: Vec<Point> = knots.iter().map(|knot| space_to_page(knot.point)).collect();

        let mut start = 0;
        for end in 1..knots.len() {
            let start_width = knots[start].width;
            let end_width = knots[end].width;
            let has_tapered = (end_width - start_width).abs() > MAX_WIDTH_CHANGE * start_width;
            let is_last_knot = end + 1 == knots.len();
            let ends_stroke = has_tapered || is_last_knot;
            if !ends_stroke {
                continue;
            }

            let stroke = if self.smooth {
                spline::flatten_spans(&points, start..end)
            } else {
                points[start..=end].to_vec()
            };
            let style = LineAttributes {
                pen: Pen {
                    colour: line.colour,
                    width: Some(rounded_mean_width(start_width, end_width)),
                },
                layer,
                labels: line.labels,
                ..LineAttributes::keyed(line.key.with(start as u64))
            };
            out.push(stroke, style);
            start = end;
        }
    }
}

/// The mean of two widths, to the nearest twentieth of a px.
fn rounded_mean_width(a: f64, b: f64) -> f32 {
    // Halving the sum and multiplying by 20 come to multiplying by 10.
    let twentieths = ((a + b) * 10.0).round();
    twentieths as f32 / 20.0
}
