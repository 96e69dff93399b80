//! Irregular partitions: the Voronoi cells of points that are anchored to the plane.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;
use spade::handles::DirectedEdgeHandle;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::base::{Error, Jagged, Progress, Result};
use crate::field::Site;
use crate::geometry::sampling::{Sample, Sampler, Spread};
use crate::geometry::{Area, Border, Curves, Key, Labels, Line, Point, Rect, Vec2, norm};
use crate::planar::Pattern;

/// Labels to hand out at random, each with its share of the chances.
#[derive(Default)]
pub struct WeightedLabels(Vec<(Labels, f64)>);

impl WeightedLabels {
    /// Reads entries such as `stone` and `moss:3`. A label with no weight has a weight of one.
    pub fn parse(entries: &[String]) -> Result<Self> {
        let (mut total, mut running) = (0.0, Vec::new());
        for entry in entries {
            let (name, weight) = entry.rsplit_once(':').unwrap_or((entry, "1"));
            let weight = weight
                .trim()
                .parse::<f64>()
                .ok()
                .filter(|weight| (0.0..1e12).contains(weight));
            let wrong = || {
                Error::invalid(format!(
                    "\"{entry}\" needs a weight of 0 or more after the colon, as in moss:3."
                ))
            };
            total += weight.ok_or_else(wrong)?;
            running.push((Labels::of([name.trim()]), total));
        }
        Ok(Self(running))
    }

    pub fn pick(&self, key: Key) -> Labels {
        let roll = key.unit() * self.0.last().map_or(0.0, |last| last.1);
        self.0
            .iter()
            .find(|entry| roll < entry.1)
            .map_or(Labels::NONE, |entry| entry.0)
    }
}

#[derive(Default)]
pub struct CellLabels {
    pub faces: WeightedLabels,
    pub edges: WeightedLabels,
    pub vertices: WeightedLabels,
}

pub fn voronoi(
    site: &Site,
    sampler: &Sampler,
    labels: &CellLabels,
    border: Border,
) -> Result<Pattern> {
    super::partition(site, border, |window| {
        // A cell is decided by the points within twice its own radius. The chance that one which
        // touches the window reaches past this margin is under one in a million.
        let spacings = if sampler.spread == Spread::Even {
            3.5
        } else {
            6.0
        };
        let mut margin = spacings * sampler.widest_spacing(window)?;
        loop {
            let sampled = window.inflate(margin, margin);
            let mut samples = sampler.samples(sampled, site.progress())?;
            samples.par_sort_by(|a, b| a.point.y.total_cmp(&b.point.y));
            let cells = Diagram {
                samples: &samples,
                sampled,
                progress: site.progress(),
            }
            .cells()?;
            // A density that thins out just past the window makes larger cells than the margin allowed for.
            if samples
                .iter()
                .zip(cells.iter())
                .all(|(sample, cell)| !cell.is_empty() || !window.contains(sample.point))
            {
                return Ok(as_curves(&samples, &cells, labels));
            }
            margin *= 2.0;
        }
    })
}

/// A side of a cell: the neighbour beyond it, and the corner where it starts, clockwise.
#[derive(Clone, Copy)]
struct Side {
    neighbour: usize,
    corner: Point,
    corner_key: Key,
}

struct Seed {
    point: Point,
    number: usize,
}

impl HasPosition for Seed {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.point.x, self.point.y))
    }
}

struct Diagram<'a> {
    /// From the top down.
    samples: &'a [Sample],
    sampled: Rect,
    progress: &'a Progress,
}

