//! Shares out the visible edges and the fills of a picture among the pens.
//!
//! It works on the picture's planar map, in which coincident lines are one edge. Each edge is drawn
//! by at most one pen, so no line is drawn twice.

use super::PlotSettings;
use super::palette::{Ink, choose_inks, colour_distance, nearest_ink};
use crate::base::{Jagged, Progress, Result};
use crate::formats::Picture;
use crate::formats::scene::layer_order;
use crate::geometry::{Affine, Colour, Labels, Point, polyline};
use crate::planar::{EdgeId, FaceId, Pattern, PlanarMap};

/// A colour within this [`colour_distance`] of the paper's is not plotted.
const PAPER_TOLERANCE: f64 = 10.0;

/// All that one pen has to draw, in px on the paper.
pub struct PenWork {
    pub ink: Ink,
    pub lines: Jagged<Point>,
    /// The segments around the region that it hatches.
    pub fill_boundary: Vec<[Point; 2]>,
}

/// The work of each pen that has any. Within a layer, lighter inks come before darker ones.
pub fn assign_pens(
    picture: &Picture,
    settings: &PlotSettings,
    to_paper: Affine,
    progress: &Progress,
) -> Result<Vec<PenWork>> {
    let pattern = pattern_on_page(picture);
    let map = pattern.map(progress)?;
    let inker = EdgeInker {
        picture,
        map: &map,
        layers: layer_order(pattern.curves()),
        paper: picture.background.over(Colour::WHITE),
        is_cutting: settings.cutting,
    };
    let edge_inks: Vec<EdgeInks> = map.edges().map(|edge| inker.inks_of(edge)).collect();

    let mut palette = choose_inks(edge_inks.iter().flat_map(EdgeInks::all), settings.pens);
    inker.sort_for_drawing(&mut palette);
    let pen_for = |ink: Option<Ink>| nearest_ink(&palette, ink?);

    let mut pens: Vec<PenWork> = palette.iter().copied().map(PenWork::new).collect();
    for (edge, inks) in map.edges().zip(edge_inks) {
        progress.check_cancelled()?;
        let on_page = map.points(edge.forwards());
        let points: Vec<Point> = on_page.map(|point| to_paper * point).collect();
        let [right_pen, left_pen] = inks.fills.map(pen_for);
        let is_fill_boundary = right_pen != left_pen;

        // Where no line lies on the boundary of a fill, the later and darker pen outlines it.
        let line_pen = if inks.is_stroked {
            pen_for(inks.stroke)
        } else if is_fill_boundary {
            right_pen.max(left_pen)
        } else {
            None
        };
        if let Some(pen) = line_pen {
            pens[pen].lines.push(points.iter().copied());
        }

        if is_fill_boundary && !settings.cutting {
            for pen in [right_pen, left_pen].into_iter().flatten() {
                pens[pen].fill_boundary.extend(polyline::segments(&points));
            }
        }
    }

    pens.retain(|pen| !pen.lines.is_empty() || !pen.fill_boundary.is_empty());
    Ok(pens)
}

impl PenWork {
    fn new(ink: Ink) -> Self {
        Self {
            ink,
            lines: Jagged::default(),
            fill_boundary: Vec::new(),
        }
    }
}

fn pattern_on_page(picture: &Picture) -> Pattern {
    let page = picture.size.rect();
    if page.contains_rect(picture.pattern.curves().bounds()) {
        picture.pattern.clone()
    } else {
        picture.pattern.cropped(page)
    }
}

/// The inks on an edge and beside it. `None` stands for bare paper.
struct EdgeInks {
    /// Whether a line shows on the edge. One in the paper's colour does, but takes no ink.
    is_stroked: bool,
    stroke: Option<Ink>,
    /// On its right, and on its left.
    fills: [Option<Ink>; 2],
}

impl EdgeInks {
    fn all(&self) -> impl Iterator<Item = Ink> + use<> {
        let [right, left] = self.fills;
        [right, left, self.stroke].into_iter().flatten()
    }
}

#[derive(Clone, Copy)]
struct LayeredFill {
    colour: Colour,
    layer: Labels,
}

/// Works out what shows on and beside each edge of a picture's map.
struct EdgeInker<'a> {
    picture: &'a Picture,
    map: &'a PlanarMap,
    /// From the bottom up.
    layers: Vec<Labels>,
    paper: Colour,
    is_cutting: bool,
}

impl EdgeInker<'_> {
    fn inks_of(&self, edge: EdgeId) -> EdgeInks {
        let line = self.map.edge_as_line(edge);
        let layer = line.layer.name;
        let fills = self.map.faces_beside(edge).map(|face| self.fill_of(face));

        let is_hidden = fills
            .iter()
            .all(|fill| fill.is_some_and(|fill| self.hides(fill, layer)));
        let stroke = self.picture.stroke_style(&line).filter(|_| !is_hidden);

        EdgeInks {
            is_stroked: stroke.is_some(),
            stroke: stroke.and_then(|style| self.ink_for(style.colour, layer)),
            fills: fills.map(|fill| fill.and_then(|fill| self.ink_for(fill.colour, fill.layer))),
        }
    }

    fn fill_of(&self, face: FaceId) -> Option<LayeredFill> {
        // A face that no area covers has no fill, not even the picture's default.
        self.map.areas_over(face).next()?;

        let area = self.map.face_as_area(face);
        Some(LayeredFill {
            colour: self.picture.fill_of(&area)?,
            layer: area.layer.name,
        })
    }

    /// Whether a fill hides the lines of a layer.
    fn hides(&self, fill: LayeredFill, layer: Labels) -> bool {
        fill.colour.opacity() == 1.0 && self.height(fill.layer) > self.height(layer)
    }

    fn height(&self, layer: Labels) -> Option<usize> {
        self.layers.iter().position(|&name| name == layer)
    }

    /// A cutter keeps layers apart, and cuts every colour. A plotter shares its pens among all the
    /// layers, and skips what looks like the paper.
    fn ink_for(&self, colour: Colour, layer: Labels) -> Option<Ink> {
        let colour = colour.over(self.paper);
        if self.is_cutting {
            return Some(Ink { colour, layer });
        }

        let shows = colour_distance(colour, self.paper) > PAPER_TOLERANCE;
        shows.then_some(Ink {
            colour,
            layer: Labels::NONE,
        })
    }

    /// Sorts from the bottom layer up, and then from light to dark, so dark ink is laid over light.
    fn sort_for_drawing(&self, inks: &mut [Ink]) {
        inks.sort_by(|a, b| {
            let lower_first = self.height(a.layer).cmp(&self.height(b.layer));
            let lighter_first = b.colour.brightness().total_cmp(&a.colour.brightness());
            lower_first.then(lighter_first)
        });
    }
}
