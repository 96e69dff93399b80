//! The shapes that have been placed, with collisions and merging (Li et al., section 4.4).
//!
//! A spatial index of bounding spheres finds the shapes that a new one may touch, and only those
//! are tested exactly. A shape enters the index when it is *committed*. Until then nothing collides
//! with it, and it can be taken back, which is what a locked set needs.

use std::sync::Arc;

use super::assets::{Asset, BoundingSphere};
use super::overlap::{PlacedOutline, PlacedSolid, PlacedVertices};
use super::program::AssetId;
use crate::geometry::{Colour, Key, Labels, direction};
use crate::surface::{Affine3, BallGrid, Mat3, Vec3};

/// Allows for rounding when angles and frames are compared.
const TOLERANCE: f64 = 1e-9;

/// An asset in its place.
#[derive(Clone, Copy)]
pub struct Instance {
    pub asset: AssetId,
    /// Takes the asset to the room that it claims in collisions.
    pub frame: Affine3,
    /// It is drawn at this fraction of that size.
    pub drawn_scale: f64,
    pub colour: Option<Colour>,
    pub labels: Labels,
    pub key: Key,
}

impl Instance {
    fn heading(&self) -> Vec3 {
        self.frame.matrix3.x_axis.normalize_or_zero()
    }

    /// This instance, moved and turned halfway to another. It keeps its size.
    fn halfway_to(&self, other: &Instance) -> Instance {
        let mut axes = self.frame.matrix3;
        // Axes that point away from each other may cancel, so such a shape is not turned.
        if self.heading().dot(other.heading()) > 0.0 {
            let [x, y, z] = [0, 1, 2].map(|axis| {
                let from = self.frame.matrix3.col(axis);
                let to = other.frame.matrix3.col(axis);
                (from + to).normalize_or_zero() * from.length()
            });
            axes = Mat3::from_cols(x, y, z);
        }

        let origin = self.frame.translation.midpoint(other.frame.translation);
        Instance {
            frame: Affine3::from_mat3_translation(axes, origin),
            ..*self
        }
    }
}

/// What collision tests know of an instance. Its exact form is worked out when it is first wanted.
struct Collider {
    sphere: BoundingSphere,
    /// The exact form on a page.
    outline: Option<PlacedOutline>,
    /// The exact form on a surface.
    vertices: Option<PlacedVertices>,
}

impl Collider {
    fn outline(&mut self, instance: &Instance, assets: &[Arc<Asset>]) -> &PlacedOutline {
        self.outline.get_or_insert_with(|| {
            let (curves, transform) = assets[instance.asset.index()].flat(instance.frame);
            PlacedOutline::new(curves, transform)
        })
    }

    fn solid<'a>(&'a mut self, instance: &Instance, assets: &'a [Arc<Asset>]) -> PlacedSolid<'a> {
        let mesh = assets[instance.asset.index()].solid();
        self.vertices
            .get_or_insert_with(|| PlacedVertices::new(&mesh.points, instance.frame))
            .with_faces(&mesh.faces)
    }
}

/// All the shapes of one derivation.
pub struct PlacedShapes<'a> {
    assets: &'a [Arc<Asset>],
    /// Whether they lie on a page, where their flat forms collide.
    is_flat: bool,
    pub instances: Vec<Instance>,
    /// One for each of `instances`.
    colliders: Vec<Collider>,
    /// Finds the committed instances near a point.
    spatial_index: BallGrid,
    /// The instances from this one on belong to a locked set, which may yet be taken back.
    committed_count: usize,
    /// How many pairs of shapes, sides or triangles were tested. This counts against the budget.
    pub effort: usize,
}

impl<'a> PlacedShapes<'a> {
    /// `unit` is the grammar's unit, in px.
    pub fn new(assets: &'a [Arc<Asset>], is_flat: bool, unit: f64) -> Self {
        Self {
            assets,
            is_flat,
            instances: Vec::new(),
            colliders: Vec::new(),
            spatial_index: BallGrid::new(unit / 2.0),
            committed_count: 0,
            effort: 0,
        }
    }

    /// Adds a shape, which is not yet committed.
    pub fn add(&mut self, instance: Instance) {
        self.colliders.push(self.collider_for(&instance));
        self.instances.push(instance);
    }

    /// Makes all the shapes that were added count for collisions.
    pub fn commit(&mut self) {
        for index in self.committed_count..self.colliders.len() {
            self.insert_in_index(index);
        }
        self.committed_count = self.colliders.len();
    }

