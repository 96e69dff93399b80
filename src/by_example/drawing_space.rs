//! All the ways to draw a graph whose edges have fixed directions, and random samples of them
//! (Merrell, section 6.2).
//!
//! The only unknowns are the lengths of the edges. A spanning forest writes each vertex as a sum of
//! edges from a known point, so only the edges that close loops give equations. Those are kept
//! orthonormal, which makes it cheap to project any lengths onto their solutions. Whatever is
//! perpendicular to them all is the paper's null space.
//!
//! A sample starts from the lengths that the caller would like, and projects them so that every
//! loop closes. Any length that is then not allowed is pinned to one that is, by one more equation.

use super::random::RandomStream;
use crate::surface::Vec3;

/// What counts as zero, in px and for the norm of an equation.
const EPSILON: f64 = 1e-7;
/// What counts as zero after rounding errors have added up over several steps.
const LOOSE_EPSILON: f64 = 10.0 * EPSILON;

/// The lengths that an edge may have (section 6.3).
#[derive(Clone, Copy, Debug)]
pub struct AllowedLengths {
    pub min: f64,
    pub max: f64,
    /// The length is a whole multiple of this. 0 allows any.
    pub multiple: f64,
}

impl AllowedLengths {
    fn contains(self, length: f64) -> bool {
        let is_multiple = self.multiple == 0.0
            || (length - (length / self.multiple).round() * self.multiple).abs() < LOOSE_EPSILON;
        is_multiple && (self.min - EPSILON..=self.max + EPSILON).contains(&length)
    }

    /// An allowed length that is near to `length`.
    fn pick_near(self, length: f64, random: &mut RandomStream) -> f64 {
        // Clamping would give all the edges that are out of range one length. So each is set a
        // random way inside the range, by no more than the least length.
        let inset = random.fraction() * (self.max - self.min).min(self.min);
        let in_range = if length < self.min {
            self.min + inset
        } else if length > self.max {
            self.max - inset
        } else {
            length
        };
        if self.multiple == 0.0 {
            return in_range;
        }

        let fewest = (self.min / self.multiple).ceil();
        let most = (self.max / self.multiple).floor();
        (in_range / self.multiple).round().max(fewest).min(most) * self.multiple
    }
}

/// An edge whose length is to be found.
#[derive(Clone, Copy, Debug)]
pub struct EdgeConstraint {
    /// The vertices at its start and its end.
    pub ends: [usize; 2],
    pub direction: Vec3,
    pub lengths: AllowedLengths,
}

/// Every way to draw some edges in their directions.
pub struct DrawingSpace<'a> {
    edges: &'a [EdgeConstraint],
    /// The path to each vertex.
    paths: Vec<TreePath>,
    system: OrthonormalSystem,
}

impl<'a> DrawingSpace<'a> {
    /// `fixed` has an entry for each vertex: its position, or `None` if it is free. The first
    /// vertex of each connected part that has no fixed one is put where `anchor` says.
    ///
    /// Returns `None` if no lengths can close every loop.
    pub fn new(
        fixed: &[Option<Vec3>],
        edges: &'a [EdgeConstraint],
        anchor: impl Fn(usize) -> Vec3,
    ) -> Option<Self> {
        let SpanningForest {
            paths,
            is_tree_edge,
        } = SpanningForest::new(fixed, edges, anchor);

        let mut system = OrthonormalSystem::default();
        for closing in (0..edges.len()).filter(|&edge| !is_tree_edge[edge]) {
            for axis in 0..3 {
                let status = system.add(loop_equation(edges, &paths, closing, axis));
                if status == EquationStatus::Contradictory {
                    return None;
                }
            }
        }
        Some(Self {
            edges,
            paths,
            system,
        })
    }

    /// The dimension of the null space. At 0 there is just one drawing.
    pub fn degrees_of_freedom(&self) -> usize {
        self.edges.len() - self.system.equations.len()
    }

    /// The position of each vertex in a drawing whose lengths are allowed, and near to `lengths`.
    /// Returns `None` if this attempt found none, though another may.
    pub fn sample(
        &mut self,
        mut lengths: Vec<f64>,
        random: &mut RandomStream,
    ) -> Option<Vec<Vec3>> {
        let loop_equations = self.system.equations.len();
        self.system.project(&mut lengths, 0);
        let is_allowed = self.pin_until_allowed(&mut lengths, random);
        // The pins hold for this sample only.
        self.system.equations.truncate(loop_equations);
        if !is_allowed {
            return None;
        }

        let points = self.paths.iter().map(|path| path.end(self.edges, &lengths));
        Some(points.collect())
    }

    /// Takes each length that is not allowed in turn, and adds an equation that pins it to one that
    /// is. Returns false if it meets a length that the equations have already decided.
    ///
    /// Each pin uses up a degree of freedom, so this comes to an end.
    fn pin_until_allowed(&mut self, lengths: &mut [f64], random: &mut RandomStream) -> bool {
        let count = self.edges.len();
        // The first edges to be pinned get their way, so none should always come first.
        let first = random.below(count);
        loop {
            let offender = (0..count)
                .map(|step| (first + step) % count)
                .find(|&edge| !self.edges[edge].lengths.contains(lengths[edge]));
            let Some(edge) = offender else {
                return true;
            };

            let mut pin = LinearEquation {
                coefficients: vec![0.0; count],
                total: self.edges[edge].lengths.pick_near(lengths[edge], random),
            };
            pin.coefficients[edge] = 1.0;

            // The pin is made perpendicular to the earlier equations, so a move along it leaves
            // them satisfied.
            let already_satisfied = self.system.equations.len();
            let status = self.system.add(pin);
            if status != EquationStatus::Independent {
                return false;
            }
            self.system.project(lengths, already_satisfied);
        }
    }
}

