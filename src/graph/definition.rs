//! What a kind of node is: its name, its inputs, its output and its function.

use std::sync::Arc;

use super::{Input, Kind, Node, Value};
use crate::base::{Outcome, did_you_mean};
use crate::field::Site;

/// The kind of the one node that a graph ends in.
pub const OUTPUT: &str = "output";

/// What a node has to say beside its result.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub notes: Vec<String>,
    /// Names that its list inputs could hold, for the editor to offer.
    pub offers: Vec<String>,
}

/// One run of a node.
pub struct Call<'a> {
    /// Only nodes that give a pattern may look at more of this than its work.
    pub site: &'a Site,
    pub report: Report,
}

type Function = dyn Fn(&mut Call, &[Arc<Input>], &[&Value]) -> Outcome<Value> + Send + Sync;

pub struct Definition {
    /// The stable name by which files know it.
    pub kind: String,
    pub title: String,
    pub help: String,
    pub inputs: Vec<Arc<Input>>,
    pub output: Kind,
    /// Whether the function gives a field, which is then sampled wherever it is needed.
    pub gives_field: bool,
    pub function: Box<Function>,
}

impl Definition {
    pub fn input(&self, name: &str) -> Option<&Arc<Input>> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// The part of the kind before the dot, which groups nodes in menus and in the manual.
    pub fn family(&self) -> &str {
        self.kind.split('.').next().unwrap_or_default()
    }

    pub fn run(&self, call: &mut Call, values: &[&Value]) -> Outcome<Value> {
        (self.function)(call, &self.inputs, values)
    }
}

/// The kinds of node that graphs can use.
pub struct Library {
    pub definitions: Vec<Arc<Definition>>,
}

impl Library {
    pub fn definition(&self, node: &Node) -> Result<Arc<Definition>, String> {
        self.definitions.iter().find(|definition| definition.kind == node.kind).cloned().ok_or_else(|| {
            let hint = did_you_mean(&node.kind, self.definitions.iter().map(|definition| &definition.kind));
            format!("this Inkloom has no kind of node called \"{}\".{hint}", node.kind)
        })
    }
}

/// Declares nodes, and a function `definitions` that lists them.
///
/// An input is `name: Type`, then `= default`, then any of [`Input`]'s builders after semicolons. The
/// doc comments are the help that users read.
macro_rules! nodes {
    ($(
        $(#[doc = $help:literal])+
        $kind:literal, $title:literal => fn(
            $call:pat_param,
            $($(#[doc = $input_help:literal])+ $name:ident: $port:ty $(= $default:expr)? $(; $builder:ident($($argument:expr),*))*,)*
        ) -> $given:ty $body:block
    )*) => {
        pub fn definitions() -> Vec<$crate::graph::Definition> {
            use $crate::graph::Given;
            vec![$($crate::graph::Definition {
                kind: $kind.into(),
                title: $title.into(),
                help: concat!($($help),+).trim().into(),
                inputs: vec![$(std::sync::Arc::new(
                    <$port as $crate::graph::Port>::declare(stringify!($name), concat!($($input_help),+))
                        $(.with_default($default))? $(.$builder($($argument),*))*
                )),*],
                output: <$given as Given>::KIND,
                gives_field: <$given as Given>::IS_FIELD,
                function: Box::new(|$call, inputs, values| {
                    let mut _arguments = values.iter().zip(inputs);
                    $(let $name: $port = match _arguments.next() {
                        Some((value, input)) => $crate::graph::Port::take(value, input)?,
                        None => unreachable!("a node is called with one value for each input"),
                    };)*
                    let given: $crate::base::Outcome<$given> = $body;
                    given.map(Given::give)
                }),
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

            fn take(value: &$crate::graph::Value, input: &std::sync::Arc<$crate::graph::Input>) -> $crate::base::Outcome<Self> {
                match value {
                    $($crate::graph::Value::Text(name) if &**name == $name => Ok(Self::$variant),)+
                    _ => Err(input.mismatch()),
                }
            }
        }
    };
}
pub(crate) use choice;
