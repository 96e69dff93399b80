//! How a script samples fields, nests patterns, and maps or masks what it has drawn.
//!
//! To a script, a pattern is a field that has not been drawn yet. `draw_in` draws it in a face and
//! gives a shape, whose own cells the script can then visit.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};

use super::budget::{charge_points, charge_shape, current_seed, current_site, point_count};
use super::errors::{OrThrow, ScriptResult, throw};
use super::values::{named_choices, to_number};
use crate::base::{Error, Result};
use crate::field::Field;
use crate::geometry::sampling::{PointDistribution, PointSampler};
use crate::geometry::{Affine, BorderMode, Point, Shape};
use crate::planar::{Cell, CellKind, KeptSide, Pattern, restrict};
use crate::texture::grid::GridPartition;
use crate::texture::ruler::Ruler;
use crate::texture::stripes::stripes;
use crate::texture::voronoi::{CellLabels, voronoi};
use crate::texture::{Anchor, operators};

const DEFAULT_BORDER: &str = "crop";
/// The smallest spacing or cell size of a partition, in px.
const MIN_SIZE: f64 = 0.01;

// Laying out, cropping and mapping a pattern is far more work than its points show. These are what
// that work is charged, in points.
const DRAWING_COST: usize = 10_000;
const DRAWING_COST_PER_POINT: usize = 20;
const MAPPING_COST_PER_EDGE: usize = 10;

pub fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Field<f64>>("field")
        .register_fn("at", sample_at_point)
        .register_fn("at", sample_at_cell);

    engine
        .register_type_with_name::<Field<Pattern>>("pattern")
        .register_fn("stripes", stripe_pattern)
        .register_fn("grid", grid_pattern)
        .register_fn("uniform_cells", |size: Dynamic| {
            voronoi_pattern(PointDistribution::Even, &size)
        })
        .register_fn("random_cells", |size: Dynamic| {
            voronoi_pattern(PointDistribution::Random, &size)
        })
        .register_fn("draw_in", draw_in)
        .register_fn("draw_in", |pattern: Field<Pattern>, face: Cell| {
            draw_in(pattern, face, DEFAULT_BORDER)
        });

    register_mask(engine, "inside", KeptSide::Inside);
    register_mask(engine, "outside", KeptSide::Outside);

    for (name, kind) in named_choices::<CellKind>() {
        engine.register_fn(name, move |shape: Arc<Shape>| cells_of(&shape, kind));
    }
}

/// Registers a function that keeps one side of a mask, with and without a border mode.
fn register_mask(engine: &mut Engine, name: &str, side: KeptSide) {
    let with_border = move |shape: Arc<Shape>, mask: Arc<Shape>, border: &str| {
        masked(&shape, &mask, side, border)
    };
    let without_border =
        move |shape: Arc<Shape>, mask: Arc<Shape>| masked(&shape, &mask, side, DEFAULT_BORDER);

    engine
        .register_fn(name, with_border)
        .register_fn(name, without_border);
}

fn sample_at_point(field: Field<f64>, point: Point) -> ScriptResult<f64> {
    field.at_point(&current_site()?, point).or_throw()
}

fn sample_at_cell(field: Field<f64>, cell: Cell) -> ScriptResult<f64> {
    field.at(&current_site()?.at_cell(cell)).or_throw()
}

fn stripe_pattern(spacing: Dynamic, angle: Dynamic) -> ScriptResult<Field<Pattern>> {
    let spacing = to_size(&spacing)?;
    let angle = to_number(&angle)?;

    Ok(Field::new(move |site| {
        let ruler = even_ruler(spacing)?;
        stripes(site, &ruler, angle, Anchor::CORNER, BorderMode::Overlap)
    }))
}

fn grid_pattern(width: Dynamic, height: Dynamic, angle: Dynamic) -> ScriptResult<Field<Pattern>> {
    let width = to_size(&width)?;
    let height = to_size(&height)?;
    let angle = to_number(&angle)?;

    Ok(Field::new(move |site| {
        let grid = GridPartition {
            rows: even_ruler(height)?,
            columns: even_ruler(width)?,
            anchor: Anchor::CORNER,
            angle,
            corner: 90.0,
            shift: 0.0,
        };
        grid.draw(site, BorderMode::Overlap)
    }))
}

fn voronoi_pattern(
    distribution: PointDistribution,
    size: &Dynamic,
) -> ScriptResult<Field<Pattern>> {
    let size = to_size(size)?;
    let seed = current_seed()?;

    Ok(Field::new(move |site| {
        let sampler = PointSampler {
            distribution,
            size,
            seed: seed.with_key(site.key),
            wrap: site.seamless_wrap().copied(),
            density: &|_| Ok(1.0),
        };
        voronoi(site, &sampler, &CellLabels::default(), BorderMode::Overlap)
    }))
}

/// Lines at equal distances, with no labels.
fn even_ruler(spacing: f64) -> Result<Ruler> {
    Ruler::new(spacing, &[], &[], &[])
}

fn draw_in(pattern: Field<Pattern>, face: Cell, border: &str) -> ScriptResult<Arc<Shape>> {
    let site = current_site()?.at_cell(face);
    let border = parse_border(border).or_throw()?;
    let shape = operators::draw_in(&site, &pattern, border).or_throw()?;

    charge_points(DRAWING_COST + DRAWING_COST_PER_POINT * point_count(&shape))?;
    charge_shape(shape)
}

/// The part of a shape that lies on one side of a mask.
fn masked(shape: &Shape, mask: &Shape, side: KeptSide, border: &str) -> ScriptResult<Arc<Shape>> {
    let site = current_site()?;
    let region = to_pattern(mask)?.region(site.progress()).or_throw()?;
    let pattern = to_pattern(shape)?;
    let border = parse_border(border).or_throw()?;

    let curves = restrict(pattern.curves(), &region, side, border, site.progress()).or_throw()?;
    charge_shape(Shape::exact(curves))
}

/// The faces, edges or vertices of a shape's planar map, in the order of their ids.
fn cells_of(shape: &Shape, kind: CellKind) -> ScriptResult<Array> {
    let pattern = to_pattern(shape)?;
    let map = pattern.map(current_site()?.progress()).or_throw()?;
    charge_points(MAPPING_COST_PER_EDGE * map.edge_count())?;

    let mut ids = map.cells(kind);
    ids.sort_unstable();
    let cells = ids.into_iter().map(|id| Cell {
        map: map.clone(),
        id,
    });
    Ok(cells.map(Dynamic::from).collect())
}

/// A shape as a pattern, just where it lies.
fn to_pattern(shape: &Shape) -> ScriptResult<Pattern> {
    charge_points(point_count(shape))?;
    let site = current_site()?;

    let curves = shape.detail_for(Affine::IDENTITY).clone();
    let pattern = Pattern::new(curves).or_throw()?;
    Ok(pattern.wrapped(site.seamless_wrap()))
}

fn to_size(value: &Dynamic) -> ScriptResult<f64> {
    let size = to_number(value)?;
    if size < MIN_SIZE {
        return throw(format!("a size must be at least {MIN_SIZE} px."));
    }
    Ok(size)
}

fn parse_border(word: &str) -> Result<BorderMode> {
    if let Some((_, border)) = named_choices::<BorderMode>().find(|&(name, _)| name == word) {
        return Ok(border);
    }
    let names = named_choices::<BorderMode>().map(|(name, _)| name);
    Err(Error::invalid(format!("\"{word}\" is not a border mode.")).did_you_mean(word, names))
}
