//! A flow from a table of numbers, such as a CSV file.
//!
//! A heading that names the columns picks them and puts them in order. What a row means then
//! follows from how many numbers it has:
//!
//! | Columns | Each row is |
//! |---|---|
//! | 3 | A vector at the next point of the mesh's file |
//! | 4 | x, y and a vector. They are fitted to the page, with y down |
//! | 5 | x, y and a tensor's xx, xy and yy |
//! | 6 | x, y, z and a vector, in the mesh's coordinates |

mod interpolate;
mod parse;

use crate::base::Jagged;

/// At least one row of finite numbers. All rows have the same layout.
pub struct FlowTable {
    layout: TableLayout,
    rows: Jagged<f64>,
}

/// What the numbers of a row mean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TableLayout {
    VertexVectors,
    PageVectors,
    PageTensors,
    SpaceVectors,
}

impl TableLayout {
    fn with_columns(count: usize) -> Option<Self> {
        match count {
            3 => Some(Self::VertexVectors),
            4 => Some(Self::PageVectors),
            5 => Some(Self::PageTensors),
            6 => Some(Self::SpaceVectors),
            _ => None,
        }
    }
}

impl FlowTable {
    pub fn holds_tensors(&self) -> bool {
        self.layout == TableLayout::PageTensors
    }
}
