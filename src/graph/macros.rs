//! The macros with which the library declares its nodes: `nodes!`, and `choice!` for their menus.

/// Declares nodes, and a function `definitions()` that returns their [`Definition`]s.
///
/// A node is written once, as a documented function. Its widgets in the editor, the checks on its
/// inputs, its search entry and its page in the reference are all made from that.
///
/// # Example
///
/// ```text
/// nodes! {
///     /// A regular polygon with a corner at the top.
///     "shape.polygon", "Polygon", "triangle hexagon" => fn(
///         _,
///         /// How many sides it has.
///         sides: usize = 6; within(3, 1000); slider(3, 12),
///         /// From its centre to a corner.
///         radius: f64 = 10; length(0.5, 400),
///     ) -> Shape {
///         Ok(primitives::polygon(sides, radius))
///     }
/// }
/// ```
///
/// Files call this node `shape.polygon`. The editor calls it "Polygon", and also finds it by
/// "triangle" or "hexagon". `sides` is a whole number that starts at 6, has a slider from 3 to 12,
/// and can be typed up to 1000. `radius` is a length, so `5mm` can be typed for it. The body gets
/// both as plain Rust values, already within their limits.
///
/// # The parts of a node
///
/// 1. A doc comment, which is the help that users read.
/// 2. The kind and the title, and optionally a third string of words to find it by.
/// 3. Optionally a semicolon and its [`Symmetry`], as in `"Terrain value"; Symmetry::Placed`. A
///    node whose result depends on its place on the page must declare one.
/// 4. `=> fn(` and a name for the [`Call`], which holds the site and takes notes for the user.
///    Write `_` if the body needs neither.
/// 5. The inputs. Each ends in a comma, the last one too.
/// 6. `) -> Type`, which is an [`OutputPort`], and a body that gives a `Result` of that type.
///
/// # The parts of an input
///
/// 1. A doc comment, which is its help.
/// 2. `name: Type`, where the type is an [`InputPort`]. An `Option<T>` may be left unconnected. A
///    `Field<T>` may differ from cell to cell, and the body samples it. For an enum, see `choice!`.
/// 3. Optionally `= default`, written as in a file: a number, a bool, a pair or a string.
/// 4. Any of [`Input`]'s builders, each after a semicolon. They apply from left to right.
///
/// Saved graphs rely on the kind, and on the inputs' names and defaults. None of those may change
/// once it is released.
///
/// [`Call`]: super::Call
/// [`Definition`]: super::Definition
/// [`Input`]: super::Input
/// [`InputPort`]: super::InputPort
/// [`OutputPort`]: super::OutputPort
/// [`Symmetry`]: super::Symmetry
macro_rules! nodes {
    ($(
        $(#[doc = $help:literal])+
        $kind:literal, $title:literal $(, $synonyms:literal)? $(; $symmetry:expr)? => fn(
            $call:pat_param,
            $(
                $(#[doc = $input_help:literal])+
                $name:ident: $input_type:ty $(= $default:expr)?
                $(; $builder:ident($($argument:expr),*))*,
            )*
        ) -> $output_type:ty $body:block
    )*) => {
        pub fn definitions() -> Vec<$crate::graph::Definition> {
            vec![$($crate::graph::Definition {
                kind: $kind.into(),
                title: $title.into(),
                help: concat!($($help),+).trim().into(),
                synonyms: concat!("" $(, $synonyms)?),
                // An array of none or one, as an `Option`.
                symmetry: [$($symmetry)?].into_iter().next(),

                inputs: vec![$(std::sync::Arc::new(
                    <$input_type as $crate::graph::InputPort>::declare(
                        stringify!($name),
                        concat!($($input_help),+),
                    )
                    $(.with_default($default))?
                    $(.$builder($($argument),*))*
                )),*],
                outputs: $crate::graph::Output::only(
                    <$output_type as $crate::graph::OutputPort>::KIND,
                ),

                body: {
                    let make_body = if <$output_type as $crate::graph::OutputPort>::IS_FIELD {
                        $crate::graph::Body::Field
                    } else {
                        $crate::graph::Body::Function
                    };
                    make_body(std::sync::Arc::new(|$call, inputs, values| {
                        // Each value is converted to its Rust type, under its input's name.
                        let mut _arguments = values.iter().zip(inputs);
                        $(
                            let (value, input) = _arguments
                                .next()
                                .expect("a node is called with one value for each input");
                            let $name: $input_type =
                                $crate::graph::InputPort::from_value(value, input)?;
                        )*

                        let result: $crate::base::Result<$output_type> = $body;
                        result.map($crate::graph::OutputPort::into_value)
                    }))
                },
            }),*]
        }
    };
}
pub(crate) use nodes;

/// Lets an enum be the type of an input, under the names that files and menus use for its variants.
///
/// ```text
/// choice!(Align { "left" => Left, "centre" => Centre, "right" => Right });
/// ```
///
/// A node can then declare `align: Align = "left"`.
macro_rules! choice {
    ($choice:ty { $($name:literal => $variant:ident),+ $(,)? }) => {
        impl $crate::graph::InputPort for $choice {
            const KIND: $crate::graph::Kind = $crate::graph::Kind::Choice(&[$($name),+]);

            fn from_value(
                value: &$crate::graph::Value,
                input: &std::sync::Arc<$crate::graph::Input>,
            ) -> $crate::base::Result<Self> {
                match value {
                    $($crate::graph::Value::Text(name) if &**name == $name => Ok(Self::$variant),)+
                    _ => Err(input.mismatch()),
                }
            }
        }
    };
}
pub(crate) use choice;
