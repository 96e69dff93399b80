//! The size budget. Work is measured against these before its memory is spent.

use super::{Cause, Error, Result};

/// How far from the origin a point may lie, in px. Within it, exact predicates fit in 64 bits.
pub const REACH: f64 = 1e6;

pub const CELLS: Limit = Limit {
    most: 3e6,
    what: "cells",
};
pub const PACKED: Limit = Limit {
    most: 5e5,
    what: "places for shapes",
};
pub const TANGLE_SHAPES: Limit = Limit {
    most: 6e5,
    what: "shapes and marks",
};
pub const STREAMLINE_POINTS: Limit = Limit {
    most: 1e6,
    what: "points in one shape",
};
pub const TRIANGLES: Limit = Limit {
    most: 8e6,
    what: "triangles",
};
pub const BEADS: Limit = Limit {
    most: 3e6,
    what: "points on streamlines",
};
pub const SOWN: Limit = Limit {
    most: 1e6,
    what: "starts",
};
#[cfg(feature = "by-example")]
pub const EXAMPLE_POINTS: Limit = Limit {
    most: 5e3,
    what: "points",
};
#[cfg(feature = "by-example")]
pub const PRIMITIVES: Limit = Limit {
    most: 600.0,
    what: "kinds of corner",
};
pub const DASHES: Limit = Limit {
    most: 1e5,
    what: "dashes",
};
pub const STRIPES: Limit = Limit {
    most: 2e5,
    what: "stripes",
};
pub const POINTS: Limit = Limit {
    most: 2e7,
    what: "points",
};
pub const CURVES: Limit = Limit {
    most: 8e6,
    what: "curves",
};
pub const CROSSINGS: Limit = Limit {
    most: 6e6,
    what: "crossings",
};
pub const OVERLAPS: Limit = Limit {
    most: 5e7,
    what: "overlaps",
};
pub const PIXELS: Limit = Limit {
    most: 2e9,
    what: "pixels",
};
pub const PHOTO_PIXELS: Limit = Limit {
    most: 1.2e8,
    what: "pixels",
};
pub const RASTER_CELLS: Limit = Limit {
    most: 1.2e8,
    what: "cells",
};
pub const CONTOURS: Limit = Limit {
    most: 2e4,
    what: "heights of contours",
};
pub const BATCH: Limit = Limit {
    most: 1e4,
    what: "files",
};

/// The largest file that is read, also after unpacking.
pub const FILE_BYTES: u64 = 256 << 20;
/// What one pack may hold, unpacked.
pub const PACK_BYTES: u64 = 64 << 20;
pub const PACK_FILES: usize = 2000;
/// For each thread that reads or evaluates. Deep graphs and nested drawings recurse, and untouched stack costs nothing.
pub const STACK_BYTES: usize = 32 << 20;

#[derive(Clone, Copy)]
pub struct Limit {
    most: f64,
    what: &'static str,
}

impl Limit {
    /// Refuses a count over the limit, or one that is not a number.
    pub fn check(
        self,
        count: f64,
        cause: impl FnOnce() -> String,
        hint: &'static str,
    ) -> Result<()> {
        if count <= self.most {
            return Ok(());
        }
        let too_many = Cause::TooMany {
            setting: cause(),
            count,
            limit: self.most,
            what: self.what,
        };
        Err(Error::new(too_many).hint(hint))
    }
}

/// A count as a person would say it: "40 million".
pub fn in_words(count: f64) -> String {
    if count >= 1e15 || count.is_nan() {
        return "countless".into();
    }
    match [
        (1e12, "trillion"),
        (1e9, "billion"),
        (1e6, "million"),
        (1e3, "thousand"),
    ]
    .iter()
    .find(|u| count >= u.0)
    {
        Some((unit, name)) => format!("{} {name}", (count / unit * 10.0).ceil() / 10.0),
        None => format!("{count:.0}"),
    }
}