    /// Takes back all but the first `count` shapes. Only uncommitted ones can be taken back.
    pub fn truncate(&mut self, count: usize) {
        self.instances.truncate(count);
        self.colliders.truncate(count);
    }

    /// Whether a new shape would overlap a committed one.
    pub fn collides(&mut self, new: &Instance) -> bool {
        self.collides_except(new, None)
    }

    /// Looks for a shape of the same asset within a distance and an angle of a new one, and tells
    /// whether there is one. The nearest such moves halfway to the new one, unless
    /// `avoids_collisions` is set and it would collide there.
    pub fn merge(
        &mut self,
        new: &Instance,
        max_distance: f64,
        max_degrees: f64,
        avoids_collisions: bool,
    ) -> bool {
        let Some(index) = self.nearest_alike(new, max_distance, max_degrees) else {
            return false;
        };

        let old = self.instances[index];
        let moved = old.halfway_to(new);
        if moved.frame.abs_diff_eq(old.frame, TOLERANCE) {
            return true;
        }
        if avoids_collisions && self.collides_except(&moved, Some(index)) {
            return true;
        }

        // Its old entry stays in the index, where it costs no more than a needless test.
        self.instances[index] = moved;
        self.colliders[index] = self.collider_for(&moved);
        self.insert_in_index(index);
        true
    }

    fn insert_in_index(&mut self, index: usize) {
        let BoundingSphere { centre, radius } = self.colliders[index].sphere;
        self.spatial_index.insert(index, centre, radius);
    }

    fn collider_for(&self, instance: &Instance) -> Collider {
        let unplaced = self.assets[instance.asset.index()].bounding_sphere(self.is_flat);
        let mut centre = instance.frame.transform_point3(unplaced.centre);

        let axes = instance.frame.matrix3;
        let mut largest_scale = axes.x_axis.length().max(axes.y_axis.length());
        if self.is_flat {
            // On a page, shapes collide whatever their heights.
            centre.z = 0.0;
        } else {
            largest_scale = largest_scale.max(axes.z_axis.length());
        }

        let radius = unplaced.radius * largest_scale;
        Collider {
            sphere: BoundingSphere { centre, radius },
            outline: None,
            vertices: None,
        }
    }

    /// Whether a shape would overlap a committed one, other than the one that it is to replace.
    fn collides_except(&mut self, new: &Instance, replaced: Option<usize>) -> bool {
        let mut new_collider = self.collider_for(new);
        let BoundingSphere { centre, radius } = new_collider.sphere;

        self.spatial_index.any(centre, radius, |index| {
            self.effort += 1;
            let old = &self.instances[index];
            let old_collider = &mut self.colliders[index];

            let reach = old_collider.sphere.radius + radius;
            let is_far = old_collider.sphere.centre.distance_squared(centre) > reach.powi(2);
            if is_far || Some(index) == replaced {
                return false;
            }

            if self.is_flat {
                let outline = new_collider.outline(new, self.assets);
                outline.overlaps(old_collider.outline(old, self.assets), &mut self.effort)
            } else {
                let solid = new_collider.solid(new, self.assets);
                solid.overlaps(old_collider.solid(old, self.assets), &mut self.effort)
            }
        })
    }

    /// The index of the nearest committed shape that a new one may merge with.
    fn nearest_alike(
        &mut self,
        new: &Instance,
        max_distance: f64,
        max_degrees: f64,
    ) -> Option<usize> {
        let min_cosine = direction(max_degrees.min(180.0)).x - TOLERANCE;
        // The distance is between origins, and the index holds centres, which may lie off them.
        let sphere = self.collider_for(new).sphere;
        let reach = max_distance + 2.0 * sphere.radius;

        let mut nearest = None;
        let mut nearest_distance = f64::INFINITY;
        self.spatial_index.any(sphere.centre, reach, |index| {
            self.effort += 1;
            let old = &self.instances[index];
            let distance = old.frame.translation.distance(new.frame.translation);
            let is_alike = old.asset == new.asset
                && distance <= max_distance
                && old.heading().dot(new.heading()) >= min_cosine;
            if is_alike && distance < nearest_distance {
                nearest = Some(index);
                nearest_distance = distance;
            }
            // The search must go on, since a later shape may be nearer.
            false
        });
        nearest
    }
}
