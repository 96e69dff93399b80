//! What a kind of node is: its name, its inputs, its output and its function.

use std::sync::Arc;

use super::Tool;
use super::{Input, Kind, Value};
use crate::base::{Error, Result, did_you_mean};
use crate::field::Site;

/// The kind of the one node that a graph ends in.
pub const OUTPUT: &str = "output";
/// The kind of node that only holds text for people.
pub const NOTE: &str = "note";
/// The kind of node that runs a *for each* group.
pub const FOR_EACH: &str = "map.for-each";

/// What a node has to say beside its result.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub notes: Vec<String>,
    /// What it found, in a few words.
    pub summary: Option<String>,
    /// Names that its list inputs could hold, for the editor to offer.
    pub offers: Vec<String>,
    /// The steps that made its tangle, for the editor to look into.
    pub history: Option<Arc<crate::tangle::History>>,
    pub findings: crate::field::Findings,
}

/// One run of a node.
pub struct Call<'a> {
    /// Only nodes that give a pattern may look at more of this than its work.
    pub site: &'a Site,
    pub report: Report,
}

type Function = dyn Fn(&mut Call, &[Arc<Input>], &[&Value]) -> Result<Value> + Send + Sync;

#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    pub name: String,
    pub kind: Kind,
}

impl Output {
    pub fn only(kind: Kind) -> Vec<Self> {
        vec![Self {
            name: "result".into(),
            kind,
        }]
    }
}

/// Makes the definition of one node from the text of its script.
pub type Specialise = fn(&Definition, &str) -> Definition;

#[derive(Clone)]
pub enum Body {
    Function(Arc<Function>),
    /// It gives a field, which is then sampled wherever it is needed.
    Field(Arc<Function>),
    /// The name of a group in the document.
    Group(String),
    /// Its script declares the rest of its inputs.
    Script(Specialise),
    /// It cannot run, for this reason.
    Broken(Error),
}

/// What becomes of a node's result when all that it is given is moved across the page.
#[derive(Clone, Copy)]
pub enum Symmetry {
    /// It moves alike, or it tells its own period as it is drawn.
    Regular,
    /// It differs smoothly from place to place, and wraps around a tile.
    Noisy,
    /// It differs from cell to cell, and wraps around a tile.
    Random,
    /// It belongs to the page, and cannot repeat.
    Placed,
    /// It may do anything.
    Unknown,
    /// It follows from those of its inputs that have no wire.
    Depends(fn(&Unwired) -> Self),
}

/// Gives the value of an input by its name, unless it has a wire.
pub type Unwired<'a> = dyn Fn(&str) -> Option<&'a Value> + 'a;

#[derive(Clone)]
pub struct Definition {
    /// The stable name by which files know it.
    pub kind: String,
    pub title: String,
    pub help: String,
    /// Other words that people may search for it by.
    pub synonyms: &'static str,
    pub inputs: Vec<Arc<Input>>,
    pub outputs: Vec<Output>,
    pub body: Body,
    /// With none, a node with a seed is random and any other is regular.
    pub symmetry: Option<Symmetry>,
}

impl Definition {
    pub fn input(&self, name: &str) -> Option<&Arc<Input>> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// The output of a name, or with none the first.
    pub fn output(&self, name: Option<&str>) -> Option<&Output> {
        self.outputs
            .iter()
            .find(|output| name.is_none_or(|name| output.name == name))
    }

    /// The node's tool in the preview, and the input that it edits.
    pub fn tool(&self) -> Option<(Tool, &Arc<Input>)> {
        self.inputs
            .iter()
            .find_map(|input| Some((input.tool?, input)))
    }

    /// The input that a wire of some kind most likely wants.
    pub fn input_for(&self, kind: Kind) -> Option<&Arc<Input>> {
        self.inputs
            .iter()
            .filter(|input| input.kind.accepts(kind))
            .min_by_key(|input| input.kind != kind)
    }

    /// The input that a bypassed node passes on: the first that is of its output's kind.
    pub fn through_input(&self) -> Option<&Arc<Input>> {
        let [output] = &self.outputs[..] else {
            return None;
        };
        self.inputs
            .iter()
            .find(|input| input.kind == output.kind && !input.optional)
            .filter(|_| self.family() != "field")
    }

