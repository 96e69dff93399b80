//! Works a flow out at the nodes of a ground (Li et al., 4.2).

use std::sync::Arc;

use rayon::prelude::*;

use super::ground::Nodes;
use super::marks::{self, Mark};
use super::table::Table;
use super::{Flow, Ground, Tensor};
use crate::base::{Error, Jagged, Result, did_you_mean};
use crate::field::image::{Edges, Image};
use crate::field::{Field, Site};
use crate::geometry::complex::{ONE, conjugate, power, root, times, unit};
use crate::geometry::{Key, Labels, Point, Vec2, direction, norm};
use crate::surface::geodesic::{Polar, polar_map};
use crate::surface::{Vec3, carried, curvature, measured, reference};

pub const ELEMENTS: [&str; 6] = ["regular", "wedge", "trisector", "node", "centre", "saddle"];
/// A singular element fades to nothing within this share of its reach, so that the flow is continuous.
const CORE: f64 = 0.25;

/// The weight of a wider blur of a photo, beside the one before.
const FALLBACK: f64 = 0.01;

pub struct Element {
    /// Its place in [`ELEMENTS`].
    kind: usize,
    mark: Mark,
}

pub enum Design {
    Elements(Vec<Element>),
    /// Degrees on the page.
    Angles(Field<f64>),
    /// At ever wider blurs, each of which leads where those before it find nothing.
    Edges(Arc<Image>, Vec<Edges>),
    Curvature,
    Table(Table),
    Smoothed {
        flow: Arc<Flow>,
        rounds: usize,
        amount: Field<f64>,
    },
    Mixed {
        flows: [Arc<Flow>; 2],
        share: Field<f64>,
        turn: Field<f64>,
    },
}

impl Element {
    pub fn parse(text: &str) -> Result<Vec<Self>> {
        let element = |mark: Mark| {
            let word = mark.word.to_lowercase().replace("center", "centre");
            let unknown = || {
                Error::invalid(format!(
                    "\"{}\" is not an element.{}",
                    mark.word,
                    did_you_mean(&word, ELEMENTS)
                ))
            };
            Ok(Self {
                kind: ELEMENTS
                    .iter()
                    .position(|&name| name == word)
                    .ok_or_else(unknown)?,
                mark,
            })
        };
        marks::parse(text)?.into_iter().map(element).collect()
    }

    /// Its basis field at a place, from the reference there.
    fn power(&self, polar: Polar, normal: Vec3, ways: usize, reach: f64) -> Vec2 {
        let (own, around) = (
            direction(-self.mark.angle),
            times(polar.bearing, direction(self.mark.angle)),
        );
        let relative = match ELEMENTS[self.kind] {
            "regular" => ONE,
            "wedge" => around,
            "trisector" => conjugate(around),
            "node" => power(around, ways),
            "centre" => power(around.turn_90(), ways),
            _ => power(conjugate(around), ways),
        };
        // The geodesic carries the element's own axes to the place.
        let axes = times(
            times(own, conjugate(polar.bearing)),
            unit(measured(polar.outwards, reference(normal), normal)),
        );
        times(relative, power(axes, ways))
            * if self.kind == 0 {
                1.0
            } else {
                polar.distance / (polar.distance + CORE * reach)
            }
    }

    fn polars(&self, nodes: &Nodes, ground: &Ground, site: &Site) -> Result<Vec<Option<Polar>>> {
        let centre = ground.spot(self.mark.shares);
        if let Ground::Shell(shell) = ground {
            return polar_map(shell, centre, site.progress());
        }
        let polar = |away: Vec3| {
            let bearing = unit(Vec2::new(away.x, away.y));
            Some(Polar {
                distance: away.length(),
                bearing,
                outwards: Vec3::new(bearing.x, bearing.y, 0.0),
            })
        };
        Ok(nodes
            .points
            .iter()
            .map(|&point| polar(point - centre.point))
            .collect())
    }
}

/// A direction on the page, thrown onto a node from the front.
fn thrown(degrees: f64, normal: Vec3, ways: usize) -> Vec2 {
    let (flat, facing) = (
        direction(-degrees),
        if normal.z < 0.0 { -Vec3::Z } else { Vec3::Z },
    );
    power(
        unit(measured(
            carried(Vec3::new(flat.x, flat.y, 0.0), facing, normal),
            reference(normal),
            normal,
        )),
        ways,
    )
}

