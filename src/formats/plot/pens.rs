//! Gives each edge that shows, and each fill, to a pen.

use super::Plotting;
use crate::base::{Jagged, Progress, Result};
use crate::formats::{Picture, scene};
use crate::geometry::{Affine, Colour, Labels, Point, polyline};
use crate::planar::FaceId;

/// A colour this near to the paper's, in steps of a channel, is left as paper.
const BARE: f64 = 10.0;

pub struct Pen {
    pub colour: Colour,
    pub layer: Labels,
    pub lines: Jagged<Point>,
    /// The sides of what it fills.
    pub rims: Vec<[Point; 2]>,
}

fn apart(one: Colour, other: Colour) -> f64 {
    (0..3)
        .map(|channel| (f64::from(one.0[channel]) - f64::from(other.0[channel])).powi(2))
        .sum::<f64>()
        .sqrt()
}

/// From the lightest to the darkest, as inks are laid.
pub fn sort(
    picture: &Picture,
    plotting: &Plotting,
    to_paper: Affine,
    progress: &Progress,
) -> Result<Vec<Pen>> {
    let (page, pattern) = (picture.size.rect(), &picture.pattern);
    let pattern = if page.contains_rect(pattern.curves().bounds()) {
        pattern.clone()
    } else {
        pattern.cropped(page)
    };
    let (map, layers, paper) = (
        pattern.map(progress)?,
        scene::layers(pattern.curves()),
        picture.background.over(Colour::WHITE),
    );
    let height = |name: Labels| layers.iter().position(|&own| own == name);
    let ink = |colour: Colour, layer: Labels| {
        let seen = colour.over(paper);
        (plotting.cutting || apart(seen, paper) > BARE).then_some((
            seen,
            if plotting.cutting {
                layer
            } else {
                Labels::NONE
            },
        ))
    };
    let fill = |face: FaceId| {
        let area = Some(map.area(face)).filter(|_| map.areas_over(face).next().is_some())?;
        Some((picture.fill_of(&area)?, area.layer.name))
    };
    // Each edge's own ink, and those of its two sides.
    let inks = map.edges().map(|edge| {
        let (line, fills) = (map.line(edge), map.sides(edge).map(fill));
        let is_hidden = fills.iter().all(|fill| {
            fill.is_some_and(|(colour, layer)| {
                colour.opacity() == 1.0 && height(layer) > height(line.layer.name)
            })
        });
        let stroke = picture
            .stroke_of(&line)
            .filter(|_| !is_hidden)
            .map(|stroke| ink(stroke.0, line.layer.name));
        (
            stroke,
            fills.map(|fill| fill.and_then(|(colour, layer)| ink(colour, layer))),
        )
    });
    let inks: Vec<_> = inks.collect();
    let uses = inks
        .iter()
        .flat_map(|(stroke, fills)| fills.iter().chain(stroke).flatten());
    let mut pens: Vec<Pen> = palette(uses.copied(), plotting)
        .into_iter()
        .map(|(colour, layer)| Pen {
            colour,
            layer,
            lines: Jagged::default(),
            rims: Vec::new(),
        })
        .collect();
    pens.sort_by(|one, other| {
        height(one.layer).cmp(&height(other.layer)).then(
            other
                .colour
                .brightness()
                .total_cmp(&one.colour.brightness()),
        )
    });
    let known: Vec<_> = pens.iter().map(|pen| (pen.colour, pen.layer)).collect();
    let nearest = |ink: Option<(Colour, Labels)>| {
        let (colour, layer) = ink?;
        (0..known.len())
            .filter(|&pen| known[pen].1 == layer)
            .min_by(|&one, &other| {
                apart(known[one].0, colour).total_cmp(&apart(known[other].0, colour))
            })
    };
    for (edge, (stroke, fills)) in map.edges().zip(inks) {
        progress.check_cancelled()?;
        let (points, [right, left]): (Vec<Point>, _) = (
            map.points(edge.forwards())
                .map(|point| to_paper * point)
                .collect(),
            fills.map(nearest),
        );
        // The rim of a fill is drawn too, with the darker pen, unless a line lies on it.
        if let Some(pen) = stroke.map_or(right.max(left).filter(|_| right != left), nearest) {
            pens[pen].lines.push(points.iter().copied());
        }
        for pen in [right, left]
            .into_iter()
            .flatten()
            .filter(|_| right != left && !plotting.cutting)
        {
            pens[pen].rims.extend(polyline::segments(&points));
        }
    }
    pens.retain(|pen| !pen.lines.is_empty() || !pen.rims.is_empty());
    Ok(pens)
}

/// The most used ink comes first. Each next one is the one that those so far would draw worst.
fn palette(
    uses: impl Iterator<Item = (Colour, Labels)>,
    plotting: &Plotting,
) -> Vec<(Colour, Labels)> {
    let (mut inks, mut places) = (
        Vec::<((Colour, Labels), f64, f64)>::new(),
        rustc_hash::FxHashMap::default(),
    );
    for ink in uses {
        let place = *places.entry(ink).or_insert(inks.len());
        inks.extend((place == inks.len()).then_some((ink, 0.0, f64::INFINITY)));
        inks[place].1 += 1.0;
    }
    let mut chosen = Vec::<(Colour, Labels)>::new();
    let need = |ink: &&((Colour, Labels), f64, f64)| ink.1.sqrt() * ink.2.min(1e9).powi(2);
    // Every layer gets a pen, however few are wanted.
    while let Some(&(next, ..)) = inks
        .iter()
        .filter(|ink| ink.2 > 0.0 && (chosen.len() < plotting.pens || ink.2.is_infinite()))
        .max_by(|one, other| need(one).total_cmp(&need(other)))
    {
        inks.iter_mut()
            .filter(|ink| ink.0.1 == next.1)
            .for_each(|ink| ink.2 = ink.2.min(apart(ink.0.0, next.0)));
        chosen.push(next);
    }
    chosen
}
