//! Draws a grammar on a page: its primitives, and under them its first rules.
//!
//! Each primitive or rule becomes a [`GrammarFigure`] in units of one edge. The figures are then
//! scaled into the cells of two grids, so that none can overlap another.

mod figure;
mod graph_figure;

use self::figure::{FigurePath, GrammarFigure, INK, PAPER};
use self::graph_figure::graph_figure;
use super::alphabet::Alphabet;
use super::assembly::Assembly;
use super::grammar::{GraphGrammar, RuleGraph};
use crate::geometry::{
    Affine, Area, Colour, Curves, Key, LineAttributes, Pen, Rect, Vec2, about_pivot, polyline,
};

/// The margin, as a fraction of the page's shorter side.
const MARGIN: f64 = 0.03;
/// The fractions of the height that the primitives take, and that lies between them and the rules.
const PRIMITIVES_HEIGHT: f64 = 0.28;
const GUTTER_HEIGHT: f64 = 0.02;
/// About how many times as wide as high the cell of a primitive and of a rule are.
const PRIMITIVE_ASPECT: f64 = 1.0;
const RULE_ASPECT: f64 = 2.2;
/// The most of its cell's width or height that a figure takes.
const CELL_FILL: f64 = 0.84;
/// The most of a cell's shorter side that one edge takes, so that small figures stay small.
const MAX_EDGE_IN_CELL: f64 = 0.55;
/// The width of the lines, in edges.
const LINE_WIDTH: f64 = 0.06;
/// About one in so many of the rules that are shown may be a starter rule.
const RULES_PER_STARTER: usize = 6;

/// The diagram of a grammar, with at most `max_rules` of its rules.
pub fn draw(grammar: &GraphGrammar, page: Rect, max_rules: usize) -> Curves {
    let alphabet = &grammar.alphabet;
    let primitives: Vec<GrammarFigure> = alphabet
        .primitive_ids()
        .map(|id| graph_figure(&Assembly::of_primitive(id, alphabet), alphabet))
        .collect();
    let rules = rule_figures(grammar, max_rules);

    let frame = page.inset(-MARGIN * page.size().min_side());
    let primitives_height = if rules.is_empty() {
        1.0
    } else {
        PRIMITIVES_HEIGHT
    };
    let top = Rect {
        y1: frame.y0 + frame.height() * primitives_height,
        ..frame
    };
    let bottom = Rect {
        y0: top.y1 + GUTTER_HEIGHT * frame.height(),
        ..frame
    };

    let mut curves = Curves::default();
    push_grid(&mut curves, &primitives, top, PRIMITIVE_ASPECT);
    push_grid(&mut curves, &rules, bottom, RULE_ASPECT);
    curves
}

/// A few starter rules and then the others, each with its simpler side first.
fn rule_figures(grammar: &GraphGrammar, max_rules: usize) -> Vec<GrammarFigure> {
    let alphabet = &grammar.alphabet;
    let starters = grammar
        .starters
        .iter()
        .take(1 + max_rules / RULES_PER_STARTER)
        .map(|starter| rule_figure(&[], &starter.graph, alphabet));
    let others = grammar
        .rules
        .iter()
        .map(|rule| rule_figure(&rule.right, &rule.left, alphabet));
    starters.chain(others).take(max_rules).collect()
}

/// The two sides of a rule, with an arrow between them.
fn rule_figure(simple: &[RuleGraph], complex: &RuleGraph, alphabet: &Alphabet) -> GrammarFigure {
    let mut row: Vec<GrammarFigure> = simple
        .iter()
        .map(|part| graph_figure(&part.assembly, alphabet))
        .collect();
    if row.is_empty() {
        row.push(GrammarFigure::empty_set());
    }
    row.push(GrammarFigure::double_arrow());
    row.push(graph_figure(&complex.assembly, alphabet));
    GrammarFigure::in_a_row(row)
}

/// Fills a frame with figures, in cells that are about `aspect` times as wide as high.
fn push_grid(curves: &mut Curves, figures: &[GrammarFigure], frame: Rect, aspect: f64) {
    let count = figures.len() as f64;
    let ideal_columns = (count * frame.width() / frame.height() / aspect).sqrt();
    let columns = ideal_columns.ceil().max(1.0);
    let rows = (count / columns).ceil();
    let cell = Vec2::new(frame.width() / columns, frame.height() / rows);

    for (index, figure) in figures.iter().enumerate() {
        let column = index as f64 % columns;
        let row = (index as f64 / columns).floor();
        let centre = frame.origin() + Vec2::new((column + 0.5) * cell.x, (row + 0.5) * cell.y);

        let bounds = figure.bounds();
        let scale = (CELL_FILL * cell.x / bounds.width())
            .min(CELL_FILL * cell.y / bounds.height())
            .min(MAX_EDGE_IN_CELL * cell.x.min(cell.y));
        let to_cell = about_pivot(Affine::scale(scale), bounds.center(), centre);

        for path in &figure.paths {
            push_path(curves, path, to_cell, LINE_WIDTH * scale);
        }
    }
}

/// Adds a path as a curve, and its fill as the area inside that.
fn push_path(curves: &mut Curves, path: &FigurePath, to_cell: Affine, line_width: f64) {
    let key = Key(0).with(curves.len() as u64);

    // Of the filled paths, only the white dots at the ends of half-edges have an outline.
    let is_stroked = path.fill.is_none_or(|fill| fill == PAPER);
    let line = LineAttributes {
        pen: Pen {
            colour: Some(if is_stroked { INK } else { Colour::NONE }),
            width: Some(line_width as f32),
        },
        ..LineAttributes::keyed(key)
    };

    let mut inside = None;
    if path.fill.is_some() {
        inside = Some(curves.push_area(Area {
            fill: path.fill,
            ..Area::keyed(key)
        }));
    }
    let line = if polyline::signed_area(&path.points) < 0.0 {
        line.between(None, inside)
    } else {
        line.between(inside, None)
    };
    curves.push(path.points.iter().map(|&point| to_cell * point), line);
}
