//! Finds a graph grammar from an example's primitives (section 5).
//!
//! [`hierarchy`] does the search. It asks [`splice`] for simpler graphs with the same boundary
//! string, and [`completability`] for the graphs that are dead ends. This module adds what the
//! search leaves out, so that every grammar that it returns has a starter rule.

mod completability;
mod hierarchy;
mod splice;

use std::sync::Arc;

use self::hierarchy::Hierarchy;
use super::alphabet::Alphabet;
use super::assembly::Assembly;
use super::example::{Example, ExampleComponent};
use super::grammar::{GraphGrammar, RuleGraph, StarterRule};
use crate::base::{Error, Progress, Result};

/// What kind of grammar to look for, and how hard. The first two are the cases of appendix A.
#[derive(Clone, Copy, Debug)]
pub struct LearnOptions {
    /// No rule splits a graph, and only one starter rule is used.
    pub connected: bool,
    /// Whether loop gluing is allowed.
    pub loops: bool,
    /// The most graphs that the hierarchy may hold (section 5.7).
    pub size_limit: usize,
}

impl LearnOptions {
    /// Cuts an example into primitives, and finds the rules that put them together again.
    pub fn learn(self, example: &Example, progress: &Progress) -> Result<GraphGrammar> {
        let (alphabet, components) = example.disassemble()?;

        let can_splice = self.loops && !self.connected;
        let mut found = Hierarchy::new(&alphabet, self, can_splice).build(progress)?;

        // Stubs alone reduce everything (section 5.5), but to grow a shape by joining them is slow.
        // So a second search finds rules that do not split a graph, and those go first.
        if can_splice && found.has_stubs {
            let smaller = Self {
                size_limit: self.size_limit / 2,
                ..self
            };
            let unspliced = Hierarchy::new(&alphabet, smaller, false).build(progress)?;
            found.rules.splice(0..0, unspliced.rules);
        }

        for component in components {
            self.add_fallback_starter(&mut found.starters, component, &alphabet);
        }
        if found.starters.is_empty() {
            return Err(self.no_starter_error());
        }

        Ok(GraphGrammar {
            alphabet,
            rules: found.rules,
            starters: found.starters,
            is_complete: found.is_complete,
            is_connected: self.connected,
        })
    }

    /// Makes a starter rule of a connected part of the example, if its face has none. When the
    /// search stops at the size limit, that part may be the only way to start there.
    fn add_fallback_starter(
        self,
        starters: &mut Vec<StarterRule>,
        component: ExampleComponent,
        alphabet: &Alphabet,
    ) {
        let ExampleComponent { graph, points } = component;
        let Some(host) = graph.host_face(alphabet) else {
            return;
        };

        let has_loops = graph.edges(alphabet).count() >= graph.vertices.len();
        let is_allowed = self.loops || !has_loops || alphabet.has_border();
        let is_needed = starters.iter().all(|other| other.host.face != host.face);
        if is_allowed && is_needed {
            let assembly = Assembly {
                graph,
                ..Assembly::default()
            };
            starters.push(StarterRule {
                graph: RuleGraph::whole_side(Arc::new(assembly)),
                host,
                example_points: Some(points),
            });
        }
    }

    fn no_starter_error(self) -> Error {
        if self.loops {
            Error::invalid("no part of the example can stand alone.")
        } else {
            Error::invalid("the example has no loose ends, so every shape from it has loops.")
                .hint("Allow \"loops\".")
        }
    }
}
