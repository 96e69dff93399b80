//! The GeoKeys of a GeoTIFF, which describe its coordinate system and its units.
//!
//! They are all in one tag, as a directory of entries. An entry is four numbers: the key, the tag
//! that holds its value, the value's length, and its offset in that tag. Where the second is 0, the
//! fourth is the value itself.

use tiff::tags::Tag;

use super::TiffTags;
use super::feet::{FOOT, is_in_feet};

/// The directory's header is as long as an entry.
const ENTRY_LENGTH: usize = 4;

// The keys.
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;

// Their values.
const UNDEFINED: u16 = 0;
const USER_DEFINED: u16 = 32767;
const MODEL_IS_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const UNIT_FOOT: u16 = 9002;
const UNIT_US_SURVEY_FOOT: u16 = 9003;
const UNIT_KILOMETRE: u16 = 9036;

pub struct GeoKeys {
    /// Empty for a plain TIFF.
    directory: Vec<u16>,
}

impl GeoKeys {
    pub fn read(tags: &mut TiffTags) -> Self {
        let directory = tags.get_tag_u16_vec(Tag::GeoKeyDirectoryTag);
        Self {
            directory: directory.unwrap_or_default(),
        }
    }

    /// Whether coordinates are longitudes and latitudes, if the file says.
    pub fn is_degrees(&self) -> Option<bool> {
        Some(self.value(MODEL_TYPE)? == MODEL_IS_GEOGRAPHIC)
    }

    /// Whether coordinates refer to the centre of a cell, and not to its corner.
    pub fn is_pixel_a_point(&self) -> bool {
        self.value(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    /// The EPSG code of the geographic or else the projected system.
    pub fn epsg_code(&self, is_degrees: bool) -> Option<u32> {
        let key = if is_degrees {
            GEOGRAPHIC_SYSTEM
        } else {
            PROJECTED_SYSTEM
        };
        match self.value(key)? {
            UNDEFINED | USER_DEFINED => None,
            code => Some(code.into()),
        }
    }

    /// The name of the system. All the keys' texts are in one tag, and each ends in a bar.
    pub fn citation(&self, tags: &mut TiffTags) -> Option<String> {
        let [.., offset] = self.entry(CITATION)?;
        let texts = tags
            .get_tag_ascii_string(Tag::GeoAsciiParamsTag)
            .unwrap_or_default();
        let citation = texts.get(usize::from(offset)..)?.split('|').next()?;
        Some(citation.into())
    }

    /// The unit of x and y in metres, unless it is the metre or unknown.
    pub fn horizontal_unit(&self) -> Option<f64> {
        self.unit_in_metres(LINEAR_UNITS, PROJECTED_SYSTEM)
    }

    /// The unit of height in metres, unless it is the metre or unknown.
    pub fn vertical_unit(&self) -> Option<f64> {
        self.unit_in_metres(VERTICAL_UNITS, VERTICAL_SYSTEM)
    }

    fn unit_in_metres(&self, unit_key: u16, system_key: u16) -> Option<f64> {
        match self.value(unit_key) {
            Some(UNIT_FOOT) => Some(FOOT),
            Some(UNIT_US_SURVEY_FOOT) => Some(1200.0 / 3937.0),
            Some(UNIT_KILOMETRE) => Some(1000.0),
            Some(_) => None,
            // Since version 1.1 of the standard, a system's code stands for its unit too.
            None => is_in_feet(self.value(system_key)?).then_some(FOOT),
        }
    }

    /// The value of a key whose entry holds it.
    fn value(&self, key: u16) -> Option<u16> {
        let [_, holding_tag, _, value] = self.entry(key)?;
        (holding_tag == 0).then_some(value)
    }

    fn entry(&self, key: u16) -> Option<[u16; ENTRY_LENGTH]> {
        let (entries, _) = self.directory.as_chunks::<ENTRY_LENGTH>();
        let mut after_header = entries.iter().skip(1);
        after_header.find(|entry| entry[0] == key).copied()
    }
}
