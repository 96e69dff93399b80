//! Writes down as SVG what hayro's interpreter paints.
//!
//! In a PDF, clips and layers begin and end independently, but in SVG they must nest. So groups are
//! opened only when something is painted, with the layer outermost, and are opened again whenever
//! the layer changes.

use std::collections::BTreeSet;
use std::panic::resume_unwind;

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, MaskType,
    SoftMask,
};
use image::RgbaImage;
use kurbo::{BezPath, Shape};
use rustc_hash::FxHashMap;

use super::{BITMAP_MARK, paint};
use crate::base::{Progress, Result, limits};
use crate::formats::drawing::svg::{DrawingSvg, transform_attribute};
use crate::formats::drawing::trace;
use crate::formats::{photo, text};
use crate::geometry::{Affine, Rect};

/// What has been painted on a page so far.
pub struct Recording<'p> {
    pub svg: DrawingSvg,
    /// To be traced later. Each has a [`BITMAP_MARK`] in the SVG, in the same order.
    pub bitmaps: Vec<RgbaImage>,
    pub notes: BTreeSet<String>,
    page: Rect,
    /// The ids of the masks that have been written, by hayro's keys.
    masks: FxHashMap<u128, usize>,
    step_count: usize,
    /// The pixels of all the bitmaps so far, which share one limit.
    pixel_count: f64,
    progress: &'p Progress,
}

impl<'p> Recording<'p> {
    pub fn new(page: Rect, progress: &'p Progress) -> Self {
        Self {
            svg: DrawingSvg::default(),
            bitmaps: Vec::new(),
            notes: BTreeSet::new(),
            page,
            masks: FxHashMap::default(),
            step_count: 0,
            pixel_count: 0.0,
            progress,
        }
    }

    /// Counts a path or a group, and stops the interpreter if it should not go on.
    fn count_step(&mut self) {
        self.step_count += 1;
        stop_unless(self.progress.check_cancelled());
        stop_unless(self.svg.check_size());
        stop_unless(limits::DRAWN_THINGS.check(
            self.step_count as f64,
            || "reading it".into(),
            "Simplify the drawing.",
        ));
    }

    fn note(&mut self, note: &str) {
        self.notes.insert(note.into());
    }
}

/// If a check failed, unwinds out of the interpreter with its error, which `with_pdf` catches.
/// hayro's callbacks return nothing, so there is no other way to stop it.
fn stop_unless(check: Result<()>) {
    if let Err(error) = check {
        resume_unwind(Box::new(error));
    }
}

/// Records a page, or a mask on it.
pub struct SvgDevice<'r, 'p> {
    recording: &'r mut Recording<'p>,
    /// The attributes of the clips and transparency groups that are in force, outermost first. A
    /// group with none is not written.
    groups: Vec<String>,
    /// How many of them, from the outermost, have been opened in the SVG so far.
    open_count: usize,
    /// For each piece of marked content that is in force, its name if it is a layer. Marked content
    /// is how a PDF tags a stretch of its drawing commands.
    marked: Vec<Option<String>>,
    open_layer: Option<String>,
}

impl<'r, 'p> SvgDevice<'r, 'p> {
    /// Runs `paint` on a new device, and then closes all that it left open.
    pub fn record(recording: &'r mut Recording<'p>, paint: impl FnOnce(&mut Self)) {
        let mut device = Self {
            recording,
            groups: Vec::new(),
            open_count: 0,
            marked: Vec::new(),
            open_layer: None,
        };
        paint(&mut device);
        device.switch_layer(None);
    }

    /// Closes all that is open, and opens a layer.
    fn switch_layer(&mut self, layer: Option<String>) {
        self.close_down_to(0);
        if self.open_layer.is_some() {
            self.recording.svg.close_group();
        }
        if let Some(name) = &layer {
            self.recording.svg.open_layer(name);
        }
        self.open_layer = layer;
    }

    /// Closes groups in the SVG until `count` are open. They stay in force, to be opened again.
    fn close_down_to(&mut self, count: usize) {
        while self.open_count > count {
            self.open_count -= 1;
            if !self.groups[self.open_count].is_empty() {
                self.recording.svg.close_group();
            }
        }
    }

    fn pop_group(&mut self) {
        self.close_down_to(self.groups.len().saturating_sub(1));
        self.groups.pop();
    }

    /// Writes something inside the layer, the groups and the mask that are in force.
    fn paint(
        &mut self,
        mask: Option<SoftMask>,
        blend_mode: BlendMode,
        write: impl FnOnce(&mut Recording),
    ) {
        self.push_transparency_group(1.0, mask, blend_mode);

        // Where layers nest, the innermost counts.
        let layer = self.marked.iter().flatten().next_back();
        if layer != self.open_layer.as_ref() {
            self.switch_layer(layer.cloned());
        }
        for attributes in &self.groups[self.open_count..] {
            if !attributes.is_empty() {
                self.recording.svg.push(&format!("<g {attributes}>"));
            }
        }
        self.open_count = self.groups.len();

        write(self.recording);
        self.pop_group();
    }

