//! Turns a PDF's paints, pens and bitmaps into flat colours, SVG attributes and pixels.

use std::collections::BTreeSet;

use hayro_interpret::pattern::Pattern;
use hayro_interpret::shading::ShadingType;
use hayro_interpret::{FillRule, Image, ImageData, LumaData, Paint, StrokeProps};
use image::RgbaImage;
use kurbo::{Cap, Join};

use crate::geometry::{Affine, Colour, Rect};

/// The width of a line that asks to be as thin as can be drawn, in pt.
const HAIRLINE: f64 = 0.25;
const MID_GREY: Colour = Colour([128, 128, 128, 255]);

/// The one colour that stands for a paint over some part of the page.
pub fn flat_colour(paint: &Paint, area: Rect, notes: &mut BTreeSet<String>) -> Colour {
    let pattern = match paint {
        Paint::Color(colour) => return Colour(colour.to_rgba().to_rgba8()),
        Paint::Pattern(pattern) => pattern.as_ref(),
    };
    let Pattern::Shading(shading) = pattern else {
        notes.insert("pattern fills were taken as solid black.".into());
        return Colour([0, 0, 0, u8::MAX]);
    };

    // hayro would paint a whole mesh in order to sample it.
    let kind = shading.shading.shading_type.as_ref();
    if !matches!(
        kind,
        ShadingType::RadialAxial { .. } | ShadingType::FunctionBased { .. }
    ) {
        notes.insert("gradient meshes were taken as flat grey.".into());
        return MID_GREY;
    }

    notes.insert("gradients were taken as flat colours.".into());
    let encoded = shading.encode();
    let middle = encoded.sample(encoded.base_transform * area.center());
    Colour(middle.map(|channel| (channel * 255.0).round() as u8))
}

pub fn rule_name(rule: FillRule) -> &'static str {
    match rule {
        FillRule::NonZero => "nonzero",
        FillRule::EvenOdd => "evenodd",
    }
}

/// The attributes for a colour as the `fill` or the `stroke`.
pub fn colour_attributes(property: &str, colour: Colour) -> String {
    let Colour([red, green, blue, _]) = colour;
    let opaque = Colour([red, green, blue, u8::MAX]).hex();
    format!(
        r#"{property}="{opaque}" {property}-opacity="{}""#,
        colour.opacity()
    )
}

/// The attributes for a pen. `transform` takes its lengths to the page.
pub fn pen_attributes(pen: &StrokeProps, transform: Affine) -> String {
    let width = if pen.line_width > 0.0 {
        pen.line_width
    } else {
        (HAIRLINE / transform.determinant().abs().sqrt()) as f32
    };
    let cap = match pen.line_cap {
        Cap::Butt => "butt",
        Cap::Square => "square",
        Cap::Round => "round",
    };
    let join = match pen.line_join {
        Join::Bevel => "bevel",
        Join::Miter => "miter",
        Join::Round => "round",
    };

    let mut attributes = format!(
        r#"stroke-width="{width}" stroke-linecap="{cap}" stroke-linejoin="{join}" stroke-miterlimit="{}""#,
        pen.miter_limit
    );
    if !pen.dash_array.is_empty() {
        let dashes: Vec<String> = pen.dash_array.iter().map(f32::to_string).collect();
        attributes += &format!(
            r#" stroke-dasharray="{}" stroke-dashoffset="{}""#,
            dashes.join(" "),
            pen.dash_offset
        );
    }
    attributes
}

/// The pixels of a bitmap, unless it is damaged.
pub fn decode(image: &Image, area: Rect, notes: &mut BTreeSet<String>) -> Option<RgbaImage> {
    let mut bitmap = None;
    match image {
        Image::Stencil(stencil) => {
            let keep = |mask: LumaData, paint: &Paint| {
                let Colour([red, green, blue, _]) = flat_colour(paint, area, notes);
                let pixels = mask
                    .data
                    .iter()
                    .flat_map(|&alpha| [red, green, blue, alpha]);
                bitmap = RgbaImage::from_vec(mask.width, mask.height, pixels.collect());
            };
            stencil.with_stencil(keep, None);
        }
        Image::Raster(raster) => raster.with_rgba(
            |colours, alpha| bitmap = combined(&colours, alpha.as_ref()),
            None,
        ),
    }
    bitmap.filter(|bitmap| !bitmap.is_empty())
}

/// The opacity may have another resolution than the colours.
fn combined(colours: &ImageData, alpha: Option<&LumaData>) -> Option<RgbaImage> {
    let pixels: Vec<u8> = match colours {
        ImageData::Luma(grey) => grey
            .data
            .iter()
            .flat_map(|&level| [level, level, level, u8::MAX])
            .collect(),
        ImageData::Rgb(rgb) => {
            let (triples, _) = rgb.data.as_chunks::<3>();
            triples
                .iter()
                .flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX])
                .collect()
        }
    };
    let mut bitmap = RgbaImage::from_vec(colours.width(), colours.height(), pixels)?;

    if let Some(alpha) = alpha {
        let rescaled =
            |position: u32, from: u32, to: u32| position as usize * to as usize / from as usize;
        for (x, y, pixel) in bitmap.enumerate_pixels_mut() {
            let column = rescaled(x, colours.width(), alpha.width);
            let row = rescaled(y, colours.height(), alpha.height);
            pixel[3] = *alpha.data.get(row * alpha.width as usize + column)?;
        }
    }
    Some(bitmap)
}
