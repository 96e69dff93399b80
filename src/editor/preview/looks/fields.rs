//! Pictures of fields.
//!
//! A field is sampled on a grid of squares. Some fields, such as the size of a face, mean nothing
//! without a cell. Those are shown on Voronoi cells that stand in for a real pattern.

use std::sync::Arc;

use super::heat::{self, HeatScale};
use super::{FieldLook, INK, Illustration};
use crate::base::Result;
use crate::base::convert::{ceil_count, floor_int};
use crate::field::{Field, Site};
use crate::geometry::sampling::{PointDistribution, PointSampler};
use crate::geometry::{
    Area, BorderMode, Colour, Curves, Key, Labels, LineAttributes, Pen, Point, Rect, Shape,
    direction, frame,
};
use crate::graph::Value;
use crate::planar::{CellId, CellKind, Pattern};
use crate::terrain::Terrain;
use crate::terrain::relief::{Relief, TerrainReading};
use crate::texture::each_cell;
use crate::texture::flatten::flattened;
use crate::texture::operators::match_point;
use crate::texture::place::ShapePlacer;
use crate::texture::voronoi::{CellLabels, voronoi};

/// More arrows than this would be too small to read.
const MAX_ARROWS_ACROSS: f64 = 28.0;
/// A random field draws its value from a sample's [`Key`]. Samples share a key in blocks, so that
/// such a field looks like cells and not like static.
const KEY_BLOCKS_ACROSS: f64 = 24.0;
const STAND_IN_CELLS_ACROSS: f64 = 9.0;
/// A shape that comes within this many px of its cell is taken to have been placed there.
const PLACED_WITHIN: f64 = 80.0;
/// The direction of the light on a terrain, in degrees. It is the top left.
const LIGHT_ANGLE: f64 = -135.0;

/// Shows a field of numbers, toggles or colours over the site's region.
pub(super) fn sample(
    site: &Site,
    field: &Field<Value>,
    look: FieldLook,
    samples_across: f64,
) -> Result<Illustration> {
    let squares_across = match look {
        FieldLook::Heat => samples_across,
        FieldLook::Arrows => samples_across.min(MAX_ARROWS_ACROSS),
    };
    let step = site.region().bounds().size().max_side() / squares_across;

    // A field that fails at bare points may be one that needs a cell.
    let Ok(samples) = GridSamples::take(site, field, step, samples_across) else {
        return sample_on_cells(site, field);
    };

    let scale = HeatScale::fitted_to(&samples.values);
    let mut curves = Curves::default();
    for (&centre, value) in samples.centres.iter().zip(&samples.values) {
        match (look, value) {
            (FieldLook::Arrows, &Value::Number(angle)) => {
                push_arrow(&mut curves, centre, angle, 0.4 * step);
            }
            _ => push_square(&mut curves, centre, step, scale.colour_of(value)),
        }
    }
    Ok(Illustration {
        curves,
        legend: scale.legend,
    })
}

/// The values of a field at the centres of a grid's squares, row by row.
#[derive(Default)]
struct GridSamples {
    centres: Vec<Point>,
    values: Vec<Value>,
}

impl GridSamples {
    /// `step` is the side of a square. The blocks that share a key are sized so that a row of
    /// `samples_across` squares has [`KEY_BLOCKS_ACROSS`] of them.
    fn take(site: &Site, field: &Field<Value>, step: f64, samples_across: f64) -> Result<Self> {
        let bounds = site.region().bounds();
        let offset_of = |index: usize| step * (index as f64 + 0.5);
        let block_of = |index: usize| floor_int(index as f64 * KEY_BLOCKS_ACROSS / samples_across);

        let mut samples = Self::default();
        for row in 0..ceil_count(bounds.height() / step) {
            for column in 0..ceil_count(bounds.width() / step) {
                site.progress().check_cancelled()?;

                let centre = bounds.origin() + (offset_of(column), offset_of(row));
                let key = Key(1).with_cell(block_of(column), block_of(row));
                let value = field.at(&site.at_item(centre, key, Labels::NONE))?;
                samples.centres.push(centre);
                samples.values.push(value);
            }
        }
        Ok(samples)
    }
}

