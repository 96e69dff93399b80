//! A flow from a table of numbers. Their names tell what its columns are, or else their count.
//!
//! | Columns | Each row is |
//! |---|---|
//! | 3 | A vector at the next point of the mesh's file |
//! | 4 | x, y and a vector. They are fitted to the page, with y down |
//! | 5 | x, y and a tensor's xx, xy and yy |
//! | 6 | x, y, z and a vector, in the mesh's coordinates |

use rayon::prelude::*;

use super::ground::Nodes;
use super::{Ground, Tensor, in_space};
use crate::base::{self, Error, Jagged, Progress, Result};
use crate::geometry::complex::{power, unit};
use crate::geometry::{Point, Vec2, norm, polyline};
use crate::surface::{Buckets, Vec3, bounds, measured, reference};

pub struct Table(Jagged<f64>);

/// The names that each column goes by, in each kind of table that has places.
const LAYOUTS: [&[&[&str]]; 3] = [
    &[
        &["x"],
        &["y"],
        &["z"],
        &["u", "vx", "dx"],
        &["v", "vy", "dy"],
        &["w", "vz", "dz"],
    ],
    &[&["x"], &["y"], &["xx"], &["xy"], &["yy"]],
    &[&["x"], &["y"], &["u", "vx", "dx"], &["v", "vy", "dy"]],
];

/// Tabs or semicolons part a line that has any, and then a comma is a decimal one. Else commas or spaces do.
fn cells(line: &str) -> Vec<&str> {
    let signs: &[char] = if line.trim().contains([';', '\t']) {
        &[';', '\t']
    } else if line.contains(',') {
        &[',']
    } else {
        &[' ']
    };
    let mut is_quoted = false;
    let parts = line.split(|letter: char| {
        is_quoted ^= letter == '"';
        !is_quoted && signs.contains(&letter)
    });
    parts
        .filter(|part| signs != [' '] || !part.is_empty())
        .map(|part| part.trim().trim_matches('"'))
        .collect()
}

/// A spreadsheet's errors start like a comment, and must not pass for one.
fn without_comment(line: &str) -> &str {
    const ERRORS: [&str; 7] = [
        "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
    ];
    let is_comment =
        |&(start, _): &(usize, &str)| !ERRORS.iter().any(|error| line[start..].starts_with(error));
    line.match_indices('#')
        .find(is_comment)
        .map_or(line, |(start, _)| &line[..start])
}

/// Where each column of a layout stands, if a line names them all.
fn columns(names: &[&str]) -> Option<Vec<usize>> {
    let place = |known: &&[&str]| {
        names
            .iter()
            .position(|name| known.iter().any(|own| own.eq_ignore_ascii_case(name)))
    };
    LAYOUTS
        .iter()
        .find_map(|layout| layout.iter().map(place).collect())
}

impl Table {
    /// Lines of words above the numbers are passed over, but for one that names the columns.
    pub fn parse(text: &str) -> Result<Self> {
        let (mut rows, mut named) = (Jagged::<f64>::default(), None::<Vec<usize>>);
        for (line, text) in (1..).zip(text.lines()) {
            let cells = cells(without_comment(text));
            let words: Vec<_> = cells
                .iter()
                .flat_map(|cell| cell.split_whitespace())
                .collect();
            let is_heading = || {
                2 * words
                    .iter()
                    .filter(|word| base::number(word).is_ok())
                    .count()
                    <= words.len()
            };
            if words.is_empty() || (rows.is_empty() && named.is_none() && is_heading()) {
                named = named.or_else(|| columns(&cells));
                continue;
            }
            let wrong = |why: String| Error::invalid(format!("line {line}: {why}"));
            let read = |word: &str| match base::number(word).map_err(wrong)? {
                value if value.abs() < 1e30 => Ok(value),
                _ => Err(wrong(format!("\"{word}\" is not a finite number."))),
            };
            let pick = |place: &usize| cells.get(*place).copied().unwrap_or_default();
            let wanted = named
                .as_ref()
                .map_or(words, |places| places.iter().map(pick).collect());
            let row = wanted.into_iter().map(read).collect::<Result<Vec<_>>>()?;
            if !(3..=6).contains(&row.len()) || (!rows.is_empty() && rows[0].len() != row.len()) {
                return Err(wrong(format!(
                    "it has {} numbers. Every row needs the same count, from 3 to 6.",
                    row.len()
                )));
            }
            rows.push(row);
        }
        if rows.is_empty() {
            Err(Error::invalid("it has no rows of numbers."))
        } else {
            Ok(Self(rows))
        }
    }

