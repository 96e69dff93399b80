//! Draws the manual's sheets of presets again: `cargo run --release --example gallery`.
//!
//! A sheet is a grid of square cells, with one preset centred in each.

use std::error::Error;
use std::fs::File;
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::imageops::{FilterType, overlay};
use image::{DynamicImage, Rgba, RgbaImage};
use inkloom::{Format, Graph, Renderer};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// In pixels.
const SHEET_WIDTH: u32 = 1200;
/// The least space between two pictures, in pixels.
const GAP: u32 = 4;
const JPEG_QUALITY: u8 = 72;
const WHITE: Rgba<u8> = Rgba([255; 4]);

const BANNER_COLUMNS: u32 = 4;
const BANNER_PRESETS: [&str; 8] = [
    "art/rose-window",
    "art/overgrown-word",
    "maps/rock-hatching",
    "by-example/tangled-islands",
    "art/inlaid-mosaic",
    "growth/vines-on-surface",
    "by-example/village",
    "art/mountain-stream",
];

/// The folders of presets that get a sheet, each with its number of columns.
const SHEETS: [(&str, u32); 7] = [
    ("art", 5),
    ("artwork", 4),
    ("by-example", 5),
    ("growth", 5),
    ("maps", 3),
    ("tangles", 4),
    ("textures", 7),
];

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let images = root.join("docs/images");

    let banner = draw_sheet(&BANNER_PRESETS.map(String::from), BANNER_COLUMNS)?;
    save_jpeg(banner, &images.join("banner.jpg"))?;

    for (folder, columns) in SHEETS {
        let sheet = draw_sheet(&preset_names(root, folder)?, columns)?;
        save_jpeg(sheet, &images.join(format!("{folder}.jpg")))?;
    }
    Ok(())
}

/// The names of the presets in one folder, in alphabetical order.
fn preset_names(root: &Path, folder: &str) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for file in root.join("presets").join(folder).read_dir()?.flatten() {
        if let Some(stem) = file.path().file_stem() {
            names.push(format!("{folder}/{}", stem.display()));
        }
    }
    names.sort();
    Ok(names)
}

fn draw_sheet(presets: &[String], columns: u32) -> Result<RgbaImage> {
    let cell_side = SHEET_WIDTH / columns;
    let rows = u32::try_from(presets.len())?.div_ceil(columns);
    let mut sheet = RgbaImage::from_pixel(columns * cell_side, rows * cell_side, WHITE);

    for (index, preset) in (0..).zip(presets) {
        let thumbnail = draw_thumbnail(preset, cell_side - GAP)?;
        let column = index % columns;
        let row = index / columns;
        let left = column * cell_side + (cell_side - thumbnail.width()) / 2;
        let top = row * cell_side + (cell_side - thumbnail.height()) / 2;
        overlay(&mut sheet, &thumbnail, left.into(), top.into());
    }
    Ok(sheet)
}

/// A preset on white paper, scaled to fit a square.
fn draw_thumbnail(preset: &str, side: u32) -> Result<RgbaImage> {
    let rendering = Renderer::default().render(&Graph::open(preset)?)?;
    let png = rendering.without_graph().encode(Format::Png)?;
    let picture = image::load_from_memory(&png)?.into_rgba8();

    let mut paper = RgbaImage::from_pixel(picture.width(), picture.height(), WHITE);
    overlay(&mut paper, &picture, 0, 0);

    let scaled = DynamicImage::from(paper).resize(side, side, FilterType::CatmullRom);
    Ok(scaled.into_rgba8())
}

fn save_jpeg(sheet: RgbaImage, path: &Path) -> Result<()> {
    let mut encoder = JpegEncoder::new_with_quality(File::create(path)?, JPEG_QUALITY);
    encoder.encode_image(&DynamicImage::from(sheet).into_rgb8())?;
    Ok(())
}
