//! Nodes that ask about the current cell and the cells around it.
//!
//! These are the operators in table 3.4 of Loi, "Programmable Synthesis of Element Textures and
//! Application to Cartography" (2015). The current cell is that of the site where a field is
//! sampled. A node loops over other cells by sampling its inputs at each of them in turn.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{Error, Result};
use crate::field::{Field, Site};
use crate::geometry::{BorderMode, Point, Shape};
use crate::graph::{Cells, choice, nodes};
use crate::planar::{Cell, Pattern, Relation};
use crate::texture::operators;

/// How several numbers become one.
#[derive(Clone, Copy)]
enum Summary {
    Mean,
    Least,
    Greatest,
    Sum,
}

impl Summary {
    /// With no values, the result is 0.
    fn apply(self, values: &[f64]) -> f64 {
        let values = values.iter().copied();
        match self {
            Self::Mean => {
                let count = values.len().max(1);
                values.sum::<f64>() / count as f64
            }
            Self::Least => values.reduce(f64::min).unwrap_or(0.0),
            Self::Greatest => values.reduce(f64::max).unwrap_or(0.0),
            Self::Sum => values.sum(),
        }
    }
}

choice!(Summary { "mean" => Mean, "least" => Least, "greatest" => Greatest, "sum" => Sum });
choice!(Relation {
    "faces" => Faces,
    "edges" => Edges,
    "vertices" => Vertices,
    "neighbours" => Neighbours,
    "source" => Source,
    "target" => Target,
    "left" => Left,
    "right" => Right,
});

nodes! {
    /// The cell that a mapper is working on. Inputs that take cells use it when they have no wire.
    "cell.current", "Current cell", "this self parent enclosing" => fn(
        _,
        /// Gives the cell one level out instead: the face being filled, or the cell that a loop
        /// goes around.
        outer: bool = false,
    ) -> Field<Vec<Cell>> {
        Ok(Field::new(move |site| {
            let cell = if outer { site.outer_cell()? } else { site.cell()? };
            Ok(vec![cell.clone()])
        }))
    }

    /// The cells that touch others: their faces, edges, vertices or neighbours, or an edge's ends
    /// and sides.
    "cell.related", "Related cells", "incident neighbours source target left right corners" => fn(
        _,
        /// The cells to start from.
        of: Option<Field<Cells>>,
        /// "source", "target", "left" and "right" are those of an edge.
        relation: Relation = "neighbours",
    ) -> Field<Vec<Cell>> {
        Ok(Field::new(move |site| {
            let cells = wired_or_current(&of, site)?;
            Ok(related_to_any(&cells, relation))
        }))
    }

    /// Those of some cells for which the answer is yes.
    "cell.filter", "Filter cells", "where select" => fn(
        _,
        /// The cells to choose among.
        cells: Field<Cells>,
        /// Asked of each of them.
        select: Field<bool> = true,
    ) -> Field<Vec<Cell>> {
        Ok(Field::new(move |site| selected_cells(&cells.at(site)?, site, &select)))
    }

    /// One of some cells.
    "cell.pick", "Pick cell", "index first nth" => fn(
        _,
        /// The cells, in order around their face or vertex.
        cells: Cells,
        /// Which one, from 0. Past the last, it goes round again.
        number: usize = 0; within(0, 1_000_000); slider(0, 8),
    ) -> Vec<Cell> {
        match number.checked_rem(cells.len()) {
            Some(index) => Ok(vec![cells[index].clone()]),
            None => Ok(Vec::new()),
        }
    }

    /// How many cells there are.
    "cell.count", "Count cells", "number length" => fn(
        _,
        /// The cells to count.
        cells: Cells,
    ) -> f64 {
        Ok(cells.len() as f64)
    }

    /// Asks any field at other cells: their random value, their size, whether they have a label.
    "cell.value", "Value at cells", "neighbour average any all" => fn(
        _,
        /// Where to ask.
        cells: Field<Cells>,
        /// What to ask. A yes counts as 1, so "greatest" means any and "least" means all.
        value: Field<f64> = 0; slider(0, 1),
        /// How several answers become one. With no cells, it is 0.
        summary: Summary = "mean",
    ) -> Field<f64> {
        Ok(Field::new(move |site| {
            let values = sample_at_each(&cells.at(site)?, site, &value)?;
            Ok(summary.apply(&values))
        }))
    }

    /// Where a cell is: a vertex's place, a face's centre of mass, or a point along an edge.
    "cell.position", "Cell position", "location centroid center point" => fn(
        _,
        /// The cell. Of several, the first is used.
        of: Option<Field<Cells>>,
        /// For an edge, from 0 at its source to 1 at its target.
        along: Field<f64> = 0.5; within(0, 1),
    ) -> Field<Point> {
        Ok(Field::new(move |site| {
            let cell = first_cell(&of, site)?;
            Ok(cell.point_at(along.at(site)?))
        }))
    }

    /// A face's outline or an edge's curve, as a shape that lies where the cell does.
    "cell.outline", "Cell outline", "contour curve shape" => fn(
        _,
        /// The cells.
        of: Option<Field<Cells>>,
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| {
            let cells = wired_or_current(&of, site)?;
            joined_outlines(&cells).map(Arc::new)
        }))
    }

    /// Draws a shape for each of some cells, and joins them. Within it, each in turn is the current
    /// cell.
    "cell.draw-each", "Draw at cells", "loop around corners for each" => fn(
        _,
        /// The cells to go through.
        cells: Field<Cells>,
        /// What to draw for each.
        draw: Field<Arc<Shape>>,
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| {
            let shapes = sample_at_each(&cells.at(site)?, site, &draw)?;
            Shape::stacked(shapes.iter().map(Arc::as_ref)).map(Arc::new)
        }))
    }

    /// A pattern drawn in the current face, as a shape.
    "cell.fill", "Pattern in cell", "nest hatch fill" => fn(
        _,
        /// The pattern to draw.
        fill: Field<Pattern>,
        /// What happens to its cells on the face's border.
        border: BorderMode = "crop",
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| operators::draw_in(site, &fill, border).map(Arc::new)))
    }
}

