//! Bends a pattern along the middle of a region, so that it follows a leaf, a fin or a tail.
//!
//! The region is turned so that its long axis is x. Its *spine* is then the cubic y = f(x) that
//! fits its area best, by least squares. Adding f(x) to every y bends level lines along the spine.
//! That map is one to one and keeps areas, so a pattern neither folds nor changes its tone.

use crate::base::convert::{ceil_count, fraction};
use crate::base::{Jagged, Result};
use crate::geometry::{Affine, Curves, Point, polyline};

/// The number of upright cuts at which the region is measured.
const CUTS: usize = 32;
/// A cubic can follow an arch or an S, and is too stiff to follow a ragged border.
const DEGREE: usize = 3;
/// A steeper spine would skew the pattern out of recognition, so it is flattened to this.
const MAX_SLOPE: f64 = 1.1;
/// The most pieces into which a line across the whole region is divided before it is bent.
const MAX_PIECES: f64 = 48.0;
/// Lines are divided no finer than this, in px of the pattern.
const SHORTEST_PIECE: f64 = 5.0;

/// The spine of one region.
pub(super) struct RegionSpine {
    /// From the pattern's coordinates to those in which the region's long axis is x.
    to_axis: Affine,
    /// The least and the greatest x of the region. Beyond them the spine runs on level.
    ends: [f64; 2],
    /// The coefficients of f, from the constant up, for an x that goes from -1 to 1.
    coefficients: [f64; DEGREE + 1],
}

/// What one upright cut finds of a region.
struct CrossSection {
    /// Where the cut is, from -1 to 1.
    place: f64,
    /// How much of the cut lies in the region.
    length: f64,
    /// The mean y of the part of the cut that lies in the region.
    middle: f64,
}

impl RegionSpine {
    /// Fits the spine of the region within some rings. `to_axis` lays its long axis along x, and
    /// takes the point that is to stay in place to the origin.
    pub fn fit(rings: &Jagged<Point>, to_axis: Affine) -> Self {
        let segments: Vec<[Point; 2]> = rings
            .iter()
            .flat_map(polyline::segments)
            .map(|ends| ends.map(|end| to_axis * end))
            .collect();
        let bounds = polyline::bounds(segments.iter().map(|&[start, _]| start));
        let half_length = (bounds.width() / 2.0).max(f64::EPSILON);

        let sections: Vec<CrossSection> = (0..CUTS)
            .map(|cut| fraction(2 * cut + 1, CUTS) - 1.0)
            .filter_map(|place| {
                cross_section(&segments, place, bounds.center().x + place * half_length)
            })
            .collect();
        let coefficients = least_squares(&sections);

        // Scale the whole cubic down if it is anywhere too steep. Dividing by the half length turns
        // a slope by `place` into one by x.
        let [_, linear, square, cube] = coefficients;
        let steepest = sections
            .iter()
            .map(|&CrossSection { place, .. }| linear + (2.0 * square + 3.0 * cube * place) * place)
            .fold(0.0, |most: f64, slope| most.max(slope.abs() / half_length));
        let flattening = MAX_SLOPE / steepest.max(MAX_SLOPE);

        let mut spine = Self {
            to_axis,
            ends: [bounds.x0, bounds.x0 + 2.0 * half_length],
            coefficients: coefficients.map(|coefficient| coefficient * flattening),
        };
        // With f(0) = 0, the point at the origin stays in place.
        spine.coefficients[0] -= spine.height_at(0.0);
        spine
    }

    /// An outline as it would be if the spine were straight.
    pub fn straightened(&self, outline: &Jagged<Point>) -> Jagged<Point> {
        outline.iter().map(|line| self.shear(line, -1.0)).collect()
    }

    /// A pattern that was drawn for the straightened region, bent to fit the real one.
    pub fn bent(&self, curves: &Curves) -> Result<Curves> {
        let length: f64 = curves.points().iter().map(polyline::length).sum();
        let points = curves.points().items().len() + ceil_count(length / self.piece_length());
        Curves::check_size(curves.len(), points)?;

        Ok(curves.map_polylines(|line| self.shear(line, 1.0)))
    }

