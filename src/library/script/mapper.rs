//! Runs a compiled script for each cell of a pattern.
//!
//! Each input that the script declares becomes a variable, and so does the cell. Every cell starts
//! with a fresh scope, so no run can affect another, and cells can be mapped in parallel.
//! A [`Site`] says where a field is sampled: here, at the cell that is being mapped.

use std::sync::Arc;

use rhai::{AST, Dynamic, Scope};

use super::header::{DeclaredInput, InputType};
use super::sandbox;
use crate::base::Result;
use crate::base::convert::round_int;
use crate::field::{Field, Site};
use crate::geometry::{Colour, Key, Shape};
use crate::graph::{Input, InputPort, Kind, Seed, Value};
use crate::planar::{CellKind, Pattern};
use crate::texture::place::ShapePlacer;

/// The variable that holds the cell being mapped.
pub const CELL_VARIABLE: &str = "cell";

const FIXED_INPUT_COUNT: usize = 5;

/// The script of a new node.
const EXAMPLE: &str = "\
input scale: number = 0.75 in 0..1  // 1 leaves a face as it is.
input twist: number = 20 in 0..90  // The most that a face is turned.

// The last value is what is drawn for this cell.
cell.outline().scale(scale).rotate(cell.random(-twist, twist))
";

/// The inputs that every Script node has, before those that its script declares.
pub fn fixed_inputs() -> [Input; FIXED_INPUT_COUNT] {
    let script_help = "Runs once for each cell. Its input lines become inputs of this node.";
    [
        Pattern::declare("pattern", "The pattern whose cells are visited."),
        CellKind::declare("cells", "Which kind of cell.").with_default("faces"),
        Input::new("script", script_help, Kind::Code).with_default(EXAMPLE),
        bool::declare("keep_pattern", "Keeps the pattern under what is drawn.").with_default(false),
        Seed::declare("seed", "Another number gives other random values."),
    ]
}

/// A compiled script, with the inputs that it declares.
pub struct ScriptMapper {
    ast: AST,
    declared: Vec<DeclaredInput>,
}

/// Gives the value of one of a script's variables at a cell.
type VariableSource = Box<dyn Fn(&Site) -> Result<Dynamic> + Send + Sync>;

impl ScriptMapper {
    pub fn compile(code: &str, declared: Vec<DeclaredInput>) -> Result<Self> {
        let input_names = declared.iter().map(DeclaredInput::name);
        let ast = sandbox::compile(code, input_names.chain([CELL_VARIABLE]))?;
        Ok(Self { ast, declared })
    }

    /// Runs the node. There is one of `values` for each of `inputs`, the fixed ones first. The
    /// `script` input is not read here, since `self` was compiled from it.
    pub fn map_cells(
        self: Arc<Self>,
        site: &Site,
        inputs: &[Arc<Input>],
        values: &[&Value],
    ) -> Result<Value> {
        let pattern: Pattern = read_fixed_input("pattern", inputs, values)?;
        let cells: CellKind = read_fixed_input("cells", inputs, values)?;
        let keep_pattern: bool = read_fixed_input("keep_pattern", inputs, values)?;
        let Seed(seed) = read_fixed_input("seed", inputs, values)?;

        let sources: Vec<VariableSource> = self
            .declared
            .iter()
            .zip(&values[FIXED_INPUT_COUNT..])
            .map(|(declared, value)| variable_source(declared, value))
            .collect::<Result<_>>()?;

        // The script acts as a field of shapes, each of which is drawn just where it lies.
        let placer = ShapePlacer {
            shape: Field::new(move |cell_site| self.draw_cell(cell_site, &sources, seed)),
            select: Field::Constant(true),
            keep: keep_pattern,
        };
        placer.in_place(site, &pattern, cells).map(Value::Pattern)
    }

    fn draw_cell(&self, site: &Site, sources: &[VariableSource], seed: Key) -> Result<Arc<Shape>> {
        let mut scope = Scope::new();
        for (declared, value_at) in self.declared.iter().zip(sources) {
            scope.push_dynamic(declared.name(), value_at(site)?);
        }
        scope.push(CELL_VARIABLE, site.cell()?.clone());

        sandbox::run(&self.ast, &mut scope, site, seed)
    }
}

fn read_fixed_input<T: InputPort>(
    name: &str,
    inputs: &[Arc<Input>],
    values: &[&Value],
) -> Result<T> {
    let index = inputs
        .iter()
        .position(|input| input.name == name)
        .expect("every Script node has the fixed inputs");
    T::from_value(values[index], &inputs[index])
}

fn variable_source(declared: &DeclaredInput, value: &Value) -> Result<VariableSource> {
    let input = &declared.input;
    match declared.input_type {
        InputType::Number => sampled::<f64>(value, input, Dynamic::from),
        InputType::Whole => sampled::<f64>(value, input, |number| round_int(number).into()),
        InputType::Toggle => sampled::<bool>(value, input, Dynamic::from),
        InputType::Colour => sampled::<Colour>(value, input, Dynamic::from),
        InputType::Shape => sampled::<Arc<Shape>>(value, input, Dynamic::from),
        InputType::Text => constant::<String>(value, input),
        InputType::Field => constant::<Field<f64>>(value, input),
        InputType::Pattern => constant::<Field<Pattern>>(value, input),
    }
}

/// A variable that holds the value of an input at the current cell.
fn sampled<T: InputPort + Clone + Send + Sync + 'static>(
    value: &Value,
    input: &Arc<Input>,
    to_dynamic: fn(T) -> Dynamic,
) -> Result<VariableSource> {
    let field = Field::<T>::from_value(value, input)?;
    Ok(Box::new(move |site| field.at(site).map(to_dynamic)))
}

/// A variable that is the same for every cell. It may be a field, for the script to sample.
fn constant<T: InputPort + Clone + Send + Sync + 'static>(
    value: &Value,
    input: &Arc<Input>,
) -> Result<VariableSource> {
    let value = T::from_value(value, input)?;
    Ok(Box::new(move |_| Ok(Dynamic::from(value.clone()))))
}
