//! Parses an SVG file with usvg, and keeps what usvg drops: the page's unit, the names of layers
//! and elements, and notes on what is skipped.

use std::collections::{BTreeSet, HashMap, HashSet};

use usvg::roxmltree::{self, Node};

use super::warnings::capture_warnings;
use super::xml::{MAX_DEPTH, parse_xml, source_text};
use crate::base::{Error, Result};
use crate::formats::fonts;
use crate::geometry::{PageSize, Unit};

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// usvg's tree may be deeper than the XML, since it expands `<use>` elements.
const MAX_TREE_DEPTH: u32 = MAX_DEPTH as u32 + 56;
/// A drawing with no physical unit whose longer side is under this many px is an icon.
const ICON_BELOW: f64 = 256.0;
/// An icon is scaled up until its longer side is this many px.
const ICON_SCALED_TO: f64 = 800.0;

const BITMAP_NOTE: &str = "a bitmap image was skipped. Trace it to use its outline.";
const FLOWED_TEXT_NOTE: &str =
    "flowed text or embedded HTML was skipped. Convert it to paths to use it.";
const NON_SCALING_NOTE: &str = "non-scaling strokes were scaled like any other.";
const FONTS_NOTE: &str =
    "its text was outlined with the fonts of this computer, so it may differ on another.";

pub struct SvgDocument {
    pub tree: usvg::Tree,
    pub page: PageSize,
    /// From the tree's px to the page's.
    pub scale: f64,
    /// The names that elements were given in the drawing program, by id.
    pub labels: HashMap<String, String>,
    /// The ids of the groups that are marked as layers.
    pub layer_ids: HashSet<String>,
}

pub fn parse(
    bytes: &[u8],
    enlarge_icons: bool,
    notes: &mut BTreeSet<String>,
) -> Result<SvgDocument> {
    let source = source_text(bytes)?;
    let xml = parse_xml(&source)?;
    let root = xml.root_element();

    notes.extend(elements(root).filter_map(note_if_skipped).map(String::from));
    if source.contains("non-scaling-stroke") {
        notes.insert(NON_SCALING_NOTE.into());
    }
    let tree = build_tree(&xml, notes)?;

    let size = declared_size(root, tree.size());
    let longer_side = size.width.max(size.height);
    let is_icon = size.unit == Unit::Pixel && longer_side < ICON_BELOW;
    let scale = if is_icon && enlarge_icons {
        ICON_SCALED_TO / longer_side
    } else {
        1.0
    };
    let page = PageSize::new(size.width * scale, size.height * scale, size.unit).checked()?;

    Ok(SvgDocument {
        tree,
        page,
        scale,
        labels: elements(root).filter_map(id_and_label).collect(),
        layer_ids: elements(root).filter_map(layer_id).collect(),
    })
}

fn elements<'a, 'input>(root: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    root.descendants().filter(Node::is_element)
}

/// The note for an element whose content will be missing from the import.
fn note_if_skipped(element: Node) -> Option<&'static str> {
    // In a `<switch>`, the file offers something else to draw instead.
    let has_fallback = || {
        let parent = element.parent();
        parent.is_some_and(|parent| parent.has_tag_name("switch"))
    };

    match element.tag_name().name() {
        "image" => Some(BITMAP_NOTE),
        "flowRoot" | "foreignObject" if !has_fallback() => Some(FLOWED_TEXT_NOTE),
        _ => None,
    }
}

/// Inkscape keeps an element's label in `inkscape:label`, and Illustrator in `data-name`.
fn id_and_label(element: Node) -> Option<(String, String)> {
    let id = element.attribute("id")?;
    let label = element
        .attribute((INKSCAPE, "label"))
        .or(element.attribute("data-name"))?;
    Some((id.into(), label.into()))
}

fn layer_id(element: Node) -> Option<String> {
    let id = element.attribute("id")?;
    let is_layer = element.attribute((INKSCAPE, "groupmode")) == Some("layer");
    is_layer.then(|| id.into())
}

/// The drawing's size in the unit that its file uses. It is not yet checked to be in range.
fn declared_size(root: Node, size_in_px: usvg::Size) -> PageSize {
    let split_attribute = |name: &str| root.attribute(name).map_or(("", None), Unit::split_off);
    let (width_digits, width_unit) = split_attribute("width");
    let (height_digits, height_unit) = split_attribute("height");
    let unit = width_unit.or(height_unit).unwrap_or(Unit::Pixel);

    // The file's own digits are preferred, since usvg has rounded them to px in single precision.
    let side = |digits: &str, side_unit: Option<Unit>, px: f32| match digits.parse::<f64>() {
        Ok(length) if side_unit == Some(unit) => length,
        _ => f64::from(px) / unit.pixels(),
    };
    let width = side(width_digits, width_unit, size_in_px.width());
    let height = side(height_digits, height_unit, size_in_px.height());
    PageSize::new(width, height, unit)
}

fn build_tree(xml: &roxmltree::Document, notes: &mut BTreeSet<String>) -> Result<usvg::Tree> {
    // A drawing must not make us open other files.
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let mut resolvers = usvg::Resolvers {
        image_href,
        ..Default::default()
    };

    let has_text = elements(xml.root_element()).any(|element| element.tag_name().name() == "text");
    if has_text {
        resolvers.font = &*fonts::FONTS;
        notes.insert(FONTS_NOTE.into());
    }

    let options = usvg::Options {
        max_depth: MAX_TREE_DEPTH,
        ..Default::default()
    };
    let tree = capture_warnings(notes, || {
        usvg::Tree::from_xmltree(xml, &options, &resolvers)
    });
    tree.map_err(|error| Error::invalid(format!("it cannot be read: {error}.")))
}