    /// Moves a polyline across the axis by `times` the spine's height: 1 bends, and -1 straightens.
    /// Long segments are divided first, so that they can curve.
    fn shear(&self, line: &[Point], times: f64) -> Vec<Point> {
        let from_axis = self.to_axis.inverse();
        let moved = |point: Point| {
            let Point { x, y } = self.to_axis * point;
            from_axis * Point::new(x, y + times * self.height_at(x))
        };

        // The given points are moved as they are, so that curves which share an end still do.
        let mut sheared: Vec<Point> = line.first().copied().map(moved).into_iter().collect();
        for [start, end] in polyline::segments(line) {
            let run = ((self.to_axis * end).x - (self.to_axis * start).x).abs();
            let pieces = ceil_count(run / self.piece_length());
            let between = (1..pieces).map(|piece| start.lerp(end, fraction(piece, pieces)));
            sheared.extend(between.chain([end]).map(moved));
        }
        sheared
    }

    fn piece_length(&self) -> f64 {
        let [first, last] = self.ends;
        ((last - first) / MAX_PIECES).max(SHORTEST_PIECE)
    }

    fn height_at(&self, x: f64) -> f64 {
        let [first, last] = self.ends;
        let along = (x - first) / (last - first).max(f64::EPSILON);
        value_at(&self.coefficients, (2.0 * along - 1.0).clamp(-1.0, 1.0))
    }
}

/// How much of the upright line at `x` lies in the region, and the mean y of that.
fn cross_section(segments: &[[Point; 2]], place: f64, x: f64) -> Option<CrossSection> {
    let mut length = 0.0;
    let mut moment = 0.0;
    for [start, end] in segments {
        if (start.x <= x) == (end.x <= x) {
            continue;
        }
        // With the inside on its right, a segment that runs leftwards is the region's lower side.
        let sign = (start.x - end.x).signum();
        let y = start.y + (end.y - start.y) * (x - start.x) / (end.x - start.x);
        length += sign * y;
        moment += sign * y * y / 2.0;
    }

    (length > 0.0).then(|| CrossSection {
        place,
        length,
        middle: moment / length,
    })
}

/// The polynomial nearest to the middles of the sections, each weighted by its length.
///
/// The powers of x are made orthogonal by Gram and Schmidt's method, so there is no system to
/// solve.
fn least_squares(sections: &[CrossSection]) -> [f64; DEGREE + 1] {
    type Polynomial = [f64; DEGREE + 1];
    // The inner product of a polynomial and any function, over the weighted sections.
    let product = |polynomial: &Polynomial, other: &dyn Fn(&CrossSection) -> f64| -> f64 {
        let terms = sections
            .iter()
            .map(|section| section.length * value_at(polynomial, section.place) * other(section));
        terms.sum()
    };
    let projection = |onto: &Polynomial, other: &dyn Fn(&CrossSection) -> f64| {
        let share = product(onto, other) / product(onto, &|section| value_at(onto, section.place));
        onto.map(|coefficient| share * coefficient)
    };

    let mut basis: Vec<Polynomial> = Vec::new();
    let mut fit = Polynomial::default();
    for degree in 0..sections.len().min(DEGREE + 1) {
        let mut next = Polynomial::default();
        next[degree] = 1.0;
        for earlier in &basis {
            let along = projection(earlier, &|section| value_at(&next, section.place));
            next = std::array::from_fn(|power| next[power] - along[power]);
        }

        let part = projection(&next, &|section| section.middle);
        fit = std::array::from_fn(|power| fit[power] + part[power]);
        basis.push(next);
    }
    fit
}

fn value_at(coefficients: &[f64], x: f64) -> f64 {
    let from_highest = coefficients.iter().rev();
    from_highest.fold(0.0, |sum, coefficient| sum * x + coefficient)
}
