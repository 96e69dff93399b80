//! Hands the painted items of a drawing to the search for regions and ink.
//!
//! The search is in `crate::artwork`, and knows nothing of SVG. This file turns the import's
//! settings into a [`RegionFinder`], and afterwards decides which regions keep their colours.

use std::collections::BTreeSet;

use super::item::PaintedItem;
use super::selection::ItemSelection;
use super::{ImportMode, ImportReport, RegionColours, SvgImport, covers_page};
use crate::artwork::{Artwork, DrawnPaint, RegionFinder, is_dark};
use crate::base::{Progress, Result};
use crate::geometry::{Colour, Curves, Labels, PageSize, Shape};

const NO_REGIONS_NOTE: &str =
    "its lines enclose nothing. Raise \"gap\" to close the breaks in them.";

/// A shape with an area for each region, which carries the ink.
pub fn regions(
    import: &SvgImport,
    items: &[PaintedItem],
    selection: &ItemSelection,
    page: PageSize,
    report: &mut ImportReport,
    progress: &Progress,
) -> Result<Shape> {
    // A colour is taken only where it shows, so the unwanted items stay, to hide what is under
    // them. A layer or an id is taken whole, so there they are left out.
    let items: Vec<&PaintedItem> = items
        .iter()
        .filter(|item| selection.is_by_colour() || selection.wants(item))
        .collect();
    let paints: Vec<DrawnPaint> = items.iter().map(|item| as_paint(item, selection)).collect();

    let starts_with_backdrop = items.len() > 1 && covers_page(&items[0].paths, page);
    let finder = RegionFinder {
        page: page.rect(),
        gap: import.gap,
        keeps_surround: import.surround && import.mode == ImportMode::Regions,
        has_backdrop: import.drop_background && starts_with_backdrop,
        keeps_bare_regions: !selection.is_by_colour(),
    };
    let mut artwork = finder.find(&paints, progress)?;
    if import.mode == ImportMode::Solid {
        artwork = artwork.into_material();
    }
    let Artwork {
        mut regions,
        linework,
    } = artwork;
    let backdrop = finder.has_backdrop.then(|| paints[0].colour);
    choose_colours(&mut regions, import.region_colours, backdrop);

    if regions.is_empty() && !linework.ink.is_empty() {
        report.notes.insert(NO_REGIONS_NOTE.into());
    }
    Ok(Shape::new(regions).with_linework(linework))
}

/// Takes the regions' colours away, unless they are to be kept. `backdrop` is the colour of the
/// background that was dropped, which also shows through the holes of a silhouette.
fn choose_colours(regions: &mut Curves, choice: RegionColours, backdrop: Option<Colour>) {
    // The figure is all but the backdrop. It is a silhouette if it has one colour, dark or white.
    let fills = regions.areas().iter().filter_map(|region| region.fill);
    let figure: BTreeSet<Colour> = fills.filter(|&fill| Some(fill) != backdrop).collect();
    let is_silhouette = match Vec::from_iter(&figure)[..] {
        [&only] => is_dark(only) || only == Colour::WHITE,
        _ => false,
    };

    for region in regions.areas_mut() {
        region.fill = region.fill.filter(|fill| match choice {
            RegionColours::Own => true,
            RegionColours::UnlessSilhouette => !(is_silhouette && figure.contains(fill)),
            RegionColours::None => false,
        });
    }
}

fn as_paint<'a>(item: &'a PaintedItem, selection: &ItemSelection) -> DrawnPaint<'a> {
    DrawnPaint {
        region: &item.paths,
        colour: item.seen_colour,
        labels: Labels::from_names(item.layer_and_id()),
        stroke: item.centre_lines.as_ref(),
        is_wanted: selection.wants(item),
    }
}
