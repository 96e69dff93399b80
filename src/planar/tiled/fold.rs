//! Finds the motif in a patch of a pattern.
//!
//! A curve or an area belongs to the tile that holds the middle of its box. The nine tiles around the
//! origin must hold the same, point for point, or the patch is not taken for periodic.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::order::Order;
use super::{MotifArea, MotifLine, Name, Shifted, Tiled};
use crate::base::{Progress, Result};
use crate::geometry::grid::Step;
use crate::geometry::{
    Area, AreaId, Basis, Curves, GridPoint, Key, Line, Point, Rect, Torus, polyline,
};
use crate::planar::noding;

/// How a regular partition named the faces of a patch.
#[derive(Clone, Debug)]
pub struct Naming {
    pub key: fn(Key, Step, u64) -> Key,
    pub seed: Key,
    /// Takes a move on the page to what it adds to a face's numbers.
    pub periods: Basis,
    pub cycle: Torus,
    /// The numbers and the part that each face was named by.
    pub faces: Vec<(Step, u64)>,
}

/// The box around the tiles that a patch has to draw rightly.
pub fn core_of(basis: Basis) -> Rect {
    basis
        .matrix()
        .transform_rect_bbox(Rect::new(-1.0, -1.0, 2.0, 2.0))
}

/// The curves, or the areas, of the nine tiles.
struct Census {
    /// For each in the patch, its class and tile.
    places: Vec<Option<Shifted>>,
    /// For each class, its number in the patch and its box.
    motif: Vec<(usize, Rect)>,
}

impl Census {
    fn new(boxes: &[Option<Rect>], torus: Torus) -> Option<Self> {
        let (mut counts, mut motif) = ([[0; 3]; 3], Vec::new());
        let place = |(number, bounds): (usize, &Option<Rect>)| {
            let bounds = (*bounds)?;
            let [low, high] = [(bounds.x0, bounds.y0), (bounds.x1, bounds.y1)]
                .map(|corner| GridPoint::default().to(GridPoint::nearest(corner.into())));
            let shift = torus
                .split(Step {
                    x: (low.x + high.x) >> 1,
                    y: (low.y + high.y) >> 1,
                })
                .0;
            let count = counts
                .get_mut(usize::try_from(shift.y + 1).ok()?)?
                .get_mut(usize::try_from(shift.x + 1).ok()?)?;
            motif.extend((shift == Step::default()).then_some((number, bounds)));
            *count += 1;
            Some(Shifted {
                class: *count - 1,
                shift,
            })
        };
        let places = boxes.iter().enumerate().map(place).collect();
        // An endless line has its middle wherever the patch ends.
        let (tile, largest) = (
            Basis::of_grid(torus).bounds(),
            motif
                .iter()
                .map(|own| own.1.size().max_side())
                .fold(0.0, f64::max),
        );
        let is_endless =
            |bounds: &Rect| bounds.overlaps(tile) && bounds.size().max_side() > largest + 0.01;
        (counts == [[motif.len(); 3]; 3] && !boxes.iter().flatten().any(is_endless))
            .then_some(Self { places, motif })
    }

    /// Each one in the nine tiles: its number, that of its class in the motif, and its place.
    fn members(&self) -> impl Iterator<Item = (usize, usize, Shifted)> {
        self.places
            .iter()
            .enumerate()
            .filter_map(|(number, place)| Some((number, self.motif[(*place)?.class].0, (*place)?)))
    }

    fn order(&self) -> Option<Order> {
        Order::of(&self.places.iter().flatten().copied().collect::<Vec<_>>())
    }
}

impl Tiled {
    /// Gives nothing if the patch does not repeat, or holds endless lines.
    pub fn fold(
        patch: &Curves,
        torus: Torus,
        namings: &[Naming],
        progress: &Progress,
    ) -> Result<Option<Self>> {
        let Some(mut tiled) = Self::motif(patch, torus, namings) else {
            return Ok(None);
        };
        tiled.find_nodes(progress)?;
        Ok(Some(tiled))
    }

