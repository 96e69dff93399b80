//! The finished map and what can be asked of it: incidence, labels, identity and point location.

use std::sync::{Arc, OnceLock};

use super::cover::Cover;
use super::faces::Faces;
use super::locate::Locator;
use super::noding::Noded;
use super::skeleton::Skeleton;
use super::{EdgeId, FaceId, HalfEdgeId, VertexId, noding};
use crate::base::{Progress, Result};
use crate::geometry::{Area, AreaId, Curves, GridPoint, Key, Labels, Line, Point, Torus};

#[derive(Debug)]
pub struct PlanarMap {
    curves: Arc<Curves>,
    pub(super) skeleton: Skeleton,
    pub(super) faces: Faces,
    pub(super) cover: Cover,
    locator: OnceLock<Locator>,
    wrap: Option<Torus>,
}

impl PlanarMap {
    pub fn build(curves: Arc<Curves>, progress: &Progress) -> Result<Self> {
        curves.check()?;
        Self::assemble(curves.clone(), None, progress, || {
            noding::node(&curves, None, progress)
        })
    }

    pub(super) fn assemble(
        curves: Arc<Curves>,
        wrap: Option<Torus>,
        progress: &Progress,
        node: impl FnOnce() -> Result<Noded>,
    ) -> Result<Self> {
        progress.timing_planar(|| {
            let skeleton = Skeleton::new(node()?, progress)?;
            let faces = Faces::new(&skeleton, progress)?;
            let mut map = Self {
                curves,
                skeleton,
                faces,
                cover: Cover::default(),
                locator: OnceLock::new(),
                wrap,
            };
            map.cover = Cover::new(&map, progress)?;
            Ok(map)
        })
    }

    /// The curves that the map was built from.
    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    pub fn vertex_count(&self) -> usize {
        self.skeleton.leaving.len()
    }

    pub fn edge_count(&self) -> usize {
        self.skeleton.edge_points.len()
    }

    /// The number of bounded faces.
    pub fn face_count(&self) -> usize {
        self.faces.cycles.len() - 1
    }

    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + use<> {
        (0..self.vertex_count()).map(VertexId::new)
    }

