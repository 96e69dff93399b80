//! Tells a coordinate system from what files say of it.

use crate::geometry::Rect;
use crate::geometry::georeference::System;

/// From well-known text, as a .prj file holds it.
pub fn of_wkt(text: &str) -> Option<System> {
    let (upper, name) = (text.trim().to_uppercase(), text.split('"').nth(1)?);
    let is_degrees = upper.starts_with("GEOG") || upper.starts_with("GEOD");
    // The last of a keyword is the whole system's, if nothing but brackets or the keywords `then` follow it.
    let last = |keyword: &str| upper.rsplit_once(keyword).map(|parts| parts.1);
    let number = |rest: &str| rest.split([',', ']']).nth(1).map(|word| word.trim().trim_matches('"').to_string());
    let own_code =
        ["AUTHORITY[\"EPSG\"", "ID[\"EPSG\""].into_iter().filter_map(last).find(|rest| rest.matches(']').count() == 2);
    let epsg = own_code.and_then(number).and_then(|code| code.parse().ok()).or_else(|| code_of(name));
    let metres = last("UNIT[")
        .and_then(number)
        .and_then(|unit| unit.parse().ok())
        .filter(|&unit: &f64| !is_degrees && unit > 0.1 && unit != 1.0);
    Some(System { epsg, name: Some(name.into()), is_degrees, metres })
}

/// ESRI writes names with no code.
fn code_of(name: &str) -> Option<u32> {
    let plain = name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "").replace("1984", "84");
    let zone = |rest: &str, side: char| rest.strip_suffix(side)?.parse::<u32>().ok().filter(|&zone| zone <= 60);
    match plain.trim_start_matches("gcs") {
        "wgs84" => Some(System::WGS84),
        own if own.starts_with("wgs84webmercator") || own == "wgs84pseudomercator" => Some(3857),
        own => own
            .strip_prefix("wgs84utmzone")
            .and_then(|rest| zone(rest, 'n').map(|zone| 32600 + zone).or(zone(rest, 's').map(|zone| 32700 + zone))),
    }
}

/// For data that names no system.
pub fn guessed(bounds: Rect, may_be_degrees: bool) -> System {
    System {
        is_degrees: may_be_degrees && Rect::new(-181.0, -91.0, 361.0, 91.0).contains_rect(bounds),
        ..System::default()
    }
}
