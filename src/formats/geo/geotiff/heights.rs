//! Turns the numbers that a GeoTIFF stores into heights in metres, with NaN for no data.
//!
//! GDAL records a band's no-data value in one tag, and its scale, offset and unit as XML in
//! another. A unit in the GeoKeys overrules GDAL's.

use tiff::tags::Tag;

use super::TiffTags;
use super::feet::FOOT;
use super::keys::GeoKeys;
use crate::base;

const GDAL_METADATA: Tag = Tag::Unknown(42112);

// No land is this high or this low. Files often use such values for no data without declaring it.
const MAX_PLAUSIBLE_HEIGHT: f32 = 1e9;
const LOWEST_I16: f32 = -32768.0;

pub fn convert_to_metres(values: &mut [f32], tags: &mut TiffTags, keys: &GeoKeys) {
    let no_data = no_data_value(tags);
    let metadata = tags.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();

    let unit = keys.vertical_unit().or_else(|| named_unit(&metadata));
    let metres_per_unit = unit.unwrap_or(1.0);
    let scale = (metadata_number(&metadata, "scale").unwrap_or(1.0) * metres_per_unit) as f32;
    let offset = (metadata_number(&metadata, "offset").unwrap_or(0.0) * metres_per_unit) as f32;

    for value in values {
        *value = if is_gap(*value, no_data) {
            f32::NAN
        } else {
            *value * scale + offset
        };
    }
}

fn is_gap(value: f32, no_data: Option<f32>) -> bool {
    Some(value) == no_data || value.abs() > MAX_PLAUSIBLE_HEIGHT || value == LOWEST_I16
}

fn no_data_value(tags: &mut TiffTags) -> Option<f32> {
    let text = tags.get_tag_ascii_string(Tag::GdalNodata).ok()?;
    Some(base::number(text.trim()).ok()? as f32)
}

/// The foot, if the metadata names it in any way. The name of a unit is free text.
fn named_unit(metadata: &str) -> Option<f64> {
    let name = metadata_item(metadata, "unittype")?;
    let is_foot = ["ft", "foot", "feet"]
        .iter()
        .any(|word| name.contains(word));
    is_foot.then_some(FOOT)
}

fn metadata_number(metadata: &str, role: &str) -> Option<f64> {
    base::number(&metadata_item(metadata, role)?).ok()
}

/// The text, in lower case, of the first band's item with this role. An item looks like
/// `<Item sample="0" role="scale">0.5</Item>`.
fn metadata_item(metadata: &str, role: &str) -> Option<String> {
    let role_attribute = format!(r#"role="{role}""#);
    for item in metadata.split("<Item") {
        if let Some((attributes, rest)) = item.split_once('>')
            && attributes.contains(r#"sample="0""#)
            && attributes.contains(&role_attribute)
        {
            let text = rest.split('<').next()?;
            return Some(text.trim().to_lowercase());
        }
    }
    None
}
