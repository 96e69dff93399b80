//! Nodes that fill the regions of a drawing, and the one that gathers their fills.
//!
//! A fill does not take the fills before it as an input. So changing one changes no other's key,
//! and the evaluator draws only that one again.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Affine, Area, BorderMode, Colour, Curves, Point, Shape, Vec2};
use crate::graph::{Call, Seed, Symmetry, Tool, choice, nodes};
use crate::planar::{CellId, Pattern};
use crate::tangle::{History, PlacedHistory};
use crate::texture::region_fill::shading::shade;
use crate::texture::region_fill::{
    FillLayout, FillPaint, Fills, PatternPose, RegionFiller, RegionIndex,
};

/// A region that is brighter than this is bare paper.
const PAPER_BRIGHTNESS: f64 = 0.93;
/// A region that is darker than this is solid ink.
const INK_BRIGHTNESS: f64 = 0.2;
/// The lightest and the darkest tone that is rolled for a region of line art.
const ROLLED_TONES: [f64; 2] = [0.07, 0.42];

choice!(FillLayout { "run-on" => RunOn, "each" => Each, "follow" => Follow });

nodes! {
    /// Fills some regions of a drawing with a pattern or a colour. Select it and click regions in
    /// the picture.
    "artwork.fill", "Fill regions", "bucket paint colour in click"; Symmetry::Placed => fn(
        call,
        /// A drawing that was imported as regions.
        drawing: Arc<Shape>,
        /// What to draw in them. With none, they are only coloured.
        pattern: Option<Field<Pattern>>,
        /// A point in each region to fill, as x and y in the drawing's px.
        regions: Vec<Vec<f64>>; tool(Tool::Fill),
        /// Also fills every region for which this is yes. Wire Has label or Chance here.
        select: Field<bool> = false,
        /// "run-on" lays one pattern through all the regions. "each" gives every region its own,
        /// turned along it, and "follow" also bends that to the region's form.
        layout: FillLayout = "run-on",
        /// At 1, the pattern is as large on the drawing as it is on a page of 800 px.
        size: f64 = 1; within(0.05, 20); slider(0.1, 4),
        /// Turns the pattern.
        angle: f64 = 0; degrees(),
        /// Moves the pattern to the right.
        move_x: f64 = 0; px(); slider(-100, 100),
        /// Moves the pattern down.
        move_y: f64 = 0; px(); slider(-100, 100),
        /// The colour under the pattern.
        colour: Field<Colour> = "none",
        /// Keeps each region's own colour under that. Where it is dark, dark lines turn light.
        keep_colour: bool = true,
        /// Paints that colour and the pattern's faces in shades of each region's own colour.
        tint: bool = false,
        /// The colour of the pattern's lines that have none of their own.
        line_colour: Colour = "#000000",
        /// The width of the lines that have none of their own. It grows with the size.
        line_width: f64 = 1; px(); within(0, 1000); slider(0, 10),
        /// The colour of the pattern's faces that have none of their own.
        face_colour: Colour = "none",
        /// What happens to the pattern's cells on a region's border.
        border: BorderMode = "crop",
        /// How far beyond a region cells are laid out. Raise it if long shapes thin out near the
        /// border.
        bleed: f64 = 20; px(); within(0, 1000); slider(0, 200),
        /// Another number gives another pattern, if it has anything random.
        seed: Seed,
    ) -> Fills {
        let index = RegionIndex::new(drawing.curves());
        let chosen = chosen_regions(call, &drawing, &index, &regions, &select)?;

        let histories = Mutex::default();
        let draw = |site: &Site, to_drawing: Option<Affine>| match &pattern {
            Some(pattern) => draw_noting_tangles(pattern, site, to_drawing, &histories),
            None => Ok(Pattern::default()),
        };
        let filler = RegionFiller {
            drawing: &drawing,
            index: &index,
            pattern: if pattern.is_some() { Some(&draw) } else { None },
            layout,
            pose: PatternPose { size, angle, shift: Vec2::new(move_x, move_y) },
            paint: FillPaint {
                ground: colour,
                keeps_colour: keep_colour,
                tints: tint,
                line_colour,
                line_width,
                face_colour,
            },
            border,
            bleed,
            seed: seed.0,
        };
        let fill = filler.fill(call.site, &chosen)?;

        call.report.placed_histories =
            histories.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Fills::new(drawing, fill))
    }

    /// Fills every region of a drawing with hatching, waves, dots or the like, as dark as the
    /// region is. In line art, the tones are rolled too.
    "artwork.shade", "Fill by tone", "engrave hatch value automatic all"; Symmetry::Placed => fn(
        call,
        /// A drawing that was imported as regions.
        drawing: Arc<Shape>,
        /// Makes the patterns coarser or finer.
        size: f64 = 1; within(0.1, 20); slider(0.3, 3),
        /// Turns the patterns away from each region's long axis.
        angle: f64 = 0; degrees(),
        /// The share of a white region that is inked.
        lightest: f64 = 0; within(0, 1),
        /// The share of a black region that is inked.
        darkest: f64 = 0.9; within(0, 1),
        /// The colour of the patterns.
        ink: Colour = "#1b1b1f",
        /// The colour under them.
        paper: Colour = "none",
        /// Keeps each region's own colour under its pattern.
        keep_colour: bool = false,
        /// Draws a line around each region.
        outline: bool = true,
        /// Another number gives the regions other patterns.
        seed: Seed,
    ) -> Fills {
        let index = RegionIndex::new(drawing.curves());
        let mut regions: Vec<usize> = index.all().collect();
        let is_line_art = is_line_art(&index);
        if is_line_art {
            // Its solid blacks belong with its ink.
            regions.retain(|&region| is_paper(index.area(region)));
        }

        let draw = |site: &Site, _: Option<Affine>| {
            let tone = lightest + (darkest - lightest) * tone_of_region(site, is_line_art)?;
            Pattern::new(shade(site.region().bounds(), site.point, tone, ink, site.key)?)
        };
        let filler = RegionFiller {
            drawing: &drawing,
            index: &index,
            pattern: Some(&draw),
            layout: FillLayout::Follow,
            pose: PatternPose { size, angle, shift: Vec2::ZERO },
            paint: FillPaint {
                ground: Field::Constant(paper),
                keeps_colour: keep_colour,
                tints: false,
                line_colour: ink,
                line_width: 1.0,
                face_colour: Colour::NONE,
            },
            border: if outline { BorderMode::Outline } else { BorderMode::Crop },
            bleed: 0.0,
            seed: seed.0,
        };
        let fill = filler.fill(call.site, &regions)?;
        Ok(Fills::new(drawing, fill))
    }

    /// Puts the fills of a drawing together. A later fill of a region replaces an earlier one, and
    /// a region with none keeps its own colour. Wire the result into Ink on top.
    "artwork.gather", "Gather fills", "collect combine regions"; Symmetry::Placed => fn(
        _,
        /// The drawing whose regions are filled.
        drawing: Arc<Shape>,
        /// The earliest fill. For more than eight, wire another Gather fills here.
        first: Option<Arc<Fills>>,
        /// A later fill.
        second: Option<Arc<Fills>>,
        /// A later fill.
        third: Option<Arc<Fills>>,
        /// A later fill.
        fourth: Option<Arc<Fills>>,
        /// A later fill.
        fifth: Option<Arc<Fills>>,
        /// A later fill.
        sixth: Option<Arc<Fills>>,
        /// A later fill.
        seventh: Option<Arc<Fills>>,
        /// The latest fill.
        eighth: Option<Arc<Fills>>,
    ) -> Fills {
        let parts = [first, second, third, fourth, fifth, sixth, seventh, eighth];
        Fills::gathered(drawing, parts.iter().flatten().map(Arc::as_ref))
    }

    /// The region that is being filled, as one face, for a tangle to cut or a vine to stay within.
    /// Outside a fill, it is the page.
    "artwork.region", "This region", "current face outline filled"; Symmetry::Unknown => fn(
        call,
    ) -> Pattern {
        let mut curves = Curves::default();
        curves.push_rings(call.site.region().rings().iter(), Area::keyed(call.site.key));
        Pattern::new(curves)
    }
}

