//! How a script samples fields, nests patterns, and maps or masks what it has drawn.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};

use super::cell_functions::choices;
use super::sandbox::{Answer, answer, made, number, refuse, seed, site, spend};
use crate::base::did_you_mean;
use crate::field::Field;
use crate::geometry::sampling::{Sampler, Spread};
use crate::geometry::{Affine, Border, Point, Shape};
use crate::planar::{Cell, CellKind, Pattern, Side, restrict};
use crate::texture::grid::Grid;
use crate::texture::ruler::Ruler;
use crate::texture::stripes::stripes;
use crate::texture::voronoi::{CellLabels, voronoi};
use crate::texture::{Anchor, operators};

pub fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Field<f64>>("field")
        .register_type_with_name::<Field<Pattern>>("pattern");
    engine.register_fn("at", |field: Field<f64>, point: Point| {
        answer(field.at_point(&site()?, point))
    });
    engine.register_fn("at", |field: Field<f64>, cell: Cell| {
        answer(field.at(&site()?.at_cell(cell)))
    });
    register_partitions(engine);
    let draw_in = |pattern: Field<Pattern>, face: Cell, border: &str| {
        let drawn = answer(operators::draw_in(
            &site()?.at_cell(face),
            &pattern,
            border_of(border)?,
        ))?;
        // Laying out and cropping a pattern is far more work than its points show.
        spend(10_000 + 20 * drawn.curves().points().items().len()).and_then(|()| made(drawn))
    };
    engine
        .register_fn("draw_in", draw_in)
        .register_fn("draw_in", move |pattern: Field<Pattern>, face: Cell| {
            draw_in(pattern, face, "crop")
        });
    for (name, side) in [("inside", Side::Inside), ("outside", Side::Outside)] {
        let masked = move |shape: Arc<Shape>, mask: Arc<Shape>, border: &str| {
            let site = site()?;
            let region = answer(as_pattern(&mask)?.region(site.progress()))?;
            made(Shape::exact(answer(restrict(
                as_pattern(&shape)?.curves(),
                &region,
                side,
                border_of(border)?,
                site.progress(),
            ))?))
        };
        engine
            .register_fn(name, masked)
            .register_fn(name, move |shape: Arc<Shape>, mask: Arc<Shape>| {
                masked(shape, mask, "crop")
            });
    }
    for (name, kind) in choices::<CellKind>() {
        engine.register_fn(name, move |shape: Arc<Shape>| -> Answer<Array> {
            let map = answer(as_pattern(&shape)?.map(site()?.progress()))?;
            spend(10 * map.edge_count())?;
            let mut cells = map.cells(kind);
            cells.sort_unstable();
            Ok(cells
                .into_iter()
                .map(|id| {
                    Dynamic::from(Cell {
                        map: map.clone(),
                        id,
                    })
                })
                .collect())
        });
    }
}

fn register_partitions(engine: &mut Engine) {
    let length = |value: &Dynamic| {
        number(value).and_then(|px| {
            if px >= 0.01 {
                Ok(px)
            } else {
                refuse("a size must be at least 0.01 px.")
            }
        })
    };
    let ruler = |spacing: f64| Ruler::new(spacing, &[], &[], &[]);
    engine.register_fn(
        "stripes",
        move |spacing: Dynamic, angle: Dynamic| -> Answer<_> {
            let (spacing, angle) = (length(&spacing)?, number(&angle)?);
            Ok(Field::new(move |site| {
                stripes(
                    site,
                    &ruler(spacing)?,
                    angle,
                    Anchor::CORNER,
                    Border::Overlap,
                )
            }))
        },
    );
    engine.register_fn(
        "grid",
        move |width: Dynamic, height: Dynamic, angle: Dynamic| -> Answer<_> {
            let (width, height, angle) = (length(&width)?, length(&height)?, number(&angle)?);
            Ok(Field::new(move |site| {
                Grid {
                    rows: ruler(height)?,
                    columns: ruler(width)?,
                    anchor: Anchor::CORNER,
                    angle,
                    corner: 90.0,
                    shift: 0.0,
                }
                .draw(site, Border::Overlap)
            }))
        },
    );
    for (name, spread) in [
        ("uniform_cells", Spread::Even),
        ("random_cells", Spread::Random),
    ] {
        engine.register_fn(name, move |size: Dynamic| -> Answer<_> {
            let (size, seed) = (length(&size)?, seed()?);
            Ok(Field::new(move |site| {
                voronoi(
                    site,
                    &Sampler {
                        spread,
                        size,
                        seed: seed.and(site.key),
                        wrap: site.seamless().copied(),
                        density: &|_| Ok(1.0),
                    },
                    &CellLabels::default(),
                    Border::Overlap,
                )
            }))
        });
    }
}

fn as_pattern(shape: &Shape) -> Answer<Pattern> {
    spend(shape.curves().points().items().len())?;
    let site = site()?;
    answer(
        Pattern::new(shape.detail_for(Affine::IDENTITY).clone())
            .map(|pattern| pattern.wrapped(site.seamless())),
    )
}

fn border_of(word: &str) -> Answer<Border> {
    let hint = || did_you_mean(word, choices::<Border>().map(|choice| choice.0));
    choices().find(|choice| choice.0 == word).map_or_else(
        || refuse(format!("\"{word}\" is not a border mode.{}", hint())),
        |choice| Ok(choice.1),
    )
}
