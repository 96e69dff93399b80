//! Irregular partitions: the Voronoi cells of points that are anchored to the plane.

use smallvec::SmallVec;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::base::{Fault, Outcome};
use crate::field::Site;
use crate::geometry::sampling::{Sample, Sampler, Spread};
use crate::geometry::{Area, Border, Curves, Key, Labels, Line, Point, Rect, Vec2};
use crate::planar::Pattern;

/// Labels to hand out at random, each with its share of the chances.
pub struct WeightedLabels(Vec<(Labels, f64)>);

impl WeightedLabels {
    /// Reads entries such as `stone` and `moss:3`. A label with no weight has a weight of one.
    pub fn parse(entries: &[String]) -> Outcome<Self> {
        let (mut total, mut running) = (0.0, Vec::new());
        for entry in entries {
            let (name, weight) = entry.rsplit_once(':').unwrap_or((entry, "1"));
            let weight = weight.trim().parse::<f64>().ok().filter(|weight| (0.0..1e12).contains(weight));
            let wrong =
                || Fault::invalid(format!("\"{entry}\" needs a weight of 0 or more after the colon, as in moss:3."));
            total += weight.ok_or_else(wrong)?;
            running.push((Labels::of([name.trim()]), total));
        }
        Ok(Self(running))
    }

    pub fn pick(&self, key: Key) -> Labels {
        let roll = key.unit() * self.0.last().map_or(0.0, |last| last.1);
        self.0.iter().find(|entry| roll < entry.1).map_or(Labels::NONE, |entry| entry.0)
    }
}

pub struct CellLabels {
    pub faces: WeightedLabels,
    pub edges: WeightedLabels,
    pub vertices: WeightedLabels,
}

pub fn voronoi(site: &Site, sampler: &Sampler, labels: &CellLabels, border: Border) -> Outcome<Pattern> {
    super::partition(site, border, |window| {
        // A cell is decided by the points within twice its own radius. The chance that one which
        // touches the window reaches past this margin is under one in a million.
        let spacings = if sampler.spread == Spread::Even { 3.5 } else { 6.0 };
        let margin = spacings * sampler.widest_spacing(window)?;
        let sampled = window.inflate(margin, margin);
        let samples = sampler.samples(sampled, site.work())?;
        site.work().go_on()?;
        cells(&samples, sampled, labels)
    })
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

/// The cells whose corners all lie in `sampled`. The others are shaped by where the points ran out.
fn cells(samples: &[Sample], sampled: Rect, labels: &CellLabels) -> Outcome<Curves> {
    let seeds = samples.iter().enumerate().map(|(number, sample)| Seed { point: sample.point, number }).collect();
    let mesh = DelaunayTriangulation::<Seed>::bulk_load(seeds).map_err(|_| Fault::OutOfReach)?;
    let mut corners = vec![None; mesh.num_all_faces()];
    for triangle in mesh.inner_faces() {
        // Sorted, so that a corner is the same to the last bit whatever else was sampled.
        let mut three = triangle.vertices().map(|vertex| vertex.data().number);
        three.sort_unstable();
        let [a, b, c] = three.map(|number| samples[number]);
        let corner = (circumcentre(a.point, b.point, c.point), labels.vertices.pick(a.key.and(b.key).and(c.key)));
        corners[triangle.index()] = Some(corner).filter(|corner| sampled.contains(corner.0));
    }
    let mut in_order: Vec<_> = mesh.vertices().collect();
    in_order.sort_unstable_by_key(|vertex| vertex.data().number);
    let (mut curves, mut areas) = (Curves::default(), vec![None; samples.len()]);
    for vertex in &in_order {
        if vertex.out_edge().is_some() && vertex.out_edges().all(|edge| corners[edge.face().index()].is_some()) {
            let key = samples[vertex.data().number].key;
            let area = Area { labels: labels.faces.pick(key.with(3)), ..Area::keyed(key) };
            areas[vertex.data().number] = Some(curves.push_area(area));
        }
    }
    for vertex in in_order {
        let own = vertex.data().number;
        let mut later: SmallVec<[_; 8]> = vertex.out_edges().filter(|edge| edge.to().data().number > own).collect();
        later.sort_unstable_by_key(|edge| edge.to().data().number);
        for edge in later {
            let other = edge.to().data().number;
            if let (Some(from), Some(to)) = (corners[edge.rev().face().index()], corners[edge.face().index()])
                && areas[own].or(areas[other]).is_some()
            {
                let key = samples[own].key.and(samples[other].key);
                let line = Line { labels: labels.edges.pick(key), end_labels: [from.1, to.1], ..Line::keyed(key) };
                curves.push([from.0, to.0], line.between(areas[own], areas[other]));
            }
        }
    }
    Ok(curves)
}

fn circumcentre(a: Point, b: Point, c: Point) -> Point {
    let (b, c) = (b - a, c - a);
    a + Vec2::new(c.y * b.hypot2() - b.y * c.hypot2(), b.x * c.hypot2() - c.x * b.hypot2()) / (2.0 * b.cross(c))
}
