//! Where a field is sampled, or a pattern is drawn.
//!
//! A [`Site`] is the argument of every [`Field`](super::Field). One is needed for every *cell*,
//! which is a vertex, an edge or a face of a pattern, so it is small. What stays the same over a
//! whole region is in a [`RegionScope`], which its sites share.
//!
//! Each step inwards, to a cell, a face or a round of a Repeat node, derives a new site and leaves
//! the caller's as it was. Only a loop over cells changes a site, its own, by [`Site::move_to`].

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

use super::survey::Survey;
use crate::base::{Error, Progress, Result};
use crate::geometry::{Key, Labels, Point, Rect, Region, Wrap};
use crate::planar::{Cell, CellId, Pattern};

/// By how many px a face may exceed the tile and still fit in it, which allows for rounding.
const TILE_TOLERANCE: f64 = 0.01;

/// One region being drawn: the page, or a face that is being filled.
#[derive(Clone)]
pub struct RegionScope {
    pub progress: Arc<Progress>,
    pub page: Rect,
    pub region: Arc<Region>,
    /// The region is a face, and not the page.
    pub is_nested: bool,
    /// How the plane repeats, if it does. In a *seamless repeat*, randomness repeats with the tile.
    /// Any other wrap only fits the periods of regular partitions.
    pub wrap: Option<Wrap>,
    /// Where partitions report how they repeat.
    pub survey: Arc<Survey>,
    /// Within a Repeat node, the round that is being drawn.
    pub round: Option<RepeatRound>,
    /// Where the nodes that are drawn here leave their records, if the caller wants them.
    inbox: Option<Arc<Inbox>>,
}

/// Records whose types belong to the layers above this one.
type Inbox = Mutex<Vec<Arc<dyn Any + Send + Sync>>>;

/// One round of a Repeat node.
#[derive(Clone)]
pub struct RepeatRound {
    /// Counted from 1.
    pub number: usize,
    /// The result of the round before.
    pub previous: Pattern,
}

/// All that a field may depend on: a region, a cell and a point.
#[derive(Clone)]
pub struct Site {
    pub scope: Arc<RegionScope>,
    cell: Option<Cell>,
    /// The cell that was current before this one: the face being filled, or the cell whose
    /// neighbours a loop is visiting.
    outer: Option<Cell>,
    pub point: Point,
    /// Random values at this site are hashes of this key.
    pub key: Key,
    /// The labels of a site that has no cell.
    labels: Labels,
}

/// Making sites.
impl Site {
    /// The middle of a page, of which `region` is to be drawn.
    pub fn page(page: Rect, region: Region, progress: Arc<Progress>) -> Self {
        let scope = RegionScope {
            progress,
            page,
            region: Arc::new(region),
            is_nested: false,
            wrap: None,
            survey: Arc::default(),
            round: None,
            inbox: None,
        };
        Self {
            scope: Arc::new(scope),
            cell: None,
            outer: None,
            point: page.center(),
            key: Key::default(),
            labels: Labels::NONE,
        }
    }

    /// The middle of another page, which has nothing in common with this site but its progress.
    pub fn on_other_page(&self, page: Rect) -> Self {
        Self::page(page, Region::rectangle(page), self.scope.progress.clone())
    }

    /// A cell of a pattern that is drawn here.
    pub fn at_cell(&self, cell: Cell) -> Self {
        Self {
            scope: self.scope.clone(),
            point: cell.centre(),
            key: cell.key(),
            cell: Some(cell),
            outer: self.cell.clone(),
            labels: Labels::NONE,
        }
    }

    /// Moves to another cell of the same map, which is cheaper than making a new site.
    pub fn move_to(&mut self, id: CellId) {
        if let Some(cell) = &mut self.cell {
            cell.id = id;
            self.point = cell.centre();
            self.key = cell.key();
        }
    }

    /// Another point, for the same cell.
    pub fn at_point(&self, point: Point) -> Self {
        Self {
            point,
            ..self.clone()
        }
    }

    /// An item that is not a cell of a map: a whole shape, a whole line or a scattered point.
    pub fn at_item(&self, point: Point, key: Key, labels: Labels) -> Self {
        Self {
            scope: self.scope.clone(),
            cell: None,
            outer: self.cell.clone(),
            point,
            key,
            labels,
        }
    }

    /// The same cell, with a nested region to draw a pattern in.
    pub fn with_nested_region(&self, region: Region) -> Self {
        let scope = RegionScope {
            region: Arc::new(region),
            is_nested: true,
            ..RegionScope::clone(&self.scope)
        };
        Self {
            scope: Arc::new(scope),
            ..self.clone()
        }
    }

    /// The same site in a round of a Repeat node. Each round draws different random values.
    pub fn in_round(&self, number: usize, previous: Pattern) -> Self {
        let scope = RegionScope {
            round: Some(RepeatRound { number, previous }),
            ..RegionScope::clone(&self.scope)
        };
        Self {
            scope: Arc::new(scope),
            key: self.key.with(number as u64),
            ..self.clone()
        }
    }

    /// The same site with a private copy of its scope. A thread that clones sites in a loop uses
    /// this, so that it does not contend with other threads for one reference count.
    pub fn with_unshared_scope(self) -> Self {
        Self {
            scope: Arc::new(RegionScope::clone(&self.scope)),
            ..self
        }
    }
}

