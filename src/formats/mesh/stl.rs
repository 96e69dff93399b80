//! STL, as text or binary.

use super::{Reading, number};
use crate::surface::Vec3;

const HEADER: usize = 84;
const RECORD: usize = 50;

fn count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(HEADER - 4..)?.first_chunk()?) as usize)
}

/// Many binary files start with "solid" too, so their length has to tell. Some programs add to the end of one.
pub(super) fn is_binary(bytes: &[u8], may_be_longer: bool) -> bool {
    let room = bytes.len().saturating_sub(HEADER) / RECORD;
    count(bytes)
        .is_some_and(|count| count > 0 && (count == room || (may_be_longer && count < room)))
}

pub(super) fn binary(bytes: &[u8]) -> Result<Reading, String> {
    let mut reading = Reading::default();
    for record in bytes[HEADER..]
        .chunks_exact(RECORD)
        .take(count(bytes).unwrap_or(0))
    {
        let values: Vec<f64> = record[12..48]
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f32::from_le_bytes(bytes).into())
            .collect();
        values
            .chunks(3)
            .try_for_each(|place| reading.point(Vec3::from_slice(place), None))?;
        reading.polygon(
            &[3, 2, 1].map(|back| reading.mesh.points.len() - back),
            None,
        )?;
    }
    Ok(reading)
}

pub(super) fn text(source: &str) -> Result<Reading, String> {
    if source.contains('\0') {
        return Err("it is a binary STL that has been cut short or damaged.".into());
    }
    let (mut reading, mut first) = (Reading::default(), 0);
    for (line, text) in source.lines().enumerate() {
        let mut words = text.split_whitespace();
        let mut read = || {
            while let Some(word) = words
                .next()
                .filter(|word| !word.to_lowercase().ends_with("solid"))
            {
                if word.eq_ignore_ascii_case("vertex") {
                    reading.point(
                        Vec3::new(
                            number(words.next())?,
                            number(words.next())?,
                            number(words.next())?,
                        ),
                        None,
                    )?;
                } else if word.eq_ignore_ascii_case("endloop") {
                    let count = reading.mesh.points.len();
                    reading.polygon(
                        &(std::mem::replace(&mut first, count)..count).collect::<Vec<_>>(),
                        None,
                    )?;
                }
            }
            Ok(())
        };
        read().map_err(|why: String| format!("line {}: {why}", line + 1))?;
    }
    Ok(reading)
}
