//! Makes curves or a mesh of what a grammar set down.

use std::sync::Arc;

use super::lines::{Knot, Stem};
use super::pieces::Piece;
use super::shapes::Instance;
use crate::base::{Result, parallel};
use crate::field::flow::on_page;

use crate::geometry::{Curves, Labels, Layer, Line, Pen, Point, direction, lerp, spline};
use crate::surface::{Affine3, CLAY, Mesh, Vec3, primitives, reference};

/// A stroke is cut where its width has changed by this share.
const WIDTH_STEP: f64 = 0.09;
const TUBE_SIDES: usize = 6;

pub struct Harvest {
    pub(super) instances: Vec<Instance>,
    pub(super) stems: Vec<Stem>,
    pub(super) pieces: Vec<Arc<Piece>>,
    pub(super) smooth: bool,
    /// The budget ended it.
    pub is_spent: bool,
}

impl Stem {
    /// With a knot wherever another line ends, so that both still meet there when they are smoothed.
    fn all_knots(&self) -> Vec<Knot> {
        let mut junctions = self.junctions.clone();
        junctions.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (mut all, mut junctions) = (Vec::new(), junctions.into_iter().peekable());
        for (place, &knot) in self.knots.iter().enumerate() {
            all.push(knot);
            while let Some((_, share, point)) = junctions.next_if(|junction| junction.0 == place) {
                all.push(Knot {
                    point,
                    width: lerp(knot.width, self.knots[place + 1].width, share),
                    ..knot
                });
            }
        }
        all.dedup_by(|later, earlier| later.point.distance(earlier.point) < 1e-6);
        all
    }
}

impl Harvest {
    /// Lines are strokes, in a layer under the shapes.
    pub fn curves(&self) -> Result<Curves> {
        let drawn = |instance: &Instance| {
            self.pieces[instance.piece]
                .flat(instance.frame * Affine3::from_scale(Vec3::splat(instance.shrink)))
        };
        let points: usize = self
            .instances
            .iter()
            .map(|instance| drawn(instance).0.points().items().len())
            .sum();
        Curves::check_size(self.instances.len(), points)?;
        let has_both = !self.instances.is_empty() && !self.stems.is_empty();
        let layer = |name: &str, height: u32| {
            if has_both {
                Layer {
                    name: Labels::of([name]),
                    height,
                }
            } else {
                Layer::default()
            }
        };
        let (under, over) = (layer("Lines", 0), layer("Shapes", 1));
        let lines = Curves::default().draw_each(self.stems.len(), |stem, out| {
            self.stroke(&self.stems[stem], under, out)
        });
        Ok(lines.draw_each(self.instances.len(), |number, out| {
            let (instance, (curves, transform)) =
                (&self.instances[number], drawn(&self.instances[number]));
            let (first_line, first_area) = (out.len(), out.areas().len());
            if transform.determinant() != 0.0 {
                out.stamp(curves, transform, instance.key, instance.labels);
            }
            out.lines_mut()[first_line..]
                .iter_mut()
                .for_each(|line| line.layer = over);
            out.areas_mut()[first_area..]
                .iter_mut()
                .for_each(|area| (area.layer, area.fill) = (over, area.fill.or(instance.colour)));
        }))
    }

    fn stroke(&self, stem: &Stem, layer: Layer, out: &mut Curves) {
        let knots = stem.all_knots();
        let flat: Vec<Point> = knots.iter().map(|knot| on_page(knot.point)).collect();
        let mut start = 0;
        for end in 1..knots.len() {
            let width = knots[start].width;
            if end + 1 == knots.len() || (knots[end].width - width).abs() > WIDTH_STEP * width {
                let points = if self.smooth {
                    spline::between(&flat, start..end)
                } else {
                    flat[start..=end].to_vec()
                };
                let pen = Pen {
                    colour: stem.colour,
                    width: Some(((width + knots[end].width) * 10.0).round() as f32 / 20.0),
                };
                let line = Line {
                    pen,
                    layer,
                    labels: stem.labels,
                    ..Line::keyed(stem.key.with(start as u64))
                };
                out.push(points, line);
                start = end;
            }
        }
    }

    /// Lines are tubes.
    pub fn mesh(&self) -> Result<Mesh> {
        let faces = self
            .instances
            .iter()
            .map(|instance| self.pieces[instance.piece].solid().faces.len());
        Mesh::check_size(
            faces
                .chain(
                    self.stems
                        .iter()
                        .map(|stem| 2 * TUBE_SIDES * (stem.knots.len() + 1)),
                )
                .sum(),
        )?;
        let parts = parallel::par_chunk_per_thread(
            self.stems.len() + self.instances.len(),
            usize::MAX,
            |own| {
                let mut mesh = Mesh::default();
                for number in own {
                    match number
                        .checked_sub(self.stems.len())
                        .map(|number| &self.instances[number])
                    {
                        None => mesh.append(
                            &tube(&self.stems[number].knots),
                            Affine3::IDENTITY,
                            Some(self.stems[number].colour.unwrap_or(CLAY)),
                        ),
                        Some(Instance {
                            piece,
                            frame,
                            shrink,
                            colour,
                            ..
                        }) => {
                            let (piece, shrink) = (
                                &self.pieces[*piece],
                                Affine3::from_scale(Vec3::new(*shrink, *shrink, 1.0)),
                            );
                            mesh.append(
                                piece.solid(),
                                *frame * shrink,
                                colour.filter(|_| !piece.keeps_colours),
                            );
                        }
                    }
                }
                mesh
            },
        );
        Ok(parts
            .into_iter()
            .reduce(|mut all, part| (all.append(&part, Affine3::IDENTITY, None), all).1)
            .unwrap_or_default())
    }
}

/// A closed tube through some knots, with a blunt point at each end.
pub fn tube(knots: &[Knot]) -> Mesh {
    if knots.len() < 2 {
        return Mesh::default();
    }
    let last = knots.len() - 1;
    let tangent = |place: usize| {
        (knots[last.min(place + 1)].point - knots[place.saturating_sub(1)].point)
            .normalize_or(Vec3::X)
    };
    let ring = |place: usize| {
        let Knot {
            point,
            normal,
            width,
        } = knots[place];
        let up = normal
            .reject_from_normalized(tangent(place))
            .try_normalize()
            .unwrap_or(reference(tangent(place)));
        let around =
            move |side: usize| direction(360.0 * side as f64 / TUBE_SIDES as f64) * (width / 2.0);
        (0..TUBE_SIDES)
            .map(around)
            .map(move |at| point + up * at.x + tangent(place).cross(up) * at.y)
    };
    let mut mesh = primitives::skinned((0..=last).flat_map(ring).collect(), TUBE_SIDES);
    for (place, sign) in [(0, -1.0), (last, 1.0)] {
        let (tip, first) = (mesh.points.len() as u32, (place * TUBE_SIDES) as u32);
        mesh.points
            .push(knots[place].point + tangent(place) * sign * 0.35 * knots[place].width);
        let sides = (0..TUBE_SIDES as u32)
            .map(|side| (first + side, first + (side + 1) % TUBE_SIDES as u32));
        mesh.faces
            .extend(sides.map(|(a, b)| if sign > 0.0 { [a, b, tip] } else { [b, a, tip] }));
    }
    Mesh::new(mesh.points, mesh.faces)
}