impl Design {
    pub(super) fn at(
        &self,
        nodes: &Nodes,
        ways: usize,
        ground: &Ground,
        site: &Site,
    ) -> Result<Vec<Tensor>> {
        let place = |node: usize| ground.asked_at(nodes.points[node], site.scope.page);
        let each =
            |value: &(dyn Fn(usize, Point) -> Result<Tensor> + Sync)| -> Result<Vec<Tensor>> {
                let value = |node: usize| {
                    site.progress()
                        .check_cancelled()
                        .and_then(|()| value(node, place(node)))
                };
                (0..nodes.points.len())
                    .into_par_iter()
                    .with_min_len(256)
                    .map(value)
                    .collect()
            };
        let ask = |field: &Field<f64>, point: Point| {
            field.constant().map_or_else(
                || field.at(&site.at_thing(point, Key::default(), Labels::NONE)),
                |&value| Ok(value),
            )
        };
        let of = |flow: &Flow| flow.design.at(nodes, flow.ways, ground, site);
        match self {
            Self::Elements(elements) => blended(elements, nodes, ways, ground, site),
            Self::Angles(angles) => each(&|node, point| {
                Ok(Tensor::of(thrown(
                    ask(angles, point)?,
                    nodes.normals[node],
                    ways,
                )))
            }),
            Self::Edges(image, edges) => each(&|node, point| {
                let pixel = image.pixel_at(point, site.scope.page);
                let weighted = |(edges, level): (&Edges, i32)| {
                    thrown(edges.direction(pixel), nodes.normals[node], ways)
                        * edges.strength(pixel).powi(4)
                        * FALLBACK.powi(level)
                };
                Ok(Tensor::of(
                    edges
                        .iter()
                        .zip(0..)
                        .map(weighted)
                        .fold(Vec2::ZERO, |sum, own| sum + own),
                ))
            }),
            Self::Curvature => each(&|node, _| {
                let Ground::Shell(shell) = ground else {
                    return Ok(Tensor::default());
                };
                Ok(Tensor::symmetric(curvature::at(shell, node)))
            }),
            Self::Table(table) => table.at(nodes, ways, ground, site.progress()),
            Self::Smoothed {
                flow,
                rounds,
                amount,
            } => {
                let amounts = each(&|_, point| {
                    Ok(Tensor {
                        mean: ask(amount, point)?,
                        power: Vec2::ZERO,
                    })
                })?;
                smoothed(of(flow)?, &amounts, *rounds, (nodes, ways, ground), site)
            }
            Self::Mixed { flows, share, turn } => {
                let values = [of(&flows[0])?, of(&flows[1])?];
                each(&|node, point| {
                    let own = |which: usize| {
                        power(root(values[which][node].power, flows[which].ways), ways)
                    };
                    let mixed = own(0).lerp(own(1), ask(share, point)?);
                    Ok(Tensor::of(times(
                        mixed,
                        power(direction(-ask(turn, point)?), ways),
                    )))
                })
            }
        }
    }
}

/// Adds the elements' fields with Gaussian weights. Where none reaches, the flow is level.
fn blended(
    elements: &[Element],
    nodes: &Nodes,
    ways: usize,
    ground: &Ground,
    site: &Site,
) -> Result<Vec<Tensor>> {
    // Each node keeps its sums relative to its strongest weight so far, since far weights are too small for floats.
    let mut sums = vec![(f64::INFINITY, Vec2::ZERO, 0.0); nodes.points.len()];
    for group in elements.chunks(4) {
        let maps: Vec<_> = group
            .par_iter()
            .map(|element| element.polars(nodes, ground, site))
            .collect::<Result<_>>()?;
        site.progress().check_cancelled()?;
        sums.par_iter_mut().with_min_len(1024).enumerate().for_each(
            |(node, (least, sum, total))| {
                for (element, polar) in group
                    .iter()
                    .zip(&maps)
                    .filter_map(|(element, map)| Some((element, map[node]?)))
                {
                    let reach = element.mark.reach * ground.side();
                    let fall = (polar.distance / reach).powi(2).min(1e300);
                    let (old, new) = (
                        libm::exp(fall.min(*least) - *least),
                        libm::exp(fall.min(*least) - fall),
                    );
                    (*least, *sum, *total) = (
                        fall.min(*least),
                        *sum * old + element.power(polar, nodes.normals[node], ways, reach) * new,
                        *total * old + new,
                    );
                }
            },
        );
    }
    Ok(sums
        .into_iter()
        .map(|(_, sum, total)| Tensor::of(if total > 0.0 { sum / total } else { ONE }))
        .collect())
}

/// Moves each node towards the mean of its neighbours, by the `mean` of its amount.
fn smoothed(
    mut values: Vec<Tensor>,
    amounts: &[Tensor],
    rounds: usize,
    (nodes, ways, ground): (&Nodes, usize, &Ground),
    site: &Site,
) -> Result<Vec<Tensor>> {
    /// A whole step would only swap the black and the white squares of a grid.
    const STEP: f64 = 0.9;
    let link = |node: usize, other: u32| {
        let (normal, far) = (nodes.normals[node], nodes.normals[other as usize]);
        (
            other as usize,
            power(
                unit(measured(
                    carried(reference(far), far, normal),
                    reference(normal),
                    normal,
                )),
                ways,
            ),
        )
    };
    let links: Jagged<_> = (0..values.len())
        .map(|node| {
            ground
                .neighbours(node)
                .into_iter()
                .map(move |other| link(node, other))
        })
        .collect();
    let mut next = values.clone();
    for _ in 0..rounds {
        site.progress().check_cancelled()?;
        next.par_iter_mut()
            .with_min_len(4096)
            .enumerate()
            .for_each(|(node, next)| {
                let (own, share) = (
                    values[node],
                    STEP * amounts[node].mean / links[node].len().max(1) as f64,
                );
                *next = links[node].iter().fold(own, |sum, &(other, turn)| Tensor {
                    power: sum.power + (times(values[other].power, turn) - own.power) * share,
                    mean: sum.mean + (values[other].mean - own.mean) * share,
                });
            });
        std::mem::swap(&mut values, &mut next);
    }
    // Opposite directions cancel, and leave a flow too faint for its own rounding.
    values
        .iter_mut()
        .filter(|value| norm(value.power) < 1e-14)
        .for_each(|value| value.power = Vec2::ZERO);
    Ok(values)
}