impl Diagram<'_> {
    /// Each sample's cell. It is empty if a corner lies outside the sampled box, since such a cell is
    /// shaped by where the points ran out. Strips are done apart, in parallel, and can be cancelled.
    fn cells(&self) -> Result<Jagged<Side>> {
        let count = self.samples.len();
        let per_row = (count as f64 * self.sampled.width() / self.sampled.height())
            .sqrt()
            .ceil() as usize;
        let strip = (48 * per_row).max(4096);
        let starts = (0..count).into_par_iter().step_by(strip);
        let strips =
            starts.map(|start| self.strip(start..count.min(start + strip), 6 * per_row + 64));
        Ok(Jagged::joined(strips.collect::<Result<_>>()?))
    }

    /// The cells of some samples, found among those and `extra` more on each side.
    fn strip(&self, own: Range<usize>, extra: usize) -> Result<Jagged<Side>> {
        self.progress.check_cancelled()?;
        let used = own.start.saturating_sub(extra)..self.samples.len().min(own.end + extra);
        let seeds = used
            .clone()
            .map(|number| Seed {
                point: self.samples[number].point,
                number,
            })
            .collect();
        let mesh =
            DelaunayTriangulation::<Seed>::bulk_load(seeds).map_err(|_| Error::out_of_reach())?;
        let top = if used.start == 0 {
            f64::MIN
        } else {
            self.samples[used.start].point.y
        };
        let bottom = self
            .samples
            .get(used.end)
            .map_or(f64::MAX, |sample| sample.point.y);
        let mut cells = Jagged::with_capacity(own.len(), 6 * own.len() + 64);
        let mut vertices = vec![None; own.len()];
        for vertex in mesh
            .vertices()
            .filter(|vertex| own.contains(&vertex.data().number))
        {
            vertices[vertex.data().number - own.start] = Some(vertex);
        }
        for vertex in vertices {
            let Some(vertex) = vertex else {
                cells.end_row();
                continue;
            };
            let side = |edge: DirectedEdgeHandle<Seed, (), (), ()>| {
                // Sorted, so that a corner is the same to the last bit whatever else was sampled.
                let mut three = edge
                    .rev()
                    .face()
                    .as_inner()?
                    .vertices()
                    .map(|vertex| vertex.data().number);
                three.sort_unstable();
                let [a, b, c] = three.map(|number| self.samples[number]);
                let corner = circumcentre(a.point, b.point, c.point);
                self.sampled.contains(corner).then(|| Side {
                    neighbour: edge.to().data().number,
                    corner,
                    corner_key: a.key.and(b.key).and(c.key),
                })
            };
            let sides: SmallVec<[_; 12]> = vertex
                .out_edges()
                .map(side)
                .collect::<Option<_>>()
                .unwrap_or_default();
            // A corner is right if no point that was left out could lie in its circle.
            let is_sure = |side: &Side| {
                norm(side.corner - vertex.data().point)
                    < (side.corner.y - top).min(bottom - side.corner.y)
            };
            if !sides.iter().all(is_sure) {
                return self.strip(own, 2 * extra);
            }
            cells.push(sides);
        }
        Ok(cells)
    }
}

fn as_curves(samples: &[Sample], cells: &Jagged<Side>, labels: &CellLabels) -> Curves {
    let mut curves = Curves::default();
    let area = |sample: &Sample| Area {
        labels: labels.faces.pick(sample.key.with(3)),
        ..Area::keyed(sample.key)
    };
    let areas: Vec<_> = samples
        .iter()
        .zip(cells.iter())
        .map(|(sample, cell): (&Sample, &[Side])| {
            (!cell.is_empty()).then(|| curves.push_area(area(sample)))
        })
        .collect();
    curves.draw_each(cells.len(), |own, curves| {
        let cell = &cells[own];
        let first = (0..cell.len())
            .min_by_key(|&index| cell[index].neighbour)
            .unwrap_or(0);
        for [from, to] in (first..first + cell.len())
            .map(|index| [index, index + 1].map(|index| cell[index % cell.len()]))
        {
            let other = from.neighbour;
            if own < other || areas[other].is_none() {
                let key = samples[own].key.and(samples[other].key);
                let end_labels = [from, to].map(|side| labels.vertices.pick(side.corner_key));
                let line = Line {
                    labels: labels.edges.pick(key),
                    end_labels,
                    ..Line::keyed(key)
                };
                curves.push(
                    [from.corner, to.corner],
                    line.between(areas[own], areas[other]),
                );
            }
        }
    })
}

fn circumcentre(a: Point, b: Point, c: Point) -> Point {
    let (b, c) = (b - a, c - a);
    a + Vec2::new(
        c.y * b.hypot2() - b.y * c.hypot2(),
        b.x * c.hypot2() - c.x * b.hypot2(),
    ) / (2.0 * b.cross(c))
}
