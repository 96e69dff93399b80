//! Nodes that show the relief of a terrain: as a field, or as contours, faces or hachures.
//!
//! Each smooths the terrain into a [`Relief`], and fits it to the page that it is drawn on.

use std::sync::Arc;

use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Affine, Curves, Key, Labels, LineAttributes, Pen, Point};
use crate::graph::{Symmetry, choice, nodes};
use crate::planar::Pattern;
use crate::terrain::Terrain;
use crate::terrain::contours::{ContourLine, round_interval, trace_contours};
use crate::terrain::hachures::Hachures;
use crate::terrain::relief::{Relief, TerrainReading};
use crate::terrain::slopes::SlopeFaces;
use crate::texture::flatten::flattened;

/// With no interval set, there are about this many levels of contours.
const DEFAULT_LEVEL_COUNT: f64 = 40.0;
/// One contour in this many is an index contour, which maps draw more heavily.
const INDEX_CONTOUR_PERIOD: i64 = 5;
/// A hachure's width is rounded to this many steps to the px, because strokes of one width can
/// share a path in an exported file.
const WIDTH_STEPS_PER_PX: f64 = 20.0;

choice!(TerrainReading {
    "elevation" => Elevation,
    "height" => Height,
    "slope" => Slope,
    "steepness" => Steepness,
    "aspect" => Aspect,
    "roughness" => Roughness,
    "shade" => Shade,
    "shadow" => Shadow,
    "known" => Known,
});

nodes! {
    /// The height, slope, direction, roughness or shading of the ground.
    "terrain.value", "Terrain value", "elevation slope aspect roughness hillshade";
    Symmetry::Placed => fn(
        _,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// "elevation" is in metres, "slope" in degrees, and "aspect" is the way downhill. The
        /// others run from 0 to 1.
        read: TerrainReading = "shade",
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 2; px(); within(0, 200); slider(0, 20),
        /// Where the light comes from. -135 is the north-west.
        light: f64 = -135; degrees(),
    ) -> Field<f64> {
        let value_at = Relief::new(terrain.clone(), smoothing).into_sampler(read, light);
        Ok(Field::new(move |site| {
            let to_samples = terrain.samples_to_page(site.scope.page).inverse();
            Ok(value_at(to_samples * site.point))
        }))
    }

    /// Lines of one height. Each has a label such as elevation=1200, and every fifth is labelled
    /// "index".
    "terrain.contours", "Contours", "isolines topographic levels" => fn(
        call,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// The metres between lines. 0 picks a round number that gives about 40.
        interval: f64 = 0; within(0, 1e6); slider(0, 500),
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 2; px(); within(0, 200); slider(0, 20),
    ) -> Pattern {
        let site = call.site;
        site.report_cannot_repeat();

        let interval = if interval > 0.0 { interval } else { default_interval(&terrain) };
        let to_page = terrain.samples_to_page(site.scope.page);
        let relief = Relief::new(terrain, smoothing);
        let contours = trace_contours(&relief, interval, site.progress())?;

        call.report.summary = Some(format!("a line every {interval} m"));
        Pattern::new(contour_curves(&contours, interval, to_page))
    }

    /// Cuts the ground into faces that each slope one way. They get the attributes direction,
    /// steepness and shade, and their edges the labels "ridge", "valley" or "break".
    "terrain.slopes", "Slope faces", "ridges valleys partition rock facets" => fn(
        call,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// Your own partition, in place of the one from the elevation. Attributes and labels that
        /// it has already are kept.
        own: Option<Pattern>,
        /// About the width of a face.
        size: f64 = 26; length(8, 120); at_least(1),
        /// How sharp an edge must be to count as a ridge or a valley.
        sharpness: f64 = 0.35; within(0, 2); slider(0, 1),
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 2; px(); within(0, 200); slider(0, 20),
        /// Where the light comes from. -135 is the north-west.
        light: f64 = -135; degrees(),
    ) -> Pattern {
        let site = call.site;
        site.report_cannot_repeat();

        let to_page = terrain.samples_to_page(site.scope.page);
        let relief = Relief::new(terrain, smoothing);
        let slopes = SlopeFaces { relief: &relief, to_page, size, sharpness, light };

        let partition = match own {
            Some(partition) => partition,
            None => Pattern::new(slopes.partition(site.progress())?)?,
        };
        let map = partition.map(site.progress())?;
        Pattern::from_edges(slopes.add_labels(&map, &flattened(&map)))
    }

    /// Rows of short strokes that run straight downhill, shorter where it is steep.
    "terrain.hachures", "Hachures", "slope strokes lehmann relief" => fn(
        call,
        /// The elevation.
        terrain: Arc<Terrain>,
        /// The distance between strokes.
        spacing: f64 = 3; length(1, 20); at_least(0.1),
        /// The length of a stroke on steep ground.
        length: f64 = 6; length(2, 40); at_least(0.5),
        /// The gap between rows.
        gap: f64 = 0.8; px(); within(0, 100); slider(0, 5),
        /// The width of each stroke. One of 0 is left out.
        width: Field<f64> = 0.8; px(); within(0, 100); slider(0, 4),
        /// Averages the ground over about this distance, on a page of 800 px.
        smoothing: f64 = 4; px(); within(0, 200); slider(0, 20),
    ) -> Pattern {
        let site = call.site;
        site.report_cannot_repeat();

        let to_page = terrain.samples_to_page(site.scope.page);
        let relief = Relief::new(terrain, smoothing);
        let hachures = Hachures { relief: &relief, to_page, spacing, length, gap };
        let strokes = hachures.trace(site.progress())?;
        Pattern::new(hachure_curves(&strokes, &width, site)?)
    }
}