    /// The part of the kind before the dot, which groups nodes in menus and in the manual.
    pub fn family(&self) -> &str {
        if let Body::Group(_) = self.body {
            "group"
        } else {
            self.kind.split('.').next().unwrap_or_default()
        }
    }

    pub fn symmetry_with<'a>(&self, constant: impl Fn(&str) -> Option<&'a Value> + 'a) -> Symmetry {
        match self.symmetry {
            Some(Symmetry::Depends(decide)) => decide(&constant),
            Some(symmetry) => symmetry,
            None if self.inputs.iter().any(|input| input.kind == Kind::Seed) => Symmetry::Random,
            None => Symmetry::Regular,
        }
    }

    pub fn run(&self, call: &mut Call, values: &[&Value]) -> Result<Value> {
        match &self.body {
            Body::Function(function) | Body::Field(function) => {
                function(call, &self.inputs, values)
            }
            _ => Err(Error::invalid("it cannot be evaluated.")),
        }
    }
}

/// The kinds of node that graphs can use.
pub struct Library {
    pub definitions: Vec<Arc<Definition>>,
}

impl Library {
    pub fn find(&self, kind: &str) -> Result<Arc<Definition>> {
        self.definitions
            .iter()
            .find(|definition| definition.kind == kind)
            .cloned()
            .ok_or_else(|| {
                let hint = did_you_mean(
                    kind,
                    self.definitions.iter().map(|definition| &definition.kind),
                );
                let hint = if hint.is_empty() {
                    " It may come from a newer one."
                } else {
                    &hint
                };
                format!("this Inkloom has no kind of node called \"{kind}\".{hint}")
            })
            .map_err(Into::into)
    }
}

/// Declares nodes, and a function `definitions` that lists them.
///
/// After the kind come the title and, optionally, other words to find it by and its [`Symmetry`].
/// An input is `name: Type`, then `= default`, then any of [`Input`]'s builders after semicolons.
/// The doc comments are the help that users read.
macro_rules! nodes {
    ($(
        $(#[doc = $help:literal])+
        $kind:literal, $title:literal $(, $synonyms:literal)? $(; $symmetry:expr)? => fn(
            $call:pat_param,
            $($(#[doc = $input_help:literal])+ $name:ident: $port:ty $(= $default:expr)? $(; $builder:ident($($argument:expr),*))*,)*
        ) -> $given:ty $body:block
    )*) => {
        pub fn definitions() -> Vec<$crate::graph::Definition> {
            use $crate::graph::{Body, Given};
            vec![$($crate::graph::Definition {
                kind: $kind.into(),
                title: $title.into(),
                help: concat!($($help),+).trim().into(),
                inputs: vec![$(std::sync::Arc::new(
                    <$port as $crate::graph::Port>::declare(stringify!($name), concat!($($input_help),+))
                        $(.with_default($default))? $(.$builder($($argument),*))*
                )),*],
                synonyms: concat!("" $(, $synonyms)?),
                symmetry: [$($symmetry)?].into_iter().next(),
                outputs: $crate::graph::Output::only(<$given as Given>::KIND),
                body: (if <$given as Given>::IS_FIELD { Body::Field } else { Body::Function })(std::sync::Arc::new(|$call, inputs, values| {
                    let mut _arguments = values.iter().zip(inputs);
                    $(let $name: $port = match _arguments.next() {
                        Some((value, input)) => $crate::graph::Port::take(value, input)?,
                        None => unreachable!("a node is called with one value for each input"),
                    };)*
                    let given: $crate::base::Result<$given> = $body;
                    given.map(Given::give)
                })),
            }),*]
        }
    };
}
pub(crate) use nodes;

/// Lets an enum be an input, under the names that files and menus use for its variants.
macro_rules! choice {
    ($choice:ty { $($name:literal => $variant:ident),+ $(,)? }) => {
        impl $crate::graph::Port for $choice {
            const KIND: $crate::graph::Kind = $crate::graph::Kind::Choice(&[$($name),+]);

            fn take(value: &$crate::graph::Value, input: &std::sync::Arc<$crate::graph::Input>) -> $crate::base::Result<Self> {
                match value {
                    $($crate::graph::Value::Text(name) if &**name == $name => Ok(Self::$variant),)+
                    _ => Err(input.mismatch()),
                }
            }
        }
    };
}
pub(crate) use choice;
