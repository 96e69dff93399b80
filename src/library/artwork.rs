//! Nodes that work from a drawing's regions and its ink.

use std::sync::Arc;

use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Colour, Curves, Placement, Shape, lerp, with_scaled_pens};
use crate::graph::nodes;
use crate::planar::Pattern;
use crate::texture::paint::put_in_layer;

const INK_LAYER: &str = "Ink";
const NO_INK_NOTE: &str = "its drawing has no ink. Import it with \"take\" set to \"regions\".";

nodes! {
    /// Lays the lines of a drawing back over a pattern, each in its own colour and weight.
    "artwork.ink", "Ink on top", "outline lines linework over strokes" => fn(
        call,
        /// What lies under the ink. With none, the ink is drawn alone.
        pattern: Option<Pattern>,
        /// A drawing that was imported as regions.
        drawing: Arc<Shape>,
        /// How heavy its strokes are. 1 is as they were drawn, and 0 leaves all the ink out.
        weight: f64 = 1; within(0, 100); slider(0, 3),
        /// One colour for all the ink. With "none", it keeps its own.
        colour: Colour = "none",
        /// The width of a line that is drawn around every region, whether it has ink there or not.
        outline: f64 = 0; px(); within(0, 1000); slider(0, 10),
    ) -> Pattern {
        let mut curves = pattern.map(|under| under.curves().clone()).unwrap_or_default();
        if outline > 0.0 {
            curves.append_above(&outlines(&drawing, call.site, outline, colour));
        }
        match drawing.ink() {
            None if outline == 0.0 => call.report.notes.push(NO_INK_NOTE.into()),
            Some(ink) if weight > 0.0 => {
                // Within one layer all faces lie under all lines, and filled ink would too.
                let ink = Pattern::new(restyled(on_page(&ink, call.site), weight, colour))?;
                curves.append_above(put_in_layer(&ink, INK_LAYER)?.curves());
            }
            _ => {}
        }
        Pattern::new(curves)
    }

    /// The colour of a drawing's region, or of any pattern's face, at each place.
    "artwork.colour", "Region colour", "color drawing own fill sample" => fn(
        call,
        /// The drawing or pattern, as it lies on the page.
        drawing: Pattern; on_page(),
        /// For bare paper.
        otherwise: Field<Colour> = "#ffffff",
    ) -> Field<Colour> {
        region_colour(&drawing, otherwise, call.site)
    }

    /// How dark a drawing's region is at each place, or any pattern's face.
    "artwork.tone", "Region tone", "darkness value shade brightness drawing" => fn(
        call,
        /// The drawing or pattern, as it lies on the page.
        drawing: Pattern; on_page(),
        /// The value for white.
        from: f64 = 0; slider(0, 20),
        /// The value for black.
        to: f64 = 1; slider(0, 20),
        /// The colour that bare paper counts as.
        otherwise: Field<Colour> = "#ffffff",
    ) -> Field<f64> {
        let colour = region_colour(&drawing, otherwise, call.site)?;
        Ok(Field::new(move |site| {
            let darkness = 1.0 - colour.at(site)?.over(Colour::WHITE).brightness();
            Ok(lerp(from, to, darkness))
        }))
    }
}

/// A shape's curves where they lie on the page. Pens grow with a drawing that is fitted to it.
pub(super) fn on_page(shape: &Shape, site: &Site) -> Curves {
    let page = site.scope.page;
    let curves = shape.placed_curves(site.frame(), page);
    match shape.placement() {
        Placement::Fitted(own_page) => with_scaled_pens(curves, own_page.transform_to_fit(page)),
        _ => curves,
    }
}

/// The borders of a drawing's regions, as bare lines.
fn outlines(drawing: &Shape, site: &Site, width: f64, colour: Colour) -> Curves {
    let mut outlines = Curves::default();
    for (points, line) in on_page(drawing, site).iter() {
        let mut line = line.between(None, None);
        line.pen.width = Some(width as f32);
        line.pen.colour = colour.is_visible().then_some(colour);
        outlines.push(points.iter().copied(), line);
    }
    outlines
}

/// Ink with its pens made heavier or lighter, and in one colour if `colour` is visible.
fn restyled(mut ink: Curves, weight: f64, colour: Colour) -> Curves {
    for line in ink.lines_mut().iter_mut().filter(|line| line.is_loose()) {
        line.pen.width = line.pen.width.map(|width| width * weight as f32);
        if colour.is_visible() {
            line.pen.colour = Some(colour);
        }
    }
    if colour.is_visible() {
        for area in ink.areas_mut() {
            area.fill = Some(colour);
        }
    }
    ink
}

fn region_colour(
    drawing: &Pattern,
    otherwise: Field<Colour>,
    site: &Site,
) -> Result<Field<Colour>> {
    let map = drawing.map(site.progress())?;
    let page = site.scope.page;
    Ok(Field::new(move |site| {
        // The centroid of a bent face lies outside it, and so perhaps in another region.
        let point = site.point_on_page(site.point_within_cell(), page);
        match map.face_as_area(map.face_at(point)).fill {
            Some(colour) if colour.is_visible() => Ok(colour),
            _ => otherwise.at(site),
        }
    }))
}
