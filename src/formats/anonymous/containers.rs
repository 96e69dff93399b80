//! Strips private metadata from WebP, TIFF and HEIC files.
//!
//! TIFF and HEIC find their parts by offsets, so nothing may move. What is needed is copied to the
//! same place in a file of zeros, which leaves out whatever is not known to be needed.

use std::borrow::Cow;
use std::ops::Range;

use heic_rs::context::Context;

use super::orientation_exif;
use crate::formats::signature::contains;
use crate::formats::tiff_directory::TiffDirectory;

/// Keeps only the chunks that the pixels are decoded from.
pub fn strip_webp(bytes: &[u8]) -> Option<Vec<u8>> {
    /// `RIFF`, the length of the rest, and `WEBP`.
    const HEADER_LENGTH: usize = 12;
    /// The flags of the `VP8X` chunk that announce a colour profile and XMP.
    const PROFILE_AND_XMP: u8 = 0x20 | 0x04;

    let length = u32::from_le_bytes(*bytes.get(4..)?.first_chunk()?) as usize;
    let mut rest = bytes.get(HEADER_LENGTH..length.checked_add(8)?)?;
    let mut kept = bytes[..HEADER_LENGTH].to_vec();

    while !rest.is_empty() {
        let name = rest.split_off(..4)?;
        let data_length = u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?) as usize;
        let mut data = rest.split_off(..data_length)?.to_vec();
        rest = rest.get(data_length % 2..).unwrap_or_default();

        match name {
            b"VP8 " | b"VP8L" | b"ALPH" | b"ANIM" | b"ANMF" => {}
            b"VP8X" => *data.first_mut()? &= !PROFILE_AND_XMP,
            b"EXIF" => data = orientation_exif(bytes)?,
            _ => continue,
        }
        kept.extend(name);
        kept.extend((data.len() as u32).to_le_bytes());
        kept.extend(data);
        kept.resize(kept.len().next_multiple_of(2), 0);
    }

    let length = (kept.len() - 8) as u32;
    kept[4..8].copy_from_slice(&length.to_le_bytes());
    Some(kept)
}

/// Keeps the first image, with the tags that say how it is stored and where it lies on a map.
pub fn strip_tiff(bytes: &[u8]) -> Option<Vec<u8>> {
    /// The tags for the offsets and the lengths of strips, and of tiles.
    const PIECE_TAGS: [[u16; 2]; 2] = [[273, 279], [324, 325]];

    let directory = TiffDirectory::read(bytes)?;
    let entries: Vec<_> = directory
        .entries
        .iter()
        .filter(|entry| is_needed_tiff_tag(entry.tag))
        .collect();

    let mut needed = vec![directory.span(0, directory.header_length())?];
    let apart = entries
        .iter()
        .filter(|entry| !entry.place.contains(&entry.values.start));
    needed.extend(apart.map(|entry| entry.values.clone()));
    for [offsets, lengths] in PIECE_TAGS {
        for (start, length) in directory
            .integers(offsets)
            .into_iter()
            .zip(directory.integers(lengths))
        {
            needed.push(directory.span(start, length)?);
        }
    }

    // The directory closes up, and ends with an offset of 0, which says that no image follows.
    let mut table = vec![0; directory.count_field.len()];
    directory.store(entries.len(), &mut table);
    table.extend(entries.iter().flat_map(|entry| &bytes[entry.place.clone()]));
    table.resize(table.len() + directory.header_length() / 2, 0);

    let mut kept = only(bytes, needed);
    let place = directory.count_field.start..directory.count_field.start + table.len();
    kept.resize(kept.len().max(place.end), 0);
    kept[place].copy_from_slice(&table);
    Some(kept)
}

fn is_needed_tiff_tag(tag: u16) -> bool {
    let is_layout =
        matches!(tag, 254..=259 | 262 | 266 | 273 | 274 | 277..=279 | 282..=284 | 296 | 322..=325);
    let is_encoding = matches!(
        tag,
        292 | 293 | 317 | 320 | 332 | 338 | 339 | 347 | 529..=532
    );
    let is_geographic = matches!(tag, 33550 | 33922 | 34264 | 34735..=34737 | 42112 | 42113);
    is_layout || is_encoding || is_geographic
}

/// Keeps the main image and its opacity, and the boxes that describe them. EXIF, XMP, thumbnails and
/// depth maps are all other items. Gives `None` if the file is not laid out in the usual way.
pub fn strip_heic(bytes: &[u8]) -> Option<Vec<u8>> {
    let context = Context::open(bytes).ok()?;
    let place_of = |item: u32| match context.item_data(item).ok()? {
        Cow::Borrowed(data) => {
            let start = data.as_ptr().addr().checked_sub(bytes.as_ptr().addr())?;
            Some(start..start + data.len())
        }
        Cow::Owned(_) => None,
    };

    let mut images = vec![context.meta.primary];
    images.extend(context.alpha_item(context.meta.primary).ok()?);
    for image in images.clone() {
        images.extend(
            context
                .grid(image)
                .ok()?
                .into_iter()
                .flat_map(|(_, tiles)| tiles),
        );
    }
    images.sort_unstable();

    let mut needed = heic_structure(bytes)?;
    for &image in &images {
        needed.push(place_of(image)?);
    }
    let mut kept = only(bytes, needed);
    kept.resize(bytes.len(), 0);

    // Small items may be stored inside the `meta` box.
    for item in context
        .meta
        .items
        .iter()
        .filter(|item| images.binary_search(&item.id).is_err())
    {
        kept[place_of(item.id)?].fill(0);
    }
    Some(kept)
}

/// The header of each box in a file, and the whole of the two that describe the rest.
fn heic_structure(bytes: &[u8]) -> Option<Vec<Range<usize>>> {
    let mut places = Vec::new();
    let mut start = 0;
    while start < bytes.len() {
        let rest = &bytes[start..];
        let (length, header_length) = match u32::from_be_bytes(*rest.first_chunk()?) {
            0 => (rest.len(), 8),
            1 => (
                usize::try_from(u64::from_be_bytes(*rest.get(8..)?.first_chunk()?)).ok()?,
                16,
            ),
            length => (length as usize, 8),
        };
        let whole = rest.get(..length).filter(|_| length >= header_length)?;

        // A `udes` property holds a title and a description.
        let kept_length = match &whole[4..8] {
            b"meta" if contains(whole, b"udes") => return None,
            b"ftyp" | b"meta" => length,
            _ => header_length,
        };
        places.push(start..start + kept_length);
        start += length;
    }
    Some(places)
}

/// A copy that has zeros outside some places, and ends with the last of them.
fn only(bytes: &[u8], mut places: Vec<Range<usize>>) -> Vec<u8> {
    places.sort_by_key(|place| place.start);

    let mut kept = Vec::new();
    for place in places {
        kept.resize(kept.len().max(place.start), 0);
        kept.extend(bytes.get(kept.len()..place.end).unwrap_or_default());
    }
    kept
}