/// The regions that hold one of the points or that `select` picks, in the drawing's order.
fn chosen_regions(
    call: &mut Call,
    drawing: &Shape,
    index: &RegionIndex,
    points: &[Vec<f64>],
    select: &Field<bool>,
) -> Result<Vec<usize>> {
    let site = call.site;
    let all: Vec<usize> = index.all().collect();
    let if_selected = |&region: &usize| -> Result<Option<usize>> {
        site.progress().check_cancelled()?;
        let is_selected = index.sample(select, region, drawing, site)?;
        Ok((is_selected == Some(true)).then_some(region))
    };
    let mut chosen: Vec<usize> = all
        .par_iter()
        .filter_map(|region| if_selected(region).transpose())
        .collect::<Result<_>>()?;

    let mut strays = 0;
    for point in points {
        site.progress().check_cancelled()?;
        let region = match point[..] {
            [x, y] => index.at(Point::new(x, y)),
            _ => None,
        };
        strays += usize::from(region.is_none());
        chosen.extend(region);
    }
    if strays > 0 {
        let note = format!("no region of the drawing lies under {strays} of its points.");
        call.report.notes.push(note);
    }

    chosen.sort_unstable();
    chosen.dedup();
    call.report.summary = Some(format!("{} of {} regions", chosen.len(), all.len()));
    Ok(chosen)
}

