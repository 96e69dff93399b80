//! Gathers the fills and the strokes of one layer into batches of paths with the same paint.
//!
//! Fills keep their order, so only neighbours in that order can share a batch. Strokes are grouped
//! by style, in the order in which the styles first appear.

use std::collections::HashMap;

use super::Paint;
use crate::base::Jagged;
use crate::formats::picture::{Picture, StrokeStyle};
use crate::geometry::{AreaId, GridPoint, Labels, Point, for_each_area_rings};

/// A batch takes no more paths once it has this many points. Drawing programs slow down on more.
const FULL_BATCH_POINTS: usize = 2000;

pub struct PathBatch {
    pub paint: Paint,
    pub paths: Jagged<Point>,
}

impl PathBatch {
    fn is_full(&self) -> bool {
        self.paths.items().len() >= FULL_BATCH_POINTS
    }
}

pub fn fill_batches(picture: &Picture, layer: Labels) -> Vec<PathBatch> {
    let curves = picture.painted_curves();
    let fill_of = |id: AreaId| {
        let area = &curves.areas()[id.index()];
        if area.layer.name == layer {
            picture.fill_of(area)
        } else {
            None
        }
    };

    let mut batches: Vec<PathBatch> = Vec::new();
    let add_area = |area: AreaId, rings: &Jagged<Point>| {
        let Some(colour) = fill_of(area) else {
            return;
        };
        let paint = Paint::Fill(colour);

        // Areas that are filled together show no hairline between them. But translucent ones are
        // kept apart, so that their overlaps come out darker.
        if let Some(batch) = batches.last_mut()
            && batch.paint == paint
            && colour.opacity() == 1.0
            && !batch.is_full()
        {
            for ring in rings.iter() {
                batch.paths.push(ring.iter().copied());
            }
        } else {
            let paths = rings.clone();
            batches.push(PathBatch { paint, paths });
        }
    };
    for_each_area_rings(curves, |area| fill_of(area).is_some(), add_area);
    batches
}

pub fn stroke_batches(picture: &Picture, layer: Labels) -> Vec<PathBatch> {
    let mut groups: Vec<StrokeGroup> = Vec::new();
    let mut group_of_style = HashMap::new();
    let mut group_index = 0;

    for (points, line) in picture.painted_curves().iter() {
        if line.layer.name != layer {
            continue;
        }
        let Some(StrokeStyle { colour, width }) = picture.stroke_style(line) else {
            continue;
        };
        let paint = Paint::Stroke(colour, width);

        // Most lines have the style of the one before, which saves looking it up.
        if groups.get(group_index).map(StrokeGroup::paint) != Some(paint) {
            let style = (colour, width.to_bits());
            group_index = *group_of_style.entry(style).or_insert_with(|| {
                groups.push(StrokeGroup::new(paint));
                groups.len() - 1
            });
        }
        groups[group_index].add_line(points);
    }

    groups.into_iter().flat_map(StrokeGroup::finish).collect()
}

/// The strokes of one style.
struct StrokeGroup {
    full: Vec<PathBatch>,
    /// The batch being filled. Its last path is not ended yet, since the next line may continue it.
    current: PathBatch,
}

impl StrokeGroup {
    fn new(paint: Paint) -> Self {
        Self {
            full: Vec::new(),
            current: PathBatch {
                paint,
                paths: Jagged::default(),
            },
        }
    }

    fn paint(&self) -> Paint {
        self.current.paint
    }

    /// Appends a line to the last path if it starts where that ends, or else starts a new path.
    fn add_line(&mut self, line: &[Point]) {
        let unfinished_path = self.current.paths.open_row();
        let new_points = if unfinished_path.is_empty() {
            line
        } else if is_continued_by(unfinished_path, line) {
            &line[1..]
        } else {
            self.end_path();
            line
        };

        for &point in new_points {
            self.current.paths.add(point);
        }
    }

    fn end_path(&mut self) {
        self.current.paths.end_row();
        if self.current.is_full() {
            self.full.push(PathBatch {
                paint: self.current.paint,
                paths: std::mem::take(&mut self.current.paths),
            });
        }
    }

    fn finish(mut self) -> impl Iterator<Item = PathBatch> {
        self.current.paths.end_row();
        self.full.into_iter().chain([self.current])
    }
}

/// Whether `line` starts where `path` ends. A closed path is never continued.
fn is_continued_by(path: &[Point], line: &[Point]) -> bool {
    let &[start, .., end] = path else {
        return false;
    };
    let end = GridPoint::nearest(end);
    end == GridPoint::nearest(line[0]) && end != GridPoint::nearest(start)
}