/// Reading a site.
impl Site {
    pub fn progress(&self) -> &Progress {
        &self.scope.progress
    }

    pub fn region(&self) -> &Region {
        &self.scope.region
    }

    /// The bounds of the face that is being filled. At the top level it is the whole page, even if
    /// only a part of that is drawn.
    pub fn frame(&self) -> Rect {
        if self.scope.is_nested {
            self.region().bounds()
        } else {
            self.scope.page
        }
    }

    /// Where a point of this site's page lies on another, which this one is scaled to fit. A fill
    /// draws its pattern on such a scaled page.
    pub fn point_on_page(&self, point: Point, page: Rect) -> Point {
        let own = self.scope.page;
        if own == page || own.is_zero_area() {
            return point;
        }
        let scale = (page.width() / own.width()).min(page.height() / own.height());
        page.center() + (point - own.center()) * scale
    }

    /// Converts fractions of the page's width and height to px.
    pub fn point_at_page_fractions(&self, fractions: Point) -> Point {
        let page = self.scope.page;
        Point::new(fractions.x * page.width(), fractions.y * page.height())
    }

    /// The cell that the site stands on. There is one only while a mapper is visiting cells.
    pub fn cell(&self) -> Result<&Cell> {
        self.cell.as_ref().ok_or_else(|| {
            Error::invalid("it asks about a cell, and there is none here.")
                .hint("Wire it into an input of a mapper.")
        })
    }

    /// The face being filled, or the cell whose neighbours a loop is visiting.
    pub fn outer_cell(&self) -> Result<&Cell> {
        self.outer.as_ref().ok_or_else(|| {
            Error::invalid("there is no outer cell here.")
                .hint("Use it inside a filled face or a loop over cells.")
        })
    }

    /// The site's point, unless that is the centroid of a face. A bent face does not hold its own
    /// centroid, so then it is a point well inside the face.
    pub fn point_within_cell(&self) -> Point {
        match &self.cell {
            Some(
                cell @ Cell {
                    map,
                    id: CellId::Face(face),
                },
            ) if self.point == cell.centre() => map.circle_inside(*face).center,
            _ => self.point,
        }
    }

    pub fn labels(&self) -> Labels {
        self.cell.as_ref().map_or(self.labels, Cell::labels)
    }
}

/// Handing records up from a nested pattern, which otherwise gives nothing but its curves.
impl Site {
    /// The same site with an empty inbox, which all that is drawn within it shares.
    pub fn with_inbox(&self) -> Self {
        let scope = RegionScope {
            inbox: Some(Arc::default()),
            ..RegionScope::clone(&self.scope)
        };
        Self {
            scope: Arc::new(scope),
            ..self.clone()
        }
    }

    /// Leaves a record for whoever made the inbox. With no inbox, it is dropped.
    pub fn put_in_inbox(&self, record: Arc<dyn Any + Send + Sync>) {
        if let Some(inbox) = &self.scope.inbox {
            let mut records = inbox.lock().unwrap_or_else(PoisonError::into_inner);
            records.push(record);
        }
    }

    /// Empties the inbox, and returns its records of one type.
    pub fn take_from_inbox<T: Any + Send + Sync>(&self) -> Vec<Arc<T>> {
        let Some(inbox) = &self.scope.inbox else {
            return Vec::new();
        };
        let mut records = inbox.lock().unwrap_or_else(PoisonError::into_inner);
        let of_type = records
            .drain(..)
            .filter_map(|record| record.downcast().ok());
        of_type.collect()
    }
}

/// Seamless repeats.
impl Site {
    /// The tile around which randomness wraps, if a seamless repeat is being drawn.
    pub fn seamless_wrap(&self) -> Option<&Wrap> {
        self.scope.wrap.as_ref().filter(|wrap| wrap.is_seamless)
    }

    /// Reports that what is drawn here is fixed to one place, and does not join itself in a tile.
    pub fn report_cannot_repeat(&self) {
        let mut findings = self.scope.survey.findings();
        findings.is_placed = true;
        findings.breaks_seams = true;
    }

    /// Whether the region is a face that fits in the tile. Such a face repeats whole, so whatever
    /// is centred in it repeats too. Outside a seamless repeat, any face counts as fitting.
    pub fn is_face_within_tile(&self) -> bool {
        if !self.scope.is_nested {
            return false;
        }
        let Some(tile) = self.seamless_wrap().map(Wrap::rect) else {
            return true;
        };

        let face = self.region().bounds();
        face.width() <= tile.width() + TILE_TOLERANCE
            && face.height() <= tile.height() + TILE_TOLERANCE
    }

    /// Samples a function of position at this site's point. In a seamless repeat the function is
    /// cross-faded with its shifted copies, so that opposite sides of the tile agree.
    pub fn sample_seamlessly(&self, value_at: impl Fn(Point) -> f64) -> f64 {
        let Some(wrap) = self.seamless_wrap() else {
            return value_at(self.point);
        };
        wrap.cross_fade_weights(self.point)
            .map(|(point, weight)| weight * value_at(point))
            .sum()
    }
}