/// Fills each stand-in cell with the colour of the field's value there.
fn sample_on_cells(site: &Site, field: &Field<Value>) -> Result<Illustration> {
    let map = stand_in_cells(site)?.map(site.progress())?;
    let faces: Vec<CellId> = map.faces().map(CellId::Face).collect();
    let values = each_cell::evaluate(site, &map, &faces, |cell| field.at(cell))?;

    let scale = HeatScale::fitted_to(&values);
    let mut curves = flattened(&map);
    for (area, value) in curves.areas_mut().iter_mut().zip(&values) {
        area.fill = Some(scale.colour_of(value));
    }
    Ok(Illustration {
        curves,
        legend: scale.legend,
    })
}

/// Shows a field of shapes, by drawing its shape for each stand-in cell.
pub(super) fn shapes_in_cells(site: &Site, field: Arc<Field<Value>>) -> Result<Curves> {
    let shape = Field::new(move |cell| {
        let Value::Shape(shape) = field.at(cell)? else {
            return Ok(Arc::<Shape>::default());
        };
        let surroundings = shape.bounds().inflate(PLACED_WITHIN, PLACED_WITHIN);
        if surroundings.contains(cell.point) {
            return Ok(shape);
        }
        // A shape that has not been placed yet would be drawn at the same spot for every cell.
        Ok(Arc::new(match_point(&shape, shape.centre(), cell.point)))
    });
    let placer = ShapePlacer {
        shape,
        select: Field::Constant(true),
        keep: false,
    };

    // A field that fails on faces may be meant for edges.
    let cells = stand_in_cells(site)?;
    let drawn = placer
        .in_place(site, &cells, CellKind::Face)
        .or_else(|_| placer.in_place(site, &cells, CellKind::Edge))?;
    Ok(drawn.curves().clone())
}

/// The colours of a terrain's hill shading, when it is laid on a page.
pub(super) fn shaded_relief(terrain: &Arc<Terrain>, page: Rect) -> Field<Value> {
    let page_to_samples = terrain.samples_to_page(page).inverse();
    let shade_at =
        Relief::new(terrain.clone(), 0.0).into_sampler(TerrainReading::Shade, LIGHT_ANGLE);
    Field::new(move |site| {
        let shade = shade_at(page_to_samples * site.point);
        Ok(Value::Colour(heat::HOTTEST.lerp(INK, shade)))
    })
}

fn stand_in_cells(site: &Site) -> Result<Pattern> {
    let sampler = PointSampler {
        distribution: PointDistribution::Even,
        size: site.region().bounds().size().max_side() / STAND_IN_CELLS_ACROSS,
        seed: Key(1),
        wrap: None,
        density: &|_| Ok(1.0),
    };
    voronoi(site, &sampler, &CellLabels::default(), BorderMode::Overlap)
}

/// Adds one square of the grid, with no outline.
fn push_square(curves: &mut Curves, centre: Point, step: f64, fill: Colour) {
    // It runs on under the squares to its right and below, so that no hairlines show between them.
    let top_left = centre - (step / 2.0, step / 2.0);
    let corners = frame::corners(Rect::from_origin_size(top_left, (1.5 * step, 1.5 * step)));

    let inside = curves.push_area(Area {
        fill: Some(fill),
        ..Area::default()
    });
    // A seam bounds an area, but is never drawn.
    let outline = LineAttributes {
        is_seam: true,
        ..LineAttributes::default().between(Some(inside), None)
    };
    curves.push(corners.into_iter().chain([corners[0]]), outline);
}

fn push_arrow(curves: &mut Curves, centre: Point, angle: f64, half_length: f64) {
    let style = LineAttributes {
        pen: Pen {
            colour: Some(heat::WARM),
            width: Some(half_length as f32 / 7.0),
        },
        ..LineAttributes::default()
    };
    let tail = centre - direction(angle) * half_length;
    let tip = centre + direction(angle) * half_length;
    let barb = |angle: f64| tip + direction(angle) * 0.6 * half_length;

    curves.push([tail, tip], style);
    curves.push([barb(angle + 150.0), tip, barb(angle - 150.0)], style);
}
