//! The picture on its page, with pan and zoom.
//!
//! The part in sight is painted by the exporter's own rasteriser at the screen's resolution. Until
//! that is done, the last painting is stretched into place.

pub mod beyond;
pub mod flow_view;
pub mod handles;
pub mod hover;
pub mod looks;
pub mod marker;
pub mod orbit;
pub mod pen;
pub mod tangle_tool;
pub mod tools;

use std::sync::Arc;

use eframe::egui::{self, Color32, ColorImage, Rect, Sense, TextureHandle, Ui, pos2, vec2};

use self::beyond::Beyond;
use super::background::Background;
use super::live::Sight;
use super::{navigation, theme};
use crate::formats::{Scene, raster};
use crate::geometry::{self, Affine, Point};
use crate::host::Host;

const ZOOM_RANGE: (f64, f64) = (1e-4, 200.0);
const MARGIN: f32 = 12.0;
/// How much the desk shows through a pattern beyond its page.
const VEIL: f32 = 0.3;
const WHOLE_TEXTURE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));

/// A request to paint.
#[derive(Clone)]
struct Shot {
    scene: Arc<Scene>,
    to_pixels: Affine,
    pixels: [u32; 2],
}

#[derive(Clone, Copy)]
struct View {
    centre: Point,
    zoom: f64,
}

/// The preview as tools see it.
pub struct Stage {
    pub response: egui::Response,
    pub painter: egui::Painter,
    pub zoom: f64,
    pub page: geometry::Rect,
    to_screen: Affine,
}

impl Stage {
    pub fn to_screen(&self, point: Point) -> egui::Pos2 {
        let Point { x, y } = self.to_screen * point;
        pos2(x as f32, y as f32)
    }

    pub fn to_page(&self, at: egui::Pos2) -> Point {
        self.to_screen.inverse() * Point::new(at.x.into(), at.y.into())
    }
}

pub struct Preview {
    painter: Background<Shot, Option<(ColorImage, geometry::Rect)>>,
    asked: Option<Shot>,
    /// With the part of the page that it shows.
    painted: Option<(TextureHandle, geometry::Rect)>,
    /// With none, the page is fitted to the panel.
    view: Option<View>,
    zoom: f64,
    has_tool: bool,
    pub beyond: Beyond,
}

