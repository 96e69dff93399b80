//! The size budget.
//!
//! A node works out how much it would make and checks that against a [`Limit`] before it takes the
//! memory. So a slip of a slider gives an error that names the setting, and not a crash.
//! `docs/limits.md` lists these for users.

use super::{Cause, Error, Result};

/// How far from the origin a point may lie, in px. Within it, exact predicates fit in 64 bits.
pub const REACH: f64 = 1e6;

pub const CELLS: Limit = Limit::new(3e6, "cells");
/// The area to be packed, in squares as wide as the smallest shape.
pub const PACKING_PLACES: Limit = Limit::new(5e5, "places for shapes");
pub const TANGLE_SHAPES: Limit = Limit::new(6e5, "shapes and marks");
pub const STREAMLINE_POINTS: Limit = Limit::new(1e6, "points in one shape");
pub const TRIANGLES: Limit = Limit::new(8e6, "triangles");
/// The points on all the streamlines, or hachures, of one drawing.
pub const STREAMLINE_SAMPLES: Limit = Limit::new(3e6, "points on streamlines");
/// The scattered points from which streamlines start.
pub const STREAMLINE_SEEDS: Limit = Limit::new(1e6, "starts");
#[cfg(feature = "by-example")]
pub const EXAMPLE_POINTS: Limit = Limit::new(5e3, "points");
#[cfg(feature = "by-example")]
pub const PRIMITIVES: Limit = Limit::new(600.0, "kinds of corner");
/// The paths, groups and copies of blocks in a PDF's page or a DXF.
pub const DRAWN_THINGS: Limit = Limit::new(2e6, "paths and groups");
pub const DASHES: Limit = Limit::new(1e5, "dashes");
pub const STRIPES: Limit = Limit::new(2e5, "stripes");
pub const POINTS: Limit = Limit::new(2e7, "points");
pub const CURVES: Limit = Limit::new(8e6, "curves");
pub const CROSSINGS: Limit = Limit::new(6e6, "crossings");
/// The pairs of a face and an area that winds around it, in one planar map.
pub const OVERLAPS: Limit = Limit::new(5e7, "overlaps");
pub const PIXELS: Limit = Limit::new(2e9, "pixels");
pub const PHOTO_PIXELS: Limit = Limit::new(1.2e8, "pixels");
pub const RASTER_CELLS: Limit = Limit::new(1.2e8, "cells");
pub const CONTOURS: Limit = Limit::new(2e4, "heights of contours");
/// The renders of one sweep or list of seeds.
pub const BATCH: Limit = Limit::new(1e4, "files");

/// The largest file that is read, also after unpacking.
pub const FILE_BYTES: u64 = 256 << 20;
/// What one pack may hold, unpacked.
pub const PACK_BYTES: u64 = 64 << 20;
pub const PACK_FILES: usize = 2000;
/// For each thread that reads or evaluates. Deep graphs and nested drawings recurse, and untouched
/// stack costs nothing.
pub const STACK_BYTES: usize = 32 << 20;

/// The most that there may be of something.
#[derive(Clone, Copy)]
pub struct Limit {
    most: f64,
    /// What is counted, in the plural.
    what: &'static str,
}

impl Limit {
    const fn new(most: f64, what: &'static str) -> Self {
        Self { most, what }
    }

    pub const fn most(self) -> f64 {
        self.most
    }

    /// Refuses a count over the limit, or one that is not a number.
    ///
    /// `setting` says what is to blame, such as "a spacing of 0.001 px", and `hint` what to try.
    pub fn check(
        self,
        count: f64,
        setting: impl FnOnce() -> String,
        hint: &'static str,
    ) -> Result<()> {
        if count <= self.most {
            return Ok(());
        }
        let too_many = Cause::TooMany {
            setting: setting(),
            count,
            limit: self.most,
            what: self.what,
        };
        Err(Error::new(too_many).hint(hint))
    }
}

/// A count as a person would say it: "40 million". It is rounded up, so it never seems to fit.
pub fn in_words(count: f64) -> String {
    const COUNTLESS: f64 = 1e15;
    const UNITS: [(f64, &str); 4] = [
        (1e12, "trillion"),
        (1e9, "billion"),
        (1e6, "million"),
        (1e3, "thousand"),
    ];

    if count >= COUNTLESS || count.is_nan() {
        return "countless".into();
    }
    for (unit, name) in UNITS {
        if count >= unit {
            let tenths = (count / unit * 10.0).ceil();
            return format!("{} {name}", tenths / 10.0);
        }
    }
    format!("{count:.0}")
}
