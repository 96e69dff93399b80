//! Where a field is sampled, or a pattern is drawn.

use std::sync::Arc;

use super::survey::Survey;
use crate::base::{Error, Progress, Result};
use crate::geometry::{Key, Labels, Point, Rect, Region, Wrap};
use crate::planar::{Cell, CellId, Pattern};

/// One region being drawn: the page, or a face that is being filled.
#[derive(Clone)]
pub struct Scope {
    pub progress: Arc<Progress>,
    pub page: Rect,
    pub region: Arc<Region>,
    pub is_nested: bool,
    pub wrap: Option<Wrap>,
    pub survey: Arc<Survey>,
    /// Within a repeat: the number of the round, from 1, and what the round before it gave.
    pub round: Option<(usize, Pattern)>,
}

#[derive(Clone)]
pub struct Site {
    pub scope: Arc<Scope>,
    cell: Option<Cell>,
    /// The cell that was current before this one: the face being filled, or the cell being looped around.
    outer: Option<Cell>,
    pub point: Point,
    /// What random values at this site are drawn from.
    pub key: Key,
    /// The labels of a site that is no cell.
    labels: Labels,
}

impl Site {
    pub fn page(page: Rect, region: Region, progress: Arc<Progress>) -> Self {
        let scope = Arc::new(Scope {
            progress,
            page,
            region: Arc::new(region),
            is_nested: false,
            wrap: None,
            survey: Arc::default(),
            round: None,
        });
        Self {
            scope,
            cell: None,
            outer: None,
            point: page.center(),
            key: Key::default(),
            labels: Labels::NONE,
        }
    }

    /// The middle of a plain page, for the same work.
    pub fn on_other_page(&self, page: Rect) -> Self {
        Self::page(page, Region::rectangle(page), self.scope.progress.clone())
    }

    /// Says that what is drawn here belongs to one place, and does not join itself in a tile.
    pub fn cannot_repeat(&self) {
        let mut findings = self.scope.survey.findings();
        (findings.is_placed, findings.breaks_seams) = (true, true);
    }

    /// A cell of a pattern that is drawn here.
    pub fn at_cell(&self, cell: Cell) -> Self {
        let (point, key) = (cell.centre(), cell.key());
        Self {
            scope: self.scope.clone(),
            cell: Some(cell),
            outer: self.cell.clone(),
            point,
            key,
            labels: Labels::NONE,
        }
    }

    /// The same site with a scope of its own, whose copies no other thread has to know of.
    pub fn apart(self) -> Self {
        Self {
            scope: Arc::new(Scope::clone(&self.scope)),
            ..self
        }
    }

    /// Goes on to another cell of the same map.
    pub fn move_to(&mut self, id: CellId) {
        if let Some(cell) = &mut self.cell {
            cell.id = id;
            (self.point, self.key) = (cell.centre(), cell.key());
        }
    }

    /// Another point, for the same cell.
    pub fn at_point(&self, point: Point) -> Self {
        Self {
            point,
            ..self.clone()
        }
    }

    /// Something that is not a cell of a map: a whole shape, a whole line or a scattered point.
    pub fn at_thing(&self, point: Point, key: Key, labels: Labels) -> Self {
        Self {
            scope: self.scope.clone(),
            cell: None,
            outer: self.cell.clone(),
            point,
            key,
            labels,
        }
    }

    /// The same cell, with a region of its own to draw a pattern in.
    pub fn filling(&self, region: Region) -> Self {
        let scope = Scope {
            region: Arc::new(region),
            is_nested: true,
            ..Scope::clone(&self.scope)
        };
        Self {
            scope: Arc::new(scope),
            ..self.clone()
        }
    }

    pub fn in_round(&self, number: usize, previous: Pattern) -> Self {
        let scope = Arc::new(Scope {
            round: Some((number, previous)),
            ..Scope::clone(&self.scope)
        });
        Self {
            scope,
            key: self.key.with(number as u64),
            ..self.clone()
        }
    }

    pub fn progress(&self) -> &Progress {
        &self.scope.progress
    }

    pub fn region(&self) -> &Region {
        &self.scope.region
    }

    /// The box of the face that is being filled, or else the page, whichever part of it is drawn.
    pub fn frame(&self) -> Rect {
        if self.scope.is_nested {
            self.region().bounds()
        } else {
            self.scope.page
        }
    }

    /// The tile around which randomness wraps, if a repeat is being drawn.
    pub fn seamless(&self) -> Option<&Wrap> {
        self.scope.wrap.as_ref().filter(|wrap| wrap.is_seamless)
    }

    /// Whether the region is a face that repeats whole, so that what is centred in it repeats too.
    pub fn is_small_face(&self) -> bool {
        let (own, tile) = (self.region().bounds(), self.seamless().map(Wrap::rect));
        self.scope.is_nested
            && tile
                .is_none_or(|tile| own.width() <= tile.x1 + 0.01 && own.height() <= tile.y1 + 0.01)
    }

    /// A number that depends on the place on the page. In a repeat it fades into itself at the sides.
    pub fn blended(&self, value: impl Fn(Point) -> f64) -> f64 {
        self.seamless().map_or_else(
            || value(self.point),
            |wrap| {
                wrap.blend(self.point)
                    .map(|(point, weight)| weight * value(point))
                    .sum()
            },
        )
    }

    pub fn cell(&self) -> Result<&Cell> {
        self.cell.as_ref().ok_or_else(|| {
            Error::invalid(
                "it asks about a cell, and there is none here. Wire it into an input of a mapper.",
            )
        })
    }

    pub fn outer_cell(&self) -> Result<&Cell> {
        self.outer.as_ref().ok_or_else(|| {
            Error::invalid(
                "there is no outer cell here. Use it inside a filled face or a loop over cells.",
            )
        })
    }

    pub fn labels(&self) -> Labels {
        self.cell.as_ref().map_or(self.labels, Cell::labels)
    }

    /// A point given as shares of the page's width and height.
    pub fn on_page(&self, shares: Point) -> Point {
        Point::new(
            shares.x * self.scope.page.width(),
            shares.y * self.scope.page.height(),
        )
    }
}
