//! Tests of the evaluator: what it recomputes, whom it blames, and how it runs and stops.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Barrier, LazyLock};

use super::{Evaluation, Evaluator, Extent, Problem};
use crate::base::Progress;
use crate::graph::{Document, Library, Literal, Setting, nodes};
use crate::host;
use crate::library::built_in;
use crate::library::tests::{evaluate, graph};
use crate::planar::Pattern;

const HATCHED: &str = "
    cells partition.uniform size=100
    angle field.random to=180
    hatch partition.stripes angle=@angle
    fill map.fill-faces pattern=@cells; fill=@hatch";

/// Draws a document, and lists the nodes that had to run, in alphabetical order.
fn computed_nodes(evaluator: &mut Evaluator, document: &Document) -> String {
    let evaluation = evaluator.evaluate(document, Extent::Picture, &Arc::default());
    assert!(evaluation.picture.is_some(), "{:?}", evaluation.problems);

    let computed = evaluation.nodes.iter().filter(|(_, run)| run.computed);
    let names: Vec<String> = computed.map(|(id, _)| id.to_string()).collect();
    names.join(" ")
}

/// A copy of a document with one input changed.
fn edited(document: &Document, node: &str, input: &str, value: impl Into<Literal>) -> Document {
    let mut edited = document.clone();
    let node = edited.main.nodes.get_mut(&node.into()).unwrap();
    let setting = Setting::Value(value.into());
    node.inputs.insert(input.into(), setting);
    edited
}

/// Each problem as `node: message`.
fn messages(evaluation: &Evaluation) -> Vec<String> {
    let message =
        |problem: &Problem| format!("{}: {}", problem.node.as_ref().unwrap(), problem.error);
    evaluation.problems.iter().map(message).collect()
}

#[test]
fn an_edit_recomputes_only_what_lies_downstream_and_going_back_recomputes_nothing() {
    let mut evaluator = Evaluator::new(host::desktop(), built_in());
    let mut computed = |document: &Document| computed_nodes(&mut evaluator, document);
    let mut document = graph(HATCHED);
    assert_eq!(computed(&document), "angle cells fill hatch output");

    let respaced = edited(&document, "hatch", "spacing", 9);
    assert_eq!(computed(&respaced), "fill hatch output");

    let recoloured = edited(&document, "output", "stroke", "red");
    assert_eq!(computed(&recoloured), "output");

    let resized = edited(&document, "output", "size", "A6");
    assert_eq!(computed(&resized), "cells fill hatch output");

    for node in document.main.nodes.values_mut() {
        node.position = [5, 5];
    }
    assert_eq!(computed(&document), "");
}

#[test]
fn a_file_enters_the_key_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.svg");
    let file = Literal::File(path.clone());
    let document = edited(&graph("a shape.import"), "a", "file", file);
    let mut evaluator = Evaluator::new(host::desktop(), built_in());

    let computed = [3, 3, 4].map(|width| {
        let rectangle = format!(r#"<rect width="{width}" height="5"/>"#);
        let svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{rectangle}</svg>"#);
        std::fs::write(&path, svg).unwrap();
        computed_nodes(&mut evaluator, &document)
    });

    assert_eq!(computed, ["a output", "", "a output"]);
}

#[test]
fn the_least_recently_used_results_make_room_for_new_ones() {
    let mut evaluator = Evaluator::with_budget(host::desktop(), built_in(), 3 << 20);
    let document = graph("cells partition.random size=12");
    let mut computed_with_seed =
        |seed: i32| computed_nodes(&mut evaluator, &edited(&document, "cells", "seed", seed));

    for seed in 0..12 {
        assert_eq!(computed_with_seed(seed), "cells output");
    }

    assert_eq!(computed_with_seed(11), "");
    assert_eq!(computed_with_seed(0), "cells output");
}

#[test]
fn an_error_stays_with_its_node_and_other_branches_still_evaluate() {
    let evaluation = evaluate(&graph(
        "bad partition.stripes widths=[0]
         good partition.grid
         u merge.union first=@bad; second=@good",
    ));
    assert!(evaluation.picture.is_none());
    assert!(evaluation.nodes[&"good".into()].computed);
    assert_eq!(
        messages(&evaluation),
        ["bad: a cycle of widths holds 0, but every width must be above 0."]
    );

    // The same holds for a node that fails in a recipe, while another node is running.
    let bad_widths = Literal::List(vec![0.into()]);
    let nested = evaluate(&edited(&graph(HATCHED), "hatch", "widths", bad_widths));
    assert!(messages(&nested)[0].starts_with("hatch: a cycle"));
}

