//! Finds the hot pixels in one box, and the segments that touch them, by sweep and prune.
//!
//! A *hot pixel* is a grid square that holds the end of a segment or a crossing. A segment
//! *touches* those that it passes through between its ends. It has a *near miss* where it passes so
//! close to one that rounding may yet bend it in.
//!
//! The segments are sorted by where they begin along an axis. Each is then tested only against the
//! segments and the pixels that overlap it along that axis.

use std::sync::atomic::Ordering::Relaxed;

use super::pixel_box::{AxisExtent, PixelBox, X_AXIS, project};
use super::{CurveSegment, HotPixelLeaf, HotPixelSearch, PixelContact, SnapMode};
use crate::base::{Result, limits};
use crate::geometry::GridPoint;
use crate::geometry::grid::{IntVec2, Proximity, crossing, proximity};

/// Where thousands of curves pass through one point, each pair of them finds the same pixel. To
/// bound the memory that this takes, duplicates are removed once a box has more pixels than this.
const PIXELS_BEFORE_DEDUP: usize = 1 << 20;
/// A box reports its touches in batches of this many, so that threads seldom contend for the count.
const TOUCHES_PER_REPORT: usize = 1 << 16;

/// A segment, with the ranges that rule out most tests against it.
struct SweptSegment<'a> {
    /// Where it lies along the sweep's axis.
    extent: AxisExtent,
    /// Its least and greatest y.
    top: i32,
    bottom: i32,
    segment: &'a CurveSegment,
}

impl HotPixelSearch<'_> {
    /// Searches one box, given the segments that come near it.
    pub(super) fn sweep(
        &self,
        bounds: PixelBox,
        segments: &[CurveSegment],
        axis: IntVec2,
    ) -> Result<HotPixelLeaf> {
        let mut swept = Vec::with_capacity(segments.len());
        let mut pixels = Vec::with_capacity(2 * segments.len());
        for segment in segments {
            let [start, end] = segment.ends;
            if bounds.contains(start) {
                pixels.push(start);
            }
            if segment.is_last && bounds.contains(end) {
                pixels.push(end);
            }
            if let Some(extent) = bounds.extent_along(segment.ends, axis) {
                swept.push(SweptSegment {
                    extent,
                    top: start.y.min(end.y),
                    bottom: start.y.max(end.y),
                    segment,
                });
            }
        }
        swept.sort_unstable_by_key(|swept| swept.extent.from);

        // Welding only routes curves through each other's points, so it needs no crossings.
        if self.mode == SnapMode::Exact {
            self.find_crossings(bounds, &swept, &mut pixels)?;
        }
        sort_along(axis, &mut pixels);
        pixels.dedup();

        let mut leaf = HotPixelLeaf {
            axis,
            pixels,
            // Room for the start of each segment, and for the last points of a few curves.
            ends: Vec::with_capacity(segments.len() + 4),
            ..HotPixelLeaf::default()
        };
        self.find_contacts(&swept, &mut leaf)?;
        Ok(leaf)
    }

    /// Adds the pixels of the box in which two segments cross.
    fn find_crossings(
        &self,
        bounds: PixelBox,
        swept: &[SweptSegment],
        pixels: &mut Vec<GridPoint>,
    ) -> Result<()> {
        let mut dedup_at = PIXELS_BEFORE_DEDUP;
        for (index, one) in swept.iter().enumerate() {
            for other in &swept[index + 1..] {
                if other.extent.from > one.extent.to {
                    break;
                }
                let overlaps_in_y = (other.top <= one.bottom) & (one.top <= other.bottom);
                if overlaps_in_y
                    && let Some(pixel) = crossing(one.segment.ends, other.segment.ends)
                    && bounds.contains(pixel)
                {
                    pixels.push(pixel);
                }
            }

            if pixels.len() > dedup_at {
                pixels.sort_unstable();
                pixels.dedup();
                dedup_at = dedup_at.max(2 * pixels.len());

                // The pixels that cannot be the ends of segments must be crossings.
                let max_end_pixels = 2 * swept.len();
                check_crossing_limit(pixels.len().saturating_sub(max_end_pixels))?;
            }
            self.progress.check_cancelled()?;
        }
        Ok(())
    }

    /// Records how each segment meets each of the leaf's pixels.
    fn find_contacts(&self, swept: &[SweptSegment], leaf: &mut HotPixelLeaf) -> Result<()> {
        let axis = leaf.axis;
        // The pixels before this one lie behind the sweep line.
        let mut first_pixel = 0;
        let mut reported_touches = 0;

        for current in swept {
            while first_pixel < leaf.pixels.len()
                && project(leaf.pixels[first_pixel], axis) < current.extent.from
            {
                first_pixel += 1;
            }

            for index in first_pixel..leaf.pixels.len() {
                let pixel = leaf.pixels[index];
                if project(pixel, axis) > current.extent.to {
                    break;
                }
                if (current.top <= pixel.y) & (pixel.y <= current.bottom) {
                    self.record_contact(current.segment, index, leaf);
                }
            }

            if leaf.touches.len() - reported_touches > TOUCHES_PER_REPORT {
                self.report_touches(leaf.touches.len() - reported_touches)?;
                reported_touches = leaf.touches.len();
            }
        }
        self.report_touches(leaf.touches.len() - reported_touches)
    }

    /// Records whether a segment ends at one of the leaf's pixels, touches it or nearly does.
    #[inline]
    fn record_contact(&self, segment: &CurveSegment, pixel: usize, leaf: &mut HotPixelLeaf) {
        let centre = leaf.pixels[pixel];
        let contact = PixelContact {
            point: segment.first_point,
            pixel: pixel as u32,
        };

        let [start, end] = segment.ends;
        if centre == end {
            // Within a curve, this point is recorded as the start of the next segment.
            if segment.is_last {
                let point = segment.first_point + 1;
                leaf.ends.push(PixelContact { point, ..contact });
            }
        } else if centre == start {
            leaf.ends.push(contact);
        } else {
            match proximity(segment.ends, centre) {
                Proximity::Clear => {}
                Proximity::Near if self.mode == SnapMode::Exact => {
                    leaf.near_misses.push(segment.first_point);
                }
                Proximity::Through | Proximity::Near => leaf.touches.push(contact),
            }
        }
    }

    /// Adds to the count of the whole search, and stops it if there are too many crossings.
    fn report_touches(&self, touches: usize) -> Result<()> {
        self.progress.check_cancelled()?;
        if touches == 0 {
            return Ok(());
        }
        let total = self.touch_count.fetch_add(touches, Relaxed) + touches;
        // A plain crossing is touched by two segments.
        check_crossing_limit(total / 2)
    }
}

/// Sorts pixels along an axis, and then by their coordinates, so that duplicates come together.
fn sort_along(axis: IntVec2, pixels: &mut [GridPoint]) {
    if axis == X_AXIS {
        // This is the usual case, and one number compares faster than a tuple.
        pixels.sort_unstable_by_key(|pixel| (i64::from(pixel.x) << 32) + i64::from(pixel.y));
    } else {
        pixels.sort_unstable_by_key(|&pixel| (project(pixel, axis), pixel));
    }
}

fn check_crossing_limit(count: usize) -> Result<()> {
    limits::CROSSINGS.check(
        count as f64,
        || "these curves".into(),
        "Try fewer or shorter lines.",
    )
}