impl Preview {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let painter = Background::new(
            host,
            context,
            |Shot {
                 scene,
                 to_pixels,
                 pixels,
             }: Shot,
             progress| {
                let pixmap = raster::spread(&scene, to_pixels, pixels, progress).ok()?;
                let covered = to_pixels.inverse().transform_rect_bbox(geometry::Rect::new(
                    0.0,
                    0.0,
                    pixels[0].into(),
                    pixels[1].into(),
                ));
                Some((
                    ColorImage::from_rgba_premultiplied(
                        pixels.map(|side| side as usize),
                        pixmap.data(),
                    ),
                    covered,
                ))
            },
        );
        Self {
            painter,
            asked: None,
            painted: None,
            view: None,
            zoom: 1.0,
            has_tool: false,
            beyond: Beyond::new(host, context),
        }
    }

    pub fn fit(&mut self) {
        self.view = None;
    }

    /// Screen points to a px of the page.
    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    pub fn is_busy(&self) -> bool {
        self.painter.is_busy() || self.beyond.is_busy()
    }

    /// `tool` works over the picture, and says whether it has the left button.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        sight: Option<&Sight>,
        is_working: bool,
        tool: impl FnOnce(&Stage, &Ui) -> bool,
    ) {
        let (panel, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "Preview"));
        if let Some((image, covered)) = self.painter.poll().flatten() {
            self.painted = Some((
                ui.ctx()
                    .load_texture("preview", image, egui::TextureOptions::LINEAR),
                covered,
            ));
        }
        let Some(Sight { scene, endless, .. }) = sight else {
            self.beyond
                .follow(ui.ctx(), None, geometry::Rect::ZERO, 1.0);
            (self.painted, self.asked) = (None, None);
            let hint = if is_working {
                ""
            } else {
                "Wire a pattern into Output to see it here."
            };
            ui.painter().text(
                panel.center(),
                egui::Align2::CENTER_CENTER,
                hint,
                egui::FontId::proportional(15.0),
                theme::of(ui).faint,
            );
            return;
        };
        let page = scene.spread();
        let room = (panel.size() - 2.0 * vec2(MARGIN, MARGIN)).max(vec2(1.0, 1.0));
        let fitted = View {
            centre: page.center(),
            zoom: (f64::from(room.x) / page.width()).min(f64::from(room.y) / page.height()),
        };
        self.navigate(ui, &response, fitted);
        let view = self.view.unwrap_or(fitted);
        self.zoom = view.zoom;

        let to_screen = geometry::pivoted(
            Affine::scale(view.zoom),
            view.centre,
            Point::new(panel.center().x.into(), panel.center().y.into()),
        );
        let on_screen = |rect: geometry::Rect| {
            let rect = to_screen.transform_rect_bbox(rect);
            Rect::from_min_max(
                pos2(rect.x0 as f32, rect.y0 as f32),
                pos2(rect.x1 as f32, rect.y1 as f32),
            )
        };
        let paper = on_screen(page).intersect(panel.expand(40.0));
        let [red, green, blue, alpha] = scene.background.0;
        let colour = if alpha == 255 {
            Color32::from_rgb(red, green, blue)
        } else {
            Color32::WHITE
        };
        let in_sight = geometry::Rect::from_center_size(
            view.centre,
            (
                f64::from(panel.width()) / view.zoom,
                f64::from(panel.height()) / view.zoom,
            ),
        );
        // A fitted page stands alone. Once it is moved, a regular pattern goes on around it.
        let endless = endless
            .as_ref()
            .filter(|_| self.view.is_some() && !page.contains_rect(in_sight));
        self.beyond.follow(
            ui.ctx(),
            endless,
            in_sight,
            view.zoom * f64::from(ui.pixels_per_point()),
        );
        if let Some((texture, covered)) = &self.beyond.painted {
            ui.painter_at(panel).rect_filled(panel, 0, colour);
            ui.painter_at(panel).image(
                texture.id(),
                on_screen(*covered),
                WHOLE_TEXTURE,
                Color32::WHITE,
            );
            ui.painter_at(panel)
                .rect_filled(panel, 0, theme::of(ui).desk.gamma_multiply(VEIL));
        }
        let shadow = egui::Shadow {
            offset: [0, 3],
            blur: 14,
            spread: 0,
            color: Color32::from_black_alpha(90),
        };
        ui.painter_at(panel).add(shadow.as_shape(paper, 0));
        ui.painter_at(panel).rect_filled(paper, 0, colour);
        let seen = paper.intersect(panel);
        if let Some((texture, covered)) = &self.painted {
            ui.painter_at(seen).image(
                texture.id(),
                on_screen(*covered),
                WHOLE_TEXTURE,
                Color32::WHITE,
            );
        }
        if seen.is_positive() {
            self.ask(scene, to_screen, seen, ui.pixels_per_point());
        }
        let page = scene.size.rect();
        if scene.repeat.is_some() {
            mark_corners(&ui.painter_at(panel), on_screen(page), theme::of(ui).accent);
        }
        self.has_tool = tool(
            &Stage {
                response,
                painter: ui.painter_at(panel),
                zoom: view.zoom,
                page,
                to_screen,
            },
            ui,
        );
    }

    fn navigate(&mut self, ui: &Ui, response: &egui::Response, fitted: View) {
        let (scroll, factor) = if response.contains_pointer() {
            ui.input(navigation::scrolled)
        } else {
            (egui::Vec2::ZERO, 1.0)
        };
        let is_tools = self.has_tool && response.dragged_by(egui::PointerButton::Primary);
        let (factor, drag) = (
            f64::from(factor),
            scroll
                + if is_tools {
                    egui::Vec2::ZERO
                } else {
                    response.drag_delta()
                },
        );
        if response.double_clicked() && !self.has_tool {
            self.fit();
        } else if factor != 1.0 || drag != egui::Vec2::ZERO {
            let wide = |vector: egui::Vec2| geometry::Vec2::new(vector.x.into(), vector.y.into());
            let View { centre, zoom } = self.view.unwrap_or(fitted);
            let pointer = wide(
                response
                    .hover_pos()
                    .map_or(egui::Vec2::ZERO, |pointer| pointer - response.rect.center()),
            );
            let zoomed = (zoom * factor).clamp(ZOOM_RANGE.0, ZOOM_RANGE.1);
            // The point under the pointer stays under it.
            self.view = Some(View {
                centre: centre + (pointer - wide(drag)) / zoom - pointer / zoomed,
                zoom: zoomed,
            });
        }
    }

    fn ask(&mut self, scene: &Arc<Scene>, to_screen: Affine, seen: Rect, pixels_per_point: f32) {
        let (corner, far) = (
            (seen.min * pixels_per_point).floor(),
            (seen.max * pixels_per_point).ceil(),
        );
        let to_pixels = Affine::translate((-f64::from(corner.x), -f64::from(corner.y)))
            * Affine::scale(pixels_per_point.into())
            * to_screen;
        let shot = Shot {
            scene: scene.clone(),
            to_pixels,
            pixels: [(far.x - corner.x) as u32, (far.y - corner.y) as u32],
        };
        let is_same = |asked: &Shot| {
            Arc::ptr_eq(&asked.scene, scene)
                && (asked.to_pixels, asked.pixels) == (shot.to_pixels, shot.pixels)
        };
        if !self.asked.as_ref().is_some_and(is_same) {
            self.asked = Some(shot.clone());
            self.painter.submit(shot);
        }
    }
}

/// Shows where a tile ends without drawing over its seams.
fn mark_corners(painter: &egui::Painter, tile: Rect, colour: Color32) {
    const LENGTH: f32 = 9.0;
    for corner in [
        tile.left_top(),
        tile.right_top(),
        tile.right_bottom(),
        tile.left_bottom(),
    ] {
        let inwards = vec2(
            (tile.center().x - corner.x).signum(),
            (tile.center().y - corner.y).signum(),
        ) * LENGTH;
        let points = vec![
            corner + vec2(inwards.x, 0.0),
            corner,
            corner + vec2(0.0, inwards.y),
        ];
        [(4.0, Color32::BLACK), (2.0, colour)]
            .into_iter()
            .for_each(|pen| _ = painter.line(points.clone(), pen));
    }
}