    pub fn holds_tensors(&self) -> bool {
        self.0[0].len() == 5
    }

    pub(super) fn at(
        &self,
        nodes: &Nodes,
        ways: usize,
        ground: &Ground,
        progress: &Progress,
    ) -> Result<Vec<Tensor>> {
        let (rows, columns) = (&self.0, self.0[0].len());
        let value = |row: &[f64], normal: Vec3| {
            let vector = match (row, ground) {
                (&[_, _, xx, xy, yy], _) => return Tensor::symmetric([xx, -xy, yy]),
                (&[_, _, x, y], _) => in_space(Point::new(x, y)),
                (_, Ground::Shell(shell)) => {
                    shell
                        .upright
                        .transform_vector3(Vec3::from_slice(&row[columns - 3..]))
                        / shell.upright.matrix3.x_axis.length()
                }
                _ => Vec3::from_slice(&row[columns - 3..]),
            };
            let flat: Vec2 = measured(vector, reference(normal), normal);
            Tensor::of(power(unit(flat), ways) * norm(flat))
        };
        let places: Vec<Vec3> = match (columns, ground) {
            (3, Ground::Shell(shell)) if shell.vertex_of.len() == rows.len() => {
                let mut values = vec![Tensor::default(); nodes.points.len()];
                rows.iter()
                    .zip(&shell.vertex_of)
                    .for_each(|(row, &vertex)| {
                        values[vertex as usize] = value(row, nodes.normals[vertex as usize])
                    });
                return Ok(values);
            }
            (3, _) => {
                return Err(Error::invalid(format!(
                    "its flow has a vector for each of {} points, so it needs a surface of that many.",
                    rows.len()
                )));
            }
            (6, Ground::Shell(shell)) => rows
                .iter()
                .map(|row| shell.upright.transform_point3(Vec3::from_slice(row)))
                .collect(),
            _ => {
                let own = polyline::bounds(rows.iter().map(|row| Point::new(row[0], row[1])));
                let (scale, middle) = (
                    ground.side() / own.size().max_side().max(1e-300),
                    if let Ground::Plane(page) = ground {
                        page.center()
                    } else {
                        Point::ZERO
                    },
                );
                rows.iter()
                    .map(|row| {
                        in_space(middle + (Point::new(row[0], row[1]) - own.center()) * scale)
                    })
                    .collect()
            }
        };
        let (low, high) = bounds(places.iter().copied());
        let spacing = ((high - low).max_element() / (rows.len() as f64).sqrt()).max(1e-3);
        let mut near = Buckets::new(spacing);
        places
            .iter()
            .enumerate()
            .for_each(|(row, &place)| near.insert(row, place, 0.0));
        let blend = |node: usize| {
            progress.check_cancelled()?;
            let point =
                nodes.points[node] * Vec3::new(1.0, 1.0, if columns == 6 { 1.0 } else { 0.0 });
            let (mut reach, mut sum, mut total) = (1.5 * spacing, Tensor::default(), 0.0);
            while total == 0.0 && reach.is_finite() {
                near.any(point, reach, |row| {
                    let weight =
                        ((reach / places[row].distance(point).max(1e-9) - 1.0).max(0.0)).powi(2);
                    let own = value(&rows[row], nodes.normals[node]);
                    (sum, total) = (
                        Tensor {
                            power: sum.power + own.power * weight,
                            mean: sum.mean + own.mean * weight,
                        },
                        total + weight,
                    );
                    false
                });
                reach *= 1.6;
            }
            Ok(Tensor {
                power: sum.power / total,
                mean: sum.mean / total,
            })
        };
        (0..nodes.points.len()).into_par_iter().map(blend).collect()
    }
}