    /// Writes a mask if it is new, and gives its id.
    fn mask_id(&mut self, mask: &SoftMask) -> usize {
        if let Some(&id) = self.recording.masks.get(&mask.cache_key()) {
            return id;
        }

        let id = self.recording.svg.next_id();
        self.recording.masks.insert(mask.cache_key(), id);
        let kind = if mask.mask_type() == MaskType::Alpha {
            "alpha"
        } else {
            "luminance"
        };
        let Rect { x1, y1, .. } = self.recording.page;
        self.recording.svg.push(&format!(
            r#"<mask id="mask-{id}" mask-type="{kind}" maskUnits="userSpaceOnUse" x="0" y="0" width="{x1}" height="{y1}">"#
        ));
        SvgDevice::record(self.recording, |device| mask.interpret(device));
        self.recording.svg.push("</mask>\n");
        id
    }
}

impl<'a> Device<'a> for SvgDevice<'_, '_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let (rule, pen) = match mode {
            DrawMode::Fill(rule) => (Some(*rule), None),
            DrawMode::Stroke(pen) => (None, Some(pen)),
            DrawMode::FillAndStroke(rule, pen) => (Some(*rule), Some(pen)),
            DrawMode::Invisible => return,
        };

        self.paint(props.soft_mask, props.blend_mode, |recording| {
            let area = props.transform.transform_rect_bbox(path.bounding_box());
            let colour = paint::flat_colour(
                &props.paint,
                area.intersect(recording.page),
                &mut recording.notes,
            );

            let mut attributes = vec![transform_attribute(props.transform)];
            match rule {
                Some(rule) => {
                    attributes.push(paint::colour_attributes("fill", colour));
                    attributes.push(format!(r#"fill-rule="{}""#, paint::rule_name(rule)));
                }
                None => attributes.push(r#"fill="none""#.into()),
            }
            if let Some(pen) = pen {
                attributes.push(paint::colour_attributes("stroke", colour));
                attributes.push(paint::pen_attributes(pen, props.transform));
            }
            recording.svg.path(path, &attributes.join(" "));
        });
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        if matches!(mode, DrawMode::Invisible) {
            return;
        }
        for glyph in run.glyphs() {
            match &**glyph {
                Glyph::Outline(letter) => {
                    let outline = glyph.transform() * letter.outline().clone();
                    if !outline.is_empty() {
                        self.draw_path(&outline, props.clone(), mode);
                    }
                }
                Glyph::Type3(letter) => {
                    self.recording.count_step();
                    letter.interpret(self, props.transform, glyph.transform(), &props.paint);
                }
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let width = f64::from(image.width());
        let height = f64::from(image.height());
        self.recording.pixel_count += width * height;
        stop_unless(photo::check_size(self.recording.pixel_count));

        // Such a bitmap is a shadow or a glow, and would hide what it is meant to tint.
        if props.blend_mode != BlendMode::Normal {
            return self
                .recording
                .note("a bitmap that is blended with what lies below was skipped.");
        }

        let placement = props.transform * Affine::scale_non_uniform(width, height);
        let area = placement.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
        let Some(bitmap) = paint::decode(&image, area, &mut self.recording.notes) else {
            return self.recording.note("a damaged bitmap was skipped.");
        };
        self.paint(props.soft_mask, props.blend_mode, |recording| {
            recording.svg.open_transform(placement);
            recording.svg.push(BITMAP_MARK);
            recording.svg.close_group();
            recording.bitmaps.push(trace::reduced(bitmap));
        });
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.recording.count_step();

        // Most pages start by clipping to themselves. Such a clip hides nothing, so it gets an
        // empty group, only for `pop_clip` to pop.
        let bounds = clip.path.bounding_box();
        let is_rectangle = clip.path.area().abs() >= (1.0 - 1e-9) * bounds.area();
        if is_rectangle
            && bounds
                .inflate(0.01, 0.01)
                .contains_rect(self.recording.page)
            && clip.path.elements().len() <= 6
        {
            return self.groups.push(String::new());
        }

        let svg = &mut self.recording.svg;
        let id = svg.next_id();
        svg.push(&format!(r#"<clipPath id="clip-{id}">"#));
        svg.path(
            &clip.path,
            &format!(r#"clip-rule="{}""#, paint::rule_name(clip.fill)),
        );
        svg.push("</clipPath>\n");
        self.groups.push(format!(r#"clip-path="url(#clip-{id})""#));
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        blend_mode: BlendMode,
    ) {
        self.recording.count_step();
        if blend_mode != BlendMode::Normal {
            self.recording.note("blend modes were ignored.");
        }

        let mut attributes = Vec::new();
        if opacity < 1.0 {
            attributes.push(format!(r#"opacity="{opacity}""#));
        }
        if let Some(mask) = mask {
            attributes.push(format!(r#"mask="url(#mask-{})""#, self.mask_id(&mask)));
        }
        self.groups.push(attributes.join(" "));
    }

    fn pop_clip(&mut self) {
        self.pop_group();
    }

    fn pop_transparency_group(&mut self) {
        self.pop_group();
    }

    /// Illustrator marks a layer as `Layer` with a title, unless it is saved as optional content.
    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        self.recording.count_step();
        let key: &[u8] = match tag {
            b"OC" => b"Name",
            b"Layer" => b"Title",
            _ => return self.marked.push(None),
        };
        let name = properties.and_then(|properties| properties.get::<object::String>(key));
        self.marked
            .push(name.map(|name| text::decode(name.as_bytes())));
    }

    fn end_marked_content(&mut self) {
        self.marked.pop();
    }
}
