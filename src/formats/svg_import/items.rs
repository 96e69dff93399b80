//! Walks a parsed SVG into a flat list of what it paints, in page px and within its clips.

use std::collections::BTreeSet;
use std::rc::Rc;

use usvg::{Group, Node, Paint};

use super::document::Document;
use super::outline::Flattener;
use super::{Import, Take};
use crate::base::{Jagged, Progress, Result};
use crate::geometry::boolean::{self, Rings};
use crate::geometry::{
    Affine, Area, Border, Colour, Curves, Key, Labels, Line, Pen, Point, Rect, Region, frame,
    polyline,
};
use crate::planar::{Side, restrict};

/// Curves are flattened to within this share of the page's longer side: 0.02 px on a page of 800.
const TOLERANCE: f64 = 2.5e-5;
/// A path named like an anchor is one only if it is a marker, under this share of the page.
const LARGEST_MARKER: f64 = 0.15;

/// One fill, one stroke, or the lines of one path.
pub struct Item {
    pub paths: Jagged<Point>,
    pub colour: Colour,
    /// Set for a stroke that is kept as its lines.
    pub width: Option<f32>,
    pub layer: Option<Rc<str>>,
    /// The ids and labels of the path and of the groups around it, outermost first.
    names: Vec<Rc<str>>,
}

impl Item {
    pub fn id(&self) -> Option<&str> {
        self.names.last().map(|name| &**name)
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.names.iter().any(|own| &**own == name)
    }

    /// A fill that is not `wanted` has no colour, but still hides what lies under it.
    pub fn push_as_drawn(&self, wanted: bool, curves: &mut Curves) {
        let (key, hex) = (Key(0).with(curves.len() as u64), self.colour.hex());
        let labels = Labels::of(
            self.layer
                .as_deref()
                .into_iter()
                .chain(self.id())
                .chain([&*hex]),
        );
        let area = Area {
            labels,
            fill: Some(if wanted { self.colour } else { Colour::NONE }),
            ..Area::keyed(key)
        };
        let line = match self.width {
            Some(width) => Line {
                labels,
                pen: Pen {
                    colour: Some(self.colour),
                    width: Some(width),
                },
                ..Line::default()
            },
            None => Line::default().between(Some(curves.push_area(area)), None),
        };
        for (place, points) in self.paths.iter().enumerate() {
            curves.push(
                points.iter().copied(),
                Line {
                    key: key.with(place as u64),
                    ..line
                },
            );
        }
    }

    pub fn push_lines(&self, curves: &mut Curves) {
        let labels = Labels::of(self.layer.as_deref().into_iter().chain(self.id()));
        for points in self.paths.iter() {
            curves.push(
                points.iter().copied(),
                Line {
                    labels,
                    ..Line::keyed(Key(0).with(curves.len() as u64))
                },
            );
        }
    }
}

/// What a group hands down to its children.
#[derive(Clone)]
struct Inherited {
    flattener: Flattener,
    clip: Option<Rc<Rings>>,
    opacity: f64,
    layer: Option<Rc<str>>,
    names: Vec<Rc<str>>,
}

pub struct Walk<'a> {
    pub items: Vec<Item>,
    pub anchors: Vec<(String, Point)>,
    document: &'a Document,
    as_lines: bool,
    strokes_as_lines: bool,
    least_opacity: f64,
    points: usize,
    notes: &'a mut BTreeSet<String>,
    progress: &'a Progress,
}

impl<'a> Walk<'a> {
    pub fn over(
        document: &'a Document,
        import: &Import,
        notes: &'a mut BTreeSet<String>,
        progress: &'a Progress,
    ) -> Result<Self> {
        let (as_lines, least_opacity) = (import.take == Take::Lines, import.least_opacity);
        let mut walk = Self {
            items: Vec::new(),
            anchors: Vec::new(),
            document,
            as_lines,
            strokes_as_lines: import.take == Take::AsDrawn,
            least_opacity,
            points: 0,
            notes,
            progress,
        };
        let tolerance = TOLERANCE * document.page.rect().size().max_side();
        let flattener = Flattener {
            transform: Affine::scale(document.scale),
            tolerance,
        };
        walk.group(
            document.tree.root(),
            &Inherited {
                flattener,
                clip: None,
                opacity: 1.0,
                layer: None,
                names: Vec::new(),
            },
        )?;
        Ok(walk)
    }

    fn note(&mut self, note: &str) {
        self.notes.insert(note.into());
    }