    fn motif(patch: &Curves, torus: Torus, namings: &[Naming]) -> Option<Self> {
        let boxes: Vec<_> = patch
            .points()
            .iter()
            .map(|points| Some(polyline::bounds(points.iter().copied())))
            .collect();
        let (areas, lines) = (
            Census::new(&patch.area_bounds(), torus)?,
            Census::new(&boxes, torus)?,
        );
        let plain = |curve: usize| Line {
            key: Key::default(),
            ..patch.lines()[curve].between(None, None)
        };
        let sides = |curve: usize| [patch.lines()[curve].right, patch.lines()[curve].left];
        let snapped = |curve: usize| {
            patch.points()[curve]
                .iter()
                .map(|&point| GridPoint::nearest(point))
        };
        let same_line = |(curve, model, Shifted { shift, .. }): (usize, usize, Shifted)| {
            let same_side = |(own, model): (Option<AreaId>, Option<AreaId>)| match [own, model]
                .map(|side| side.map(|area| areas.places[area.index()]))
            {
                [Some(Some(own)), Some(Some(model))] => {
                    own == Shifted {
                        shift: model.shift + shift,
                        ..model
                    }
                }
                [None, None] | [Some(None), Some(Some(_))] => true,
                _ => false,
            };
            plain(curve) == plain(model)
                && sides(curve).into_iter().zip(sides(model)).all(same_side)
                && snapped(curve).eq(snapped(model).map(|point| point.moved(torus.step(shift))))
        };
        let unkeyed = |area: usize| Area {
            key: Key::default(),
            ..patch.areas()[area]
        };
        if lines.motif.is_empty()
            || !lines.members().all(same_line)
            || !areas
                .members()
                .all(|(own, model, _)| unkeyed(own) == unkeyed(model))
        {
            return None;
        }
        let line = |&(curve, bounds): &(usize, Rect)| MotifLine {
            line: patch.lines()[curve],
            bounds,
            sides: sides(curve).map(|side| areas.places[side?.index()]),
        };
        let area = |(&(area, bounds), name): (&(usize, Rect), _)| MotifArea {
            area: patch.areas()[area],
            bounds,
            name,
        };
        Some(Self {
            torus,
            areas: areas
                .motif
                .iter()
                .zip(names(patch, &areas, Basis::of_grid(torus), namings))
                .map(area)
                .collect(),
            lines: lines.motif.iter().map(line).collect(),
            points: lines
                .motif
                .iter()
                .map(|&(curve, _)| {
                    patch.points()[curve]
                        .iter()
                        .map(|&point| exactly_movable(point))
                })
                .collect(),
            area_order: areas.order()?,
            line_order: lines.order()?,
            nodes: Vec::new(),
            paths: Default::default(),
            surroundings: OnceLock::new(),
        })
    }

    /// Nodes the motif once, among all the copies that touch it.
    fn find_nodes(&mut self, progress: &Progress) -> Result<()> {
        let layout = self.layout(self.bounds().inflate(0.01, 0.01))?;
        let noded =
            progress.timing_planar(|| noding::node(&self.curves(&layout), None, progress))?;
        let mut own: Vec<_> = layout
            .lines()
            .enumerate()
            .filter(|(_, line)| line.shift == Step::default())
            .collect();
        own.sort_by_key(|(_, line)| line.class);
        let mut classes = HashMap::new();
        for (curve, _) in own {
            for &node in &noded.paths[curve] {
                let (shift, home) = self
                    .torus
                    .split(GridPoint::default().to(noded.nodes[node as usize]));
                let home = GridPoint::default().moved(home);
                let class = *classes.entry(home).or_insert(self.nodes.len());
                self.nodes
                    .extend((class == self.nodes.len()).then_some(home));
                self.paths.add(Shifted { class, shift });
            }
            self.paths.end_row();
        }
        Ok(())
    }
}

/// For each area of the motif, the name that gives its key in all nine tiles.
fn names(patch: &Curves, areas: &Census, basis: Basis, namings: &[Naming]) -> Vec<Option<Name>> {
    let mut found = vec![None; areas.motif.len()];
    for Naming {
        key,
        seed,
        periods,
        cycle,
        faces,
    } in namings
    {
        let [u, v] =
            [basis.u, basis.v].map(|vector| cycle.step(Step::nearest(periods.counts(vector))));
        let name = |&(numbers, part): &(Step, u64)| Name {
            key: *key,
            seed: *seed,
            numbers,
            part,
            cycle: Torus { u, v },
        };
        let by_key: HashMap<_, _> = faces
            .iter()
            .map(name)
            .map(|name| (name.key(Step::default()), name))
            .collect();
        let mut own: Vec<_> = areas
            .motif
            .iter()
            .map(|&(area, _)| by_key.get(&patch.areas()[area].key).copied())
            .collect();
        for (area, _, place) in areas.members() {
            own[place.class].take_if(|name| name.key(place.shift) != patch.areas()[area].key);
        }
        found
            .iter_mut()
            .zip(own)
            .for_each(|(found, own)| *found = own.or(*found));
    }
    found
}

/// Drops the last few bits of a point. Moving it by periods is then exact, so ends that meet across
/// tiles are the same to the last bit.
fn exactly_movable(point: Point) -> Point {
    const STEPS: f64 = (1_u64 << 32) as f64;
    ((point.to_vec2() * STEPS).round() / STEPS).to_point()
}
