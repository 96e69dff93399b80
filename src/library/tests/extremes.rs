//! Tries every node on inputs that it was not written for. It must give a result or a message, and
//! never panic.
//!
//! Each trial is a tiny graph. The node `tried` gets sound values for all its inputs but one, and
//! the node `last` puts its result to use, so that it is really evaluated.

use super::*;
use crate::graph::{Definition, Input, Kind};
use crate::library::built_in;

/// A small, sound source for each kind of wire, whose id is the kind's name. After those come
/// shapes that are empty or have no area, and numbers that are not finite.
const SOURCES: &str = r#"
    shape shape.star radius=12
    pattern partition.random size=14
    image field.image file=Builtin("planet.png")
    cells cell.current
    grammar tangle.text
    flow flow.design
    rules growth.text
    surface surface.sphere sides=6
    noise field.noise
    terrain terrain.from-field height=@noise
    learnt example.learn example=@shape; size_limit=50
    fills artwork.shade drawing=@shape; size=20
    nothing shape.drawn
    thread shape.line length=30
    speck shape.transform shape=@shape; scale=0.000001
    huge math.calculate a=1e300; b=1e300; operation="multiply"
    undefined math.calculate a=@huge; b=@huge; operation="subtract"
"#;

const BUILT_IN_FILES: [&str; 5] = [
    "leaf.svg",
    "planet.png",
    "sampler.tangle",
    "pot.obj",
    "parish.geojson",
];

/// A value with which a node works, and works quickly. With `None`, the input is left as it is.
fn sound_value(input: &Input) -> Option<String> {
    let (_, upper_limit) = input.limits;
    match input.kind {
        Kind::File(suffixes) => {
            let file = BUILT_IN_FILES
                .into_iter()
                .find(|file| suffixes.iter().any(|suffix| file.ends_with(suffix)))?;
            Some(format!("Builtin({file:?})"))
        }
        _ if input.name == "steps" && upper_limit > 1e5 => Some("30".into()),
        _ if input.name == "budget" => Some("300".into()),
        _ if input.name == "size_limit" => Some("50".into()),
        _ if input.optional || input.default.is_some() => None,
        kind if kind.needs_a_wire() => Some(format!("@{kind:?}").to_lowercase()),
        _ => Some("0".into()),
    }
}

/// Values that an input of some kind is unlikely to be ready for.
fn extreme_values(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Number => &["0", "-1", "1e-12", "1e15", "-1e15", "@huge", "@undefined"],
        // A huge count is clamped to its limit, which is sound but slow.
        Kind::Whole => &["0", "1", "-1", "@undefined"],
        Kind::Point => &["(0, 0)", "(1e15, -1e15)"],
        Kind::Shape => &["@nothing", "@thread", "@speck"],
        Kind::List(Kind::Number) => &["[]", "[0]", "[1e-12, 1e15]", "[-1]"],
        Kind::List(_) => &["[]"],
        Kind::Text | Kind::Paragraphs | Kind::Code => &[r#""""#, r#""é\u{0}(""#],
        _ => &[],
    }
}

/// The ends of an input's range. Most extreme values are refused, but these reach the node.
///
/// Ends that are merely slow are left out: the finest detail, the highest count, and solids that
/// cover the page thousands of times.
fn limit_values(node: &Definition, input: &Input) -> Vec<f64> {
    let (lower, upper) = input.limits;
    let mut values = Vec::new();
    if input.kind == Kind::Whole || (input.kind == Kind::Number && lower <= 0.0) {
        values.push(lower);
    }
    if input.kind == Kind::Number && output_kind(node) != Some(Kind::Surface) {
        values.push(upper);
    }
    values
}

/// The line of a node whose inputs have the values that `value_of` gives.
fn node_line(id: &str, node: &Definition, value_of: impl Fn(&Input) -> Option<String>) -> String {
    let mut inputs = Vec::new();
    for input in &node.inputs {
        if let Some(value) = value_of(input) {
            inputs.push(format!("{}={value}", input.name));
        }
    }
    format!("{id} {} {}", node.kind, inputs.join("; "))
}

/// The line of the node `tried`, which has sound values for all its inputs but one.
fn tried_line(node: &Definition, changed: &Input, value: &str) -> String {
    node_line("tried", node, |input| {
        if input.name == changed.name {
            Some(value.into())
        } else {
            sound_value(input)
        }
    })
}

fn output_kind(node: &Definition) -> Option<Kind> {
    node.outputs.first().map(|output| output.kind)
}

