//! A pattern before it has topology: polylines, and the areas that they bound.
//!
//! A curve names the area on each side of it. The invariant is that the curves around an area form
//! closed chains, so its inside is defined by winding however the curves cross each other. That is
//! how face labels and fills are rebuilt from edges, and how fills are drawn with no planar map.

use std::num::NonZeroU32;
use std::ops::Range;

use rayon::prelude::*;

use super::grid::{Step, within_reach};
use super::{Affine, Basis, Colour, Key, Labels, Point, Rect, polyline};
use crate::base::{Error, Jagged, Result, limits, parallel};

/// So many batches are drawn before they are gathered, which bounds the memory that they hold.
const WAVE: usize = 32;

/// An area of one [`Curves`]. Later areas are painted over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AreaId(NonZeroU32);

impl AreaId {
    pub const fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub const fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// How a line is drawn. What is unset comes from the output.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pen {
    pub colour: Option<Colour>,
    pub width: Option<f32>,
}

impl Pen {
    pub fn or(self, fallback: Self) -> Self {
        Self {
            colour: self.colour.or(fallback.colour),
            width: self.width.or(fallback.width),
        }
    }
}

/// The layer of the SVG that something goes in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Layer {
    /// One name, or none.
    pub name: Labels,
    /// Grows with each pattern that it is merged over. Mappers shuffle curves, so their order cannot tell.
    pub height: u32,
}

/// Everything about a curve but its points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    pub key: Key,
    pub labels: Labels,
    /// The labels of the vertices at its start and its end.
    pub end_labels: [Labels; 2],
    pub pen: Pen,
    pub layer: Layer,
    pub right: Option<AreaId>,
    pub left: Option<AreaId>,
    /// A seam closes an area that was cut. It is never drawn.
    pub seam: bool,
    /// It is the drawn border of a region. Like the rim of an area, it makes gaps of the bare faces that it encloses.
    pub wall: bool,
    /// It follows the border of a region, as rounded for one cut. See `planar::noding`.
    pub along_cut: bool,
}

impl Line {
    pub fn keyed(key: Key) -> Self {
        Self {
            key,
            ..Self::default()
        }
    }

    pub fn between(self, right: Option<AreaId>, left: Option<AreaId>) -> Self {
        Self {
            right,
            left,
            ..self
        }
    }

    /// The line of the same curve, walked the other way.
    pub fn reversed(self) -> Self {
        Self {
            end_labels: [self.end_labels[1], self.end_labels[0]],
            ..self.between(self.left, self.right)
        }
    }

    pub fn areas(&self) -> impl Iterator<Item = AreaId> + Clone + use<> {
        self.right.into_iter().chain(self.left)
    }

