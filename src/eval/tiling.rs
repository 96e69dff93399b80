//! Sees which parts of a plan are periodic, and puts tiled maps in their place (Loi, 4.2).
//!
//! The nodes of such a part run as ever, but on a patch: nine tiles and the zone from which cells
//! reach into them. The cells in that zone are the shifted cells that adjacency needs. The result is
//! folded, and unfolded over the page for the nodes that follow. Whatever fails here is drawn directly.

use std::sync::Arc;

use super::cache::Cache;
use super::schedule::{self, Context, Finished};
use super::step::{Operation, Step, StepId};
use super::traits::{Traits, periods, upstream};
use crate::base::limits::{self, REACH};
use crate::geometry::wrap::distortion;
use crate::geometry::{Basis, Rect, Vec2, Wrap, frame, norm};
use crate::graph::{Kind, Value};
use crate::planar::{Tiled, core_of};

/// A larger share of the page than this is drawn about as quickly as the page itself.
const LARGEST_PATCH: f64 = 0.25;
/// Rounding a period to the grid may move the furthest cell by this many px.
const MOST_DRIFT: f64 = 0.25;
/// And it may stretch the pattern by this share.
const MOST_STRETCH: f64 = 1e-4;
const MOST_PATCHES: usize = 4;

/// The keys that later nodes draw random values from. They must be those of a direct evaluation.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Keys {
    #[default]
    None,
    /// The next node is a ghost mapper: the last that is random, and asking only faces.
    Faces,
    All,
}

#[derive(Clone, Copy, Default)]
struct Need {
    keys: Keys,
    /// It meets other geometry further on, so its period may not be rounded.
    exact: bool,
}

/// The steps to run on the page.
pub struct Tiling {
    pub steps: Vec<Step>,
    /// How each step that a tiled map stands for ran on its patch.
    pub patched: Vec<Option<Finished>>,
}

pub struct Tiler<'a> {
    pub steps: &'a [Step],
    pub page: &'a Context,
    pub cache: &'a mut Cache,
    /// The results that need no page, which grow with those that the patches need.
    pub finished: &'a mut [Option<Finished>],
}