fn default_interval(terrain: &Terrain) -> f64 {
    round_interval((terrain.highest - terrain.lowest) / DEFAULT_LEVEL_COUNT)
}

/// Contours as curves on the page, each labelled with its elevation.
fn contour_curves(contours: &[ContourLine], interval: f64, to_page: Affine) -> Curves {
    Curves::default().draw_each(contours.len(), |index, out| {
        let contour = &contours[index];
        let samples = contour.points.iter();
        let points: Vec<Point> = samples.map(|&sample| to_page * sample).collect();

        let line = LineAttributes {
            labels: contour_labels(contour.level, interval),
            ..LineAttributes::keyed(Key(0).with(index as u64))
        };
        out.push(polyline::simplified(&points, FLATNESS), line);
    })
}

fn contour_labels(level: i64, interval: f64) -> Labels {
    // Single precision hides the rounding error, so that 3 * 0.1 is written as 0.3.
    let elevation = (level as f64 * interval) as f32;
    let elevation_label = format!("elevation={elevation}");

    let is_index = level % INDEX_CONTOUR_PERIOD == 0;
    let index_label = if is_index { "index" } else { "" };
    Labels::from_names([elevation_label.as_str(), index_label])
}

/// Gives each stroke the width at its middle, and leaves out those that have none.
fn hachure_curves(strokes: &[Vec<Point>], width: &Field<f64>, site: &Site) -> Result<Curves> {
    let mut curves = Curves::default();
    for (index, points) in strokes.iter().enumerate() {
        let key = Key(0).with(index as u64);
        let middle = points[points.len() / 2];
        let exact_width = width.at(&site.at_item(middle, key, Labels::NONE))?;
        let rounded_width = (exact_width * WIDTH_STEPS_PER_PX).round() / WIDTH_STEPS_PER_PX;

        if rounded_width > 0.0 {
            let pen = Pen {
                colour: None,
                width: Some(rounded_width as f32),
            };
            let line = LineAttributes {
                pen,
                ..LineAttributes::keyed(key)
            };
            curves.push(polyline::simplified(points, FLATNESS), line);
        }
    }
    Ok(curves)
}
