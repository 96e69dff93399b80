//! The edges as seen from above, and the tests that keep a drawing planar with each face in the right one.

use super::Brief;
use super::drawing::Edge;
use super::planes::Planes;
use crate::by_example::alphabet::{Alphabet, BEYOND, FaceId, GROUND, Primitive, PrimitiveId};
use crate::by_example::word::STRAIGHT;
use crate::geometry::{Point, Rect, polyline};
use crate::surface::{Vec3, bounds};

/// From a vertex to a point just west of it, and off any row of others.
const WEST: Vec3 = Vec3::new(-1e-2, 1.3e-5, 0.0);

#[derive(Clone, Copy)]
pub struct Grid {
    bounds: Rect,
    pub side: f64,
    columns: usize,
    rows: usize,
}

impl Grid {
    pub fn len(self) -> usize {
        self.columns * self.rows
    }

    pub fn cell(self, point: Vec3) -> usize {
        let place = |offset: f64, count: usize| ((offset / self.side) as usize).min(count - 1);
        place(point.y - self.bounds.y0, self.rows) * self.columns
            + place(point.x - self.bounds.x0, self.columns)
    }

    pub fn centre(self, cell: usize) -> Point {
        self.bounds.origin()
            + (
                ((cell % self.columns) as f64 + 0.5) * self.side,
                ((cell / self.columns) as f64 + 0.5) * self.side,
            )
    }

    /// The cells of the box around two points.
    fn around(self, [one, other]: [Vec3; 2], margin: f64) -> impl Iterator<Item = usize> {
        let (first, last) = (
            self.cell(one.min(other) - margin),
            self.cell(one.max(other) + margin),
        );
        let width = last % self.columns - first % self.columns;
        (first..=last)
            .step_by(self.columns)
            .flat_map(move |start| start..=start + width)
    }
}

pub struct Plan<'a> {
    alphabet: &'a Alphabet,
    pub grid: Grid,
    gap: f64,
    height: f64,
    edges: Vec<Vec<Edge>>,
    /// The region's outline by cell, and a point of each of its rings.
    fences: Vec<Vec<[Vec3; 2]>>,
    posts: Vec<Vec3>,
    outermost: FaceId,
    /// For each primitive that has no arm to the west, the face that lies there.
    wests: Vec<Option<FaceId>>,
    planes: Option<Planes<'a>>,
}

impl<'a> Plan<'a> {
    pub fn new(alphabet: &'a Alphabet, brief: &Brief, bounds: Rect, gap: f64) -> Self {
        let side = (6.0 * brief.shortest).max(bounds.size().max_side() / 400.0);
        let [columns, rows] = [bounds.width(), bounds.height()]
            .map(|length| ((length / side).round() as usize).max(1));
        let (grid, has_border) = (
            Grid {
                bounds,
                side,
                columns,
                rows,
            },
            alphabet.has_border(),
        );
        let (mut fences, lifted) = (vec![Vec::new(); grid.len()], |point: Point| {
            Vec3::new(point.x, point.y, 0.0)
        });
        let rings = || brief.outline.iter().filter(|_| !has_border);
        for fence in rings()
            .flat_map(polyline::segments)
            .map(|ends| ends.map(lifted))
        {
            grid.around(fence, 0.0)
                .for_each(|cell| fences[cell].push(fence));
        }
        let west = |primitive: &Primitive| {
            let labels = primitive.halves.iter().map(|&half| &alphabet[half]);
            let last = labels
                .clone()
                .max_by(|one, other| one.direction.y.total_cmp(&other.direction.y));
            last.filter(|_| labels.clone().all(|label| label.direction.x > -1e-9))
                .map(|label| label.after)
        };
        Self {
            alphabet,
            grid,
            gap,
            height: brief.height,
            edges: vec![Vec::new(); grid.len()],
            fences,
            posts: rings()
                .filter_map(|ring| ring.first().copied().map(lifted))
                .collect(),
            outermost: if has_border { BEYOND } else { GROUND },
            wests: alphabet.primitives.iter().map(west).collect(),
            planes: alphabet.is_solid.then(|| Planes::new(alphabet)),
        }
    }

    /// Where a primitive has to be, if it is a corner of the border.
    pub fn pin(&self, id: PrimitiveId) -> Option<Vec3> {
        let (Primitive { halves, wedges }, Rect { x0, y0, x1, y1 }) =
            (&self.alphabet[id], self.grid.bounds);
        let arm = (0..halves.len())
            .find(|&arm| self.alphabet[halves[arm]].after == BEYOND && wedges[arm] > STRAIGHT)?;
        let inwards = self.alphabet[halves[arm]].direction
            + self.alphabet[halves[(arm + 1) % halves.len()]].direction;
        Some(Vec3::new(
            if inwards.x > 0.0 { x0 } else { x1 },
            if inwards.y > 0.0 { y0 } else { y1 },
            0.0,
        ))
    }

    /// Some come more than once.
    pub fn near(&self, point: Vec3, reach: f64) -> impl Iterator<Item = &Edge> {
        self.grid
            .around([point; 2], reach)
            .flat_map(|cell| &self.edges[cell])
    }

