//! Finds a grammar from an example's primitives (section 5).

mod hierarchy;
mod prospects;
mod splice;

use std::sync::Arc;

use self::hierarchy::Hierarchy;
use super::piece::Piece;
use super::{Grammar, Part, Sketch, Starter};
use crate::base::{Error, Progress, Result};

#[derive(Clone, Copy, Debug)]
pub struct Learning {
    /// No rule splits a graph, and only one starter is used (appendix A).
    pub connected: bool,
    pub loops: bool,
    /// The most graphs that the hierarchy may hold (5.7).
    pub size_limit: usize,
}

impl Learning {
    pub fn learn(self, sketch: &Sketch, progress: &Progress) -> Result<Grammar> {
        let (alphabet, components) = sketch.cut()?;
        let splices = self.loops && !self.connected;
        let mut hierarchy = Hierarchy::new(&alphabet, self, splices);
        let (is_complete, has_stubs) = (hierarchy.build(progress)?, hierarchy.has_stubs());
        let (mut rules, mut starters) = hierarchy.finish();
        // Stubs alone reduce everything, but to grow by joining them is slow. Rules that do not split are added.
        if splices && has_stubs {
            let mut whole = Hierarchy::new(
                &alphabet,
                Self {
                    size_limit: self.size_limit / 2,
                    ..self
                },
                false,
            );
            whole.build(progress)?;
            rules.splice(0..0, whole.finish().0);
        }
        // Past the size limit, a part of the example may be the only way to start in its face.
        for component in components {
            let Some((host, anchor)) = component.net.host(&alphabet) else {
                continue;
            };
            let has_loops = component.net.edges(&alphabet).count() >= component.net.vertices.len();
            let is_allowed = self.loops || !has_loops || alphabet.has_border();
            if is_allowed && starters.iter().all(|starter| starter.host != host) {
                let part = Part::whole(Arc::new(Piece {
                    net: component.net,
                    ..Piece::default()
                }));
                starters.push(Starter {
                    part,
                    host,
                    anchor,
                    drawn: Some(component.points),
                });
            }
        }
        if starters.is_empty() {
            return Err(Error::invalid(if self.loops {
                "no part of the example can stand alone."
            } else {
                "the example has no loose ends, so every shape from it has loops. Allow \"loops\"."
            }));
        }
        Ok(Grammar {
            alphabet,
            rules,
            starters,
            is_complete,
            is_connected: self.connected,
        })
    }
}
