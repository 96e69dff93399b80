//! Wavefront OBJ. Colours stand after a point's place, as most programs read them.

use std::io::{self, Write};

use super::{Reading, colour, number};
use crate::base::parallel;
use crate::surface::{CLAY, Mesh, Vec3};

pub(super) fn read(source: &str) -> Result<Reading, String> {
    let (mut reading, mut faces) = (Reading::default(), Vec::new());
    let source = source.replace("\\\n", " ");
    let at = |line: usize| move |why: String| format!("line {}: {why}", line + 1);
    for (line, text) in source.lines().enumerate() {
        let mut words = text
            .split('#')
            .next()
            .unwrap_or_default()
            .split_whitespace();
        match words.next() {
            Some("v") => {
                let values: Vec<f64> = words
                    .map(|word| number(Some(word)))
                    .collect::<Result<_, _>>()
                    .map_err(at(line))?;
                let own = match values[..] {
                    [_, _, _, red, green, blue, ..] => Some(colour(
                        [red, green, blue],
                        if red.max(green).max(blue) > 1.0 {
                            255.0
                        } else {
                            1.0
                        },
                    )),
                    [_, _, _, ..] => None,
                    _ => return Err(at(line)("a point needs three numbers.".into())),
                };
                reading
                    .point(Vec3::from_slice(&values), own)
                    .map_err(at(line))?;
            }
            Some("f") => faces.push((line, words, reading.mesh.points.len())),
            _ => {}
        }
    }
    // A face may come before its points. A negative number counts back from where it stands.
    for (line, words, known) in faces {
        let corner = |word: &str| match word.split('/').next().unwrap_or_default().parse::<isize>()
        {
            Ok(back @ ..0) => Ok(known.wrapping_add_signed(back)),
            Ok(own) => Ok((own as usize).wrapping_sub(1)),
            Err(_) => Err(format!("\"{word}\" is not the number of a point.")),
        };
        words
            .map(corner)
            .collect::<Result<Vec<_>, _>>()
            .and_then(|corners| reading.polygon(&corners, None))
            .map_err(at(line))?;
    }
    Ok(reading)
}

pub fn write(mesh: &Mesh, title: &str, out: &mut dyn Write) -> io::Result<()> {
    const WAVE: usize = 1 << 17;
    let mut colours = vec![CLAY; mesh.points.len()];
    mesh.faces
        .iter()
        .zip(&mesh.colours)
        .for_each(|(face, &own)| {
            face.iter()
                .for_each(|&corner| colours[corner as usize] = own)
        });
    // A backslash at the end of a line would join the next one to it.
    writeln!(
        out,
        "# {}",
        title.replace(
            |letter: char| letter.is_control() || matches!(letter, '\\' | '\u{2028}' | '\u{2029}'),
            " "
        )
    )?;
    let channels: Vec<_> = (0..=255)
        .map(|channel| format!("{:.3}", f64::from(channel) / 255.0))
        .collect();
    let line = |number: usize, text: &mut Vec<u8>| match number.checked_sub(mesh.points.len()) {
        None => {
            let ([x, y, z], [red, green, blue, _]) = (
                mesh.points[number].to_array(),
                colours[number]
                    .0
                    .map(|channel| &channels[usize::from(channel)]),
            );
            // Far from the origin, as on a map, seven digits would not tell its points apart.
            match x.abs().max(y.abs()).max(z.abs()) < 1e4 {
                true => writeln!(
                    text,
                    "v {} {} {} {red} {green} {blue}",
                    x as f32, y as f32, z as f32
                ),
                false => writeln!(text, "v {x:.5} {y:.5} {z:.5} {red} {green} {blue}"),
            }
        }
        Some(face) => {
            writeln!(
                text,
                "f {} {} {}",
                mesh.faces[face][0] + 1,
                mesh.faces[face][1] + 1,
                mesh.faces[face][2] + 1
            )
        }
    };
    for wave in parallel::chunks(mesh.points.len() + mesh.faces.len(), WAVE) {
        let texts = parallel::par_chunks(wave.len(), |own| {
            own.into_iter().try_fold(Vec::new(), |mut text, number| {
                line(wave.start + number, &mut text).map(|()| text)
            })
        });
        texts
            .into_iter()
            .try_for_each(|text| out.write_all(&text?))?;
    }
    Ok(())
}
