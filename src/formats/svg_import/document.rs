//! Parses an SVG file, and keeps what usvg drops: the page's unit, layer names and its warnings.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use usvg::roxmltree;

use crate::base::{Error, Result};
use crate::formats::{fonts, text};
use crate::geometry::{PageSize, Unit};
use crate::host::read_limited;

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// The XML parser recurses, so deeper files are refused before it sees them.
const DEEPEST: usize = 200;
/// A drawing with no physical unit whose longer side is under this is an icon.
const ICON_BELOW: f64 = 256.0;
/// An icon is scaled up until its longer side is this.
const ICON_SCALED_TO: f64 = 800.0;

pub struct Document {
    pub tree: usvg::Tree,
    pub page: PageSize,
    /// From the tree's px to the page's.
    pub scale: f64,
    /// The names that elements were given in the drawing program, by id.
    pub labels: HashMap<String, String>,
    /// The ids of the groups that are marked as layers.
    pub layers: HashSet<String>,
}

pub fn parse(bytes: &[u8], enlarge_icons: bool, notes: &mut BTreeSet<String>) -> Result<Document> {
    let source = source_text(bytes)?;
    let xml = parse_xml(&source)?;
    let root = xml.root_element();
    let (mut labels, mut layers) = (HashMap::new(), HashSet::new());
    let mut has_text = false;
    for element in root.descendants().filter(roxmltree::Node::is_element) {
        match element.tag_name().name() {
            "text" => has_text = true,
            "image" => {
                _ = notes.insert("a bitmap image was skipped. Trace it to use its outline.".into())
            }
            "flowRoot" | "foreignObject"
                if element
                    .parent()
                    .is_none_or(|parent| !parent.has_tag_name("switch")) =>
            {
                notes.insert(
                    "flowed text or embedded HTML was skipped. Convert it to paths to use it."
                        .into(),
                );
            }
            _ => {}
        }
        let Some(id) = element.attribute("id") else {
            continue;
        };
        let label = element
            .attribute((INKSCAPE, "label"))
            .or(element.attribute("data-name"));
        labels.extend(label.map(|label| (id.into(), label.into())));
        layers.extend(
            (element.attribute((INKSCAPE, "groupmode")) == Some("layer")).then(|| id.into()),
        );
    }
    if source.contains("non-scaling-stroke") {
        notes.insert("non-scaling strokes were scaled like any other.".into());
    }
    let tree = build_tree(&xml, has_text, notes)?;

    let side = |name: &str| root.attribute(name).map_or(("", None), Unit::split_off);
    let unit = side("width").1.or(side("height").1).unwrap_or(Unit::Pixel);
    let in_unit = |name: &str, px: f32| match side(name) {
        (number, Some(own)) if own == unit && number.parse::<f64>().is_ok() => {
            number.parse().unwrap_or_default()
        }
        _ => f64::from(px) / unit.pixels(),
    };
    let (width, height) = (
        in_unit("width", tree.size().width()),
        in_unit("height", tree.size().height()),
    );
    let is_icon = enlarge_icons && unit == Unit::Pixel && width.max(height) < ICON_BELOW;
    let scale = if is_icon {
        ICON_SCALED_TO / width.max(height)
    } else {
        1.0
    };
    let page = PageSize::new(width * scale, height * scale, unit)
        .checked()
        .map_err(Error::invalid)?;
    Ok(Document {
        tree,
        page,
        scale,
        labels,
        layers,
    })
}

/// The text of an SVG or SVGZ file.
pub fn source_text(bytes: &[u8]) -> Result<String> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(text::decode(bytes));
    }
    let unpacked = read_limited(flate2::read::GzDecoder::new(bytes));
    Ok(text::decode(&unpacked.map_err(|error| {
        Error::from(error).within("it cannot be unpacked")
    })?))
}

pub fn parse_xml(source: &str) -> Result<roxmltree::Document<'_>> {
    if nesting(source) > DEEPEST {
        return Err(Error::invalid(format!(
            "its elements are nested more than {DEEPEST} deep. Ungroup some of them."
        )));
    }
    // Nothing may stand before an XML declaration, but editors and mail leave blank lines there.
    let start = if source.trim_start().starts_with("<?xml") {
        source.trim_start()
    } else {
        source
    };
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    let xml = roxmltree::Document::parse_with_options(start, options)
        .map_err(|error| Error::invalid(format!("it is not a whole SVG file: {error}.")))?;
    match xml.root_element().tag_name().name() {
        "svg" => Ok(xml),
        other => Err(Error::invalid(format!(
            "it is not an SVG file: it starts with <{other}>."
        ))),
    }
}

/// The greatest depth of tags, counted without parsing.
fn nesting(source: &str) -> usize {
    let (mut depth, mut deepest) = (0_usize, 0);
    let mut closing = None;
    for tag in source.split('<').skip(1) {
        // What looks like a tag in a comment or in character data is none.
        let opened = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .into_iter()
            .find_map(|(start, end)| Some((tag.strip_prefix(start)?, end)));
        if let Some((rest, end)) = closing.map(|end| (tag, end)).or(opened) {
            closing = Some(end).filter(|end| !rest.contains(end));
            continue;
        }
        let mut quote = None;
        let is_end = |&(_, byte): &(usize, u8)| {
            if matches!(byte, b'"' | b'\'') && quote.is_none_or(|open| open == byte) {
                quote = quote.xor(Some(byte));
            }
            quote.is_none() && byte == b'>'
        };
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with('!')
            && tag
                .bytes()
                .enumerate()
                .find(is_end)
                .is_some_and(|(end, _)| !tag[..end].ends_with('/'))
        {
            depth += 1;
            deepest = deepest.max(depth);
        }
    }
    deepest
}

fn build_tree(
    xml: &roxmltree::Document,
    has_text: bool,
    notes: &mut BTreeSet<String>,
) -> Result<usvg::Tree> {
    // A drawing must not make us open other files.
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let mut resolvers = usvg::Resolvers {
        image_href,
        ..Default::default()
    };
    if has_text {
        resolvers.font = &*fonts::FONTS;
        notes.insert(
            "its text was outlined with the fonts of this computer, so it may differ on another."
                .into(),
        );
    }
    if log::set_logger(&WarningCollector).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
    WARNINGS.set(Some(BTreeSet::new()));
    let tree = usvg::Tree::from_xmltree(
        xml,
        &usvg::Options {
            max_depth: DEEPEST as u32 + 56,
            ..Default::default()
        },
        &resolvers,
    );
    notes.extend(WARNINGS.take().unwrap_or_default());
    tree.map_err(|error| Error::invalid(format!("it cannot be read: {error}.")))
}

thread_local! {
    static WARNINGS: RefCell<Option<BTreeSet<String>>> = const { RefCell::new(None) };
}

/// usvg tells of what it skips only through `log`.
struct WarningCollector;

impl log::Log for WarningCollector {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("usvg")
    }

    fn log(&self, record: &log::Record) {
        const MOST: usize = 8;
        WARNINGS.with_borrow_mut(|warnings| {
            if let Some(warnings) = warnings
                .as_mut()
                .filter(|warnings| self.enabled(record.metadata()) && warnings.len() < MOST)
            {
                warnings.insert(record.args().to_string().chars().take(200).collect());
            }
        });
    }

    fn flush(&self) {}
}
