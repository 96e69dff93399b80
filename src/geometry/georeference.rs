//! Ties a page to the coordinates of map data.

use std::fmt;

use super::{Affine, PageSize, Point, Rect, Unit, Vec2, direction};

/// The longer side of the page that map data suggests, in px.
const PAGE_SIDE: f64 = 800.0;

/// A coordinate system, as far as its file tells.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct System {
    pub epsg: Option<u32>,
    pub name: Option<String>,
    pub is_degrees: bool,
    /// The length of a projected system's unit, if that is not the metre.
    pub metres: Option<f64>,
    /// Its well-known text.
    pub definition: Option<String>,
}

impl System {
    pub const WGS84: u32 = 4326;

    pub fn coded(epsg: u32) -> Self {
        Self {
            epsg: Some(epsg),
            is_degrees: epsg == Self::WGS84,
            ..Self::default()
        }
    }

    /// Unless what is known of them tells them apart.
    pub fn may_be(&self, other: &Self) -> bool {
        let plain = |name: &String| {
            name.to_lowercase()
                .replace(|letter: char| !letter.is_alphanumeric(), "")
        };
        self.is_degrees == other.is_degrees
            && match (self.epsg, other.epsg) {
                (Some(one), Some(other)) => one == other,
                (None, None) => self
                    .name
                    .as_ref()
                    .zip(other.name.as_ref())
                    .is_none_or(|(one, other)| plain(one) == plain(other)),
                _ => true,
            }
    }

    /// The metres in a unit to the east and to the north, at a place. Degrees are on the WGS 84 ellipsoid.
    pub fn metres_at(&self, place: Point) -> Vec2 {
        const RADIUS: f64 = 6_378_137.0;
        if self.epsg == Some(3857) {
            return Vec2::splat(1.0 / libm::cosh(place.y / RADIUS));
        }
        if !self.is_degrees {
            return Vec2::splat(self.metres.unwrap_or(1.0));
        }
        let (latitude, squared) = (direction(place.y.clamp(-89.0, 89.0)), 6.694_379_99e-3);
        let flat = 1.0 - squared * latitude.y * latitude.y;
        Vec2::new(latitude.x, (1.0 - squared) / flat) * (RADIUS / flat.sqrt()).to_radians()
    }
}

impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.name, self.epsg) {
            (Some(name), Some(code)) => write!(out, "{name} (EPSG:{code})"),
            (Some(name), None) => write!(out, "{name}"),
            (None, Some(code)) => write!(out, "EPSG:{code}"),
            (None, None) => write!(
                out,
                "an unnamed system in {}",
                if self.is_degrees { "degrees" } else { "metres" }
            ),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Georeference {
    pub system: System,
    pub page: PageSize,
    /// From that page's px.
    pub to_source: Affine,
}

impl Georeference {
    /// A page with the shape that a box of the source has on the ground. `frame` takes the unit square to that box,
    /// from its north-west corner.
    pub fn new(system: System, frame: Affine) -> Self {
        let ground = ground_size(&system, frame);
        let size = (ground * PAGE_SIDE / ground.x.max(ground.y)).round();
        let page = PageSize::new(size.x.max(1.0), size.y.max(1.0), Unit::Pixel);
        Self {
            system,
            page,
            to_source: frame * Affine::scale_non_uniform(1.0 / page.width, 1.0 / page.height),
        }
    }

    /// The same map, fitted to another page.
    pub fn on(&self, page: PageSize) -> Self {
        Self {
            system: self.system.clone(),
            page,
            to_source: self.to_source * self.page.fitted_to(page.rect()).inverse(),
        }
    }

    pub fn frame_of(bounds: Rect) -> Affine {
        Affine::new([
            bounds.width(),
            0.0,
            0.0,
            -bounds.height(),
            bounds.x0,
            bounds.y1,
        ])
    }
}

/// The sides of such a box, in metres.
pub fn ground_size(system: &System, frame: Affine) -> Vec2 {
    let (metres, [a, b, c, d, ..]) = (
        system.metres_at(frame * Point::new(0.5, 0.5)),
        frame.as_coeffs(),
    );
    Vec2::new(
        super::norm(Vec2::new(a * metres.x, b * metres.y)),
        super::norm(Vec2::new(c * metres.x, d * metres.y)),
    )
}
