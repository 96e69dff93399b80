//! The identity of each vertex, edge and face: the key that its random values are hashed from.
//!
//! A cell that is all of one curve or area inherits that key, so its random values hold still while
//! a slider moves it. A cell that crossings cut out is keyed by its coordinates. No key depends on
//! how the map numbers its parts.

use super::{EdgeId, FaceId, PlanarMap, VertexId};
use crate::geometry::{GridPoint, Key};

impl PlanarMap {
    /// The lowest key of the curves that are exactly this edge, or else a hash of its points.
    pub fn edge_key(&self, edge: EdgeId) -> Key {
        let inherited = self
            .skeleton
            .whole_curves_on(edge)
            .map(|piece| self.line_of(piece).key)
            .filter(|&key| key != Key::default())
            .min();

        inherited.unwrap_or_else(|| {
            self.grid_points(edge.forwards())
                .fold(Key::default(), |key, point| key.with(self.key_bits(point)))
        })
    }

    /// A hash of the edges that meet at a vertex, and of which end of each is there.
    pub fn vertex_key(&self, vertex: VertexId) -> Key {
        let keys = self.outgoing(vertex).map(|half| {
            let direction = u64::from(half.is_forwards());
            self.edge_key(half.edge()).with(direction)
        });
        combine_unordered(keys)
    }

    /// The key of the area that is exactly this face, or else a hash of the points around it.
    pub fn face_key(&self, face: FaceId) -> Key {
        if let Some(key) = self.inherited_face_key(face) {
            return key;
        }
        let keys = self
            .boundary(face)
            .flat_map(|half| self.grid_points(half))
            .map(|point| Key::default().with(self.key_bits(point)));
        combine_unordered(keys)
    }

    /// The key of the top area over a face, if that area covers no other face.
    pub(super) fn inherited_face_key(&self, face: FaceId) -> Option<Key> {
        let area = self.top_area(face)?;
        self.cover
            .is_one_face(area)
            .then(|| self.curves().areas()[area.index()].key)
    }

    /// What a point adds to a key. In a seamless repeat, it is the same in every tile.
    fn key_bits(&self, point: GridPoint) -> u64 {
        self.wrap
            .map_or(point, |torus| torus.wrap_point(point))
            .to_bits()
    }
}

/// Combines keys by a sum, so that it cannot matter where a walk around a cell starts.
fn combine_unordered(keys: impl Iterator<Item = Key>) -> Key {
    Key(keys.fold(0, |sum, Key(bits)| u64::wrapping_add(sum, bits)))
}
