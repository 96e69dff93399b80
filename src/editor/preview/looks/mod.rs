//! Turns the value of any node into a picture, for the preview and for the node's thumbnail.
//!
//! Geometry is drawn as it is. What varies over the page is sampled by `fields`, and its values are
//! coloured by `heat`. Either way the result is an ordinary [`Picture`] on the graph's own page, so
//! whatever shows it need not know what kind of value it came from.

mod fields;
mod heat;
mod labels;

use std::sync::Arc;

pub use self::labels::colour_by_label;
use super::flow_view::{FlowView, ViewedGround};
use crate::base::{Error, Result};
use crate::eval::ProbedNode;
use crate::field::Field;
use crate::formats::Picture;
use crate::geometry::{Colour, Curves, LineAttributes};
use crate::graph::{Kind, Value};
use crate::planar::Pattern;

const INK: Colour = Colour([0x1c, 0x1d, 0x21, 255]);
/// A background with less brightness than this needs a light ink.
const DARK_BACKGROUND: f64 = 0.4;
/// A constant is the same everywhere, so a few samples are enough.
const CONSTANT_SAMPLES_ACROSS: f64 = 8.0;

/// How a field of numbers is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FieldLook {
    /// As a heat map.
    #[default]
    Heat,
    /// As arrows, which read the numbers as angles.
    Arrows,
}

/// A picture, and what its colours mean.
pub struct Visualisation {
    pub picture: Arc<Picture>,
    pub legend: Vec<(Colour, String)>,
}

/// Curves that are not on a page yet, and what their colours mean.
struct Illustration {
    curves: Curves,
    legend: Vec<(Colour, String)>,
}

impl From<Curves> for Illustration {
    fn from(curves: Curves) -> Self {
        Self {
            curves,
            legend: Vec::new(),
        }
    }
}

/// A picture of a node's value.
///
/// A field is sampled `samples_across` times along the longer side of the region.
pub fn visualise(
    probed: &ProbedNode,
    look: FieldLook,
    samples_across: f64,
) -> Result<Visualisation> {
    let page = &probed.page;
    let picture = match &probed.value {
        Value::Picture(picture) => picture.clone(),
        Value::Surface(surface) => Arc::new(Picture {
            surface: Some(surface.clone()),
            ..Picture::clone(page)
        }),
        #[cfg(feature = "by-example")]
        Value::Learnt(grammar) => {
            let diagram = crate::by_example::diagram::draw(grammar, probed.site.scope.page, 24);
            Arc::new(Picture {
                pattern: Pattern::new(diagram)?,
                background: Colour::WHITE,
                tile: None,
                ..Picture::clone(page)
            })
        }
        _ => return put_on_page(illustrate(probed, look, samples_across)?, page),
    };
    Ok(Visualisation {
        picture,
        legend: Vec::new(),
    })
}

/// Draws a value that can be shown as curves in the page's own style.
fn illustrate(probed: &ProbedNode, look: FieldLook, samples_across: f64) -> Result<Illustration> {
    let site = &probed.site;
    let page = site.scope.page;
    // Terrains and images have fine detail, and are cheap to sample.
    let sample_finely = |colours: Field<Value>| {
        fields::sample(site, &colours, FieldLook::Heat, 2.0 * samples_across)
    };

    match (&probed.value, probed.kind) {
        (Value::Pattern(pattern), _) => Ok(pattern.curves().clone().into()),
        (Value::Shape(shape), _) => Ok(shape.placed_curves(page, page).into()),
        (Value::Fills(fills), _) => {
            let filled = fills.drawn(page, site.progress())?;
            Ok(filled.placed_curves(page, page).into())
        }
        (Value::Flow(flow), _) => {
            let view = FlowView::new(flow, &ViewedGround::of(&probed.page)?, site)?;
            Ok(Illustration {
                curves: view.curves(page, ink_on(probed.page.background)),
                legend: FlowView::legend(),
            })
        }
        (Value::Terrain(terrain), _) => sample_finely(fields::shaded_relief(terrain, page)),
        (Value::Image(image), _) => {
            let image = image.clone();
            sample_finely(Field::new(move |site| {
                let pixel = image.pixel_at(site.point, site.scope.page);
                Ok(Value::Colour(image.nearest_colour(pixel)))
            }))
        }
        (Value::Field(field), Kind::Shape) => {
            Ok(fields::shapes_in_cells(site, field.clone())?.into())
        }
        (Value::Field(field), Kind::Number | Kind::Toggle | Kind::Colour) => {
            fields::sample(site, field, look, samples_across)
        }
        (value @ (Value::Number(_) | Value::Toggle(_) | Value::Colour(_)), _) => {
            let field = Field::Constant(value.clone());
            fields::sample(site, &field, look, CONSTANT_SAMPLES_ACROSS)
        }
        (_, kind) => Err(Error::invalid(format!(
            "{} cannot be previewed.",
            kind.in_words()
        ))),
    }
}

/// Puts curves on a blank page, and gives them a stroke if nothing of them would show otherwise.
fn put_on_page(illustration: Illustration, page: &Picture) -> Result<Visualisation> {
    let Illustration { curves, legend } = illustration;
    let would_be_blank = page.stroke_style(&LineAttributes::default()).is_none()
        && !page.fill.is_visible()
        && curves.areas().iter().all(|area| area.fill.is_none());

    let mut picture = Picture {
        pattern: Pattern::new(curves)?,
        tile: None,
        ..page.clone()
    };
    if would_be_blank {
        picture.stroke = ink_on(page.background);
        picture.stroke_width = 1.0;
    }
    Ok(Visualisation {
        picture: Arc::new(picture),
        legend,
    })
}

/// A colour for lines that stands out from a background.
fn ink_on(background: Colour) -> Colour {
    if background.is_visible() && background.brightness() < DARK_BACKGROUND {
        heat::HOTTEST
    } else {
        INK
    }
}
