//! The cost function that steers the walk, by way of the Metropolis test (section 6.3).
//!
//! It has three terms: how far each grid cell is from the number of vertices that it should have,
//! how far the covered area is from its target, and a price for edges that the user has named.
//! Only differences are ever needed, so it keeps running totals and looks at the edges that change.

use smallvec::SmallVec;

use super::GenerateOptions;
use super::drawing::DrawnEdge;
use super::grid::GroundGrid;
use crate::base::Result;
use crate::by_example::alphabet::{Alphabet, HalfEdgeLabelId};
use crate::geometry::polyline;

/// At a density of 1, each vertex has a square of so many shortest edges to a side.
const VERTEX_SPACING: f64 = 2.0;

/// The weights of a vertex in an empty cell, of the area of a vertex's square, and of a named edge.
const VERTEX_WEIGHT: f64 = 2.0;
const AREA_WEIGHT: f64 = 1.2;
const NAME_WEIGHT: f64 = 1.2;

/// A cell's error is relative to its target, but to no less than this, since a target may be 0.
const MIN_VERTEX_TARGET: f64 = 0.25;
/// The pull on the covered area is strongest when that is off by this fraction of the ground.
const FULL_PULL_FRACTION: f64 = 0.1;

/// An amount that the walk steers towards a target.
#[derive(Clone, Copy)]
struct SteeredAmount {
    current: f64,
    target: f64,
}

impl SteeredAmount {
    fn starting_at_zero(target: f64) -> Self {
        Self {
            current: 0.0,
            target,
        }
    }

    /// How far it is above its target halfway through a gain. That, times the gain, is the change
    /// in half its squared error.
    fn excess_during(self, gain: f64) -> f64 {
        self.current + gain / 2.0 - self.target
    }
}

/// How many vertices one cell gains. It is negative for a loss.
struct CellGain {
    cell: usize,
    vertices: f64,
}

/// What replacing some edges adds to the running totals.
#[derive(Default)]
struct TotalsChange {
    cells: SmallVec<[CellGain; 8]>,
    covered_area: f64,
}

impl TotalsChange {
    fn add_vertices(&mut self, cell: usize, vertices: f64) {
        match self.cells.iter_mut().find(|gain| gain.cell == cell) {
            Some(gain) => gain.vertices += vertices,
            None => self.cells.push(CellGain { cell, vertices }),
        }
    }
}

/// How far a drawing is from what the user asked for.
pub struct CostFunction<'a> {
    alphabet: &'a Alphabet,
    grid: GroundGrid,
    vertices_by_cell: Vec<SteeredAmount>,
    covered_area: SteeredAmount,
    /// The area inside the outline.
    ground_area: f64,
    /// The area that each vertex has at a density of 1.
    area_per_vertex: f64,
    /// The cost of an edge with each half-edge label.
    prices: Vec<f64>,
}

impl<'a> CostFunction<'a> {
    /// The cost function of an empty drawing. It fails only if the density does.
    pub fn new(
        alphabet: &'a Alphabet,
        options: &GenerateOptions,
        grid: GroundGrid,
    ) -> Result<Self> {
        let area_per_vertex = (VERTEX_SPACING * options.shortest).powi(2);
        let mut vertices_by_cell = Vec::with_capacity(grid.cell_count());
        for cell in 0..grid.cell_count() {
            let density = (options.density)(grid.centre_of(cell))?.max(0.0);
            let target = density * grid.cell_side * grid.cell_side / area_per_vertex;
            vertices_by_cell.push(SteeredAmount::starting_at_zero(target));
        }

        let signed_area: f64 = options.outline.iter().map(polyline::signed_area).sum();
        let ground_area = signed_area.abs().max(1.0);
        Ok(Self {
            alphabet,
            grid,
            vertices_by_cell,
            covered_area: SteeredAmount::starting_at_zero(options.cover * ground_area),
            ground_area,
            area_per_vertex,
            prices: alphabet
                .label_ids()
                .map(|label| price(label, alphabet, options))
                .collect(),
        })
    }

    /// How much the cost would rise if `new` replaced `old`.
    pub fn increase(&self, old: &[DrawnEdge], new: &[DrawnEdge]) -> f64 {
        let change = self.change(old, new);

        let crowding: f64 = change.cells.iter().map(|gain| self.crowding(gain)).sum();

        let excess_area = self.covered_area.excess_during(change.covered_area);
        let pull = (excess_area / (FULL_PULL_FRACTION * self.ground_area)).clamp(-1.0, 1.0);
        let area_cost = AREA_WEIGHT * pull * change.covered_area / self.area_per_vertex;

        let name_cost: f64 = with_signs(old, new)
            .map(|(edge, sign)| sign * self.prices[edge.label.index()])
            .sum();

        VERTEX_WEIGHT * crowding + area_cost + name_cost
    }

    /// How much further one cell gets from its target number of vertices.
    fn crowding(&self, gain: &CellGain) -> f64 {
        let count = self.vertices_by_cell[gain.cell];
        gain.vertices * count.excess_during(gain.vertices) / count.target.max(MIN_VERTEX_TARGET)
    }

    /// Records that `new` has replaced `old`.
    pub fn replace(&mut self, old: &[DrawnEdge], new: &[DrawnEdge]) {
        let change = self.change(old, new);
        for gain in &change.cells {
            self.vertices_by_cell[gain.cell].current += gain.vertices;
        }
        self.covered_area.current += change.covered_area;
    }

    fn change(&self, old: &[DrawnEdge], new: &[DrawnEdge]) -> TotalsChange {
        let mut change = TotalsChange::default();
        for (edge, sign) in with_signs(old, new) {
            for (_, point) in edge.first_arm_vertices() {
                change.add_vertices(self.grid.cell_at(point), sign);
            }

            // This is the shoelace formula, over the edges between a shape and the background.
            let label = &self.alphabet[edge.label];
            let covered_after = f64::from(!label.face_after.is_background());
            let covered_before = f64::from(!label.face_before.is_background());
            let [start, end] = edge.points;
            change.covered_area +=
                sign * (covered_after - covered_before) * start.cross(end).z / 2.0;
        }
        change
    }
}

/// What an edge costs for its names. It is negative if the user wants more of it.
fn price(label: HalfEdgeLabelId, alphabet: &Alphabet, options: &GenerateOptions) -> f64 {
    let is_unwanted = alphabet.has_any_name(label, options.less_of);
    let is_wanted = alphabet.has_any_name(label, options.more_of);
    NAME_WEIGHT * (f64::from(is_unwanted) - f64::from(is_wanted))
}

/// The old edges, each with -1, and then the new ones, each with 1.
fn with_signs<'a>(
    old: &'a [DrawnEdge],
    new: &'a [DrawnEdge],
) -> impl Iterator<Item = (&'a DrawnEdge, f64)> {
    let removed = old.iter().map(|edge| (edge, -1.0));
    let added = new.iter().map(|edge| (edge, 1.0));
    removed.chain(added)
}