    /// Each area beside the curve, with 1 for the right side and -1 for the left.
    pub fn sides(&self) -> impl Iterator<Item = (AreaId, i32)> + Clone + use<> {
        self.right
            .map(|area| (area, 1))
            .into_iter()
            .chain(self.left.map(|area| (area, -1)))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub key: Key,
    pub labels: Labels,
    /// An unset fill comes from the output.
    pub fill: Option<Colour>,
    pub layer: Layer,
}

impl Area {
    pub fn keyed(key: Key) -> Self {
        Self {
            key,
            ..Self::default()
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curves {
    points: Jagged<Point>,
    lines: Vec<Line>,
    areas: Vec<Area>,
    /// Area ids below this belong to the set that these curves will be appended to.
    borrowed: usize,
}

impl Curves {
    /// No curves yet, and the given areas for them to bound.
    pub fn with_areas(areas: Vec<Area>) -> Self {
        Self {
            areas,
            ..Self::default()
        }
    }

    pub fn push(&mut self, points: impl IntoIterator<Item = Point>, line: Line) {
        self.points.push(points);
        self.lines.push(line);
    }

    pub fn push_area(&mut self, area: Area) -> AreaId {
        self.areas.push(area);
        AreaId::new(self.borrowed + self.areas.len() - 1)
    }

    /// Adds an area with its rings, which have the inside on their right.
    pub fn push_rings<'a>(&mut self, rings: impl IntoIterator<Item = &'a [Point]>, area: Area) {
        let inside = Some(self.push_area(area));
        for (index, ring) in rings.into_iter().enumerate() {
            let line = Line {
                labels: area.labels,
                ..Line::keyed(area.key.with(index as u64))
            };
            self.push(ring.iter().copied(), line.between(inside, None));
        }
    }

    /// Adds all of `other`, painted over what is here.
    pub fn append(&mut self, other: &Self) {
        self.append_all(&[other], 0);
    }

    /// Adds all of `other`, with its layers above those that are here.
    pub fn append_above(&mut self, other: &Self) {
        let floor = self
            .lines
            .iter()
            .map(|line| line.layer.height.saturating_add(1))
            .max()
            .unwrap_or(0);
        self.append_all(&[other], floor);
    }

    fn append_all(&mut self, parts: &[&Self], floor: u32) {
        let (starts, before) = (
            parallel::starts(parts.iter().map(|part| part.areas.len())).0,
            self.borrowed + self.areas.len(),
        );
        let raised = |layer: Layer| Layer {
            height: layer.height.saturating_add(floor),
            ..layer
        };
        let moved = |part: usize, line: Line| {
            let own = |area: AreaId| area.index().checked_sub(parts[part].borrowed);
            let moved = |area: AreaId| {
                own(area).map_or(area, |own| AreaId::new(before + starts[part] + own))
            };
            Line {
                layer: raised(line.layer),
                ..line.between(line.right.map(moved), line.left.map(moved))
            }
        };
        self.points
            .append_all(&parts.iter().map(|part| &part.points).collect::<Vec<_>>());
        parallel::extend(
            &mut self.lines,
            &parts.iter().map(|part| part.lines()).collect::<Vec<_>>(),
            moved,
        );
        let areas: Vec<_> = parts.iter().map(|part| part.areas()).collect();
        parallel::extend(&mut self.areas, &areas, |_, area| Area {
            layer: raised(area.layer),
            ..area
        });
    }

    /// Adds what `draw` makes of the numbers below `count`, in parallel batches and in order. Its curves
    /// may bound the areas that are here now.
    pub fn draw_in_batches<E: Send>(
        &mut self,
        count: usize,
        batch: usize,
        draw: impl Fn(Range<usize>, &mut Self) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        if count <= batch {
            return draw(0..count, self);
        }
        let borrowed = self.borrowed + self.areas.len();
        let part = |batch: &Range<usize>| {
            let mut part = Self {
                borrowed,
                ..Self::default()
            };
            draw(batch.clone(), &mut part).map(|()| part)
        };
        for wave in parallel::chunks(count, batch).chunks(WAVE) {
            let parts: Vec<Self> = wave.par_iter().map(part).collect::<Result<_, E>>()?;
            self.append_all(&parts.iter().collect::<Vec<_>>(), 0);
        }
        Ok(())
    }

    /// [`Self::draw_in_batches`] for light work that cannot fail.
    pub fn draw_each(mut self, count: usize, draw: impl Fn(usize, &mut Self) + Sync) -> Self {
        let Ok(()) = self.draw_in_batches(count, 512, |batch, part| {
            batch.for_each(|number| draw(number, part));
            Ok::<_, std::convert::Infallible>(())
        });
        self
    }

    /// Adds a transformed copy of `other`, with its lines and areas passed through two functions.
    fn append_changed(
        &mut self,
        other: &Self,
        transform: Affine,
        mut change_line: impl FnMut(Line) -> Line,
        change_area: impl FnMut(Area) -> Area,
    ) {
        let shift = self.borrowed + self.areas.len() - other.borrowed;
        let moved = |area: AreaId| {
            if area.index() < other.borrowed {
                area
            } else {
                AreaId::new(area.index() + shift)
            }
        };
        let mirrored = transform.determinant() < 0.0;
        self.areas
            .extend(other.areas.iter().copied().map(change_area));
        for (points, line) in other.iter() {
            let (right, left) = if mirrored {
                (line.left, line.right)
            } else {
                (line.right, line.left)
            };
            let line = change_line(line.between(right.map(moved), left.map(moved)));
            self.push(points.iter().map(|&point| transform * point), line);
        }
    }

    /// Adds a copy of `other` that belongs to a cell: it takes the cell's labels, and keys made from its key.
    pub fn stamp(&mut self, other: &Self, transform: Affine, key: Key, labels: Labels) {
        let mut numbers = 0..;
        let own_key = |own: Key, number: Option<u64>| {
            if own == Key::default() {
                key.with(number.unwrap_or(0))
            } else {
                key.and(own)
            }
        };
        self.append_changed(
            other,
            transform,
            |line| Line {
                key: own_key(line.key, numbers.next()),
                labels: line.labels.joined(labels),
                ..line
            },
            |area| Area {
                key: key.and(area.key),
                labels: area.labels.joined(labels),
                ..area
            },
        );
    }

    pub fn transformed(&self, transform: Affine) -> Self {
        let mut moved = Self::default();
        moved.append_changed(self, transform, |line| line, |area| area);
        moved
    }

    /// A copy at each move that brings it over a window, row by row.
    pub fn repeated(&self, basis: Basis, window: Rect) -> Result<Self> {
        let (own, mut all) = (self.bounds(), Self::default());
        let [low, high] = basis.shifts_over(own, window);
        let copies = window.inflate(own.width() / 2.0, own.height() / 2.0).area() / basis.area();
        Self::check_size(
            (copies * self.len() as f64) as usize,
            (copies * self.points.items().len() as f64) as usize,
        )?;
        let shifts = (low.y..=high.y)
            .take_while(|_| !self.is_empty())
            .flat_map(|y| (low.x..=high.x).map(move |x| basis.vector(Step { x, y })));
        for by in shifts.filter(|&by| (own + by).overlaps(window)) {
            all.append_changed(self, Affine::translate(by), |line| line, |area| area);
        }
        Ok(all)
    }

    /// The same lines and areas with new points. `reshape` must move shared ends alike.
    pub fn reshaped(&self, mut reshape: impl FnMut(&[Point]) -> Vec<Point>) -> Self {
        let points = self.points.iter().map(&mut reshape).collect();
        Self {
            points,
            lines: self.lines.clone(),
            areas: self.areas.clone(),
            borrowed: self.borrowed,
        }
    }

    /// The chosen areas with the curves around them, and the chosen curves of those that bound no area.
    pub fn selected(
        mut self,
        keep_area: impl Fn(AreaId) -> bool,
        keep_loose: impl Fn(usize) -> bool,
    ) -> Self {
        let mut fresh = (0..).map(AreaId::new);
        let ids: Vec<_> = (0..self.areas.len())
            .map(|area| keep_area(AreaId::new(area)).then(|| fresh.next()).flatten())
            .collect();
        let renamed = |side: Option<AreaId>| ids[side?.index()];
        let (mut areas, mut kept) = (ids.iter(), Vec::with_capacity(self.len()));
        self.areas
            .retain(|_| areas.next().is_some_and(Option::is_some));
        self.lines.retain_mut(|line| {
            let is_loose = line.areas().next().is_none();
            *line = line.between(renamed(line.right), renamed(line.left));
            kept.push(if is_loose {
                keep_loose(kept.len())
            } else {
                line.areas().next().is_some()
            });
            kept[kept.len() - 1]
        });
        self.points.retain(true, |curve, _, _| kept[curve]);
        self
    }

    /// The same areas, and the curves for which `change` gives a line.
    pub fn filter_map(&self, mut change: impl FnMut(Line) -> Option<Line>) -> Self {
        let mut kept = Self::with_areas(self.areas.clone());
        for (points, line) in self.iter() {
            change(*line)
                .into_iter()
                .for_each(|line| kept.push(points.iter().copied(), line));
        }
        kept
    }

    /// Whether any curve bounds no area. Such curves may enclose faces that only a planar map can find.
    pub fn has_loose_lines(&self) -> bool {
        self.lines.iter().any(|line| line.areas().next().is_none())
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[Point], &Line)> + Clone {
        self.points.iter().zip(&self.lines)
    }

    pub fn points(&self) -> &Jagged<Point> {
        &self.points
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub fn lines_mut(&mut self) -> &mut [Line] {
        &mut self.lines
    }

    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    pub fn areas_mut(&mut self) -> &mut [Area] {
        &mut self.areas
    }

    pub fn bounds(&self) -> Rect {
        let points = self.points.items();
        let parts = parallel::par_chunks(points.len(), |stretch| {
            polyline::bounds(points[stretch].iter().copied())
        });
        parts
            .into_iter()
            .reduce(|all, part| all.union(part))
            .unwrap_or_default()
    }

    /// The box around each area, if it has any curves.
    pub fn area_bounds(&self) -> Vec<Option<Rect>> {
        let mut boxes: Vec<Option<Rect>> = vec![None; self.areas.len()];
        for (points, line) in self
            .iter()
            .filter(|(_, line)| line.areas().next().is_some())
        {
            let own = polyline::bounds(points.iter().copied());
            line.areas().for_each(|area| {
                boxes[area.index()] = Some(boxes[area.index()].map_or(own, |all| all.union(own)))
            });
        }
        boxes
    }

    pub fn bytes(&self) -> usize {
        self.points.bytes()
            + size_of::<Line>() * self.lines.capacity()
            + size_of::<Area>() * self.areas.capacity()
    }

    /// Refuses a result of so many curves and points.
    pub fn check_size(curves: usize, points: usize) -> Result<()> {
        const HINT: &str = "Try fewer cells, a simpler shape or a smaller page.";
        limits::CURVES.check(curves as f64, || "this".into(), HINT)?;
        limits::POINTS.check(points as f64, || "this".into(), HINT)
    }

    /// Refuses curves that are too many, or too far away, for the rest of the program.
    pub fn check(&self) -> Result<()> {
        Self::check_size(self.len(), self.points.items().len())?;
        let points = self.points.items();
        let parts = parallel::par_chunks(points.len(), |stretch| {
            points[stretch].iter().all(|&point| within_reach(point))
        });
        if !parts.contains(&false) {
            Ok(())
        } else {
            Err(Error::out_of_reach())
        }
    }
}
