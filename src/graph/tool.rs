//! The tools with which an input is edited in the picture itself.
//!
//! A node declares its tool on the input that the tool fills, as in `strokes: Rows; tool(Tool::Brush)`.
//! When the node is selected, the editor takes that tool in hand. It never asks for the node's kind.

/// A way of editing an input by clicking and dragging in the preview.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// Draws paths, point by point.
    Pen,
    /// Paints strokes of a value.
    Brush,
    /// Sets down the sources, sinks and other elements of a flow.
    FlowElements,
    /// Sets down the symbols that a grammar starts to grow from.
    GrowthStarts,
    /// Changes single steps of a tangle.
    TangleEdits,
    /// Turns and tilts the view of a surface. It is in hand whenever the picture shows a surface.
    Orbit,
}
