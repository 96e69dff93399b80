//! The tools with which an input is edited in the picture itself.
//!
//! A node declares its tool on the input that the tool fills, with the builder `tool(Tool::Brush)`.
//! Selecting the node activates that tool, so the editor need not know the node's kind.

/// A way of editing an input by clicking and dragging in the preview.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// Draws paths, point by point.
    Pen,
    /// Paints strokes of a value.
    Brush,
    /// Places the sources, sinks and other elements of a flow.
    FlowElements,
    /// Places the symbols that a grammar starts to grow from.
    GrowthStarts,
    /// Changes single steps of a tangle.
    TangleEdits,
    /// Picks the regions of a drawing that a fill covers, and poses its pattern.
    Fill,
    /// Turns and tilts the view of a surface. It is active whenever the picture shows a surface.
    Orbit,
}