    /// Adds an element's id and then its label, so that the label is the name that it goes by.
    fn named(&self, id: &str, outer: &Inherited) -> Inherited {
        let mut inner = outer.clone();
        let own = [Some(id), self.document.labels.get(id).map(|label| &**label)];
        inner.names.extend(
            own.into_iter()
                .flatten()
                .filter(|name| !name.is_empty())
                .map(Rc::from),
        );
        inner
    }

    fn group(&mut self, group: &Group, outer: &Inherited) -> Result<()> {
        let mut inner = self.named(group.id(), outer);
        // Programs that do not mark their layers write each as an outermost group.
        if self.document.layers.contains(group.id())
            || (self.document.layers.is_empty() && outer.layer.is_none())
        {
            inner.layer = inner.names.last().cloned();
        }
        inner.flattener = outer.flattener.then(group.transform());
        inner.opacity *= f64::from(group.opacity().get());
        let clip = group
            .clip_path()
            .map(|clip| clip_region(clip, inner.flattener));
        let mask = group
            .mask()
            .map(|mask| self.mask_region(mask, &inner))
            .transpose()?;
        for region in clip.into_iter().chain(mask) {
            inner.clip = Some(Rc::new(
                inner
                    .clip
                    .as_ref()
                    .map(|outer| boolean::intersection(outer, &region))
                    .unwrap_or(region),
            ));
        }
        if !group.filters().is_empty() {
            self.note("filters such as blurs and shadows were ignored.");
        }
        group.children().iter().try_for_each(|child| match child {
            Node::Group(group) => self.group(group, &inner),
            Node::Path(path) => self.path(path, &self.named(path.id(), &inner)),
            Node::Text(text) => self.group(text.flattened(), &self.named(text.id(), &inner)),
            Node::Image(_) => Ok(()),
        })
    }

    /// Where a mask lets more than half through.
    fn mask_region(&mut self, mask: &usvg::Mask, masked: &Inherited) -> Result<Rings> {
        self.note("a mask was taken as a hard edge.");
        let is_luminance = mask.kind() == usvg::MaskType::Luminance;
        let mut within = Walk {
            items: Vec::new(),
            anchors: Vec::new(),
            as_lines: false,
            strokes_as_lines: false,
            least_opacity: 0.5,
            notes: &mut BTreeSet::new(),
            ..*self
        };
        within.group(
            mask.root(),
            &Inherited {
                clip: None,
                opacity: 1.0,
                ..masked.clone()
            },
        )?;
        self.points = within.points;
        let mut region = Rings::default();
        for Item { paths, colour, .. } in within.items {
            let shows = colour.brightness() > 0.5 || !is_luminance;
            region = if shows {
                boolean::union([&region, &paths])
            } else {
                boolean::difference(&region, &paths)
            };
        }
        if let Some(inner) = mask.mask() {
            region = boolean::intersection(&region, &self.mask_region(inner, masked)?);
        }
        let extent = usvg::tiny_skia_path::PathBuilder::from_rect(mask.rect().to_rect());
        Ok(boolean::intersection(
            &region,
            &masked.flattener.lines(&extent, true),
        ))
    }

    fn path(&mut self, path: &usvg::Path, own: &Inherited) -> Result<()> {
        self.progress.check_cancelled()?;
        if self.take_as_anchor(path, own) || !path.is_visible() {
            return Ok(());
        }
        let fill = path.fill().and_then(|fill| {
            self.colour(fill.paint(), own.opacity * f64::from(fill.opacity().get()))
        });
        let stroke = path.stroke().and_then(|s| {
            Some((
                self.colour(s.paint(), own.opacity * f64::from(s.opacity().get()))?,
                s,
            ))
        });
        if self.as_lines {
            let Some(colour) = stroke.map(|stroke| stroke.0).or(fill) else {
                return Ok(());
            };
            let lines =
                self.clipped_lines(own.flattener.lines(path.data(), stroke.is_none()), own)?;
            return self.push(lines, colour, None, own);
        }
        let mut paints = [
            fill.map(|colour| (colour, own.flattener.filled(path))),
            stroke
                .filter(|_| !self.strokes_as_lines)
                .map(|(colour, stroke)| {
                    own.flattener
                        .stroked(path, stroke)
                        .map(|rings| (colour, rings))
                })
                .transpose()?,
        ];
        if path.paint_order() == usvg::PaintOrder::StrokeAndFill {
            paints.reverse();
        }
        let page = self.document.page.rect();
        paints
            .into_iter()
            .flatten()
            .try_for_each(|(colour, mut region)| {
                if let Some(clip) = &own.clip {
                    region = boolean::intersection(&region, clip);
                }
                if !page.contains_rect(bounds(&region)) {
                    region =
                        boolean::intersection(&region, &Jagged::from_iter([frame::corners(page)]));
                }
                self.push(region, colour, None, own)
            })?;
        let Some((colour, stroke)) = stroke.filter(|_| self.strokes_as_lines) else {
            return Ok(());
        };
        let (width, dashes) = (
            f64::from(stroke.width().get()) * own.flattener.scale(),
            own.flattener.dashed(path.data(), stroke)?,
        );
        self.push(
            self.clipped_lines(own.flattener.lines(&dashes, false), own)?,
            colour,
            Some(width as f32),
            own,
        )
    }