    /// Whether new edges keep their distance from each other, from those that stay and from the outline.
    pub fn is_clear(&self, old: &[Edge], new: &[Edge]) -> bool {
        let room = self.grid.bounds.inflate(1e-6, 1e-6);
        let fits = |point: &Vec3| {
            room.contains(Point::new(point.x, point.y))
                && (-1e-6..=self.height + 1e-6).contains(&point.z)
        };
        let meet = |one: &Edge, other: &Edge| {
            one.ends
                .iter()
                .any(|end| other.ends.iter().any(|own| own.vertex == end.vertex))
        };
        new.iter().all(|edge| edge.points.iter().all(fits))
            && new.iter().enumerate().all(|(place, edge)| {
                let crowds = |other: &Edge| {
                    !meet(edge, other) && are_within(edge.points, other.points, self.gap)
                };
                !new[..place].iter().any(crowds)
                    && !self.grid.around(edge.points, self.gap).any(|cell| {
                        self.edges[cell].iter().any(|other| {
                            crowds(other) && old.iter().all(|own| own.ends != other.ends)
                        }) || self.fences[cell]
                            .iter()
                            .any(|&fence| are_within(edge.points, fence, self.gap))
                    })
            })
    }

    /// Puts new edges in the place of old ones, unless that leaves a part in a face where it does not belong.
    pub fn exchange(
        &mut self,
        old: &[Edge],
        new: &[Edge],
        primitive: impl Fn(usize) -> PrimitiveId,
    ) -> bool {
        self.replace(old, new);
        let (low, high) = bounds(old.iter().chain(new).flat_map(|edge| edge.points));
        let is_reached =
            |point: Vec3| point.cmpge(low - 1e-6).all() && point.cmple(high + 1e-6).all();
        let is_sound = match &self.planes {
            Some(planes) => planes.are_sound(
                old,
                new,
                self.grid
                    .around([low, high], 0.0)
                    .flat_map(|cell| &self.edges[cell]),
            ),
            // A part that has not crossed another is in the right face if its westmost vertex is.
            None => {
                let mut ends = self
                    .grid
                    .around([low, high], 0.0)
                    .flat_map(|cell| &self.edges[cell])
                    .flat_map(|edge| edge.ends.into_iter().zip(edge.points));
                self.posts
                    .iter()
                    .all(|&post| !is_reached(post) || self.face_at(post + WEST) == GROUND)
                    && ends.all(|(slot, point)| {
                        slot.arm != 0
                            || !is_reached(point)
                            || self.wests[primitive(slot.vertex).0]
                                .is_none_or(|face| self.face_at(point + WEST) == face)
                    })
            }
        };
        if !is_sound {
            self.replace(new, old);
        }
        is_sound
    }

    fn replace(&mut self, old: &[Edge], new: &[Edge]) {
        for edge in old {
            self.grid
                .around(edge.points, 0.0)
                .for_each(|cell| self.edges[cell].retain(|own| own.ends != edge.ends));
        }
        for edge in new {
            self.grid
                .around(edge.points, 0.0)
                .for_each(|cell| self.edges[cell].push(*edge));
        }
        self.planes
            .iter_mut()
            .for_each(|planes| planes.replace(old, new));
    }

    /// By the first edge to the west.
    fn face_at(&self, point: Vec3) -> FaceId {
        let start = self.grid.cell(point);
        let hit = |cell: usize| {
            let hits = self.edges[cell].iter().filter_map(|edge| {
                let ([from, to], label) = (edge.points, &self.alphabet[edge.half]);
                let at = ((from.y <= point.y) != (to.y <= point.y))
                    .then(|| from.lerp(to, (point.y - from.y) / (to.y - from.y)))?;
                let is_here = at.x < point.x
                    && self.grid.cell(at + 1e-6 * Vec3::X) % self.grid.columns
                        >= cell % self.grid.columns;
                is_here.then_some((
                    at.x,
                    if to.y > from.y {
                        label.before
                    } else {
                        label.after
                    },
                ))
            });
            hits.max_by(|one, other| one.0.total_cmp(&other.0))
        };
        (start - start % self.grid.columns..=start)
            .rev()
            .find_map(hit)
            .map_or(self.outermost, |hit| hit.1)
    }
}

/// Whether two segments come nearer than a distance.
fn are_within([a, b]: [Vec3; 2], [c, d]: [Vec3; 2], distance: f64) -> bool {
    if (a.min(b) - c.max(d)).max(c.min(d) - a.max(b)).max_element() >= distance {
        return false;
    }
    let (one, other, apart) = (b - a, d - c, c - a);
    let square = one.cross(other);
    let first = if square.length_squared() > 1e-9 {
        (apart.cross(other).dot(square) / square.length_squared()).clamp(0.0, 1.0)
    } else {
        0.0
    };
    let nearest = |start: Vec3, span: Vec3, point: Vec3| {
        start
            + span * ((point - start).dot(span) / span.length_squared().max(1e-18)).clamp(0.0, 1.0)
    };
    let on_other = nearest(c, other, a + one * first);
    nearest(a, one, on_other).distance_squared(on_other) < distance * distance
}
