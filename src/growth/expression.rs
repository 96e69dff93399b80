//! The arithmetic in a rule's arguments, condition and probability, as a tree.
//!
//! `notation` builds the tree and `derive` evaluates it. Every name in it has been resolved, and
//! every call has the right number of arguments.

use super::queries::FlowQuery;
use crate::base::arithmetic::{BinaryOperator, UnaryOperator};
use crate::field::formula::MathFunction;

#[derive(Clone, Debug)]
pub enum Expression {
    Number(f64),
    Variable(Variable),
    /// A property of a flow, such as `F1.length1`.
    Query(FlowQuery),
    Unary(UnaryOperator, Box<Expression>),
    Binary(BinaryOperator, Box<[Expression; 2]>),
    Call(MathFunction, Vec<Expression>),
    /// `Rand(low, high)`: a random number between the two.
    Rand(Box<[Expression; 2]>),
    /// `Clear(ahead, radius)`: whether no line passes within a radius of a point some way ahead.
    Clear(Box<[Expression; 2]>),
}

/// A name that stands for a number. An axis is 0, 1 or 2, for x, y or z.
#[derive(Clone, Copy, Debug)]
pub enum Variable {
    /// One of the rule's parameters, by its index.
    Parameter(usize),
    /// One of the node's inputs, by its index.
    Input(usize),
    /// The scope's position, as a fraction of the way across, down or to the front.
    Position { axis: usize },
    /// The scope's size, in the grammar's units.
    Size { axis: usize },
    /// The ground's normal under the scope.
    Normal { axis: usize },
    /// The scope's height above the ground, in the grammar's units.
    Lift,
    /// How many rules have been applied on the way from the start.
    Depth,
}

impl Variable {
    /// The variables that every rule has, unless a parameter or an input takes the name.
    pub const BUILT_IN: [(&'static str, Self); 11] = [
        ("x", Self::Position { axis: 0 }),
        ("y", Self::Position { axis: 1 }),
        ("z", Self::Position { axis: 2 }),
        ("sx", Self::Size { axis: 0 }),
        ("sy", Self::Size { axis: 1 }),
        ("sz", Self::Size { axis: 2 }),
        ("nx", Self::Normal { axis: 0 }),
        ("ny", Self::Normal { axis: 1 }),
        ("nz", Self::Normal { axis: 2 }),
        ("lift", Self::Lift),
        ("depth", Self::Depth),
    ];
}
