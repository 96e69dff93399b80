//! A grammar that has been parsed and is ready to run (Li et al., section 3).
//!
//! Names have become indices. Every symbol has at least one rule, and every use of a symbol gives
//! it as many arguments as its rules take.

use std::sync::Arc;

use super::assets::Asset;
use super::expression::Expression;
use super::scope::RotationAxis;
use crate::base::index_type;
use crate::field::Field;
use crate::geometry::{Colour, Labels};

index_type!(
    /// An index into [`Program::symbols`].
    SymbolId
);
index_type!(
    /// An index into [`Program::assets`].
    AssetId
);

/// Which of the waiting symbols of one priority is derived next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationOrder {
    /// The oldest.
    BreadthFirst,
    /// The newest.
    DepthFirst,
}

/// A grammar with all that is wired into it, as it travels from one node to another.
pub struct Rules {
    pub program: Program,
    /// The node's numbers, in the order that their names were given to the parser.
    pub inputs: Vec<Field<f64>>,
    /// What `Colour(1)`, `Colour(2)` and so on give.
    pub colours: Vec<Colour>,
    /// What `Colour("paint")` gives.
    pub paint: Field<Colour>,
    pub order: DerivationOrder,
    /// Whether every shape is tested for collisions, as if each `I` were an `IC`.
    pub collide: bool,
    /// Whether a collision drops the rest of its rule.
    pub cull: bool,
    /// Whether lines are drawn as curves through their points.
    pub smooth: bool,
}

impl Rules {
    /// Rules with no colours, and the usual settings.
    pub fn new(program: Program, inputs: Vec<Field<f64>>) -> Self {
        Self {
            program,
            inputs,
            colours: Vec::new(),
            paint: Field::Constant(Colour::NONE),
            order: DerivationOrder::BreadthFirst,
            collide: false,
            cull: true,
            smooth: true,
        }
    }
}

/// What the text of a grammar says.
pub struct Program {
    pub symbols: Vec<Symbol>,
    /// The shapes that its commands place.
    pub assets: Vec<Arc<Asset>>,
    /// The index of the last flow that it asks about, if it asks about any. `F1` has index 0.
    pub last_queried_flow: Option<usize>,
}

impl Program {
    /// The symbol of the first rule, which growth starts from unless another is named.
    pub const AXIOM: SymbolId = SymbolId::new(0);

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }

    pub fn symbol_named(&self, name: &str) -> Option<SymbolId> {
        let index = self.symbols.iter().position(|symbol| symbol.name == name)?;
        Some(SymbolId::new(index))
    }
}

/// A non-terminal symbol, with the rules that can replace it.
#[derive(Default)]
pub struct Symbol {
    pub name: String,
    /// Its name, as the label of whatever its rules place or draw.
    pub labels: Labels,
    pub parameter_count: usize,
    pub rules: Vec<ProductionRule>,
    /// The highest priority among its rules.
    pub priority: i32,
    /// Whether its derivation is sure to end, and meets no priority on the way. Such a symbol is
    /// derived at once, so its collisions reach the rule that uses it (Li et al., section 4.4).
    pub is_simple: bool,
}

pub struct ProductionRule {
    /// The line of the grammar that it starts on, for errors.
    pub line: usize,
    pub condition: Condition,
    pub probability: Option<Expression>,
    pub priority: Option<i32>,
    /// What replaces the symbol.
    pub commands: Vec<GrowthCommand>,
}

impl ProductionRule {
    /// The priority that it states, or else 0.
    pub fn effective_priority(&self) -> i32 {
        self.priority.unwrap_or(0)
    }
}

/// When a rule may be applied.
pub enum Condition {
    Always,
    When(Expression),
    /// `else`: when no other rule of the symbol may be.
    Otherwise,
}

/// One item on the right of a rule's arrow. Lengths are in the grammar's units.
pub enum GrowthCommand {
    /// A symbol to derive from the current scope, with its arguments.
    Symbol(SymbolId, Vec<Expression>),
    /// `[ … ]`: commands that run on a copy of the scope.
    Branch(Vec<GrowthCommand>),
    /// `Lock{ … | … }`: parts that are all taken back if one of them collides.
    Lock(Vec<Vec<GrowthCommand>>),
    /// `T`: moves the scope along its axes.
    Translate([Expression; 3]),
    /// `S`: sets the size of the scope.
    Size([Expression; 3]),
    /// `Rx`, `Ry`, `Rz` or `RS`, with an angle in degrees.
    Rotate(RotationAxis, Expression),
    /// `I`, `IC` or `IM`: places a shape in the scope.
    Instance(AssetId, InstanceMode),
    /// `Line`: makes the next segment start a new line.
    Line {
        width: Expression,
        stops_at_lines: Expression,
    },
    /// `LineSeg`: moves along the scope's x axis and draws, perhaps tapering to a new width.
    Segment {
        length: Expression,
        width: Option<Expression>,
    },
    Colour(ColourSource),
}

/// How a new shape treats those that are already there.
pub enum InstanceMode {
    /// `I`: it ignores them.
    Plain,
    /// `IC`: it is left out if it collides at its full size. It is drawn at `scale` times that.
    Tested { scale: Expression },
    /// `IM`: it merges with a like shape that lies within a distance and an angle.
    Merged {
        distance: Expression,
        angle: Expression,
    },
}

/// Where a `Colour` command takes its colour from.
pub enum ColourSource {
    /// The grammar spells it out.
    Literal(Colour),
    /// One of [`Rules::colours`], counted from 1.
    Numbered(Expression),
    /// [`Rules::paint`].
    Paint,
}
