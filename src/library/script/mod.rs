//! The script mapper: a rhai script that runs once for each cell and gives what to draw there.
//!
//! `header` reads the inputs that a script declares, `sandbox` holds the engine and its limits, and
//! the rest give scripts the operators that the *for each* nodes have.

mod cell_functions;
mod header;
mod list_functions;
mod number_functions;
mod pattern_functions;
mod sandbox;
mod shape_functions;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rhai::{AST, Dynamic};

use self::header::{Declared, Type};
use crate::base::Result;
use crate::field::{Field, Site};
use crate::geometry::{Colour, Shape};
use crate::graph::{Body, Call, Definition, Input, Kind, Output, Port, Seed, Symmetry, Value};
use crate::planar::{CellKind, Pattern};
use crate::texture::place::Placing;

const EXAMPLE: &str = "\
input scale: number = 0.75 in 0..1  // 1 leaves a face as it is.
input twist: number = 20 in 0..90  // The most that a face is turned.

// The last value is what is drawn for this cell.
cell.outline().scale(scale).rotate(cell.random(-twist, twist))
";

/// How many inputs every script node has, before those that its script declares.
const FIXED_INPUTS: usize = 5;

pub fn definitions() -> Vec<Definition> {
    let inputs: [Input; FIXED_INPUTS] = [
        Pattern::declare("pattern", "The pattern whose cells are visited."),
        CellKind::declare("cells", "Which kind of cell.").with_default("faces"),
        Input::new(
            "script",
            "Runs once for each cell. Its input lines become inputs of this node.",
            Kind::Code,
        )
        .with_default(EXAMPLE),
        bool::declare("keep_pattern", "Keeps the pattern under what is drawn.").with_default(false),
        Seed::declare("seed", "Another number gives other random values."),
    ];
    vec![Definition {
        kind: "map.script".into(),
        title: "Script".into(),
        help: "A mapper that you write in rhai.".into(),
        synonyms: "code program custom rhai",
        inputs: inputs.map(Arc::new).into(),
        outputs: Output::only(Kind::Pattern),
        body: Body::Script(specialise),
        symmetry: Some(Symmetry::Unknown),
    }]
}

/// The editor asks for every node's definition on every frame, so each text is compiled only once.
fn specialise(plain: &Definition, source: &str) -> Definition {
    const MOST_KEPT: usize = 256;
    static KNOWN: LazyLock<Mutex<HashMap<String, Definition>>> = LazyLock::new(Mutex::default);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if known.len() > MOST_KEPT {
        known.clear();
    }
    known
        .entry(source.into())
        .or_insert_with(|| compile(plain, source))
        .clone()
}

/// A script with a mistake keeps the inputs that it does declare, so their wires stay in place.
fn compile(plain: &Definition, source: &str) -> Definition {
    let header = header::read(source, |name| name == "cell" || plain.input(name).is_some());
    let names = header
        .inputs
        .iter()
        .map(|declared| &*declared.input.name)
        .chain(["cell"]);
    let inputs = plain
        .inputs
        .iter()
        .chain(header.inputs.iter().map(|declared| &declared.input))
        .cloned()
        .collect();
    let body = match header
        .mistake
        .map_or_else(|| sandbox::compile(&header.body, names), Err)
    {
        Ok(ast) => {
            let script = Arc::new(Script {
                ast,
                declared: header.inputs,
            });
            Body::Function(Arc::new(move |call, inputs, values| {
                script.clone().map_cells(call, inputs, values)
            }))
        }
        Err(why) => Body::Broken(why.into()),
    };
    Definition {
        inputs,
        body,
        ..plain.clone()
    }
}

struct Script {
    ast: AST,
    declared: Vec<Declared>,
}

/// Gives the value of one of a script's variables at a cell.
type Binding = Box<dyn Fn(&Site) -> Result<Dynamic> + Send + Sync>;

impl Script {
    fn map_cells(
        self: Arc<Self>,
        call: &Call,
        inputs: &[Arc<Input>],
        values: &[&Value],
    ) -> Result<Value> {
        let (pattern, cells) = (
            Pattern::take(values[0], &inputs[0])?,
            CellKind::take(values[1], &inputs[1])?,
        );
        let (keep, Seed(seed)) = (
            bool::take(values[3], &inputs[3])?,
            Seed::take(values[4], &inputs[4])?,
        );
        let bindings = self
            .declared
            .iter()
            .zip(&values[FIXED_INPUTS..])
            .map(|(declared, value)| bind(declared, value))
            .collect::<Result<Vec<_>>>()?;
        let shape = Field::new(move |site| {
            let mut scope = rhai::Scope::new();
            for (declared, binding) in self.declared.iter().zip(&bindings) {
                scope.push_dynamic(&*declared.input.name, binding(site)?);
            }
            scope.push("cell", site.cell()?.clone());
            sandbox::run(&self.ast, &mut scope, site, seed)
        });
        Placing {
            shape,
            select: Field::Constant(true),
            keep,
        }
        .in_place(call.site, &pattern, cells)
        .map(Value::Pattern)
    }
}

fn bind(Declared { input, kind }: &Declared, value: &Value) -> Result<Binding> {
    fn at_cell<T: Port + Clone + Send + Sync + 'static>(
        value: &Value,
        input: &Arc<Input>,
        wrap: fn(T) -> Dynamic,
    ) -> Result<Binding> {
        let field = Field::<T>::take(value, input)?;
        Ok(Box::new(move |site| field.at(site).map(wrap)))
    }
    fn whole<T: Port + Clone + Send + Sync + 'static>(
        value: &Value,
        input: &Arc<Input>,
    ) -> Result<Binding> {
        let taken = T::take(value, input)?;
        Ok(Box::new(move |_| Ok(Dynamic::from(taken.clone()))))
    }
    match kind {
        Type::Number => at_cell::<f64>(value, input, Dynamic::from),
        Type::Whole => at_cell::<f64>(value, input, |number| Dynamic::from(number.round() as i64)),
        Type::Toggle => at_cell::<bool>(value, input, Dynamic::from),
        Type::Colour => at_cell::<Colour>(value, input, Dynamic::from),
        Type::Shape => at_cell::<Arc<Shape>>(value, input, Dynamic::from),
        Type::Text => whole::<String>(value, input),
        Type::Field => whole::<Field<f64>>(value, input),
        Type::Pattern => whole::<Field<Pattern>>(value, input),
    }
}
