//! Every node against what it was not written for. Each must give a result or a message, and never a panic.

use super::*;
use crate::graph::{Definition, Input};

/// A small, sound source for each kind of wire, and some that are empty or have no area.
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
    nothing shape.drawn
    thread shape.line length=30
    speck shape.transform shape=@shape; scale=0.000001
    huge math.calculate a=1e300; b=1e300; operation="multiply"
    undefined math.calculate a=@huge; b=@huge; operation="subtract"
"#;

fn source(input: &Input) -> Option<String> {
    let file = |suffixes: &[&str]| {
        let files = [
            "leaf.svg",
            "planet.png",
            "sampler.tangle",
            "pot.obj",
            "parish.geojson",
        ];
        files
            .into_iter()
            .find(|file| suffixes.iter().any(|suffix| file.ends_with(suffix)))
    };
    match input.kind {
        Kind::File(suffixes) => file(suffixes).map(|file| format!("Builtin({file:?})")),
        _ if input.name == "steps" && input.limits.1 > 1e5 => Some("30".into()),
        _ if input.name == "budget" => Some("300".into()),
        _ if input.name == "size_limit" => Some("50".into()),
        _ if input.optional || input.default.is_some() => None,
        kind if kind.needs_a_wire() => Some(format!("@{}", format!("{kind:?}").to_lowercase())),
        _ => Some("0".into()),
    }
}

/// A node with sources for its inputs, and one of those changed.
fn line(id: &str, node: &Definition, changed: Option<(&Input, &str)>) -> String {
    let value = |input: &Input| {
        changed
            .filter(|own| own.0.name == input.name)
            .map(|own| own.1.into())
            .or_else(|| source(input))
    };
    let inputs: Vec<String> = node
        .inputs
        .iter()
        .filter_map(|input| Some(format!("{}={}", input.name, value(input)?)))
        .collect();
    format!("{id} {} {}", node.kind, inputs.join("; "))
}

fn gives(node: &Definition) -> Option<Kind> {
    node.outputs
        .first()
        .map(|output| output.kind)
        .filter(|&kind| kind != Kind::Picture)
}

/// What puts a node's result to use on the page.
fn user(kind: Kind) -> Option<&'static str> {
    Some(match kind {
        Kind::Pattern | Kind::Shape | Kind::Surface => "style.layer pattern=@tried",
        Kind::Number | Kind::Whole | Kind::Toggle | Kind::Flow => {
            "map.transform-faces pattern=@pattern; angle=@tried"
        }
        Kind::Colour => "style.fill pattern=@pattern; colour=@tried",
        Kind::Grammar => "tangle.expand pattern=@shape; grammar=@tried",
        Kind::Rules => "growth.grow rules=@tried; budget=300",
        Kind::Terrain => "terrain.contours terrain=@tried",
        Kind::Point => "shape.segment from=@tried",
        Kind::Image => {
            "map.transform-faces pattern=@pattern; angle=@shade\nshade field.image-value image=@tried"
        }
        Kind::Cells => {
            "map.transform-faces pattern=@pattern; angle=@count\ncount cell.count cells=@tried"
        }
        #[cfg(feature = "by-example")]
        Kind::Learnt => "example.generate grammar=@tried; steps=30",
        _ => return None,
    })
}

#[derive(Default)]
struct Trials {
    evaluator: Option<Evaluator>,
    panics: Vec<String>,
    drawn: usize,
}

impl Trials {
    fn run(&mut self, lines: &str) {
        let sources = SOURCES
            .lines()
            .filter(|line| cfg!(feature = "by-example") || !line.contains("example."));
        let document = graph(&format!(
            "{}\n{lines}\noutput output pattern=@last; size=\"40x40\"; bleed=0",
            sources.collect::<Vec<_>>().join("\n")
        ));
        let evaluator = self.evaluator.get_or_insert_with(|| {
            Evaluator::new(crate::host::memory(), crate::library::built_in())
        });
        let evaluation = evaluator.evaluate(&document, Extent::Picture, &Arc::default());
        self.panics.extend(
            evaluation
                .has_panicked()
                .then(|| format!("{}: {:?}", lines.replace('\n', " / "), evaluation.problems)),
        );
        let is_miswired =
            |message: &str| message.contains("no kind of node") || message.contains("has no input");
        assert!(
            !evaluation
                .problems
                .iter()
                .any(|problem| is_miswired(&problem.error.to_string())),
            "{:?}",
            evaluation.problems
        );
        self.drawn += usize::from(evaluation.picture.is_some());
    }

    #[track_caller]
    fn hold(self, least_drawn: usize) {
        assert!(self.panics.is_empty(), "{}", self.panics.join("\n"));
        assert!(
            self.drawn >= least_drawn,
            "only {} gave a picture",
            self.drawn
        );
    }
}

#[test]
fn every_pattern_goes_into_every_input_that_takes_one() {
    let (nodes, mut trials) = (&crate::library::built_in().definitions, Trials::default());
    let givers = nodes
        .iter()
        .filter(|node| gives(node) == Some(Kind::Pattern))
        .map(|node| line("given", node, None));
    let givers: Vec<String> = givers
        .chain(
            ["nothing", "thread", "speck", "surface"]
                .map(|id| format!("given style.layer pattern=@{id}")),
        )
        .collect();
    for (node, user) in nodes
        .iter()
        .filter_map(|node| Some((node, user(gives(node)?)?)))
    {
        for (input, giver) in node
            .inputs
            .iter()
            .filter(|input| input.kind == Kind::Pattern)
            .flat_map(|input| givers.iter().map(move |giver| (input, giver)))
        {
            trials.run(&format!(
                "{}\n{giver}\nlast {user}",
                line("tried", node, Some((input, "@given")))
            ));
        }
    }
    trials.hold(600);
}

#[test]
fn every_node_stands_extreme_numbers_and_degenerate_shapes() {
    let mut trials = Trials::default();
    for (node, user) in crate::library::built_in()
        .definitions
        .iter()
        .filter_map(|node| Some((node, user(gives(node)?)?)))
    {
        for input in &node.inputs {
            let values: &[&str] = match input.kind {
                Kind::Number => &["0", "-1", "1e-12", "1e15", "-1e15", "@huge", "@undefined"],
                // A count at its limit is much work, and sound.
                Kind::Whole => &["0", "1", "-1", "@undefined"],
                Kind::Point => &["(0, 0)", "(1e15, -1e15)"],
                Kind::Shape => &["@nothing", "@thread", "@speck"],
                Kind::List(Kind::Number) => &["[]", "[0]", "[1e-12, 1e15]", "[-1]"],
                Kind::List(_) => &["[]"],
                Kind::Text | Kind::Paragraphs | Kind::Code => &[r#""""#, r#""é\u{0}(""#],
                _ => &[],
            };
            // Those above are mostly refused. The ends of its own range reach the node, but for those that are only much work: the
            // finest detail, the most steps, and solids that cover the page thousands of times.
            let (low, high) = input.limits;
            let ends = [
                Some(low).filter(|&low| low <= 0.0 || input.kind == Kind::Whole),
                Some(high)
                    .filter(|_| input.kind == Kind::Number && gives(node) != Some(Kind::Surface)),
            ];
            let ends = ends
                .into_iter()
                .flatten()
                .filter(|_| matches!(input.kind, Kind::Number | Kind::Whole));
            for value in values
                .iter()
                .map(|&value| value.to_string())
                .chain(ends.map(|end| end.to_string()))
            {
                trials.run(&format!(
                    "{}\nlast {user}",
                    line("tried", node, Some((input, &value)))
                ));
            }
        }
    }
    trials.hold(600);
}