    /// The vertices as the curves come to them. Unlike their numbers, that order holds on any page.
    pub fn vertices_as_drawn(&self) -> impl Iterator<Item = VertexId> {
        let mut seen = vec![false; self.vertex_count()];
        self.skeleton
            .origin
            .iter()
            .copied()
            .filter(move |vertex| !std::mem::replace(&mut seen[vertex.index()], true))
    }

    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.edge_count()).map(EdgeId::new)
    }

    /// The bounded faces.
    pub fn faces(&self) -> impl Iterator<Item = FaceId> + use<> {
        (1..=self.face_count()).map(FaceId::new)
    }

    pub fn origin(&self, half: HalfEdgeId) -> VertexId {
        self.skeleton.origin[half.index()]
    }

    pub fn face_of(&self, half: HalfEdgeId) -> FaceId {
        self.faces.face_of[half.index()]
    }

    /// An edge's source and target.
    pub fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        [
            self.origin(edge.forwards()),
            self.origin(edge.forwards().twin()),
        ]
    }

    /// The faces on an edge's right and left.
    pub fn sides(&self, edge: EdgeId) -> [FaceId; 2] {
        [
            self.face_of(edge.forwards()),
            self.face_of(edge.forwards().twin()),
        ]
    }

    /// The half-edges that leave a vertex, anticlockwise.
    pub fn leaving(&self, vertex: VertexId) -> impl Iterator<Item = HalfEdgeId> {
        let start = self.skeleton.leaving[vertex.index()];
        let turn = move |half: &HalfEdgeId| {
            Some(self.skeleton.next[half.twin().index()]).filter(|&next| next != start)
        };
        std::iter::successors(Some(start), turn)
    }

    /// The half-edges around a face and its holes. An edge that dangles into it comes twice.
    pub fn boundary(&self, face: FaceId) -> impl Iterator<Item = HalfEdgeId> + Clone {
        self.faces.cycles[face.index()]
            .iter()
            .flat_map(|&start| self.skeleton.cycle(start))
    }

    pub fn grid_points(
        &self,
        half: HalfEdgeId,
    ) -> impl DoubleEndedIterator<Item = GridPoint> + Clone {
        let points = &self.skeleton.edge_points[half.edge().index()];
        (0..points.len()).map(move |i| {
            points[if half.is_forwards() {
                i
            } else {
                points.len() - 1 - i
            }]
        })
    }

    pub fn points(&self, half: HalfEdgeId) -> impl DoubleEndedIterator<Item = Point> + Clone {
        self.grid_points(half).map(GridPoint::point)
    }

    /// The points of half-edges that follow on from each other.
    pub fn joined(&self, halves: impl Iterator<Item = HalfEdgeId>) -> Vec<Point> {
        halves
            .enumerate()
            .flat_map(|(index, half)| self.points(half).skip(usize::from(index > 0)))
            .collect()
    }

    pub fn location(&self, vertex: VertexId) -> Point {
        self.points(self.skeleton.leaving[vertex.index()])
            .next()
            .unwrap_or_default()
    }

    /// The face that holds a point. A point on an edge belongs to one of the faces beside it.
    pub fn face_at(&self, point: Point) -> FaceId {
        let edges = &self.skeleton.edge_points;
        // It is built outside the lock, since a worker that waited there could hold up the builder's tasks.
        let locator = self.locator.get().unwrap_or_else(|| {
            let built = Locator::new(edges);
            self.locator.get_or_init(|| built)
        });
        locator
            .left_of(edges, GridPoint::nearest(point))
            .map_or(FaceId::OUTSIDE, |half| self.face_of(half))
    }

    pub(super) fn lines_on(&self, edge: EdgeId) -> impl Iterator<Item = &Line> {
        self.skeleton
            .pieces_on(edge)
            .map(|(_, piece)| &self.curves.lines()[piece.curve as usize])
    }

    /// Whether only seams lie on an edge, so that it is not drawn.
    pub fn is_seam(&self, edge: EdgeId) -> bool {
        self.lines_on(edge).all(|line| line.seam)
    }

    pub fn edge_labels(&self, edge: EdgeId) -> Labels {
        self.lines_on(edge)
            .fold(Labels::NONE, |labels, line| labels.joined(line.labels))
    }

    pub fn vertex_labels(&self, vertex: VertexId) -> Labels {
        let mut labels = Labels::NONE;
        for (_, piece) in self
            .leaving(vertex)
            .flat_map(|half| self.skeleton.pieces_on(half.edge()))
        {
            let (points, line) = (
                &self.curves.points()[piece.curve as usize],
                &self.curves.lines()[piece.curve as usize],
            );
            for (end, own) in [points[0], points[points.len() - 1]]
                .into_iter()
                .zip(line.end_labels)
            {
                if own != Labels::NONE && GridPoint::nearest(end).point() == self.location(vertex) {
                    labels = labels.joined(own);
                }
            }
        }
        labels
    }

    /// An edge as the line of a new curve, with its curves' labels joined and no areas beside it.
    pub fn line(&self, edge: EdgeId) -> Line {
        let mut line = Line {
            key: self.edge_key(edge),
            seam: true,
            ..Line::default()
        };
        let mut labelled_ends = false;
        for own in self.lines_on(edge) {
            line.labels = line.labels.joined(own.labels);
            labelled_ends |= own.end_labels != [Labels::NONE; 2];
            if !own.seam {
                line = Line {
                    pen: line.pen.or(own.pen),
                    layer: if line.seam { own.layer } else { line.layer },
                    seam: false,
                    ..line
                };
            }
        }
        if labelled_ends {
            line.end_labels = self.ends(edge).map(|end| self.vertex_labels(end));
        }
        line
    }

    /// A face as a new area, with the labels of all that cover it and the colour that they show.
    pub fn area(&self, face: FaceId) -> Area {
        self.areas_over(face)
            .map(|id| &self.curves.areas()[id.index()])
            .fold(Area::keyed(self.face_key(face)), |below, area| Area {
                labels: below.labels.joined(area.labels),
                fill: area
                    .fill
                    .map(|fill| below.fill.map_or(fill, |under| fill.over(under)))
                    .or(below.fill),
                layer: if area.fill.is_some() || below.fill.is_none() {
                    area.layer
                } else {
                    below.layer
                },
                ..below
            })
    }

    /// The areas over a face, from the bottom up.
    pub fn areas_over(&self, face: FaceId) -> impl DoubleEndedIterator<Item = AreaId> {
        self.cover.areas(face)
    }

    /// Whether a face is part of the pattern. The outside is not, and nor is a gap that shapes
    /// enclose, such as the hole of a ring.
    pub fn is_solid(&self, face: FaceId) -> bool {
        face != FaceId::OUTSIDE && !self.cover.is_walled_off(face)
    }

    // A cell that is all of a curve or an area keeps its key, so its random values hold still while
    // a slider moves it. A cell that crossings made has only its place to be known by.

    fn place(&self, point: GridPoint) -> u64 {
        self.wrap.map_or(point, |wrap| wrap.reduced(point)).bits()
    }

    pub fn edge_key(&self, edge: EdgeId) -> Key {
        let pieces = &self.skeleton.pieces;
        let whole = self.skeleton.pieces_on(edge).filter_map(|(index, piece)| {
            let same_curve = |other: usize| {
                pieces
                    .get(other)
                    .is_some_and(|other| other.curve == piece.curve)
            };
            let split = same_curve(index.wrapping_sub(1)) || same_curve(index + 1);
            (!split).then(|| self.curves.lines()[piece.curve as usize].key)
        });
        whole
            .filter(|&key| key != Key::default())
            .min()
            .unwrap_or_else(|| {
                self.grid_points(edge.forwards())
                    .fold(Key::default(), |key, point| key.with(self.place(point)))
            })
    }

    pub fn vertex_key(&self, vertex: VertexId) -> Key {
        let spokes = self
            .leaving(vertex)
            .map(|half| self.edge_key(half.edge()).with(half.is_forwards().into()).0);
        Key(spokes.fold(0, u64::wrapping_add))
    }

    pub fn face_key(&self, face: FaceId) -> Key {
        match self.areas_over(face).next_back() {
            Some(area) if self.cover.is_one_face(area) => self.curves.areas()[area.index()].key,
            _ => {
                let points = self.boundary(face).flat_map(|half| self.grid_points(half));
                Key(points
                    .map(|point| Key::default().with(self.place(point)).0)
                    .fold(0, u64::wrapping_add))
            }
        }
    }

    /// Memory held beyond the curves.
    pub fn bytes(&self) -> usize {
        self.skeleton.bytes() + self.faces.bytes() + self.cover.bytes()
    }
}
