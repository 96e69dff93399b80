//! Turns the value of any node into a picture: for the preview, and for its thumbnail.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::flow_view::{Board, FlowView};
use crate::base::{Error, Result};
use crate::eval::Probed;
use crate::field::{Field, Site};
use crate::formats::Picture;
use crate::formats::tile::Tile;
use crate::geometry::sampling::{Sampler, Spread};
use crate::geometry::{
    Area, Border, Colour, Curves, Key, Labels, Line, Pen, Point, Rect, Shape, direction, frame,
};
use crate::graph::{Kind, Value};
use crate::planar::{CellKind, Pattern};
use crate::terrain::relief::{Reading, Relief};
use crate::texture::each_cell::{self, face_area, flattened};
use crate::texture::place::Placing;
use crate::texture::voronoi::{CellLabels, voronoi};

const INK: Colour = Colour([0x1c, 0x1d, 0x21, 255]);
const HEAT: [Colour; 4] = [
    Colour([0x1c, 0x1f, 0x4a, 255]),
    Colour([0x8a, 0x35, 0x78, 255]),
    Colour([0xee, 0x74, 0x48, 255]),
    Colour([0xfd, 0xee, 0xa8, 255]),
];
const LABEL_COLOURS: [u32; 10] = [
    0x4e9bd8, 0xf29a3e, 0x62b86a, 0xe2605c, 0xa583d0, 0x4cc2bc, 0xe88fc4, 0xb8b840, 0xa87c62,
    0x8c9bb0,
];

/// How a field of numbers is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Look {
    #[default]
    Heat,
    /// As angles.
    Arrows,
}

/// A picture, and what its colours mean.
pub struct Shown {
    pub picture: Arc<Picture>,
    pub legend: Vec<(Colour, String)>,
}

/// `across` is how many samples of a field go along the longer side of the region.
pub fn of(probed: &Probed, look: Look, across: f64) -> Result<Shown> {
    let (site, mut legend) = (&probed.site, Vec::new());
    let curves = match (&probed.value, probed.kind) {
        (Value::Picture(picture), _) => {
            return Ok(Shown {
                picture: picture.clone(),
                legend,
            });
        }
        (Value::Surface(surface), _) => {
            return Ok(Shown {
                picture: Arc::new(Picture {
                    surface: Some(surface.clone()),
                    ..Picture::clone(&probed.page)
                }),
                legend,
            });
        }
        (Value::Flow(flow), _) => {
            legend = FlowView::legend();
            let ink = if probed.page.background.is_visible()
                && probed.page.background.brightness() < 0.4
            {
                HEAT[3]
            } else {
                INK
            };
            FlowView::new(flow, &Board::of(&probed.page)?, site)?.curves(site.scope.page, ink)
        }
        #[cfg(feature = "by-example")]
        (Value::Learnt(grammar), _) => {
            let pattern = Pattern::new(crate::by_example::diagram::draw(
                grammar,
                site.scope.page,
                24,
            ))?;
            let picture = Picture {
                pattern,
                background: Colour::WHITE,
                tile: None,
                ..Picture::clone(&probed.page)
            };
            return Ok(Shown {
                picture: Arc::new(picture),
                legend,
            });
        }
        (Value::Pattern(pattern), _) => pattern.curves().clone(),
        (Value::Shape(shape), _) => shape.placed(site.scope.page, site.scope.page),
        (Value::Field(field), Kind::Shape) => for_each_cell(site, field.clone())?,
        (Value::Terrain(terrain), _) => {
            let (to_samples, shade) = (
                terrain.to_page(site.scope.page).inverse(),
                Relief::new(terrain.clone(), 0.0).reader(Reading::Shade, -135.0),
            );
            let colour = Field::new(move |site| {
                Ok(Value::Colour(
                    HEAT[3].lerp(INK, shade(to_samples * site.point)),
                ))
            });
            sampled(site, &colour, Look::Heat, 2.0 * across, &mut legend)?
        }
        (Value::Image(image), _) => {
            let image = image.clone();
            let colour = Field::new(move |site| {
                Ok(Value::Colour(image.nearest_colour(
                    image.pixel_at(site.point, site.scope.page),
                )))
            });
            sampled(site, &colour, Look::Heat, 2.0 * across, &mut legend)?
        }
        (Value::Field(field), Kind::Number | Kind::Toggle | Kind::Colour) => {
            sampled(site, field, look, across, &mut legend)?
        }
        (value @ (Value::Number(_) | Value::Toggle(_) | Value::Colour(_)), _) => sampled(
            site,
            &Field::Constant(value.clone()),
            look,
            8.0,
            &mut legend,
        )?,
        (_, kind) => {
            return Err(Error::invalid(format!(
                "{} cannot be previewed.",
                kind.in_words()
            )));
        }
    };
    let page = &probed.page;
    let is_bare = page.stroke_of(&Line::default()).is_none()
        && !page.fill.is_visible()
        && curves.areas().iter().all(|area| area.fill.is_none());
    let (stroke, stroke_width) = if is_bare {
        (
            if page.background.is_visible() && page.background.brightness() < 0.4 {
                HEAT[3]
            } else {
                INK
            },
            1.0,
        )
    } else {
        (page.stroke, page.stroke_width)
    };
    Ok(Shown {
        picture: Arc::new(Picture {
            pattern: Pattern::new(curves)?,
            stroke,
            stroke_width,
            tile: None,
            ..Picture::clone(page)
        }),
        legend,
    })
}