#[test]
fn mistakes_in_the_wiring_are_refused_in_words() {
    let cases = [
        (
            "a map.keep pattern=@b\nb map.keep pattern=@a",
            "loop (b → a → b)",
        ),
        (
            "r field.random\na map.keep pattern=@r",
            "takes a pattern, but \"r\" gives a number",
        ),
        (
            "cells partition.grid\na map.keep pattern=@cels",
            "Did you mean \"cells\"",
        ),
        ("a partition.gird", "Did you mean \"partition.grid\""),
        ("a partition.grid widht=3", "Did you mean \"width\""),
        ("a partition.grid border=crop", "Text goes in quotes"),
        (
            "g field.gradient from=4; to=30\na partition.stripes spacing=@g",
            "asked only once",
        ),
        ("a map.keep", "wire a pattern into \"pattern\""),
    ];

    for (lines, cause) in cases {
        let messages = messages(&evaluate(&graph(lines)));
        assert_eq!(messages.len(), 1, "{messages:?}");
        assert!(messages[0].contains(cause), "{messages:?}");
    }
}

#[test]
fn a_very_long_chain_is_refused() {
    let chain: String = (0..3000)
        .map(|link| format!("n{} map.keep pattern=@n{link}\n", link + 1))
        .collect();

    let evaluation = evaluate(&graph(&format!("n0 partition.grid\n{chain}")));

    assert!(messages(&evaluation)[0].contains("in a row"));
}

static MEETING: Barrier = Barrier::new(2);
static CANCEL_NODE_RUNS: AtomicUsize = AtomicUsize::new(0);

nodes! {
    /// Panics.
    "test.panic", "Panic" => fn(_,) -> Pattern {
        if std::hint::black_box(true) {
            panic!("on purpose");
        }
        Ok(Pattern::default())
    }

    /// Returns only when another such node runs at the same time.
    "test.meet", "Meet" => fn(_,) -> Pattern {
        MEETING.wait();
        Ok(Pattern::default())
    }

    /// Cancels the evaluation when its third cell is drawn.
    "test.cancel", "Cancel" => fn(call,) -> Pattern {
        let earlier_runs = CANCEL_NODE_RUNS.fetch_add(1, SeqCst);
        if earlier_runs == 2 {
            call.site.progress().cancel();
        }
        Ok(Pattern::default())
    }
}

fn evaluator_with_test_nodes() -> Evaluator {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        let mut all = built_in().definitions.clone();
        all.extend(definitions().into_iter().map(Arc::new));
        Library { definitions: all }
    });
    Evaluator::new(host::desktop(), &LIBRARY)
}

#[test]
fn a_panic_belongs_to_its_node() {
    let mut evaluator = evaluator_with_test_nodes();

    let evaluation = evaluator.evaluate(&graph("a test.panic"), Extent::Picture, &Arc::default());

    assert_eq!(
        messages(&evaluation),
        ["a: it ran into a fault in Inkloom itself (on purpose)."]
    );
}

#[test]
fn branches_run_at_the_same_time() {
    let document = graph(
        "a test.meet
         b test.meet
         u merge.union first=@a; second=@b",
    );
    let progress = Arc::<Progress>::default();
    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2);
    let pool = two_threads.build().unwrap();

    let evaluation = pool
        .install(|| evaluator_with_test_nodes().evaluate(&document, Extent::Picture, &progress));

    assert!(evaluation.picture.is_some());
    assert_eq!(progress.fraction_done(), 1.0);
}

#[test]
fn cancelling_stops_between_cells_and_keeps_the_finished_steps() {
    let document = graph(
        "cells partition.grid width=10; height=10
         c test.cancel
         fill map.fill-faces pattern=@cells; fill=@c",
    );
    let mut evaluator = evaluator_with_test_nodes();

    let cancelled = evaluator.evaluate(&document, Extent::Picture, &Arc::default());
    assert!(cancelled.picture.is_none());
    assert!(cancelled.problems.is_empty());
    assert!(CANCEL_NODE_RUNS.load(SeqCst) < 800);

    assert_eq!(computed_nodes(&mut evaluator, &document), "c fill output");
}
