//! Tells a coordinate system from what files say of it.

use crate::geometry::Rect;
use crate::geometry::georeference::System;

/// Smaller cells than this are taken for degrees, if nothing says otherwise and they would fit on the globe.
const LARGEST_IN_DEGREES: f64 = 0.09;

/// Well-known text in capitals, as the system of places and that of heights, which may be empty.
fn halves(text: &str) -> [String; 2] {
    let mut flat = text.trim().to_uppercase();
    let start = ["VERTCS[", "VERT_CS[", "VERTCRS["]
        .iter()
        .find_map(|keyword| flat.find(keyword));
    let heights = flat.split_off(start.unwrap_or(flat.len()));
    let inner = flat
        .split_once("\",")
        .filter(|_| flat.starts_with("COMP"))
        .map_or(&*flat, |parts| parts.1.trim_start());
    [inner.into(), heights]
}

/// What follows the last of a keyword.
fn last<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    text.rsplit_once(keyword).map(|parts| parts.1)
}

fn second_value<T: std::str::FromStr>(rest: &str) -> Option<T> {
    rest.split([',', ']'])
        .nth(1)?
        .trim()
        .trim_matches('"')
        .parse()
        .ok()
}

/// In metres, unless it is the metre.
fn unit(text: &str) -> Option<f64> {
    second_value(last(text, "UNIT[")?).filter(|&unit| unit > 0.1 && unit != 1.0)
}

pub fn vertical_unit(text: &str) -> Option<f64> {
    unit(&halves(text)[1])
}

/// From well-known text, as a .prj file holds it.
pub fn of_wkt(text: &str) -> Option<System> {
    let ([flat, _], name) = (halves(text), text.split('"').nth(1)?);
    let is_degrees = flat.starts_with("GEOG") || flat.starts_with("GEOD");
    // The last code is the whole system's if only its own bracket and the system's close after it.
    let mut codes = ["AUTHORITY[\"EPSG\"", "ID[\"EPSG\""]
        .into_iter()
        .filter_map(|keyword| last(&flat, keyword));
    let epsg = codes
        .find(|rest| rest.matches(']').count() == 2)
        .and_then(second_value)
        .or_else(|| code_of(name));
    let metres = unit(&flat).filter(|_| !is_degrees);
    Some(System {
        epsg,
        name: Some(name.into()),
        is_degrees,
        metres,
        definition: Some(text.trim().into()),
    })
}

/// From the name in a GeoJSON file's `crs`. Of a compound system's codes, the first is that of places.
pub fn named(name: &str, bounds: Rect) -> System {
    let coded = name
        .split(',')
        .find_map(|part| part.rsplit([':', '/']).next()?.parse::<u32>().ok());
    match coded {
        _ if name.ends_with("CRS84") => System::coded(System::WGS84),
        _ if name.contains('[') => of_wkt(name).unwrap_or_default(),
        Some(System::WGS84) => System::coded(System::WGS84),
        // Codes for degrees are mixed in with the others, except in these ranges.
        Some(code) => System {
            epsg: Some(code),
            ..guessed(bounds, !matches!(code, ..3800 | 3857 | 21_000..))
        },
        None => System {
            name: Some(name.into()),
            ..guessed(bounds, true)
        },
    }
}

/// For a raster that names no system.
pub fn of_cells(bounds: Rect, side: f64) -> System {
    guessed(bounds, side < LARGEST_IN_DEGREES)
}

/// ESRI writes names with no code.
fn code_of(name: &str) -> Option<u32> {
    let plain = name
        .to_lowercase()
        .replace(|letter: char| !letter.is_alphanumeric(), "")
        .replace("1984", "84");
    let zone = |rest: &str, side: char| {
        rest.strip_suffix(side)?
            .parse::<u32>()
            .ok()
            .filter(|&zone| zone <= 60)
    };
    match plain.trim_start_matches("gcs") {
        "wgs84" => Some(System::WGS84),
        own if own.starts_with("wgs84webmercator") || own == "wgs84pseudomercator" => Some(3857),
        own => own.strip_prefix("wgs84utmzone").and_then(|rest| {
            zone(rest, 'n')
                .map(|zone| 32600 + zone)
                .or(zone(rest, 's').map(|zone| 32700 + zone))
        }),
    }
}

/// For data that names no system.
pub fn guessed(bounds: Rect, may_be_degrees: bool) -> System {
    System {
        is_degrees: may_be_degrees && Rect::new(-181.0, -91.0, 361.0, 91.0).contains_rect(bounds),
        ..System::default()
    }
}
