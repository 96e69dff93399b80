//! Works out the region of an SVG `<clipPath>`, and clips lines to a region.

use usvg::{ClipPath, Group, Node};

use super::flatten::Flattener;
use crate::base::{Jagged, Progress, Result};
use crate::geometry::boolean::{self, Rings};
use crate::geometry::{BorderMode, Curves, LineAttributes, Point, Region};
use crate::planar::{KeptSide, restrict};

/// The region that a clip path lets through. `flattener` is that of the element that it clips.
pub fn clip_region(clip: &ClipPath, flattener: Flattener) -> Rings {
    let region = covered_region(clip.root(), flattener.nested(clip.transform()));

    // A clip path can have a clip path of its own.
    apply_clip(region, clip.clip_path(), flattener)
}

fn apply_clip(region: Rings, clip: Option<&ClipPath>, flattener: Flattener) -> Rings {
    match clip {
        Some(clip) => boolean::intersection(&region, &clip_region(clip, flattener)),
        None => region,
    }
}

/// The union of all the fills in a group of a clip path.
fn covered_region(group: &Group, flattener: Flattener) -> Rings {
    let region_of = |child: &Node| match child {
        Node::Path(path) if path.is_visible() => flattener.fill_region(path),
        Node::Text(text) => covered_region(text.flattened(), flattener),
        Node::Group(group) => {
            let inner = flattener.nested(group.transform());
            apply_clip(covered_region(group, inner), group.clip_path(), inner)
        }
        Node::Path(_) | Node::Image(_) => Rings::default(),
    };

    let regions: Vec<Rings> = group.children().iter().map(region_of).collect();
    boolean::union(&regions)
}

/// The pieces of the lines that lie inside `clip`.
pub fn clip_lines(
    lines: &Jagged<Point>,
    clip: &Rings,
    progress: &Progress,
) -> Result<Jagged<Point>> {
    let mut curves = Curves::default();
    for points in lines.iter() {
        curves.push(points.iter().copied(), LineAttributes::default());
    }

    let region = Region::new(clip.clone());
    let inside = restrict(
        &curves,
        &region,
        KeptSide::Inside,
        BorderMode::Crop,
        progress,
    )?;
    Ok(inside.points().clone())
}
