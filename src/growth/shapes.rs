//! The shapes that have been set down, with collisions and merging (Li et al., 4.4).

use std::sync::Arc;

use super::overlap::{self, Outline, Solid};
use super::pieces::Piece;
use crate::geometry::{Colour, Key, Labels, direction};
use crate::surface::{Affine3, Buckets, Mat3, Vec3, bounds};

#[derive(Clone, Copy)]
pub struct Instance {
    pub piece: usize,
    /// The room that it takes.
    pub frame: Affine3,
    /// The share of that at which it is drawn.
    pub shrink: f64,
    pub colour: Option<Colour>,
    pub labels: Labels,
    pub key: Key,
}

type Corners = (Vec3, Vec3);

struct Body {
    centre: Vec3,
    radius: f64,
    /// On a surface, its mesh's points and their box, from the first time that they were wanted.
    placed: Option<(Box<[Vec3]>, Corners)>,
    /// And on a page, its outline.
    outline: Option<Outline>,
}

pub struct Shapes<'a> {
    pieces: &'a [Arc<Piece>],
    is_flat: bool,
    pub instances: Vec<Instance>,
    bodies: Vec<Body>,
    /// Holds those before `filed`. The rest belong to a locked set that may yet be taken back.
    near: Buckets,
    filed: usize,
    /// How many pairs of sides or triangles have been tried.
    pub effort: usize,
}

impl<'a> Shapes<'a> {
    pub fn new(pieces: &'a [Arc<Piece>], is_flat: bool, unit: f64) -> Self {
        Self {
            pieces,
            is_flat,
            instances: Vec::new(),
            bodies: Vec::new(),
            near: Buckets::new(unit / 2.0),
            filed: 0,
            effort: 0,
        }
    }

    fn body(&self, instance: &Instance) -> Body {
        let ((middle, reach), axes) = (
            self.pieces[instance.piece].extent(self.is_flat),
            instance.frame.matrix3,
        );
        let longest = axes
            .x_axis
            .length()
            .max(axes.y_axis.length())
            .max(if self.is_flat {
                0.0
            } else {
                axes.z_axis.length()
            });
        let centre = instance.frame.transform_point3(middle)
            * Vec3::new(1.0, 1.0, if self.is_flat { 0.0 } else { 1.0 });
        Body {
            centre,
            radius: reach * longest,
            placed: None,
            outline: None,
        }
    }

    /// Whether it would overlap any that is filed, other than one that it is to replace.
    pub fn collides(&mut self, new: &Instance, replaced: Option<usize>) -> bool {
        let mut own = self.body(new);
        let Self {
            pieces,
            instances,
            bodies,
            near,
            effort,
            is_flat,
            ..
        } = self;
        near.any(own.centre, own.radius, |number| {
            let (old, body) = (&instances[number], &mut bodies[number]);
            *effort += 1;
            if Some(number) == replaced
                || body.centre.distance_squared(own.centre) > (body.radius + own.radius).powi(2)
            {
                return false;
            }
            if *is_flat {
                return overlap::flat(own.outline(new, pieces), body.outline(old, pieces), effort);
            }
            overlap::solid(own.solid(new, pieces), body.solid(old, pieces), effort)
        })
    }

    pub fn add(&mut self, instance: Instance) {
        self.bodies.push(self.body(&instance));
        self.instances.push(instance);
    }

    /// Makes those that were added count for collisions.
    pub fn file(&mut self) {
        (self.filed..self.bodies.len()).for_each(|number| {
            self.near.insert(
                number,
                self.bodies[number].centre,
                self.bodies[number].radius,
            )
        });
        self.filed = self.bodies.len();
    }

    pub fn take_back(&mut self, count: usize) {
        self.instances.truncate(count);
        self.bodies.truncate(count);
    }

    /// Draws the nearest like shape halfway to a new one, if one lies within a distance and an angle. Returns whether one did.
    pub fn merge(&mut self, new: &Instance, distance: f64, degrees: f64, keep_clear: bool) -> bool {
        let (own, mut nearest) = (self.body(new), None::<(f64, usize)>);
        let heading = |instance: &Instance| instance.frame.matrix3.x_axis.normalize_or_zero();
        self.near
            .any(own.centre, distance + 2.0 * own.radius, |number| {
                let old = &self.instances[number];
                let apart = old.frame.translation.distance(new.frame.translation);
                self.effort += 1;
                if old.piece == new.piece
                    && apart <= distance
                    && heading(old).dot(heading(new)) >= direction(degrees.min(180.0)).x - 1e-9
                {
                    nearest = nearest
                        .filter(|nearest| nearest.0 <= apart)
                        .or(Some((apart, number)));
                }
                false
            });
        let Some((_, number)) = nearest else {
            return false;
        };
        let (old, turns) = (
            self.instances[number],
            heading(&self.instances[number]).dot(heading(new)) > 0.0,
        );
        let axes = [0, 1, 2].map(|axis| {
            let (from, to) = (old.frame.matrix3.col(axis), new.frame.matrix3.col(axis));
            if turns {
                (from + to).normalize_or_zero() * from.length()
            } else {
                from
            }
        });
        let frame = Affine3::from_mat3_translation(
            Mat3::from_cols(axes[0], axes[1], axes[2]),
            old.frame.translation.midpoint(new.frame.translation),
        );
        let moved = Instance { frame, ..old };
        if !frame.abs_diff_eq(old.frame, 1e-9)
            && (!keep_clear || !self.collides(&moved, Some(number)))
        {
            (self.instances[number], self.bodies[number]) = (moved, self.body(&moved));
            self.near.insert(
                number,
                self.bodies[number].centre,
                self.bodies[number].radius,
            );
        }
        true
    }
}

impl Body {
    fn outline(&mut self, instance: &Instance, pieces: &[Arc<Piece>]) -> &Outline {
        self.outline
            .get_or_insert_with(|| Outline::new(pieces[instance.piece].flat(instance.frame)))
    }

    fn solid<'a>(&'a mut self, instance: &Instance, pieces: &'a [Arc<Piece>]) -> Solid<'a> {
        let mesh = pieces[instance.piece].solid();
        let (points, bounds) = self.placed.get_or_insert_with(|| {
            let points: Box<[_]> = mesh
                .points
                .iter()
                .map(|&point| instance.frame.transform_point3(point))
                .collect();
            (points.clone(), bounds(points))
        });
        Solid {
            points,
            faces: &mesh.faces,
            bounds: *bounds,
        }
    }
}
