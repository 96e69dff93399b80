//! Evenly spaced lines along a direction field, after Jobard and Lefer.
//!
//! A line grows from a seed until it comes too near another. Each finished line offers new seeds,
//! one spacing to either side of it. [`trace_all`] is that loop, [`extend_both_ways`] grows one
//! line, and a [`SpacingGrid`] finds the lines that are near. The order of the seeds is fixed, so
//! the lines are the same on every run.
//!
//! A [`LineTracer`] supplies the rest. There are three:
//!
//! | | `flow::streamlines` | `tangle::streamlines` | `terrain::hachures` |
//! |---|---|---|---|
//! | Follows | a flow, also in 3D | a shape's rim | the slope |
//! | Starts | at scattered points | inside the rim | along a contour |
//! | Seeds beside a line | along geodesics | along normals | no |
//! | Grows | both ways | both ways | downhill |
//! | Near another line | stops short | joins it | stops short |
//! | Finds lines with | `surface::BallGrid` | [`DenseGrid`] | [`SparseGrid`] |

mod spacing_grid;

use std::collections::VecDeque;

pub use spacing_grid::{DenseGrid, SpacingGrid, SparseGrid};

use crate::base::Result;

/// Traces lines one at a time, and remembers them so that later lines keep their distance.
pub trait LineTracer {
    /// Where a line may start.
    type Seed;
    /// A point of a line.
    type Vertex;

    /// Traces the line through a seed, and remembers it. There is none if the seed has no room or
    /// the line is too short.
    fn trace_line(&mut self, seed: Self::Seed) -> Result<Option<Vec<Self::Vertex>>>;

    /// Adds the seeds of a line's neighbours to the back of the queue. By default there are none.
    fn seed_beside(&self, _line: &[Self::Vertex], _seeds: &mut VecDeque<Self::Seed>) {}
}

/// Traces every line that has room, and hands each to `emit`.
///
/// Lines spread breadth first from one of the `starts`. The next start is taken only when they can
/// spread no further, so it fills a gap and does not disturb their even spacing.
pub fn trace_all<T: LineTracer>(
    tracer: &mut T,
    mut starts: impl Iterator<Item = T::Seed>,
    mut emit: impl FnMut(Vec<T::Vertex>),
) -> Result<()> {
    let mut seeds = VecDeque::new();
    while let Some(seed) = seeds.pop_front().or_else(|| starts.next()) {
        if let Some(line) = tracer.trace_line(seed)? {
            tracer.seed_beside(&line, &mut seeds);
            emit(line);
        }
    }
    Ok(())
}

/// One of the two halves of a line, which meet at its seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineHalf {
    Forward,
    Backward,
}

impl LineHalf {
    /// 1 along the field's direction, and -1 against it.
    pub fn sign(self) -> f64 {
        match self {
            Self::Forward => 1.0,
            Self::Backward => -1.0,
        }
    }
}

/// How the tracing of half a line ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnding {
    /// It came back to its seed, and is a loop.
    Closed,
    Open,
}

/// Extends a line forwards from its seed, and then backwards unless it has closed into a loop.
pub fn extend_both_ways(
    mut extend: impl FnMut(LineHalf) -> Result<LineEnding>,
) -> Result<LineEnding> {
    match extend(LineHalf::Forward)? {
        LineEnding::Closed => Ok(LineEnding::Closed),
        LineEnding::Open => extend(LineHalf::Backward),
    }
}
