//! Identifies a coordinate system from what a file says of it, or guesses from its coordinates.
//!
//! Files describe a system by an EPSG code, or in well-known text (WKT), which looks like this:
//!
//! ```text
//! PROJCS["WGS 84 / UTM zone 33N", GEOGCS[…], UNIT["metre",1], AUTHORITY["EPSG","32633"]]
//! ```
//!
//! Only a name, a code and a unit are needed, so the text is searched and not parsed.

use std::str::FromStr;

use crate::geometry::Rect;
use crate::geometry::georeference::CoordinateSystem;

/// Every longitude and latitude, with a degree to spare. Some data runs from 0 to 360 degrees east.
const GLOBE: Rect = Rect::new(-181.0, -91.0, 361.0, 91.0);
/// A raster's cells are taken for degrees only if they are smaller than this.
const MAX_CELL_IN_DEGREES: f64 = 0.09;
/// A unit must be longer than this, in metres. That rules out the degree, which WKT gives as
/// 0.01745 radians.
const MIN_UNIT_IN_METRES: f64 = 0.1;

const WEB_MERCATOR: u32 = 3857;
/// The code of a WGS 84 UTM zone is its number plus one of these.
const UTM_NORTH: u32 = 32600;
const UTM_SOUTH: u32 = 32700;
const UTM_ZONE_COUNT: u32 = 60;

/// The system that well-known text describes, as a .prj file holds it.
pub fn from_wkt(wkt: &str) -> Option<CoordinateSystem> {
    let name = wkt.split('"').nth(1)?;
    let horizontal = WktParts::split(wkt).horizontal;
    let is_degrees = horizontal.starts_with("GEOG") || horizontal.starts_with("GEOD");

    Some(CoordinateSystem {
        epsg: stated_code(&horizontal).or_else(|| code_for_name(name)),
        name: Some(name.into()),
        is_degrees,
        metres_per_unit: unit_in_metres(&horizontal).filter(|_| !is_degrees),
        definition: Some(wkt.trim().into()),
    })
}

/// The unit of height that well-known text gives, in metres, unless it is the metre.
pub fn vertical_unit(wkt: &str) -> Option<f64> {
    unit_in_metres(&WktParts::split(wkt).vertical)
}

/// The system that a GeoJSON file names in its `crs`, such as `urn:ogc:def:crs:EPSG::25832`.
pub fn from_crs_name(name: &str, bounds: Rect) -> CoordinateSystem {
    // CRS84 is WGS 84 with the longitude first.
    if name.ends_with("CRS84") {
        return CoordinateSystem::from_epsg(CoordinateSystem::WGS84);
    }
    if name.contains('[') {
        return from_wkt(name).unwrap_or_default();
    }

    // A compound system lists several codes, of which the first is the horizontal one.
    match name.split(',').find_map(trailing_code) {
        Some(CoordinateSystem::WGS84) => CoordinateSystem::from_epsg(CoordinateSystem::WGS84),
        Some(code) => CoordinateSystem {
            epsg: Some(code),
            is_degrees: may_be_geographic(code) && fits_on_globe(bounds),
            ..CoordinateSystem::default()
        },
        None => CoordinateSystem {
            name: Some(name.into()),
            ..guess_for_features(bounds)
        },
    }
}

/// A system for features whose file names none.
pub fn guess_for_features(bounds: Rect) -> CoordinateSystem {
    CoordinateSystem {
        is_degrees: fits_on_globe(bounds),
        ..CoordinateSystem::default()
    }
}

/// A system for a raster whose file names none.
pub fn guess_for_raster(bounds: Rect, cell_side: f64) -> CoordinateSystem {
    CoordinateSystem {
        is_degrees: cell_side < MAX_CELL_IN_DEGREES && fits_on_globe(bounds),
        ..CoordinateSystem::default()
    }
}

/// Whether coordinates within these bounds could be longitudes and latitudes.
pub fn fits_on_globe(bounds: Rect) -> bool {
    GLOBE.contains_rect(bounds)
}

/// The number at the end of a URN or a URL.
fn trailing_code(name: &str) -> Option<u32> {
    name.rsplit([':', '/']).next()?.parse().ok()
}

/// The codes of systems in degrees are mixed in with the others, but none lies in these ranges.
fn may_be_geographic(epsg: u32) -> bool {
    !matches!(epsg, ..3800 | WEB_MERCATOR | 21_000..)
}

/// Well-known text in capitals, split into the system of positions and that of heights.
struct WktParts {
    horizontal: String,
    /// Empty if the text says nothing of heights.
    vertical: String,
}

impl WktParts {
    fn split(wkt: &str) -> Self {
        let mut horizontal = wkt.trim().to_uppercase();
        let vertical_start = ["VERTCS[", "VERT_CS[", "VERTCRS["]
            .iter()
            .find_map(|keyword| horizontal.find(keyword));
        let vertical = horizontal.split_off(vertical_start.unwrap_or(horizontal.len()));

        // In a compound system, the horizontal one follows the name: `COMPD_CS["name", PROJCS[…`.
        if horizontal.starts_with("COMP")
            && let Some((_, after_name)) = horizontal.split_once("\",")
        {
            horizontal = after_name.trim_start().into();
        }
        Self {
            horizontal,
            vertical,
        }
    }
}

/// The EPSG code that the text gives for the whole system.
fn stated_code(wkt: &str) -> Option<u32> {
    // The system's parts have codes too. The last code is that of the whole only if just two
    // brackets close after it: its own and the system's.
    let arguments = ["AUTHORITY[\"EPSG\"", "ID[\"EPSG\""]
        .into_iter()
        .filter_map(|keyword| after_last(wkt, keyword))
        .find(|rest| rest.matches(']').count() == 2)?;
    second_argument(arguments)
}

/// The length of the last unit in the text, in metres, unless it is the metre.
fn unit_in_metres(wkt: &str) -> Option<f64> {
    let metres: f64 = second_argument(after_last(wkt, "UNIT[")?)?;
    (metres > MIN_UNIT_IN_METRES && metres != 1.0).then_some(metres)
}

fn after_last<'a>(wkt: &'a str, keyword: &str) -> Option<&'a str> {
    wkt.rsplit_once(keyword).map(|(_, after)| after)
}

/// Parses the number in text such as `"FOOT",0.3048]`. It may be in quotes.
fn second_argument<T: FromStr>(arguments: &str) -> Option<T> {
    let argument = arguments.split([',', ']']).nth(1)?;
    argument.trim().trim_matches('"').parse().ok()
}

/// The code of one of the commonest systems, by its name. ESRI's software writes no codes.
fn code_for_name(name: &str) -> Option<u32> {
    let normalised = name
        .to_lowercase()
        .replace(|letter: char| !letter.is_alphanumeric(), "")
        .replace("1984", "84");
    let name = normalised.trim_start_matches("gcs");

    if name == "wgs84" {
        Some(CoordinateSystem::WGS84)
    } else if name.starts_with("wgs84webmercator") || name == "wgs84pseudomercator" {
        Some(WEB_MERCATOR)
    } else {
        utm_code(name.strip_prefix("wgs84utmzone")?)
    }
}

/// The code of a zone such as `33n`.
fn utm_code(zone: &str) -> Option<u32> {
    let (digits, hemisphere) = match zone.strip_suffix('n') {
        Some(digits) => (digits, UTM_NORTH),
        None => (zone.strip_suffix('s')?, UTM_SOUTH),
    };
    let number: u32 = digits.parse().ok()?;
    (number <= UTM_ZONE_COUNT).then(|| hemisphere + number)
}
