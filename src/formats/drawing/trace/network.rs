//! A skeleton as a graph of branches, and the long lines that they make.
//!
//! The skeleton is the ink, thinned to one pixel wide. A *whisker* is a short dead end of it.
//! Whiskers that are no longer than the ink is wide are dropped, and forks that lie within one
//! crossing become one. Branches that carry on through a fork are then joined.

use rustc_hash::FxHashMap;

use super::borders::middle;
use super::grid::{AROUND, Grid, Spot};
use crate::geometry::{Point, Vec2};

/// Two branches carry on if the cosine of the turn between them is above this.
const CARRIES_ON: f64 = 0.7;

/// A fork or an end of the skeleton.
struct LineNode {
    spot: Spot,
    point: Point,
    /// Half the width of the ink there.
    radius: f64,
}

struct Branch {
    ends: [usize; 2],
    /// The pixels between its nodes.
    points: Vec<Point>,
}

/// One end of a branch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Tip {
    branch: usize,
    /// 0 or 1, as an index of the branch's `ends`.
    end: usize,
}

pub struct Line {
    pub points: Vec<Point>,
    pub is_loop: bool,
}

#[derive(Default)]
pub struct LineNetwork {
    nodes: Vec<LineNode>,
    branches: Vec<Branch>,
}

impl LineNetwork {
    /// Walks the skeleton from node to node. `depth` is each pixel's distance from the paper.
    pub fn new(skeleton: &Grid<bool>, depth: &Grid<f32>) -> Self {
        let pixels: Vec<Spot> = skeleton.spots().filter(|&spot| skeleton[spot]).collect();
        let mut network = Self::default();
        let mut node_at = FxHashMap::default();
        let mut add_node = |network: &mut Self, spot: Spot| {
            *node_at.entry(spot).or_insert_with(|| {
                network.nodes.push(LineNode {
                    spot,
                    point: middle(spot),
                    radius: depth[spot].into(),
                });
                network.nodes.len() - 1
            })
        };

        // What is left once the forks and ends are done can only be loops.
        let mut is_walked = Grid::filled(skeleton.width, skeleton.height, false);
        let is_node = |spot: Spot| neighbours(skeleton, spot).count() != 2;
        let nodes_first = pixels.iter().filter(|&&spot| is_node(spot)).chain(&pixels);
        for &start in nodes_first {
            if std::mem::replace(&mut is_walked[start], true) {
                continue;
            }
            let first = add_node(&mut network, start);
            // A lone pixel is a dot: a branch of no length.
            if neighbours(skeleton, start).next().is_none() {
                network.branches.push(Branch {
                    ends: [first; 2],
                    points: Vec::new(),
                });
            }

            for mut spot in neighbours(skeleton, start) {
                if is_walked[spot] {
                    continue;
                }
                let mut points = Vec::new();
                let mut previous = start;
                while spot != start && !is_node(spot) {
                    is_walked[spot] = true;
                    points.push(middle(spot));
                    let onward = neighbours(skeleton, spot).find(|&next| next != previous);
                    previous = std::mem::replace(&mut spot, onward.unwrap_or(start));
                }
                let ends = [first, add_node(&mut network, spot)];
                network.branches.push(Branch { ends, points });
            }
        }
        network
    }

    /// The ends of branches at each node.
    fn tips(&self) -> Vec<Vec<Tip>> {
        let mut tips = vec![Vec::new(); self.nodes.len()];
        for (branch, Branch { ends, .. }) in self.branches.iter().enumerate() {
            for (end, &node) in ends.iter().enumerate() {
                tips[node].push(Tip { branch, end });
            }
        }
        tips
    }

    /// Drops the short branches that bumps and corners of the ink have caused, and those that lie
    /// within `solid`, the ink that is too broad to be a line.
    pub fn drop_whiskers(&mut self, solid: &Grid<bool>) {
        let mut degrees: Vec<usize> = self.tips().iter().map(Vec::len).collect();
        let nodes = &self.nodes;

        // The shortest go first. A fork that is down to two branches loses no more, so a line that
        // ends in two whiskers keeps the longer.
        self.branches.sort_by_key(|branch| branch.points.len());
        self.branches.retain(|branch| {
            let [a, b] = branch.ends;
            let [tip, root] = if degrees[a] < degrees[b] {
                [a, b]
            } else {
                [b, a]
            };
            let is_short = (branch.points.len() as f64) < 1.5 * nodes[root].radius + 1.0;
            let is_whisker = degrees[tip] == 1 && degrees[root] > 2 && is_short;
            let is_buried = is_short && solid[nodes[a].spot] && solid[nodes[b].spot];
            if is_whisker {
                degrees[root] -= 1;
            }
            !is_whisker && !is_buried
        });
    }

