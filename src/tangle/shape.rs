//! One shape of a tangle (section 3).
//!
//! The paper stores a tag and a group id on each shape. Here the group holds both, and its shapes.

use std::sync::Arc;

use super::polygon::Polygon;
use crate::geometry::Area;

/// A polygon, and the attributes that operators read and set.
#[derive(Clone, Debug)]
pub struct TangleShape {
    pub polygon: Arc<Polygon>,
    /// Its key, its fill, and the labels of the face that it came from.
    pub area: Area,
    /// The angle of its next regular split, in degrees. It has none until it has been through one.
    pub orientation: Option<f64>,
    /// Among the shapes cut from one parent, the first is even and neighbours differ.
    pub is_odd: bool,
    /// How many steps it has passed through whole since it was cut out.
    pub steps_since_cut: usize,
}

impl TangleShape {
    /// A shape that an expansion starts from.
    pub fn initial(polygon: Polygon, area: Area) -> Self {
        Self {
            polygon: Arc::new(polygon),
            area,
            orientation: None,
            is_odd: false,
            steps_since_cut: 0,
        }
    }
}
