//! A grammar that is ready to run.

use std::sync::Arc;

use super::expression::Expression;
use super::pieces::Piece;
use crate::field::Field;
use crate::geometry::{Colour, Labels};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Breadth,
    Depth,
}

/// A grammar with all that is wired into it.
pub struct Rules {
    pub program: Program,
    pub inputs: Vec<Field<f64>>,
    pub colours: Vec<Colour>,
    pub paint: Field<Colour>,
    pub order: Order,
    /// Every `I` is an `IC`.
    pub collide: bool,
    /// A collision drops the rest of its production.
    pub cull: bool,
    /// Lines are drawn as curves through their points.
    pub smooth: bool,
}

pub struct Program {
    /// The first is the axiom.
    pub symbols: Vec<Symbol>,
    pub pieces: Vec<Arc<Piece>>,
    /// The highest flow that it asks about, from 1.
    pub flows: usize,
}

#[derive(Default)]
pub struct Symbol {
    pub name: String,
    pub labels: Labels,
    pub parameters: usize,
    pub rules: Vec<Rule>,
    /// The highest of its rules'.
    pub priority: i32,
    /// It comes to an end and has no priority, so it is derived at once and its collisions reach its user.
    pub is_simple: bool,
}

pub struct Rule {
    pub line: usize,
    pub condition: Condition,
    pub chance: Option<Expression>,
    pub priority: Option<i32>,
    pub commands: Vec<Command>,
}

pub enum Condition {
    Always,
    When(Expression),
    /// When no other rule's holds.
    Otherwise,
}

pub enum Placing {
    Plain,
    /// With the share of its size that it is drawn at.
    Tested(Expression),
    /// Within a distance and an angle.
    Merged([Expression; 2]),
}

pub enum Paint {
    Own(Colour),
    /// One of the node's colours, from 1.
    Numbered(Expression),
    Wired,
}

pub enum Command {
    Symbol(usize, Vec<Expression>),
    Branch(Vec<Command>),
    Lock(Vec<Vec<Command>>),
    Translate([Expression; 3]),
    Size([Expression; 3]),
    /// Around an axis of the scope, or with none the ground's normal.
    Rotate(Option<usize>, Expression),
    Instance(usize, Placing),
    /// A width, and whether it stops at the lines that it meets.
    Line([Expression; 2]),
    /// A length, and perhaps a new width.
    Segment(Expression, Option<Expression>),
    Colour(Paint),
}
