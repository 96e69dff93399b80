//! Where steps are run: on the page, or on some other window onto the plane.
//!
//! A context adds a description of its site to the key of every step that needs the page. So one
//! cache holds the results for pages, windows and patches, and never takes one for another.

use std::sync::Arc;

use blake3::Hash;

use super::step::Step;
use crate::base::Progress;
use crate::field::Site;
use crate::formats::Picture;
use crate::geometry::{BorderMode, Rect, Region, Wrap};
use crate::host::Host;

pub struct RunContext {
    pub host: &'static dyn Host,
    pub site: Site,
    /// Tells this site from every other.
    site_description: String,
    /// Whether results that need the page outlive the steps that use them.
    pub keeps_patterns: bool,
}

impl RunContext {
    /// The context of a page, or of an empty stand-in while the page is unknown.
    ///
    /// Given a `window`, only that part of the plane is drawn.
    pub fn new(
        host: &'static dyn Host,
        page: Option<&Picture>,
        window: Option<Rect>,
        progress: &Arc<Progress>,
    ) -> Self {
        let whole_page = page.map_or_else(|| Region::rectangle(Rect::ZERO), Picture::region);
        let mut site = Site::page(whole_page.bounds(), whole_page, progress.clone());
        if let Some(window) = window {
            let bleed = page.and_then(|page| page.bleed).unwrap_or(0.0);
            let region = Region::rectangle(window).with_bleed(bleed);
            Arc::make_mut(&mut site.scope).region = Arc::new(region);
        }

        let page_layout = page.map(|page| (page.size.rect(), page.bleed));
        Self {
            host,
            site,
            site_description: format!("{page_layout:?} {window:?}"),
            keeps_patterns: true,
        }
    }

    /// Another window on the same page. If the plane wraps seamlessly, its tile is the page.
    pub fn for_window(&self, window: Rect, bleed: f64, wrap: Option<Wrap>) -> Self {
        let page = match wrap {
            Some(wrap) if wrap.is_seamless => wrap.rect(),
            _ => self.site.scope.page,
        };
        let region = Region::rectangle(window).with_bleed(bleed);
        let mut site = Site::page(page, region, self.site.scope.progress.clone());
        Arc::make_mut(&mut site.scope).wrap = wrap;

        Self {
            host: self.host,
            site,
            site_description: format!("{page:?} {window:?} {bleed} {wrap:?}"),
            keeps_patterns: true,
        }
    }

    /// The box that partitions must cover.
    pub fn bounds(&self) -> Rect {
        self.site.region().bounds_to_cover(BorderMode::Overlap)
    }

    /// The key under which a step's result in this context is cached.
    pub fn cache_key(&self, step: &Step) -> Hash {
        if step.needs_page {
            blake3::keyed_hash(step.key.as_bytes(), self.site_description.as_bytes())
        } else {
            step.key
        }
    }
}