/// Cells to ask about, for a field that means nothing without one.
fn stand_in_cells(site: &Site) -> Result<Pattern> {
    let size = site.region().bounds().size().max_side() / 9.0;
    voronoi(
        site,
        &Sampler {
            spread: Spread::Even,
            size,
            seed: Key(1),
            wrap: None,
            density: &|_| Ok(1.0),
        },
        &CellLabels::default(),
        Border::Overlap,
    )
}

fn for_each_cell(site: &Site, field: Arc<Field<Value>>) -> Result<Curves> {
    let shape = Field::new(move |cell| {
        let Value::Shape(shape) = field.at(cell)? else {
            return Ok(Arc::<Shape>::default());
        };
        // A shape that is not yet placed would be drawn at one spot for every cell.
        let is_placed = shape.bounds().inflate(80.0, 80.0).contains(cell.point);
        Ok(if is_placed {
            shape
        } else {
            Arc::new(crate::texture::operators::match_point(
                &shape,
                shape.centre(),
                cell.point,
            ))
        })
    });
    let (placing, cells) = (
        Placing {
            shape,
            select: Field::Constant(true),
            keep: false,
        },
        stand_in_cells(site)?,
    );
    let drawn = placing
        .in_place(site, &cells, CellKind::Face)
        .or_else(|_| placing.in_place(site, &cells, CellKind::Edge))?;
    Ok(drawn.curves().clone())
}

fn sampled(
    site: &Site,
    field: &Field<Value>,
    look: Look,
    across: f64,
    legend: &mut Vec<(Colour, String)>,
) -> Result<Curves> {
    let bounds = site.region().bounds();
    let step = bounds.size().max_side()
        / if look == Look::Arrows {
            across.min(28.0)
        } else {
            across
        };
    let squares = (0..(bounds.height() / step).ceil() as u32).flat_map(|row| {
        (0..(bounds.width() / step).ceil() as u32).map(move |column| (column, row))
    });
    let sample = |(column, row): (u32, u32)| {
        let point = bounds.origin()
            + (
                step * (f64::from(column) + 0.5),
                step * (f64::from(row) + 0.5),
            );
        let block = |place: u32| (f64::from(place) * 24.0 / across) as i64;
        site.progress()
            .check_cancelled()
            .and_then(|()| {
                field.at(&site.at_thing(point, Key(1).at(block(column), block(row)), Labels::NONE))
            })
            .map(|value| (point, value))
    };
    let Ok(samples) = squares.map(sample).collect::<Result<Vec<_>>>() else {
        let map = stand_in_cells(site)?.map(site.progress())?;
        let values = each_cell::ask(
            site,
            &map,
            &map.faces()
                .map(crate::planar::CellId::Face)
                .collect::<Vec<_>>(),
            |cell| field.at(cell),
        )?;
        let mut curves = flattened(&map);
        curves
            .areas_mut()
            .iter_mut()
            .zip(colours(&values, legend))
            .for_each(|(area, fill)| area.fill = Some(fill));
        return Ok(curves);
    };
    let mut curves = Curves::default();
    let fills = colours(
        &samples
            .iter()
            .map(|sample| sample.1.clone())
            .collect::<Vec<_>>(),
        legend,
    );
    for ((point, value), fill) in samples.into_iter().zip(fills) {
        if let (Look::Arrows, Value::Number(angle)) = (look, value) {
            push_arrow(&mut curves, point, angle, 0.4 * step);
        } else {
            // The squares overlap, so that no hairlines show between them.
            let corners = frame::corners(Rect::from_origin_size(
                point - (step / 2.0, step / 2.0),
                (1.5 * step, 1.5 * step),
            ));
            let inside = Some(curves.push_area(Area {
                fill: Some(fill),
                ..Area::default()
            }));
            curves.push(
                corners.into_iter().chain([corners[0]]),
                Line {
                    seam: true,
                    ..Line::default().between(inside, None)
                },
            );
        }
    }
    Ok(curves)
}