    /// A small path named `start`, `end`, `centre` or `anchor-NAME` marks a point, and is not drawn.
    fn take_as_anchor(&mut self, path: &usvg::Path, own: &Inherited) -> bool {
        let name = own
            .names
            .last()
            .filter(|_| !path.id().is_empty())
            .map_or("", |name| name);
        let name = match name {
            "start" | "end" | "centre" => Some(name),
            "center" => Some("centre"),
            _ => name.strip_prefix("anchor-"),
        };
        let Some(name) = name else { return false };
        let marker = bounds(&own.flattener.lines(path.data(), false));
        let is_small = marker.size().max_side()
            <= LARGEST_MARKER * self.document.page.rect().size().max_side();
        self.anchors
            .extend(is_small.then(|| (name.into(), marker.center())));
        is_small
    }

    fn clipped_lines(&self, lines: Jagged<Point>, own: &Inherited) -> Result<Jagged<Point>> {
        let Some(clip) = &own.clip else {
            return Ok(lines);
        };
        let mut curves = Curves::default();
        lines
            .iter()
            .for_each(|points| curves.push(points.iter().copied(), Line::default()));
        Ok(restrict(
            &curves,
            &Region::new(Rings::clone(clip)),
            Side::Inside,
            Border::Crop,
            self.progress,
        )?
        .points()
        .clone())
    }

    fn push(
        &mut self,
        paths: Jagged<Point>,
        colour: Colour,
        width: Option<f32>,
        own: &Inherited,
    ) -> Result<()> {
        self.points += paths.items().len();
        if !paths.is_empty() {
            self.items.push(Item {
                paths,
                colour,
                width,
                layer: own.layer.clone(),
                names: own.names.clone(),
            });
        }
        Curves::check_size(self.items.len(), self.points)
    }

    /// The one colour that stands for a paint, unless it is too faint to count.
    fn colour(&mut self, paint: &Paint, mut opacity: f64) -> Option<Colour> {
        let mut strongest = |stops: &[usvg::Stop]| {
            self.note("gradients were taken as flat colours.");
            let stop = stops
                .iter()
                .rev()
                .max_by(|a, b| a.opacity().get().total_cmp(&b.opacity().get()))?;
            opacity *= f64::from(stop.opacity().get());
            Some(stop.color())
        };
        let colour = match paint {
            Paint::Color(colour) => *colour,
            Paint::LinearGradient(gradient) => strongest(gradient.stops())?,
            Paint::RadialGradient(gradient) => strongest(gradient.stops())?,
            Paint::Pattern(_) => {
                self.note("pattern fills were taken as solid black.");
                usvg::Color::black()
            }
        };
        if 0.0 < opacity && opacity < self.least_opacity {
            self.note("paint that is nearly transparent was left out. Lower \"least opacity\" to keep it.");
        }
        (opacity > 0.0 && opacity >= self.least_opacity).then_some(Colour([
            colour.red,
            colour.green,
            colour.blue,
            255,
        ]))
    }
}

fn bounds(paths: &Jagged<Point>) -> Rect {
    polyline::bounds(paths.items().iter().copied())
}

fn clip_region(clip: &usvg::ClipPath, flattener: Flattener) -> Rings {
    within_clip(
        clip_content(clip.root(), flattener.then(clip.transform())),
        clip.clip_path(),
        flattener,
    )
}

fn within_clip(region: Rings, clip: Option<&usvg::ClipPath>, flattener: Flattener) -> Rings {
    clip.map(|clip| boolean::intersection(&region, &clip_region(clip, flattener)))
        .unwrap_or(region)
}

fn clip_content(group: &Group, flattener: Flattener) -> Rings {
    let child_region = |child: &Node| match child {
        Node::Path(path) if path.is_visible() => flattener.filled(path),
        Node::Text(text) => clip_content(text.flattened(), flattener),
        Node::Group(group) => {
            let inner = flattener.then(group.transform());
            within_clip(clip_content(group, inner), group.clip_path(), inner)
        }
        Node::Path(_) | Node::Image(_) => Rings::default(),
    };
    boolean::union(
        &group
            .children()
            .iter()
            .map(child_region)
            .collect::<Vec<_>>(),
    )
}