/// Draws a pattern, and adds the steps of any tangle in it to `histories`, for the editor.
fn draw_noting_tangles(
    pattern: &Field<Pattern>,
    site: &Site,
    to_drawing: Option<Affine>,
    histories: &Mutex<Vec<PlacedHistory>>,
) -> Result<Pattern> {
    let Some(to_drawing) = to_drawing else {
        return pattern.at(site);
    };
    let site = site.with_inbox();
    let drawn = pattern.at(&site)?;

    let placed = site.take_from_inbox::<History>().into_iter();
    let mut histories = histories.lock().unwrap_or_else(PoisonError::into_inner);
    histories.extend(placed.map(|history| PlacedHistory {
        history,
        to_drawing,
    }));
    Ok(drawn)
}

/// Whether a drawing is mostly bare paper, and otherwise solid ink. It then has no tones to match.
fn is_line_art(index: &RegionIndex) -> bool {
    let areas = index.all().map(|region| index.area(region));
    let (papers, others): (Vec<Area>, Vec<Area>) = areas.partition(|&area| is_paper(area));
    papers.len() > others.len()
        && others
            .iter()
            .all(|&area| brightness_of(area) < INK_BRIGHTNESS)
}

fn is_paper(area: Area) -> bool {
    brightness_of(area) > PAPER_BRIGHTNESS
}

fn brightness_of(area: Area) -> f64 {
    let colour = area.fill.unwrap_or(Colour::NONE);
    colour.over(Colour::WHITE).brightness()
}

/// The tone of the region that a site stands on, from 0 for white to 1 for black.
fn tone_of_region(site: &Site, is_line_art: bool) -> Result<f64> {
    let cell = site.cell()?;
    match cell.id {
        CellId::Face(face) if !is_line_art => Ok(1.0 - brightness_of(cell.map.face_as_area(face))),
        _ => {
            let [lightest, darkest] = ROLLED_TONES;
            Ok(lightest + (darkest - lightest) * site.key.with(1).random_fraction())
        }
    }
}
