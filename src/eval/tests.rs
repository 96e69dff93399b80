use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Barrier, LazyLock};

use super::*;
use crate::graph::{Literal, Setting, nodes};
use crate::library::built_in;
use crate::library::tests::{evaluate, graph};
use crate::planar::Pattern;

const HATCHED: &str =
    "cells partition.uniform size=100\nangle field.random to=180\nhatch partition.stripes angle=@angle
    fill map.fill-faces pattern=@cells; fill=@hatch";

fn computed(evaluator: &mut Evaluator, document: &Document) -> String {
    let evaluation = evaluator.evaluate(document, Extent::Picture, &Arc::default());
    assert!(evaluation.picture.is_some(), "{:?}", evaluation.problems);
    evaluation
        .nodes
        .iter()
        .filter(|(_, run)| run.computed)
        .map(|(id, _)| &*id.0)
        .collect::<Vec<_>>()
        .join(" ")
}

fn with(document: &Document, node: &str, input: &str, value: impl Into<Literal>) -> Document {
    let mut changed = document.clone();
    changed
        .main
        .nodes
        .get_mut(&node.into())
        .unwrap()
        .inputs
        .insert(input.into(), Setting::Value(value.into()));
    changed
}

fn errors(evaluation: &Evaluation) -> Vec<String> {
    evaluation
        .problems
        .iter()
        .map(|problem| format!("{}: {}", problem.node.clone().unwrap(), problem.error))
        .collect()
}

#[test]
fn an_edit_recomputes_only_what_lies_downstream_and_going_back_recomputes_nothing() {
    let (mut evaluator, mut document) = (
        Evaluator::new(crate::host::desktop(), built_in()),
        graph(HATCHED),
    );
    assert_eq!(
        computed(&mut evaluator, &document),
        "angle cells fill hatch output"
    );
    assert_eq!(
        computed(&mut evaluator, &with(&document, "hatch", "spacing", 9)),
        "fill hatch output"
    );
    assert_eq!(
        computed(&mut evaluator, &with(&document, "output", "stroke", "red")),
        "output"
    );
    assert_eq!(
        computed(&mut evaluator, &with(&document, "output", "size", "A6")),
        "cells fill hatch output"
    );
    document
        .main
        .nodes
        .values_mut()
        .for_each(|node| node.at = [5, 5]);
    assert_eq!(computed(&mut evaluator, &document), "");
}

#[test]
fn a_file_enters_the_key_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.svg");
    let draw = |width: u8| {
        std::fs::write(
            &path,
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg"><rect width="{width}" height="5"/></svg>"#
            ),
        )
    };
    let (mut evaluator, document) = (
        Evaluator::new(crate::host::desktop(), built_in()),
        with(
            &graph("a shape.import"),
            "a",
            "file",
            Literal::File(path.clone()),
        ),
    );
    let runs = [3, 3, 4].map(|width| {
        draw(width)
            .map(|()| computed(&mut evaluator, &document))
            .unwrap()
    });
    assert_eq!(runs, ["a output", "", "a output"]);
}

#[test]
fn the_least_recently_used_results_make_room_for_new_ones() {
    let mut evaluator = Evaluator::with_budget(crate::host::desktop(), built_in(), 3 << 20);
    let seeded = |seed: i32| {
        with(
            &graph("cells partition.random size=12"),
            "cells",
            "seed",
            seed,
        )
    };
    (0..12).for_each(|seed| assert_eq!(computed(&mut evaluator, &seeded(seed)), "cells output"));
    assert_eq!(
        [11, 0].map(|seed| computed(&mut evaluator, &seeded(seed))),
        ["", "cells output"]
    );
}

#[test]
fn an_error_stays_with_its_node_and_other_branches_still_evaluate() {
    let evaluation = evaluate(&graph(
        "bad partition.stripes widths=[0]\ngood partition.grid\nu merge.union first=@bad; second=@good",
    ));
    assert!(evaluation.picture.is_none() && evaluation.nodes[&"good".into()].computed);
    assert_eq!(
        errors(&evaluation),
        ["bad: a cycle of widths holds 0, but every width must be above 0."]
    );
    let nested = evaluate(&with(
        &graph(HATCHED),
        "hatch",
        "widths",
        Literal::List(vec![0.into()]),
    ));
    assert!(errors(&nested)[0].starts_with("hatch: a cycle"));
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
        let errors = errors(&evaluate(&graph(lines)));
        assert!(errors.len() == 1 && errors[0].contains(cause), "{errors:?}");
    }
}

#[test]
fn a_very_long_chain_is_refused() {
    let chain: String = (0..3000)
        .map(|link| format!("n{} map.keep pattern=@n{link}\n", link + 1))
        .collect();
    assert!(
        errors(&evaluate(&graph(&format!("n0 partition.grid\n{chain}"))))[0].contains("in a row")
    );
}

static MEETING: Barrier = Barrier::new(2);
static RUNS: AtomicUsize = AtomicUsize::new(0);

nodes! {
    /// Panics.
    "test.panic", "Panic" => fn(_,) -> Pattern { if std::hint::black_box(true) { panic!("on purpose") } else { Ok(Pattern::default()) } }

    /// Returns only when another such node runs at the same time.
    "test.meet", "Meet" => fn(_,) -> Pattern {
        MEETING.wait();
        Ok(Pattern::default())
    }

    /// Cancels the evaluation when its third cell is drawn.
    "test.cancel", "Cancel" => fn(call,) -> Pattern {
        if RUNS.fetch_add(1, SeqCst) == 2 {
            call.site.progress().cancel();
        }
        Ok(Pattern::default())
    }
}

fn with_test_nodes() -> Evaluator {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| Library {
        definitions: built_in()
            .definitions
            .iter()
            .cloned()
            .chain(definitions().into_iter().map(Arc::new))
            .collect(),
    });
    Evaluator::new(crate::host::desktop(), &LIBRARY)
}

#[test]
fn a_panic_belongs_to_its_node() {
    let evaluation =
        with_test_nodes().evaluate(&graph("a test.panic"), Extent::Picture, &Arc::default());
    assert_eq!(
        errors(&evaluation),
        ["a: it ran into a fault in Inkloom itself (on purpose)."]
    );
}

#[test]
fn branches_run_at_the_same_time() {
    let (document, progress) = (
        graph("a test.meet\nb test.meet\nu merge.union first=@a; second=@b"),
        Arc::<Progress>::default(),
    );
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap();
    assert!(
        pool.install(|| with_test_nodes().evaluate(&document, Extent::Picture, &progress))
            .picture
            .is_some()
    );
    assert_eq!(progress.fraction_done(), 1.0);
}

#[test]
fn cancelling_stops_between_cells_and_keeps_the_finished_steps() {
    let document = graph(
        "cells partition.grid width=10; height=10\nc test.cancel\nfill map.fill-faces pattern=@cells; fill=@c",
    );
    let mut evaluator = with_test_nodes();
    let cancelled = evaluator.evaluate(&document, Extent::Picture, &Arc::default());
    assert!(
        cancelled.picture.is_none() && cancelled.problems.is_empty() && RUNS.load(SeqCst) < 800
    );
    assert_eq!(computed(&mut evaluator, &document), "c fill output");
}
