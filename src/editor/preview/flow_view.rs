//! Shows a flow by its streamlines and its singularities, on the page or on a surface.
//!
//! The streamlines are traced on the ground and then projected to the page. On a surface, a depth
//! buffer cuts away what is hidden. So a finished [`FlowView`] is flat, and cheap to paint.

use eframe::egui::Color32;

use super::Stage;
use crate::base::{Progress, Result};
use crate::field::Site;
use crate::field::flow::streamlines::Streamlines;
use crate::field::flow::{Flow, Ground, SampledFlow, page_to_space, space_to_page};
use crate::formats::Picture;
use crate::geometry::{Colour, Curves, Key, LineAttributes, Pen, Point, Rect, polyline};
use crate::surface::{DepthBuffer, FRONT_PAGE, Mat3, Mesh, SurfacePoint, Vec3, ViewTransform};

const WEDGE_COLOUR: Colour = Colour([0xf2, 0xb8, 0x1e, 255]);
const TRISECTOR_COLOUR: Colour = Colour([0x2f, 0x7f, 0xe0, 255]);

/// How many streamlines fit side by side along the ground's longest side.
const LINES_ACROSS: f64 = 34.0;
/// How far a simplified streamline may stray, in px.
const LINE_TOLERANCE: f64 = 0.1;
/// A noisy flow can have more singularities than are worth painting in every frame.
const MAX_PAINTED_SINGULARITIES: usize = 500;

/// The pixels along the longer side of the depth buffer.
const DEPTH_RESOLUTION: f64 = 500.0;
/// The allowance, in its pixels, that keeps a surface from hiding the lines that lie on it.
const DEPTH_BIAS: f64 = 3.0;

/// A point that is picked stays within this many sizes of the ground from the ground's corner.
const MAX_FRACTION: f64 = 10.0;

/// The ground that flows and marks lie on, and how it appears on the page.
#[derive(Clone)]
pub struct ViewedGround {
    pub ground: Ground,
    /// The view of a surface. There is none if the ground is the page itself.
    pub view: Option<ViewTransform>,
}

impl ViewedGround {
    /// The lowest layer of a picture's surface, or its page if it has no surface.
    pub fn of(picture: &Picture) -> Result<Self> {
        let page = picture.size.rect();
        let Some(surface) = &picture.surface else {
            return Ok(Self {
                ground: Ground::Plane(page),
                view: None,
            });
        };
        let lowest = surface.layers().last().unwrap_or(surface);
        Ok(Self {
            ground: Ground::Shell(lowest.shell()?),
            view: Some(ViewTransform::new(surface.camera, &surface.pose, page)),
        })
    }

    /// Where a point of the ground appears on the page.
    pub(super) fn on_page(&self, point: Vec3) -> Point {
        match self.view {
            Some(view) => view.on_page(point),
            None => space_to_page(point),
        }
    }

    /// What appears at a point of the page, as fractions of the ground's size. Beside a surface,
    /// nothing does.
    pub(super) fn fractions_at(&self, point: Point) -> Option<Vec3> {
        let on_ground = match (&self.ground, self.view) {
            (Ground::Shell(shell), Some(view)) => view.pick(&shell.mesh, point)?.point,
            _ => page_to_space(point),
        };
        let fractions = self.ground.fractions_of(on_ground);
        Some(fractions.clamp(Vec3::splat(-MAX_FRACTION), Vec3::splat(MAX_FRACTION)))
    }

    /// Whether the ground turns its back on the viewer at a spot.
    pub(super) fn faces_away(&self, spot: SurfacePoint) -> bool {
        let Some(ViewTransform(affine)) = self.view else {
            return false;
        };
        affine.transform_vector3(self.ground.normal(spot)).z < 0.0
    }
}

/// The visible part of a flow, in px of the page.
pub struct FlowView {
    lines: Vec<Vec<Point>>,
    pub singularities: Vec<SingularityDot>,
}

pub struct SingularityDot {
    centre: Point,
    colour: Colour,
}

impl FlowView {
    /// Traces a flow over a whole surface, or on a page over the site's region.
    pub fn new(flow: &Flow, viewed: &ViewedGround, site: &Site) -> Result<Self> {
        // On a surface, a flow's fields are read from the front, whichever way the view is turned.
        let sampling_site = match viewed.view {
            Some(_) => site.on_other_page(FRONT_PAGE),
            None => site.clone(),
        };
        let sampled = flow.sampled_on(&viewed.ground, &sampling_site)?;

        let occluder = Occluder::of(viewed, site.progress())?;
        let is_visible = |point: Vec3| {
            occluder
                .as_ref()
                .is_none_or(|occluder| occluder.shows(point))
        };
        Ok(Self {
            lines: visible_streamlines(&sampled, viewed, site, is_visible)?,
            singularities: visible_singularities(&sampled, viewed, is_visible),
        })
    }

