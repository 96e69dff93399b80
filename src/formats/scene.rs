//! A picture as paths to paint in order. The SVG, the PNG and the preview are all drawn from this,
//! so they cannot disagree.

use std::collections::HashMap;

use rayon::prelude::*;

use super::Picture;
use super::tile::{Repeat, SWATCH};
use crate::base::Jagged;
use crate::geometry::{
    AreaId, Colour, Curves, GridPoint, Labels, Layer, PageSize, Point, Rect, area_rings, polyline,
};
use crate::surface::shade::Lit;

/// Paths of one paint are gathered up to this many points. Drawing programs slow down on longer ones.
const MARK_POINTS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    /// By the non-zero rule.
    Fill(Colour),
    /// With round caps and joins, at a width.
    Stroke(Colour, f32),
}

impl Paint {
    pub fn colour(self) -> Colour {
        let (Self::Fill(colour) | Self::Stroke(colour, _)) = self;
        colour
    }
}

#[derive(Debug)]
pub struct Mark {
    pub layer: Labels,
    pub paint: Paint,
    pub paths: Jagged<Point>,
    pub bounds: Rect,
}

#[derive(Debug)]
pub struct Scene {
    pub size: PageSize,
    pub background: Colour,
    pub marks: Vec<Mark>,
    pub repeat: Option<Repeat>,
    pub surface: Option<Lit>,
}

impl Scene {
    pub fn new(picture: &Picture) -> Self {
        let mut marks = Vec::new();
        for layer in layers(picture.ink()) {
            let (fills, strokes) =
                rayon::join(|| fills(picture, layer), || strokes(picture, layer));
            let mark = |(paint, paths): (Paint, Jagged<Point>)| Mark {
                layer,
                paint,
                bounds: polyline::bounds(paths.items().iter().copied()),
                paths,
            };
            marks.par_extend(
                fills
                    .into_par_iter()
                    .chain(strokes)
                    .with_min_len(16)
                    .map(mark),
            );
        }
        let surface = picture
            .surface
            .as_ref()
            .map(|surface| Lit::new(surface.seen(picture.size.rect())));
        Self {
            surface,
            size: picture.size,
            background: picture.background,
            marks,
            repeat: picture.repeat.filter(|_| picture.tile.is_some()),
        }
    }

    /// The page, or for a tile the swatch around it.
    pub fn spread(&self) -> Rect {
        let (page, around) = (
            self.size.rect(),
            if self.repeat.is_some() {
                (SWATCH - 1.0) / 2.0
            } else {
                0.0
            },
        );
        page.inflate(around * page.x1, around * page.y1)
    }

    pub fn is_swatch(&self) -> bool {
        self.repeat.is_some_and(|repeat| repeat.as_swatch)
    }
}

/// The names of the layers, from the bottom up.
pub(super) fn layers(curves: &Curves) -> Vec<Labels> {
    let mut lowest: Vec<Layer> = Vec::new();
    let drawn = curves
        .lines()
        .iter()
        .filter(|line| !line.seam)
        .map(|line| line.layer);
    for layer in curves.areas().iter().map(|area| area.layer).chain(drawn) {
        match lowest.iter_mut().find(|known| known.name == layer.name) {
            Some(known) => known.height = known.height.min(layer.height),
            None => lowest.push(layer),
        }
    }
    lowest.sort_by_key(|layer| layer.height);
    lowest.into_iter().map(|layer| layer.name).collect()
}

fn fills(picture: &Picture, layer: Labels) -> Vec<(Paint, Jagged<Point>)> {
    let curves = picture.ink();
    let fill_of = |area: AreaId| {
        Some(&curves.areas()[area.index()])
            .filter(|area| area.layer.name == layer)
            .and_then(|area| picture.fill_of(area))
    };
    let mut marks: Vec<(Paint, Jagged<Point>)> = Vec::new();
    area_rings(
        curves,
        |area| fill_of(area).is_some(),
        |area, rings| {
            let Some(colour) = fill_of(area) else { return };
            match marks.last_mut() {
                // In one path, neighbours show no hairline between them. Translucent ones must add up.
                Some((paint, paths))
                    if *paint == Paint::Fill(colour)
                        && colour.opacity() == 1.0
                        && paths.items().len() < MARK_POINTS =>
                {
                    rings
                        .iter()
                        .for_each(|ring| paths.push(ring.iter().copied()));
                }
                _ => marks.push((Paint::Fill(colour), rings.clone())),
            }
        },
    );
    marks
}

/// Lines grouped by pen. A line that starts where the one before it ended continues its path.
fn strokes(picture: &Picture, layer: Labels) -> Vec<(Paint, Jagged<Point>)> {
    let mut pens: Vec<Vec<(Paint, Jagged<Point>)>> = Vec::new();
    let mut numbers = HashMap::new();
    let mut previous = None;
    for (points, line) in picture
        .ink()
        .iter()
        .filter(|(_, line)| line.layer.name == layer)
    {
        let Some((colour, width)) = picture.stroke_of(line) else {
            continue;
        };
        let (paint, pen) = (Paint::Stroke(colour, width), (colour, width.to_bits()));
        let number = match previous {
            Some((known, number)) if known == pen => number,
            _ => *numbers.entry(pen).or_insert(pens.len()),
        };
        previous = Some((pen, number));
        if number == pens.len() {
            pens.push(vec![(paint, Jagged::default())]);
        }
        add_stroke(&mut pens[number], paint, points);
    }
    pens.into_iter()
        .flatten()
        .map(|(paint, mut paths)| {
            paths.end_row();
            (paint, paths)
        })
        .collect()
}

/// The last path of each mark is left open.
fn add_stroke(marks: &mut Vec<(Paint, Jagged<Point>)>, paint: Paint, points: &[Point]) {
    let last = marks.len() - 1;
    let paths = &mut marks[last].1;
    let same = |a: &Point, b: &Point| GridPoint::nearest(*a) == GridPoint::nearest(*b);
    let skipped = match paths.open_row() {
        [] => 0,
        [first, .., end] if same(end, &points[0]) && !same(end, first) => 1,
        _ if paths.items().len() >= MARK_POINTS => {
            marks.push((paint, Jagged::default()));
            return add_stroke(marks, paint, points);
        }
        _ => {
            paths.end_row();
            0
        }
    };
    points[skipped..].iter().for_each(|&point| paths.add(point));
}
