//! Imports SVG as a shape.
//!
//! `document` parses the file, `items` walks it into a flat list of painted things, and this file
//! joins those into what was asked for. Whatever cannot be carried over is reported in a note.

mod document;
mod items;
mod outline;
#[cfg(test)]
mod tests;

pub(super) use self::document::{parse_xml, source_text};

use std::collections::BTreeSet;
use std::sync::Arc;

use self::items::{Item, Walk};
use crate::base::{Error, Progress, Result, did_you_mean};
use crate::geometry::{
    Area, AreaId, Colour, Curves, Key, Labels, Line, Placement, Shape, area_rings, boolean,
    polyline,
};
use crate::planar::{FaceId, PlanarMap};

/// What to make of a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Take {
    /// All that its fills and strokes paint, as one area.
    Painted,
    /// Its paths, as lines with no width.
    Lines,
    /// What shows of each colour, layer or id, as an area with that label.
    ByColour,
    ByLayer,
    ById,
    /// Each fill as an area and each stroke as a line, in its own colour.
    AsDrawn,
}

pub struct Import<'a> {
    pub take: Take,
    /// The colours, layers and ids to keep. With none, everything is kept.
    pub only: &'a [String],
    /// Whether to leave out the colour of a first item that covers the page, when `only` is empty.
    pub drop_background: bool,
    /// Whether the drawing may be scaled: up if it is an icon, and to fit another page.
    pub fit: bool,
    /// Paint fainter than this is left out.
    pub least_opacity: f64,
}

/// What an import has to say, whether or not it succeeds.
#[derive(Debug, Default)]
pub struct Findings {
    pub notes: BTreeSet<String>,
    /// The names that `only` could hold.
    pub parts: Vec<String>,
}

impl Import<'_> {
    pub fn read(
        &self,
        bytes: &[u8],
        findings: &mut Findings,
        progress: &Progress,
    ) -> Result<Shape> {
        let document = document::parse(bytes, self.fit, &mut findings.notes)?;
        let Walk {
            mut items, anchors, ..
        } = Walk::over(&document, self, &mut findings.notes, progress)?;
        findings.parts = self.part_names(&items);
        let mut colours = Vec::new();
        for name in self
            .only
            .iter()
            .filter(|name| !items.iter().any(|item| item.is_named(name)))
        {
            let colour = name
                .parse::<Colour>()
                .ok()
                .filter(|&colour| items.iter().any(|item| item.colour == colour));
            let hint = || did_you_mean(name, &findings.parts);
            colours.push(colour.ok_or_else(|| {
                Error::invalid(format!(
                    "it has no colour, layer or id \"{name}\".{}",
                    hint()
                ))
            })?);
        }
        let covers_page = |item: &&Item| {
            item.paths.iter().map(polyline::signed_area).sum::<f64>()
                > 0.999 * document.page.rect().area()
        };
        if let Some(background) = items
            .first()
            .filter(covers_page)
            .filter(|_| self.drop_background && self.only.is_empty())
        {
            colours.extend(
                items
                    .iter()
                    .map(|item| item.colour)
                    .filter(|&colour| colour != background.colour),
            );
            colours.dedup();
        }
        let wanted = |item: &Item| {
            (self.only.is_empty() && colours.is_empty())
                || colours.contains(&item.colour)
                || self.only.iter().any(|name| item.is_named(name))
        };
        // A layer or an id is taken whole. A colour is taken where it shows, so the rest must hide it.
        if self.take == Take::AsDrawn {
            items.retain(|item| wanted(item) || (item.width.is_none() && !colours.is_empty()));
        } else if colours.is_empty() || self.take == Take::Lines {
            items.retain(wanted);
        }
        let mut curves = Curves::default();
        match self.take {
            Take::Lines => items.iter().for_each(|item| item.push_lines(&mut curves)),
            Take::AsDrawn => items
                .iter()
                .for_each(|item| item.push_as_drawn(wanted(item), &mut curves)),
            Take::Painted if colours.is_empty() => {
                curves.push_rings(
                    boolean::union(items.iter().map(|item| &item.paths)).iter(),
                    Area::default(),
                );
            }
            _ => curves = self.visible_parts(&items, wanted, progress)?,
        }
        if curves.is_empty() {
            findings
                .notes
                .insert("nothing is painted on its page.".into());
        }
        let painted: f64 = curves.points().iter().map(polyline::signed_area).sum();
        if self.take == Take::Painted
            && painted > 0.999 * document.page.rect().area()
            && findings.parts.len() > 1
        {
            findings.notes.insert(
                "it paints its whole page. To leave its background out, pick colours for \"only\"."
                    .into(),
            );
        }
        curves.check()?;
        let placement = if self.fit {
            Placement::Fitted(document.page)
        } else {
            Placement::Pinned(document.page)
        };
        Ok(Shape::new(curves)
            .with_anchors(anchors)
            .with_placement(placement))
    }

    fn part_names(&self, items: &[Item]) -> Vec<String> {
        let colours = items.iter().map(|item| item.colour.hex());
        let names = items.iter().filter_map(|item| {
            if self.take == Take::ById {
                item.id()
            } else {
                item.layer.as_deref()
            }
        });
        let mut seen = BTreeSet::new();
        colours
            .chain(names.map(String::from))
            .filter(|name| seen.insert(name.clone()))
            .collect()
    }

    /// Groups the faces of all the items by the topmost item over each.
    fn visible_parts(
        &self,
        items: &[Item],
        wanted: impl Fn(&Item) -> bool,
        progress: &Progress,
    ) -> Result<Curves> {
        let (mut stacked, mut borders) = (Curves::default(), Curves::default());
        let mut parts = std::collections::HashMap::new();
        let mut part_of = Vec::new();
        for item in items {
            stacked.push_rings(item.paths.iter(), Area::default());
            let name = match self.take {
                Take::ByColour => Some(item.colour.hex()),
                Take::ByLayer => item.layer.as_deref().map(String::from),
                Take::ById => item.id().map(String::from),
                Take::Painted | Take::Lines | Take::AsDrawn => None,
            };
            let fill = Some(item.colour).filter(|_| self.take != Take::Painted);
            let area = Area {
                labels: Labels::of(name.as_deref()),
                fill,
                ..Area::keyed(Key(0).with(parts.len() as u64))
            };
            part_of.push(
                wanted(item).then(|| *parts.entry(name).or_insert_with(|| borders.push_area(area))),
            );
        }
        let map = PlanarMap::build(Arc::new(stacked), progress)?;
        let part_at =
            |face: FaceId| -> Option<AreaId> { part_of[map.areas_over(face).next_back()?.index()] };
        for edge in map.edges() {
            let [right, left] = map.sides(edge).map(part_at);
            if right != left {
                borders.push(
                    map.points(edge.forwards()),
                    Line::default().between(right, left),
                );
            }
        }
        // As whole rings, the parts have no vertices where hidden outlines used to cross them.
        let mut curves = Curves::default();
        area_rings(
            &borders,
            |_| true,
            |part, rings| curves.push_rings(rings.iter(), borders.areas()[part.index()]),
        );
        Ok(curves)
    }
}
