//! Ties a page to the coordinates of map data.
//!
//! Nothing is reprojected: the page is an affine image of the data's own coordinates, scaled so
//! that shapes are true at the centre of the map. A *frame* is the transform from the unit square
//! to the box that the data covers, with the origin going to its north-west corner.

use std::fmt;

use super::{Affine, PageSize, Point, Rect, Unit, Vec2, direction, norm};

/// The longer side of the page that map data suggests, in px.
const PAGE_SIDE: f64 = 800.0;
/// The WGS 84 ellipsoid's radius at the equator, in metres.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
/// The square of the WGS 84 ellipsoid's eccentricity.
const ECCENTRICITY_SQUARED: f64 = 6.694_379_99e-3;
/// At the poles a degree of longitude has no length, so latitudes stop just short of them.
const MAX_LATITUDE: f64 = 89.0;

/// A coordinate reference system, as far as its file describes it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CoordinateSystem {
    /// Its code in the EPSG registry.
    pub epsg: Option<u32>,
    pub name: Option<String>,
    /// Whether coordinates are longitude and latitude, and not projected.
    pub is_degrees: bool,
    /// The length of a projected system's unit, if that is not the metre.
    pub metres_per_unit: Option<f64>,
    /// Its description in well-known text (WKT).
    pub definition: Option<String>,
}

impl CoordinateSystem {
    pub const WGS84: u32 = 4326;
    const WEB_MERCATOR: u32 = 3857;

    /// A system of which only the code is known.
    pub fn from_epsg(epsg: u32) -> Self {
        Self {
            epsg: Some(epsg),
            is_degrees: epsg == Self::WGS84,
            ..Self::default()
        }
    }

    /// Whether two systems may be the same: true unless what is known of them tells them apart.
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        if self.is_degrees != other.is_degrees {
            return false;
        }
        match (self.epsg, other.epsg) {
            (Some(code), Some(other_code)) => code == other_code,
            (Some(_), None) | (None, Some(_)) => true,
            (None, None) => match (&self.name, &other.name) {
                (Some(name), Some(other_name)) => normalize(name) == normalize(other_name),
                _ => true,
            },
        }
    }

    /// The metres on the ground that one unit covers at a position, to the east and to the north.
    fn scale_at(&self, position: Point) -> Vec2 {
        if self.epsg == Some(Self::WEB_MERCATOR) {
            Vec2::splat(1.0 / libm::cosh(position.y / EQUATORIAL_RADIUS))
        } else if self.is_degrees {
            metres_per_degree(position.y)
        } else {
            Vec2::splat(self.metres_per_unit.unwrap_or(1.0))
        }
    }
}

/// A name without case or punctuation, so that `WGS_84` matches `wgs 84`.
fn normalize(name: &str) -> String {
    name.to_lowercase()
        .replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// The length of a degree of longitude and of a degree of latitude, on the WGS 84 ellipsoid.
fn metres_per_degree(latitude: f64) -> Vec2 {
    let Vec2 { x: cos, y: sin } = direction(latitude.clamp(-MAX_LATITUDE, MAX_LATITUDE));

    // The radii of the parallel and of the meridian are both multiples of the prime vertical's.
    let w_squared = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let prime_vertical_radius = EQUATORIAL_RADIUS / w_squared.sqrt();
    let multiples = Vec2::new(cos, (1.0 - ECCENTRICITY_SQUARED) / w_squared);
    multiples * prime_vertical_radius.to_radians()
}

impl fmt::Display for CoordinateSystem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.name, self.epsg) {
            (Some(name), Some(code)) => write!(out, "{name} (EPSG:{code})"),
            (Some(name), None) => write!(out, "{name}"),
            (None, Some(code)) => write!(out, "EPSG:{code}"),
            (None, None) => {
                let unit = if self.is_degrees { "degrees" } else { "metres" };
                write!(out, "an unnamed system in {unit}")
            }
        }
    }
}

/// Where on the ground a page lies.
#[derive(Clone, Debug)]
pub struct Georeference {
    pub system: CoordinateSystem,
    pub page: PageSize,
    /// From px on that page to the coordinates of the data.
    pub to_source: Affine,
}

impl Georeference {
    /// Chooses a page with the proportions that a frame has on the ground.
    pub fn new(system: CoordinateSystem, frame: Affine) -> Self {
        let ground = ground_size(&system, frame);
        let size = (ground * PAGE_SIDE / ground.x.max(ground.y)).round();
        let page = PageSize::new(size.x.max(1.0), size.y.max(1.0), Unit::Pixel);

        let page_to_unit_square = Affine::scale_non_uniform(1.0 / page.width, 1.0 / page.height);
        Self {
            system,
            page,
            to_source: frame * page_to_unit_square,
        }
    }

    /// The same map, fitted to another page.
    pub fn on_page(&self, page: PageSize) -> Self {
        let to_old_page = self.page.transform_to_fit(page.rect()).inverse();
        Self {
            system: self.system.clone(),
            page,
            to_source: self.to_source * to_old_page,
        }
    }

    /// The frame of an upright box. It flips y, which runs north in the data and down on the page.
    pub fn frame_of(bounds: Rect) -> Affine {
        let Rect {
            x0: west,
            y1: north,
            ..
        } = bounds;
        Affine::new([bounds.width(), 0.0, 0.0, -bounds.height(), west, north])
    }
}

/// The width and the height of a frame on the ground, in metres, by the scale at its centre.
pub fn ground_size(system: &CoordinateSystem, frame: Affine) -> Vec2 {
    let scale = system.scale_at(frame * Point::new(0.5, 0.5));
    let ground_length = |x: f64, y: f64| norm(Vec2::new(x * scale.x, y * scale.y));

    let [a, b, c, d, ..] = frame.as_coeffs();
    Vec2::new(ground_length(a, b), ground_length(c, d))
}
