//! Nodes that cut a region into cells.
//!
//! The region is that of the node's site: the page, or the face that is being filled.

use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::sampling::{MIN_DENSITY, PointDistribution, PointSampler};
use crate::geometry::{BorderMode, Key, Point, direction};
use crate::graph::{Seed, choice, nodes};
use crate::planar::Pattern;
use crate::texture::Anchor;
use crate::texture::grid::GridPartition;
use crate::texture::lattice::{Lattice, LatticeTile};
use crate::texture::rings::rings;
use crate::texture::ruler::{Ruler, label_cycle};
use crate::texture::stripes::stripes;
use crate::texture::voronoi::{CellLabels, WeightedLabels, voronoi};

choice!(BorderMode { "crop" => Crop, "outline" => Outline, "whole" => Whole, "overlap" => Overlap });

nodes! {
    /// Parallel lines, with a stripe between each two.
    "partition.stripes", "Stripes", "lines hatch hatching bands parallel" => fn(
        call,
        /// The distance between lines.
        spacing: f64 = 20; length(1, 200),
        /// The direction of the lines. 0 is level.
        angle: f64 = 0; degrees(),
        /// A cycle of stripe widths, as multiples of the spacing, such as 3, 1.
        widths: Vec<f64>,
        /// Moves the lines sideways.
        offset: f64 = 0; px(); slider(-100, 100),
        /// Counts from the middle of the region, not from the corner of the page.
        centred: bool = false,
        /// A cycle of labels for the lines.
        edge_labels: Vec<String>,
        /// A cycle of labels for the stripes.
        face_labels: Vec<String>,
        /// What happens at the region's border. "whole" drops the first and last stripe if they are
        /// too narrow.
        border: BorderMode = "overlap",
    ) -> Pattern {
        let ruler = Ruler::new(spacing, &widths, &edge_labels, &face_labels)?;
        let sideways = direction(angle + 90.0);
        let anchor = Anchor { centred, offset: sideways * offset };
        stripes(call.site, &ruler, angle, anchor, border)
    }

    /// Rows and columns of cells. Lean the columns for diamonds, or stagger the rows for bricks.
    "partition.grid", "Grid", "squares bricks checkerboard tiles lattice diamonds" => fn(
        call,
        /// The width of a cell, along its row.
        width: f64 = 50; length(2, 300),
        /// The height of a row.
        height: f64 = 50; length(2, 300),
        /// The direction of the rows. 0 is level.
        angle: f64 = 0; degrees(),
        /// The angle between rows and columns.
        corner: f64 = 90; degrees(); within(5, 175),
        /// How far each row is moved from the one before, as a share of the width.
        stagger: f64 = 0; within(-1, 1),
        /// A cycle of column widths, as multiples of the width.
        column_widths: Vec<f64>,
        /// A cycle of row heights, as multiples of the height.
        row_heights: Vec<f64>,
        /// Moves the whole grid.
        offset: Point = (0.0, 0.0); px(),
        /// Counts from the middle of the region, not from the corner of the page.
        centred: bool = false,
        /// A cycle of labels for the faces of each row.
        row_labels: Vec<String>,
        /// A cycle of labels for the faces of each column.
        column_labels: Vec<String>,
        /// A cycle of labels for the lines between rows.
        row_edge_labels: Vec<String>,
        /// A cycle of labels for the lines between columns.
        column_edge_labels: Vec<String>,
        /// What happens to cells on the region's border.
        border: BorderMode = "overlap",
    ) -> Pattern {
        let grid = GridPartition {
            rows: Ruler::new(height, &row_heights, &row_edge_labels, &row_labels)?,
            columns: Ruler::new(width, &column_widths, &column_edge_labels, &column_labels)?,
            anchor: Anchor { centred, offset: offset.to_vec2() },
            angle,
            corner,
            shift: stagger * width,
        };
        grid.draw(call.site, border)
    }

    /// Equal triangles.
    "partition.triangles", "Triangles", "isometric" => fn(
        call,
        /// The length of a side.
        side: f64 = 60; length(4, 300),
        /// Turns the pattern.
        angle: f64 = 0; degrees(),
        /// Two labels, for the triangles that point down and those that point up.
        face_labels: Vec<String>,
        /// Three labels, for the three directions of edges.
        edge_labels: Vec<String>,
        /// What happens to cells on the region's border.
        border: BorderMode = "overlap",
    ) -> Pattern {
        let lattice = Lattice {
            tile: LatticeTile::Triangle,
            side,
            angle,
            face_labels: label_cycle(&face_labels),
            edge_labels: label_cycle(&edge_labels),
        };
        lattice.draw(call.site, border)
    }

    /// Equal hexagons.
    "partition.hexagons", "Hexagons", "honeycomb" => fn(
        call,
        /// The length of a side.
        side: f64 = 30; length(2, 200),
        /// Turns the pattern.
        angle: f64 = 0; degrees(),
        /// Three labels, given so that no two neighbours share one.
        face_labels: Vec<String>,
        /// Three labels, for the three directions of edges.
        edge_labels: Vec<String>,
        /// What happens to cells on the region's border.
        border: BorderMode = "overlap",
    ) -> Pattern {
        let lattice = Lattice {
            tile: LatticeTile::Hexagon,
            side,
            angle,
            face_labels: label_cycle(&face_labels),
            edge_labels: label_cycle(&edge_labels),
        };
        lattice.draw(call.site, border)
    }

    /// Circles around one centre.
    "partition.rings", "Rings", "concentric target ripples" => fn(
        call,
        /// The distance between circles.
        spacing: f64 = 20; length(1, 200),
        /// A cycle of band widths, as multiples of the spacing.
        widths: Vec<f64>,
        /// The centre, across and down the region from 0 to 1.
        centre: Point = (0.5, 0.5); in_page_fractions(),
        /// A cycle of labels for the circles.
        edge_labels: Vec<String>,
        /// A cycle of labels for the bands.
        face_labels: Vec<String>,
        /// What happens to bands on the region's border.
        border: BorderMode = "overlap",
    ) -> Pattern {
        let ruler = Ruler::new(spacing, &widths, &edge_labels, &face_labels)?;
        let frame = call.site.frame();
        let centre = frame.origin() + (centre.x * frame.width(), centre.y * frame.height());
        rings(call.site, &ruler, centre, border)
    }

    /// Irregular cells of much the same size, like foam or a giraffe's coat.
    "partition.uniform", "Uniform cells", "voronoi poisson stones foam mosaic" => fn(
        call,
        /// The side of a square with the area of an average cell.
        size: f64 = 50; length(4, 300),
        /// Thins the cells out, from 1 for that size down to 0.01 for ten times it. Wire a field
        /// here.
        density: Field<f64> = 1; within(0, 1),
        /// Labels to give faces at random. Write moss:3 to make one three times as likely.
        face_labels: Vec<String>,
        /// Labels to give edges at random.
        edge_labels: Vec<String>,
        /// Labels to give vertices at random.
        vertex_labels: Vec<String>,
        /// What happens to cells on the region's border.
        border: BorderMode = "overlap",
        /// Another number gives other cells.
        seed: Seed,
    ) -> Pattern {
        let labels = parse_cell_labels(&face_labels, &edge_labels, &vertex_labels)?;
        voronoi_cells(call.site, PointDistribution::Even, size, &density, &labels, border, seed.0)
    }

    /// Irregular cells of all sizes, like broken glass.
    "partition.random", "Random cells", "voronoi shards shatter glass" => fn(
        call,
        /// The side of a square with the area of an average cell.
        size: f64 = 50; length(4, 300),
        /// Thins the cells out, from 1 for that size down to 0.01 for ten times it. Wire a field
        /// here.
        density: Field<f64> = 1; within(0, 1),
        /// Labels to give faces at random. Write moss:3 to make one three times as likely.
        face_labels: Vec<String>,
        /// Labels to give edges at random.
        edge_labels: Vec<String>,
        /// Labels to give vertices at random.
        vertex_labels: Vec<String>,
        /// What happens to cells on the region's border.
        border: BorderMode = "overlap",
        /// Another number gives other cells.
        seed: Seed,
    ) -> Pattern {
        let labels = parse_cell_labels(&face_labels, &edge_labels, &vertex_labels)?;
        voronoi_cells(call.site, PointDistribution::Random, size, &density, &labels, border, seed.0)
    }
}

fn parse_cell_labels(
    faces: &[String],
    edges: &[String],
    vertices: &[String],
) -> Result<CellLabels> {
    Ok(CellLabels {
        faces: WeightedLabels::parse(faces)?,
        edges: WeightedLabels::parse(edges)?,
        vertices: WeightedLabels::parse(vertices)?,
    })
}

/// The Voronoi cells of points that are spread over the site's region.
fn voronoi_cells(
    site: &Site,
    distribution: PointDistribution,
    size: f64,
    density: &Field<f64>,
    labels: &CellLabels,
    border: BorderMode,
    seed: Key,
) -> Result<Pattern> {
    let density = |point| Ok(density.at_point(site, point)?.max(MIN_DENSITY));
    let sampler = PointSampler {
        distribution,
        size,
        // Each filled face has cells of its own, so they do not run on into its neighbours.
        seed: seed.with_key(site.key),
        wrap: site.seamless_wrap().copied(),
        density: &density,
    };
    voronoi(site, &sampler, labels, border)
}