/// Says that, along one axis, the path to the start of the edge `closing` and that edge together
/// arrive where the path to its end does.
fn loop_equation(
    edges: &[EdgeConstraint],
    paths: &[TreePath],
    closing: usize,
    axis: usize,
) -> LinearEquation {
    let [start, end] = edges[closing].ends.map(|vertex| &paths[vertex]);
    let coefficients = (0..edges.len()).map(|edge| {
        let sign = start.signs[edge] - end.signs[edge] + f64::from(edge == closing);
        sign * edges[edge].direction[axis]
    });
    LinearEquation {
        coefficients: coefficients.collect(),
        total: (end.origin - start.origin)[axis],
    }
}

/// The way to a vertex from a known point.
#[derive(Clone)]
struct TreePath {
    origin: Vec3,
    /// For each edge: 1 if the path walks it forwards, -1 if backwards, and otherwise 0.
    signs: Vec<f64>,
}

impl TreePath {
    /// Where the path ends if the edges have these lengths.
    fn end(&self, edges: &[EdgeConstraint], lengths: &[f64]) -> Vec3 {
        let offset: Vec3 = (0..edges.len())
            .map(|edge| edges[edge].direction * (self.signs[edge] * lengths[edge]))
            .sum();
        self.origin + offset
    }
}

/// Trees that reach every vertex from a known point.
struct SpanningForest {
    paths: Vec<TreePath>,
    /// Whether each edge is part of a tree. Each of the others closes a loop.
    is_tree_edge: Vec<bool>,
}

impl SpanningForest {
    fn new(
        fixed: &[Option<Vec3>],
        edges: &[EdgeConstraint],
        anchor: impl Fn(usize) -> Vec3,
    ) -> Self {
        let root_at = |origin: Vec3| TreePath {
            origin,
            signs: vec![0.0; edges.len()],
        };
        let mut paths: Vec<_> = fixed.iter().map(|point| point.map(root_at)).collect();
        let mut is_tree_edge = vec![false; edges.len()];

        // Each sweep grows the trees along every edge that it can. When none can grow, a vertex
        // that is left over becomes the root of a new one.
        while let Some(unreached) = paths.iter().position(Option::is_none) {
            let mut has_grown = false;
            for (index, edge) in edges.iter().enumerate() {
                let [start, end] = edge.ends;
                let (reached, mut path, sign) = match (&paths[start], &paths[end]) {
                    (Some(path), None) => (end, path.clone(), 1.0),
                    (None, Some(path)) => (start, path.clone(), -1.0),
                    _ => continue,
                };
                path.signs[index] = sign;
                paths[reached] = Some(path);
                is_tree_edge[index] = true;
                has_grown = true;
            }
            if !has_grown {
                paths[unreached] = Some(root_at(anchor(unreached)));
            }
        }
        Self {
            paths: paths.into_iter().flatten().collect(),
            is_tree_edge,
        }
    }
}

/// Says that the lengths of the edges, each times its coefficient, add up to `total`.
struct LinearEquation {
    coefficients: Vec<f64>,
    total: f64,
}

/// How a new equation stood to the earlier ones.
#[derive(PartialEq)]
enum EquationStatus {
    Independent,
    Redundant,
    Contradictory,
}

/// Equations whose coefficients are perpendicular unit vectors.
#[derive(Default)]
struct OrthonormalSystem {
    equations: Vec<LinearEquation>,
}

impl OrthonormalSystem {
    /// Makes an equation orthonormal to the others by Gram-Schmidt, and keeps it if it says more.
    fn add(&mut self, mut equation: LinearEquation) -> EquationStatus {
        for earlier in &self.equations {
            let overlap = dot(&equation.coefficients, &earlier.coefficients);
            subtract_scaled(&mut equation.coefficients, overlap, &earlier.coefficients);
            equation.total -= overlap * earlier.total;
        }

        let norm = dot(&equation.coefficients, &equation.coefficients).sqrt();
        if norm < EPSILON {
            return if equation.total.abs() < LOOSE_EPSILON {
                EquationStatus::Redundant
            } else {
                EquationStatus::Contradictory
            };
        }

        for coefficient in &mut equation.coefficients {
            *coefficient /= norm;
        }
        equation.total /= norm;
        self.equations.push(equation);
        EquationStatus::Independent
    }

    /// Moves lengths to the nearest that satisfy the equations from `first` on.
    fn project(&self, lengths: &mut [f64], first: usize) {
        for equation in &self.equations[first..] {
            let excess = dot(lengths, &equation.coefficients) - equation.total;
            subtract_scaled(lengths, excess, &equation.coefficients);
        }
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// `target -= factor * vector`.
fn subtract_scaled(target: &mut [f64], factor: f64, vector: &[f64]) {
    for (value, component) in target.iter_mut().zip(vector) {
        *value -= factor * component;
    }
}
