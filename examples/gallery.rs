//! Draws the manual's sheets of presets again: `cargo run --release --example gallery`.

use std::error::Error;
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::imageops::{FilterType, overlay};
use image::{DynamicImage, Rgba, RgbaImage};
use inkloom::{Format, Graph, Renderer};

const WIDTH: u32 = 1200;
const GAP: u32 = 4;
const SHOWN: [&str; 8] = [
    "art/rose-window",
    "art/overgrown-word",
    "maps/rock-hatching",
    "by-example/tangled-islands",
    "art/inlaid-mosaic",
    "growth/vines-on-surface",
    "by-example/village",
    "art/mountain-stream",
];

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    sheet(
        &SHOWN.map(String::from),
        4,
        &root.join("docs/images/banner.jpg"),
    )?;
    for (folder, columns) in [
        ("art", 5),
        ("by-example", 5),
        ("growth", 5),
        ("maps", 3),
        ("tangles", 4),
        ("textures", 7),
    ] {
        let name = |file: std::fs::DirEntry| {
            Some(format!("{folder}/{}", file.path().file_stem()?.display()))
        };
        let mut names: Vec<String> = root
            .join("presets")
            .join(folder)
            .read_dir()?
            .flatten()
            .filter_map(name)
            .collect();
        names.sort();
        sheet(
            &names,
            columns,
            &root.join(format!("docs/images/{folder}.jpg")),
        )?;
    }
    Ok(())
}

fn sheet(presets: &[String], columns: u32, path: &Path) -> Result<(), Box<dyn Error>> {
    let side = WIDTH / columns;
    let mut sheet = RgbaImage::from_pixel(
        columns * side,
        (presets.len() as u32).div_ceil(columns) * side,
        Rgba([255; 4]),
    );
    for (place, preset) in (0..).zip(presets) {
        let png = Renderer::default()
            .render(&Graph::open(preset)?)?
            .without_graph()
            .encode(Format::Png)?;
        let mut picture = image::load_from_memory(&png)?.into_rgba8();
        let mut paper = RgbaImage::from_pixel(picture.width(), picture.height(), Rgba([255; 4]));
        overlay(&mut paper, &picture, 0, 0);
        picture = DynamicImage::from(paper)
            .resize(side - GAP, side - GAP, FilterType::CatmullRom)
            .into_rgba8();
        let (left, top) = (
            place % columns * side + (side - picture.width()) / 2,
            place / columns * side + (side - picture.height()) / 2,
        );
        overlay(&mut sheet, &picture, left.into(), top.into());
    }
    Ok(
        JpegEncoder::new_with_quality(std::fs::File::create(path)?, 72)
            .encode_image(&DynamicImage::from(sheet).into_rgb8())?,
    )
}
