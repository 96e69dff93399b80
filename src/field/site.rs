//! Where a field is sampled, or a pattern is drawn.

use std::sync::Arc;

use crate::base::Work;
use crate::geometry::{Key, Labels, Point, Rect, Region};
use crate::planar::Cell;

/// One region being drawn: the page, or a face that is being filled.
pub struct Scope {
    pub work: Arc<Work>,
    pub page: Rect,
    pub region: Region,
    /// The face that is being filled. The page has none.
    pub enclosing: Option<Site>,
}

#[derive(Clone)]
pub struct Site {
    pub scope: Arc<Scope>,
    pub cell: Option<Cell>,
    pub point: Point,
    /// What random values at this site are drawn from.
    pub key: Key,
}

impl Site {
    pub fn page(page: Rect, region: Region, work: Arc<Work>) -> Self {
        let scope = Arc::new(Scope { work, page, region, enclosing: None });
        Self { scope, cell: None, point: page.center(), key: Key::default() }
    }

    /// A cell of a pattern that is drawn here.
    pub fn at_cell(&self, cell: Cell) -> Self {
        Self { scope: self.scope.clone(), point: cell.centre(), key: cell.key(), cell: Some(cell) }
    }

    /// The same cell, with a region of its own to draw a pattern in.
    pub fn filling(&self, region: Region) -> Self {
        let scope =
            Scope { work: self.scope.work.clone(), page: self.scope.page, region, enclosing: Some(self.clone()) };
        Self { scope: Arc::new(scope), ..self.clone() }
    }

    pub fn work(&self) -> &Work {
        &self.scope.work
    }

    pub fn region(&self) -> &Region {
        &self.scope.region
    }

    pub fn labels(&self) -> Labels {
        self.cell.as_ref().map_or(Labels::NONE, Cell::labels)
    }
}