/// The lines of the node `last`, which puts the result of `tried` to use on the page. A node whose
/// result nothing can use has none.
fn consumer_lines(tried: &Definition) -> Option<&'static str> {
    Some(match output_kind(tried)? {
        Kind::Pattern | Kind::Shape | Kind::Surface | Kind::Fills => {
            "last style.layer pattern=@tried"
        }
        Kind::Number | Kind::Whole | Kind::Toggle | Kind::Flow => {
            "last map.transform-faces pattern=@pattern; angle=@tried"
        }
        Kind::Colour => "last style.fill pattern=@pattern; colour=@tried",
        Kind::Grammar => "last tangle.expand pattern=@shape; grammar=@tried",
        Kind::Rules => "last growth.grow rules=@tried; budget=300",
        Kind::Terrain => "last terrain.contours terrain=@tried",
        Kind::Point => "last shape.segment from=@tried",
        Kind::Image => {
            "last map.transform-faces pattern=@pattern; angle=@shade
             shade field.image-value image=@tried"
        }
        Kind::Cells => {
            "last map.transform-faces pattern=@pattern; angle=@count
             count cell.count cells=@tried"
        }
        #[cfg(feature = "by-example")]
        Kind::Learnt => "last example.generate grammar=@tried; steps=30",
        _ => return None,
    })
}

/// Runs trials and keeps their score. They share an evaluator, so the sources stay in its cache.
struct Trials {
    evaluator: Evaluator,
    sources: String,
    panics: Vec<String>,
    picture_count: usize,
}

impl Trials {
    fn new() -> Self {
        let sources: Vec<&str> = SOURCES
            .lines()
            .filter(|line| cfg!(feature = "by-example") || !line.contains("example."))
            .collect();
        Self {
            evaluator: Evaluator::new(crate::host::memory(), built_in()),
            sources: sources.join("\n"),
            panics: Vec::new(),
            picture_count: 0,
        }
    }

    fn run(&mut self, lines: &str) {
        let sources = &self.sources;
        let document = graph(&format!(
            r#"{sources}
            {lines}
            output output pattern=@last; size="40x40"; bleed=0"#
        ));
        let evaluation = self
            .evaluator
            .evaluate(&document, Extent::Picture, &Arc::default());
        let problems = &evaluation.problems;

        // These messages would mean that the trial itself is written wrongly.
        for problem in problems {
            let message = problem.error.to_string();
            assert!(!message.contains("no kind of node"), "{problems:?}");
            assert!(!message.contains("has no input"), "{problems:?}");
        }

        if evaluation.has_panicked() {
            let trial = lines.replace('\n', " / ");
            self.panics.push(format!("{trial}: {problems:?}"));
        }
        if evaluation.picture.is_some() {
            self.picture_count += 1;
        }
    }

    /// No trial may have panicked, and enough must have got as far as a picture to prove it.
    #[track_caller]
    fn assert_passed(self, min_pictures: usize) {
        assert!(self.panics.is_empty(), "{}", self.panics.join("\n"));

        let count = self.picture_count;
        assert!(count >= min_pictures, "only {count} gave a picture");
    }
}

/// Lines for the node `given`: each node that gives a pattern, and some degenerate patterns.
fn pattern_sources() -> Vec<String> {
    let mut lines = Vec::new();
    for node in &built_in().definitions {
        if output_kind(node) == Some(Kind::Pattern) {
            lines.push(node_line("given", node, sound_value));
        }
    }
    for id in ["nothing", "thread", "speck", "surface"] {
        lines.push(format!("given style.layer pattern=@{id}"));
    }
    lines
}

#[test]
fn every_pattern_goes_into_every_input_that_takes_one() {
    let patterns = pattern_sources();
    let mut trials = Trials::new();

    for node in &built_in().definitions {
        let Some(consumer) = consumer_lines(node) else {
            continue;
        };
        let inputs = node.inputs.iter();
        for input in inputs.filter(|input| input.kind == Kind::Pattern) {
            let tried = tried_line(node, input, "@given");
            for given in &patterns {
                trials.run(&format!("{tried}\n{given}\n{consumer}"));
            }
        }
    }
    trials.assert_passed(600);
}

#[test]
fn every_node_stands_extreme_numbers_and_degenerate_shapes() {
    let mut trials = Trials::new();

    for node in &built_in().definitions {
        let Some(consumer) = consumer_lines(node) else {
            continue;
        };
        for input in &node.inputs {
            let mut try_value = |value: &str| {
                let tried = tried_line(node, input, value);
                trials.run(&format!("{tried}\n{consumer}"));
            };
            for value in extreme_values(input.kind) {
                try_value(value);
            }
            for limit in limit_values(node, input) {
                try_value(&limit.to_string());
            }
        }
    }
    trials.assert_passed(600);
}