    /// The flow as a drawing of its own, with pens that suit the size of the page.
    pub fn curves(&self, page: Rect, ink: Colour) -> Curves {
        let pen_scale = (page.size().max_side() / 800.0) as f32;
        let style = |colour: Colour, width: f32| LineAttributes {
            pen: Pen {
                colour: Some(colour),
                width: Some(width * pen_scale),
            },
            ..LineAttributes::default()
        };

        let mut curves = Curves::default();
        for points in &self.lines {
            curves.push(points.iter().copied(), style(ink, 2.0));
        }
        for &SingularityDot { centre, colour } in &self.singularities {
            if page.contains(centre) {
                // A very short line with a wide pen is a dot.
                curves.push([centre, centre + (0.05, 0.0)], style(colour, 14.0));
            }
        }
        curves
    }

    /// Paints the flow on top of the picture in the preview.
    pub(super) fn paint(&self, stage: &Stage) {
        let halo = (2.6, Color32::from_white_alpha(150));
        let core = (1.0, Color32::from_black_alpha(210));
        for stroke in [halo, core] {
            for points in &self.lines {
                stage.painter.line(stage.line_to_screen(points), stroke);
            }
        }

        for dot in self.singularities.iter().take(MAX_PAINTED_SINGULARITIES) {
            let Colour([red, green, blue, _]) = dot.colour;
            stage.painter.circle(
                stage.to_screen(dot.centre),
                5.0,
                Color32::from_rgb(red, green, blue),
                (1.0, Color32::BLACK),
            );
        }
    }

    /// What the colours of the singularities mean.
    pub fn legend() -> Vec<(Colour, String)> {
        vec![
            (WEDGE_COLOUR, "wedge".into()),
            (TRISECTOR_COLOUR, "trisector".into()),
        ]
    }
}

fn visible_streamlines(
    flow: &SampledFlow,
    viewed: &ViewedGround,
    site: &Site,
    is_visible: impl Fn(Vec3) -> bool,
) -> Result<Vec<Vec<Point>>> {
    let spacing = viewed.ground.longest_side() / LINES_ACROSS;
    let streamlines = Streamlines {
        flow,
        spacing: &|_| Ok(spacing),
        stop_fraction: 0.5,
        angle: 0.0,
        min_length: spacing,
        max_length: f64::MAX,
        window: site.region().bounds(),
        seed: Key(1),
    };

    let mut lines = Vec::new();
    for streamline in streamlines.trace(site.progress())? {
        let visible_runs = streamline.split(|sample| !is_visible(sample.spot.point));
        for run in visible_runs.filter(|run| run.len() > 1) {
            let points: Vec<Point> = run
                .iter()
                .map(|sample| viewed.on_page(sample.spot.point))
                .collect();
            lines.push(polyline::simplified(&points, LINE_TOLERANCE));
        }
    }
    Ok(lines)
}

fn visible_singularities(
    flow: &SampledFlow,
    viewed: &ViewedGround,
    is_visible: impl Fn(Vec3) -> bool,
) -> Vec<SingularityDot> {
    flow.singularities
        .iter()
        .filter(|singularity| is_visible(singularity.point))
        .map(|singularity| SingularityDot {
            centre: viewed.on_page(singularity.point),
            colour: if singularity.is_wedge {
                WEDGE_COLOUR
            } else {
                TRISECTOR_COLOUR
            },
        })
        .collect()
}

/// Tells which points a surface hides from the viewer.
struct Occluder {
    depth_buffer: DepthBuffer,
    view: ViewTransform,
}

impl Occluder {
    /// A page hides nothing, so it has none.
    fn of(viewed: &ViewedGround, progress: &Progress) -> Result<Option<Self>> {
        let (Ground::Shell(shell), Some(view @ ViewTransform(affine))) =
            (&viewed.ground, viewed.view)
        else {
            return Ok(None);
        };
        let mut projected = Mesh::default();
        projected.append(&shell.mesh, affine, None);

        let depth_buffer =
            DepthBuffer::new(&projected, Mat3::IDENTITY, None, DEPTH_RESOLUTION, progress)?;
        Ok(Some(Self { depth_buffer, view }))
    }

    fn shows(&self, point: Vec3) -> bool {
        let ViewTransform(affine) = self.view;
        let projected = affine.transform_point3(point);
        self.depth_buffer.visibility(projected, DEPTH_BIAS) > 0.0
    }
}