fn push_arrow(curves: &mut Curves, centre: Point, angle: f64, reach: f64) {
    let (tip, line) = (
        centre + direction(angle) * reach,
        Line {
            pen: Pen {
                colour: Some(HEAT[2]),
                width: Some(reach as f32 / 7.0),
            },
            ..Line::default()
        },
    );
    curves.push([centre - direction(angle) * reach, tip], line);
    curves.push(
        [
            tip + direction(angle + 150.0) * 0.6 * reach,
            tip,
            tip + direction(angle - 150.0) * 0.6 * reach,
        ],
        line,
    );
}

/// Numbers are spread over the whole heat scale, whatever their range.
fn colours(values: &[Value], legend: &mut Vec<(Colour, String)>) -> Vec<Colour> {
    let numbers = values.iter().filter_map(|value| {
        if let Value::Number(number) = value {
            Some(*number)
        } else {
            None
        }
    });
    let (low, high) = numbers.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), number| {
        (low.min(number), high.max(number))
    });
    match values.first() {
        Some(Value::Number(_)) if low < high => legend.extend([
            (HEAT[0], format!("{low:.2}")),
            (HEAT[3], format!("{high:.2}")),
        ]),
        Some(Value::Number(_)) => legend.push((HEAT[0], format!("{low:.2}"))),
        Some(Value::Toggle(_)) => legend.extend([(HEAT[0], "no".into()), (HEAT[3], "yes".into())]),
        _ => {}
    }
    let colour = |value: &Value| match *value {
        Value::Colour(colour) => colour,
        Value::Toggle(on) => HEAT[3 * usize::from(on)],
        Value::Number(number) if low < high => {
            let place = (3.0 * (number - low) / (high - low)).clamp(0.0, 2.999);
            HEAT[place as usize].lerp(HEAT[place as usize + 1], place.fract())
        }
        _ => HEAT[0],
    };
    values.iter().map(colour).collect()
}

/// The same map, with a colour for each set of labels that its faces, edges and vertices carry.
pub fn by_label(picture: &Picture, progress: &crate::base::Progress) -> Result<Shown> {
    let map = picture.pattern.map(progress)?;
    let (mut curves, mut known) = (flattened(&map), BTreeMap::new());
    let mut colour_of = |labels: Labels| {
        let [_, red, green, blue] = LABEL_COLOURS[known.len() % LABEL_COLOURS.len()].to_be_bytes();
        (labels != Labels::NONE).then(|| {
            *known
                .entry(labels.names().collect::<Vec<_>>().join(" + "))
                .or_insert(Colour([red, green, blue, 255]))
        })
    };
    for area in map.faces().filter_map(|face| face_area(&map, face)) {
        let area = &mut curves.areas_mut()[area.index()];
        area.fill = Some(
            colour_of(area.labels).map_or(Colour([0xec, 0xec, 0xec, 255]), |colour| {
                colour.lerp(Colour::WHITE, 0.3)
            }),
        );
    }
    for line in curves.lines_mut() {
        line.pen = colour_of(line.labels).map_or(Pen::default(), |colour| Pen {
            colour: Some(colour),
            width: Some(2.5),
        });
    }
    for (vertex, colour) in map
        .vertices()
        .filter_map(|vertex| Some((vertex, colour_of(map.vertex_labels(vertex))?)))
    {
        let at = map.location(vertex);
        curves.push(
            [at, at + (0.05, 0.0)],
            Line {
                pen: Pen {
                    colour: Some(colour),
                    width: Some(7.0),
                },
                ..Line::default()
            },
        );
    }
    let mut legend: Vec<_> = known
        .into_iter()
        .map(|(name, colour)| (colour, name))
        .collect();
    legend.extend(legend.is_empty().then(|| {
        (
            Colour([0xec, 0xec, 0xec, 255]),
            "No cell has a label".into(),
        )
    }));
    let pattern = Pattern::new(curves)?;
    let plain = Picture {
        pattern: pattern.clone(),
        stroke: INK,
        stroke_width: 0.6,
        fill: Colour::NONE,
        background: Colour::NONE,
        tile: picture.tile.clone().map(|tile| Tile {
            overhanging: pattern,
            ..tile
        }),
        ..picture.clone()
    };
    Ok(Shown {
        picture: Arc::new(plain),
        legend,
    })
}
