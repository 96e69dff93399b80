//! Nodes that ask about the current cell and the cells around it (Loi, table 3.4).

use std::sync::Arc;

use crate::base::{Error, Result};
use crate::field::{Field, Site};
use crate::geometry::{Border, Point, Shape};
use crate::graph::{Cells, choice, nodes};
use crate::planar::{Cell, Pattern, Relation};
use crate::texture::operators;

#[derive(Clone, Copy)]
enum Summary {
    Mean,
    Least,
    Greatest,
    Sum,
}

choice!(Summary { "mean" => Mean, "least" => Least, "greatest" => Greatest, "sum" => Sum });
choice!(Relation {
    "faces" => Faces, "edges" => Edges, "vertices" => Vertices, "neighbours" => Neighbours,
    "source" => Source, "target" => Target, "left" => Left, "right" => Right,
});

nodes! {
    /// The cell that a mapper is working on. Inputs that take cells use it when they have no wire.
    "cell.current", "Current cell", "this self parent enclosing" => fn(
        _,
        /// Gives the cell one level out instead: the face being filled, or the cell that a loop goes around.
        outer: bool = false,
    ) -> Field<Vec<Cell>> {
        Ok(Field::new(move |site| Ok(vec![if outer { site.outer_cell() } else { site.cell() }?.clone()])))
    }

    /// The cells that touch others: their faces, edges, vertices or neighbours, or an edge's ends and sides.
    "cell.related", "Related cells", "incident neighbours source target left right corners" => fn(
        _,
        /// The cells to start from.
        of: Option<Field<Cells>>,
        /// "source", "target", "left" and "right" are those of an edge.
        relation: Relation = "neighbours",
    ) -> Field<Vec<Cell>> {
        Ok(Field::new(move |site| {
            let mut found: Vec<_> = or_current(&of, site)?.iter().flat_map(|cell| cell.related(relation)).collect();
            let mut seen = std::collections::BTreeSet::new();
            found.retain(|cell| seen.insert(cell.id));
            Ok(found)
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
        Ok(Field::new(move |site| {
            let cells = cells.at(site)?;
            Ok(cells.iter().zip(each(&cells, site, &select)?).filter(|(_, yes)| *yes).map(|(cell, _)| cell.clone()).collect())
        }))
    }

    /// One of some cells.
    "cell.pick", "Pick cell", "index first nth" => fn(
        _,
        /// The cells, in order around their face or vertex.
        cells: Cells,
        /// Which one, from 0. Past the last, it goes round again.
        number: usize = 0; within(0, 1_000_000); slider(0, 8),
    ) -> Vec<Cell> {
        Ok(Vec::from_iter(number.checked_rem(cells.len()).map(|place| cells[place].clone())))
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
            let values = each(&cells.at(site)?, site, &value)?.into_iter();
            Ok(match summary {
                Summary::Mean => values.clone().sum::<f64>() / values.len().max(1) as f64,
                Summary::Least => values.reduce(f64::min).unwrap_or(0.0),
                Summary::Greatest => values.reduce(f64::max).unwrap_or(0.0),
                Summary::Sum => values.sum(),
            })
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
        Ok(Field::new(move |site| Ok(first(&of, site)?.point_at(along.at(site)?))))
    }

    /// A face's outline or an edge's curve, as a shape that lies where the cell does.
    "cell.outline", "Cell outline", "contour curve shape" => fn(
        _,
        /// The cells.
        of: Option<Field<Cells>>,
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| match &*or_current(&of, site)? {
            [cell] => Ok(Arc::new(operators::outline(cell))),
            cells => Shape::joined(&cells.iter().map(operators::outline).collect::<Vec<_>>()).map(Arc::new),
        }))
    }

    /// Draws a shape for each of some cells, and joins them. Within it, each in turn is the current cell.
    "cell.draw-each", "Draw at cells", "loop around corners for each" => fn(
        _,
        /// The cells to go through.
        cells: Field<Cells>,
        /// What to draw for each.
        draw: Field<Arc<Shape>>,
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| Shape::joined(each(&cells.at(site)?, site, &draw)?.iter().map(|shape| &**shape)).map(Arc::new)))
    }

    /// A pattern drawn in the current face, as a shape.
    "cell.fill", "Pattern in cell", "nest hatch fill" => fn(
        _,
        /// The pattern to draw.
        fill: Field<Pattern>,
        /// What happens to its cells on the face's border.
        border: Border = "crop",
    ) -> Field<Arc<Shape>> {
        Ok(Field::new(move |site| operators::draw_in(site, &fill, border).map(Arc::new)))
    }
}

fn or_current(cells: &Option<Field<Cells>>, site: &Site) -> Result<Cells> {
    cells
        .as_ref()
        .map_or_else(|| Ok([site.cell()?.clone()].into()), |cells| cells.at(site))
}

pub fn first(cells: &Option<Field<Cells>>, site: &Site) -> Result<Cell> {
    let none = || {
        Error::invalid(
            "it was given no cell. Only edges have a source, a target and sides, and on the boundary one side is missing.",
        )
    };
    or_current(cells, site)?.first().cloned().ok_or_else(none)
}

/// Asks a field at each of some cells.
fn each<T: Clone>(cells: &[Cell], site: &Site, field: &Field<T>) -> Result<Vec<T>> {
    cells
        .iter()
        .map(|cell| {
            site.progress()
                .check_cancelled()
                .and_then(|()| field.at(&site.at_cell(cell.clone())))
        })
        .collect()
}
