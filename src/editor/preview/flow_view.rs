//! A flow as it is shown: its streamlines and its singular points, on the page or on a surface.

use crate::base::Result;
use crate::field::Site;
use crate::field::flow::streamlines::Streamlines;
use crate::field::flow::{Flow, Ground, on_page};
use crate::formats::Picture;
use crate::geometry::{Colour, Curves, Key, Line, Pen, Point, Rect, polyline};
use crate::surface::lines::Depths;
use crate::surface::{FRONT, Lens, Mat3, Mesh, Vec3};

const WEDGE: Colour = Colour([0xf2, 0xb8, 0x1e, 255]);
const TRISECTOR: Colour = Colour([0x2f, 0x7f, 0xe0, 255]);
/// So many lines go across.
const LINES: f64 = 34.0;

/// What marks are set down on, and how it shows on the page.
#[derive(Clone)]
pub struct Board {
    pub ground: Ground,
    pub lens: Option<Lens>,
}

#[derive(Default)]
pub struct FlowView {
    pub lines: Vec<Vec<Point>>,
    pub singularities: Vec<(Point, Colour)>,
}

impl Board {
    pub fn of(picture: &Picture) -> Result<Self> {
        let Some(surface) = &picture.surface else {
            return Ok(Self {
                ground: Ground::Plane(picture.size.rect()),
                lens: None,
            });
        };
        let lowest = surface.layers().last().unwrap_or(surface);
        Ok(Self {
            ground: Ground::Shell(lowest.shell()?),
            lens: Some(Lens::new(
                surface.camera,
                &surface.pose,
                picture.size.rect(),
            )),
        })
    }

    pub fn on_page(&self, point: Vec3) -> Point {
        self.lens
            .map_or_else(|| on_page(point), |lens| lens.on_page(point))
    }
}

impl FlowView {
    /// On a page it fills the site's region.
    pub fn new(flow: &Flow, board: &Board, site: &Site) -> Result<Self> {
        let (window, mut depths) = (site.region().bounds(), None);
        let sampled = flow.on(
            &board.ground,
            &if board.lens.is_some() {
                site.on_other_page(FRONT)
            } else {
                site.clone()
            },
        )?;
        if let (Ground::Shell(shell), Some(Lens(lens))) = (&board.ground, board.lens) {
            let mut seen = Mesh::default();
            seen.append(&shell.mesh, lens, None);
            depths = Some((
                Depths::new(&seen, Mat3::IDENTITY, None, 500.0, site.progress())?,
                lens,
            ));
        }
        let shows = |point: &Vec3| {
            depths.as_ref().is_none_or(|(depths, lens)| {
                depths.showing(lens.transform_point3(*point), 3.0) > 0.0
            })
        };
        let spacing = board.ground.side() / LINES;
        let lines = Streamlines {
            flow: &sampled,
            spacing: &|_| Ok(spacing),
            nearest: 0.5,
            angle: 0.0,
            min_length: spacing,
            max_length: f64::MAX,
            window,
            seed: Key(1),
        };
        let mut view = Self::default();
        for line in lines.trace(site.progress())? {
            let parts = line
                .split(|bead| !shows(&bead.spot.point))
                .filter(|part| part.len() > 1);
            view.lines.extend(parts.map(|part| {
                polyline::simplified(
                    &part
                        .iter()
                        .map(|bead| board.on_page(bead.spot.point))
                        .collect::<Vec<_>>(),
                    0.1,
                )
            }));
        }
        let singular = sampled.singularities.iter().filter(|own| shows(&own.point));
        view.singularities = singular
            .map(|own| {
                (
                    board.on_page(own.point),
                    if own.is_wedge { WEDGE } else { TRISECTOR },
                )
            })
            .collect();
        Ok(view)
    }

    pub fn curves(&self, page: Rect, ink: Colour) -> Curves {
        let (mut curves, px) = (Curves::default(), (page.size().max_side() / 800.0) as f32);
        let line = |colour: Colour, width: f32| Line {
            pen: Pen {
                colour: Some(colour),
                width: Some(width * px),
            },
            ..Line::default()
        };
        self.lines
            .iter()
            .for_each(|points| curves.push(points.iter().copied(), line(ink, 2.0)));
        for &(point, colour) in self.singularities.iter().filter(|own| page.contains(own.0)) {
            curves.push([point, point + (0.05, 0.0)], line(colour, 14.0));
        }
        curves
    }

    pub fn legend() -> Vec<(Colour, String)> {
        vec![(WEDGE, "wedge".into()), (TRISECTOR, "trisector".into())]
    }
}