/// The cells of an optional input, or the current cell if that input has no wire.
fn wired_or_current(input: &Option<Field<Cells>>, site: &Site) -> Result<Cells> {
    match input {
        Some(cells) => cells.at(site),
        None => Ok([site.cell()?.clone()].into()),
    }
}

/// The first cell of an optional input, or the current cell if that input has no wire.
pub fn first_cell(input: &Option<Field<Cells>>, site: &Site) -> Result<Cell> {
    let cells = wired_or_current(input, site)?;
    cells.first().cloned().ok_or_else(|| {
        Error::invalid("it was given no cell.").hint(
            "Only edges have a source, a target and sides, \
             and on the boundary one side is missing.",
        )
    })
}

/// The cells that are related to any of `cells`, each once, in the order in which they are found.
fn related_to_any(cells: &[Cell], relation: Relation) -> Vec<Cell> {
    let mut seen = BTreeSet::new();
    let mut found = Vec::new();
    for related in cells.iter().flat_map(|cell| cell.related(relation)) {
        let is_new = seen.insert(related.id);
        if is_new {
            found.push(related);
        }
    }
    found
}

fn selected_cells(cells: &[Cell], site: &Site, select: &Field<bool>) -> Result<Vec<Cell>> {
    let answers = sample_at_each(cells, site, select)?;
    let selected = cells
        .iter()
        .zip(answers)
        .filter(|&(_, is_selected)| is_selected)
        .map(|(cell, _)| cell.clone());
    Ok(selected.collect())
}

fn joined_outlines(cells: &[Cell]) -> Result<Shape> {
    if let [cell] = cells {
        return Ok(operators::outline(cell));
    }
    let outlines: Vec<Shape> = cells.iter().map(operators::outline).collect();
    Shape::stacked(&outlines)
}

/// Samples a field with each of some cells in turn as the current cell.
fn sample_at_each<T: Clone>(cells: &[Cell], site: &Site, field: &Field<T>) -> Result<Vec<T>> {
    cells
        .iter()
        .map(|cell| {
            site.progress().check_cancelled()?;
            field.at(&site.at_cell(cell.clone()))
        })
        .collect()
}