    /// Thinning splits a crossing into two forks. This makes them one again.
    pub fn merge_forks(&mut self) {
        let tips = self.tips();
        let mut merged_into: Vec<usize> = (0..self.nodes.len()).collect();
        let root_of = |merged_into: &[usize], mut node: usize| {
            while merged_into[node] != node {
                node = merged_into[node];
            }
            node
        };

        let nodes = &mut self.nodes;
        self.branches.retain(|branch| {
            let [a, b] = branch.ends.map(|node| root_of(&merged_into, node));
            let span = nodes[a].radius + nodes[b].radius;
            let is_within_crossing = branch.ends.iter().all(|&node| tips[node].len() > 2)
                && (branch.points.len() as f64) < span
                && nodes[a].point.distance(nodes[b].point) < span;
            if is_within_crossing {
                nodes[a].point = nodes[a].point.midpoint(nodes[b].point);
                merged_into[b] = a;
            }
            !is_within_crossing
        });
        for branch in &mut self.branches {
            branch.ends = branch.ends.map(|node| root_of(&merged_into, node));
        }
    }

    /// The direction in which a branch leaves its node.
    fn heading(&self, tip: Tip) -> Vec2 {
        let Branch { ends, points } = &self.branches[tip.branch];
        let node = &self.nodes[ends[tip.end]];
        // Look well past the fork, near which the skeleton is pulled aside.
        let reach = (3.0 * node.radius) as usize + 4;
        let ahead = match tip.end {
            0 => points.get(reach),
            _ => points.iter().rev().nth(reach),
        };
        let chord = *ahead.unwrap_or(&self.nodes[ends[1 - tip.end]].point) - node.point;
        chord / chord.length().max(f64::EPSILON)
    }

    /// For each tip, the one that carries it on. The straightest pairs are made first.
    fn partners(&self) -> FxHashMap<Tip, Tip> {
        let mut partners = FxHashMap::default();
        for tips in self.tips() {
            let straightness = |&[a, b]: &[Tip; 2]| -self.heading(a).dot(self.heading(b));
            let mut pairs = Vec::new();
            for (index, &later) in tips.iter().enumerate() {
                pairs.extend(tips[..index].iter().map(|&earlier| [earlier, later]));
            }
            pairs.retain(|pair| tips.len() == 2 || straightness(pair) > CARRIES_ON);
            pairs.sort_by(|a, b| straightness(b).total_cmp(&straightness(a)));

            for [a, b] in pairs {
                if !partners.contains_key(&a) && !partners.contains_key(&b) {
                    partners.extend([(a, b), (b, a)]);
                }
            }
        }
        partners
    }

    /// The branches, joined into lines that are as long as they can be.
    pub fn joined(&self) -> Vec<Line> {
        let partners = self.partners();
        let tips = self.tips();
        let all_tips = tips.iter().flatten();
        // Lines start at tips that have no partner. The branches that are then left form loops.
        let loose_first = all_tips
            .clone()
            .filter(|tip| !partners.contains_key(tip))
            .chain(all_tips);

        let mut is_used = vec![false; self.branches.len()];
        let mut lines = Vec::new();
        for &start in loose_first {
            if is_used[start.branch] {
                continue;
            }

            let mut points = vec![self.nodes[self.branches[start.branch].ends[start.end]].point];
            let mut next = Some(start);
            while let Some(tip) = next.filter(|tip| !is_used[tip.branch]) {
                is_used[tip.branch] = true;
                self.follow(tip, &tips, &mut points);
                next = partners
                    .get(&Tip {
                        end: 1 - tip.end,
                        ..tip
                    })
                    .copied();
            }

            let is_loop = next.is_some() && points.len() > 4;
            if is_loop {
                points.pop();
            }
            lines.push(Line { points, is_loop });
        }
        lines
    }

    /// Adds the points of a branch and its far node. Near a fork the skeleton is pulled aside, so
    /// a straight piece takes its place there.
    fn follow(&self, tip: Tip, tips: &[Vec<Tip>], points: &mut Vec<Point>) {
        let branch = &self.branches[tip.branch];
        let is_pulled = |point: Point| {
            let is_near = |&node: &usize| {
                point.distance(self.nodes[node].point) < 1.5 * self.nodes[node].radius
            };
            branch
                .ends
                .iter()
                .any(|node| tips[*node].len() > 2 && is_near(node))
        };

        let mut kept: Vec<Point> = branch
            .points
            .iter()
            .copied()
            .filter(|&point| !is_pulled(point))
            .collect();
        if tip.end == 1 {
            kept.reverse();
        }
        kept.push(self.nodes[branch.ends[1 - tip.end]].point);

        // Fill in the straight pieces, since smoothing needs points about a pixel apart.
        for point in kept {
            let from = points[points.len() - 1];
            let step_count = (from.distance(point) as usize).max(1);
            points.extend(
                (1..step_count).map(|step| from.lerp(point, step as f64 / step_count as f64)),
            );
            points.push(point);
        }
    }
}

/// The pixels of the skeleton that a pixel is joined to. A corner counts only if there is no way
/// round by a side.
fn neighbours(skeleton: &Grid<bool>, spot: Spot) -> impl Iterator<Item = Spot> {
    let is_set = move |step: Spot| skeleton.get(spot.next(step)) == Some(true);
    let is_joined = move |&step: &Spot| {
        let is_corner = step.x * step.y != 0;
        let has_way_round =
            is_corner && (is_set(Spot::new(step.x, 0)) || is_set(Spot::new(0, step.y)));
        is_set(step) && !has_way_round
    };
    AROUND
        .into_iter()
        .filter(is_joined)
        .map(move |step| spot.next(step))
}