impl Tiler<'_> {
    pub fn tiling(&mut self, output: StepId) -> Tiling {
        let mut tiling = Tiling {
            steps: self.steps.to_vec(),
            patched: vec![None; self.steps.len()],
        };
        let mut needs = vec![None; self.steps.len()];
        needs[output.index()] = Some(Need::default());
        for (index, step) in self.steps.iter().enumerate().rev() {
            let Some(need) = needs[index] else { continue };
            let may_tile =
                !step.traits.irregular && step.gives(Kind::Pattern) && need.keys < Keys::All;
            if let Some((tiled, runs)) = may_tile.then(|| self.tile(index, need)).flatten() {
                (tiling.steps[index].operation, tiling.steps[index].arguments) =
                    (Operation::Unfold(tiled), Vec::new());
                tiling
                    .patched
                    .iter_mut()
                    .zip(runs)
                    .filter(|(known, _)| known.is_none())
                    .for_each(|(known, run)| *known = run);
                continue;
            }
            let (of_patterns, of_others) = self.passed_on(step, need);
            for source in step.sources().map(StepId::index) {
                let own = if self.steps[source].gives(Kind::Pattern) {
                    of_patterns
                } else {
                    of_others
                };
                let known = needs[source].unwrap_or_default();
                needs[source] = Some(Need {
                    keys: known.keys.max(own.keys),
                    exact: known.exact || own.exact,
                });
            }
        }
        // What follows a tiled map has other keys for its cells, so it must not be taken for the direct result.
        for index in 0..self.steps.len() {
            let step = &tiling.steps[index];
            let is_changed =
                |source: StepId| tiling.steps[source.index()].key != self.steps[source.index()].key;
            if matches!(step.operation, Operation::Unfold(_)) || step.sources().any(is_changed) {
                let mut hasher = blake3::Hasher::new_keyed(step.key.as_bytes());
                step.sources().for_each(|source| {
                    _ = hasher.update(tiling.steps[source.index()].key.as_bytes())
                });
                tiling.steps[index].key = hasher.finalize();
            }
        }
        tiling
    }

    /// What a step that is drawn directly needs of the patterns that it takes, and of its other sources.
    fn passed_on(&self, step: &Step, need: Need) -> (Need, Need) {
        let Operation::Run(definition) = &step.operation else {
            return (need, need);
        };
        let (patterns, others): (Vec<_>, Vec<_>) = step
            .sources()
            .map(|source| &self.steps[source.index()])
            .partition(|source| source.gives(Kind::Pattern));
        let asked = others.iter().fold(
            Traits {
                draws: false,
                ..step.own_traits()
            },
            |all, source| all.with(source.traits),
        );
        let visits_faces = definition.inputs.iter().any(|input| input.by_face)
            || matches!(step.constant("cells"), Some(Value::Text(cells)) if &**cells == "faces");
        let keys = match need.keys {
            Keys::None if !asked.random => Keys::None,
            Keys::None if visits_faces && !asked.roams => Keys::Faces,
            _ => Keys::All,
        };
        let exact = need.exact || need.keys != Keys::None;
        (
            Need {
                keys,
                exact: exact || asked.draws || patterns.len() > 1,
            },
            Need {
                keys: Keys::None,
                exact: exact || asked.random,
            },
        )
    }

    /// Runs some steps somewhere else than on the page.
    pub fn run(&mut self, targets: &[StepId], context: &Context) -> Vec<Option<Finished>> {
        let mut runs = self.finished.to_vec();
        schedule::run(self.steps, targets, context, self.cache, &mut runs);
        for ((step, known), run) in self.steps.iter().zip(&mut *self.finished).zip(&runs) {
            if !step.needs_page && known.is_none() {
                known.clone_from(run);
            }
        }
        runs
    }

    /// Draws a speck of each regular partition that a step uses, to hear its period.
    pub fn scout(&mut self, target: usize) -> Vec<Option<Finished>> {
        let is_used = upstream(self.steps, target);
        let is_partition = |step: &Step| {
            step.gives(Kind::Pattern)
                && !step.traits.irregular
                && !step
                    .sources()
                    .any(|source| self.steps[source.index()].traits.draws)
        };
        let partitions = (0..self.steps.len())
            .filter(|&index| is_used[index] && is_partition(&self.steps[index]));
        let partitions: Vec<_> = partitions
            .filter(|&index| matches!(self.steps[index].operation, Operation::Run(_)))
            .map(StepId::new)
            .collect();
        self.run(
            &partitions,
            &self
                .page
                .elsewhere(Rect::new(0.0, 0.0, 0.01, 0.01), 0.0, None),
        )
    }

    fn tile(&mut self, target: usize, need: Need) -> Option<(Arc<Tiled>, Vec<Option<Finished>>)> {
        let (page, progress) = (self.page.window(), self.page.site.scope.progress.clone());
        let is_used = upstream(self.steps, target);
        if self
            .steps
            .iter()
            .zip(&is_used)
            .any(|(step, &used)| used && matches!(step.operation, Operation::Place))
        {
            return None;
        }
        let mut basis = periods(self.steps, &self.scout(target))[target]?.basis()?;
        let (mut zone, mut has_failed) = (Vec2::ZERO, false);
        for _ in 0..MOST_PATCHES {
            // A partition alone is laid out as quickly as it is unfolded, so it is not worth rounding.
            let must_be_exact = need.exact
                || !self.steps[target]
                    .sources()
                    .any(|source| self.steps[source.index()].traits.draws);
            let (wrap, is_exact) =
                rounded(basis, page).filter(|&(_, is_exact)| is_exact || !must_be_exact)?;
            let tile = basis.bounds().size().to_vec2();
            zone = Vec2::new(zone.x.max(tile.x), zone.y.max(tile.y));
            let patch = core_of(wrap.basis()).inflate(zone.x, zone.y);
            if patch.area() > LARGEST_PATCH * page.area() || patch.size().max_side() > REACH / 4.0 {
                return None;
            }
            limits::CELLS
                .check(page.area() / basis.area(), String::new, "")
                .ok()?;

            let mut runs = self.run(
                &[StepId::new(target)],
                &self.page.elsewhere(patch, 0.0, Some(wrap)),
            );
            let Ok(Value::Pattern(pattern)) = runs[target].as_ref()?.result.clone() else {
                return None;
            };
            // Patterns within faces tell their periods only when they are drawn.
            let heard = periods(self.steps, &runs)[target]?.basis()?;
            let drawn = pattern.curves().bounds();
            let spill = Vec2::new(
                (patch.x0 - drawn.x0).max(drawn.x1 - patch.x1),
                (patch.y0 - drawn.y0).max(drawn.y1 - patch.y1),
            );
            if heard.area() > 1.5 * basis.area() {
                basis = heard;
            } else if spill.x > zone.x + 0.01 || spill.y > zone.y + 0.01 {
                zone = spill + tile / 2.0;
            } else {
                runs.iter_mut()
                    .zip(&is_used)
                    .for_each(|(run, &used)| _ = run.take_if(|_| !used));
                let namings: Vec<_> = runs
                    .iter()
                    .flatten()
                    .flat_map(|run| run.report.findings.namings.clone())
                    .collect();
                match Tiled::fold(pattern.curves(), wrap.torus, &namings, &progress).ok()? {
                    Some(tiled)
                        if need.keys == Keys::None
                            || tiled.keeps_face_keys(is_exact, &progress).ok()? =>
                    {
                        return Some((Arc::new(tiled), runs));
                    }
                    None if !std::mem::replace(&mut has_failed, true) => zone *= 2.0,
                    _ => return None,
                }
            }
        }
        None
    }
}

/// The wrap that holds a period to the grid, and whether it was there already. On a very large page,
/// a few periods together may round with less drift than one.
fn rounded(own: Basis, page: Rect) -> Option<(Wrap, bool)> {
    let multiples = [
        (1, 1),
        (2, 1),
        (1, 2),
        (2, 2),
        (3, 1),
        (1, 3),
        (3, 2),
        (2, 3),
        (3, 3),
    ];
    multiples.into_iter().find_map(|(across, down)| {
        let basis = Basis {
            u: own.u * f64::from(across),
            v: own.v * f64::from(down),
        };
        let on_grid = Basis::of_grid(basis.on_grid());
        let stretch = on_grid.matrix() * basis.matrix().inverse();
        let drift = frame::corners(page)
            .map(|corner| norm(stretch * corner - corner))
            .into_iter()
            .fold(0.0, f64::max);
        let is_exact = norm(on_grid.u - basis.u).max(norm(on_grid.v - basis.v)) < 1e-10;
        let is_close = drift <= MOST_DRIFT && distortion(stretch) <= MOST_STRETCH;
        is_close.then_some((
            Wrap {
                torus: basis.on_grid(),
                stretch,
                is_seamless: false,
            },
            is_exact,
        ))
    })
}
