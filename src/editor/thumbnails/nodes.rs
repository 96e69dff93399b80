//! The thumbnails of the nodes on the canvas.
//!
//! A texture is kept under the hash of its node's value. So after an edit, only the nodes whose
//! values changed are painted again, and nodes with equal values share a texture.
//!
//! Lengths on the page are in px, those on the screen in egui's points, and a texture has pixels.

use std::collections::HashMap;
use std::sync::Arc;

use eframe::egui::{self, ColorImage, TextureHandle};

use super::{load_texture, new_evaluator, paint};
use crate::base::Progress;
use crate::editor::background::BackgroundWorker;
use crate::editor::canvas::cards::THUMBNAIL_SIZE;
use crate::editor::live::LiveEvaluation;
use crate::editor::preview::looks::{self, FieldLook};
use crate::editor::session::Session;
use crate::eval::{Evaluator, ProbedNode};
use crate::formats::Picture;
use crate::geometry::{Colour, Rect};
use crate::graph::{Document, NodeId, Value};
use crate::host::Host;

/// Thumbnails are painted at twice their size, for sharp screens and for zooming in.
const PIXELS_PER_POINT: f32 = 2.0;
/// A thumbnail shows only this fraction of the page's width, so that fine patterns can be made out.
const VISIBLE_FRACTION: f64 = 0.5;
/// How many samples of a field go across a thumbnail.
const FIELD_SAMPLES: f64 = 48.0;

pub struct NodeThumbnails {
    worker: BackgroundWorker<ThumbnailRequest, Vec<NodeThumbnail>>,
    /// The hash of each node's value, by the node's path.
    hashes: HashMap<NodeId, blake3::Hash>,
    textures: HashMap<blake3::Hash, TextureHandle>,
    /// The revision of the evaluation at the last request.
    requested_revision: u64,
    /// The path prefix of the group that was open at the last request.
    requested_prefix: String,
}

struct ThumbnailRequest {
    document: Document,
    paths: Vec<NodeId>,
    /// The hashes of the values that have a texture already.
    already_painted: Vec<blake3::Hash>,
}

struct NodeThumbnail {
    path: NodeId,
    hash: blake3::Hash,
    /// There is none if the value was painted already, or cannot be.
    image: Option<ColorImage>,
}

impl NodeThumbnails {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut evaluator = new_evaluator(host);
        let worker =
            BackgroundWorker::new(host, context, move |request: ThumbnailRequest, progress| {
                paint_nodes(&mut evaluator, &request, progress)
            });

        Self {
            worker,
            hashes: HashMap::new(),
            textures: HashMap::new(),
            requested_revision: 0,
            requested_prefix: String::new(),
        }
    }

    pub fn get(&self, path: &NodeId) -> Option<&TextureHandle> {
        self.textures.get(self.hashes.get(path)?)
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Takes in finished thumbnails, and requests new ones if the graph has changed.
    ///
    /// The preview comes first. So a change stops the work at once, but the next request waits
    /// until the editor `is_idle`.
    pub fn update(
        &mut self,
        context: &egui::Context,
        session: &Session,
        live: &LiveEvaluation,
        is_idle: bool,
    ) {
        if let Some(thumbnails) = self.worker.poll() {
            self.receive(context, thumbnails);
        }

        let prefix = session.path_prefix();
        if self.requested_revision == live.revision && self.requested_prefix == prefix {
            return;
        }

        self.worker.cancel();
        if is_idle {
            let ids = session.network().nodes.keys();
            self.worker.submit(ThumbnailRequest {
                document: session.document.clone(),
                paths: ids.map(|id| session.path_of(id)).collect(),
                already_painted: self.textures.keys().copied().collect(),
            });
            self.requested_revision = live.revision;
            self.requested_prefix = prefix;
        }
    }

    /// Replaces the thumbnails, and frees the textures that no node shows any more.
    fn receive(&mut self, context: &egui::Context, thumbnails: Vec<NodeThumbnail>) {
        self.textures
            .retain(|hash, _| thumbnails.iter().any(|thumbnail| thumbnail.hash == *hash));

        self.hashes.clear();
        for NodeThumbnail { path, hash, image } in thumbnails {
            self.hashes.insert(path, hash);
            if let Some(image) = image {
                self.textures.insert(hash, load_texture(context, image));
            }
        }
    }
}

fn paint_nodes(
    evaluator: &mut Evaluator,
    request: &ThumbnailRequest,
    progress: &Arc<Progress>,
) -> Vec<NodeThumbnail> {
    let window = |page: Rect| Some(visible_part(page));

    let mut thumbnails = Vec::new();
    for probed in evaluator.probe(&request.document, &request.paths, window, progress) {
        let hash = probed.key;
        let image = if request.already_painted.contains(&hash) {
            None
        } else {
            paint_value(&probed, progress)
        };
        thumbnails.push(NodeThumbnail {
            path: probed.path,
            hash,
            image,
        });
    }
    thumbnails
}

/// The middle of the page, in the proportions of a thumbnail.
fn visible_part(page: Rect) -> Rect {
    let width = VISIBLE_FRACTION * page.width();
    let height = width * f64::from(THUMBNAIL_SIZE.y / THUMBNAIL_SIZE.x);
    Rect::from_center_size(page.center(), (width, height))
}

fn paint_value(probed: &ProbedNode, progress: &Progress) -> Option<ColorImage> {
    let visualisation = looks::visualise(probed, FieldLook::Heat, FIELD_SAMPLES).ok()?;
    let mut picture = Picture::clone(&visualisation.picture);

    // Surfaces, shapes and fills are shown whole. Of anything else, only a part has been drawn.
    let part = if picture.surface.is_some() {
        picture.size.rect()
    } else if let Value::Fills(_) = probed.value {
        bounds_with_margin(&picture)
    } else if let Value::Shape(_) = probed.value {
        let part = bounds_with_margin(&picture);
        use_thin_black_outline(&mut picture, part);
        part
    } else {
        probed.site.region().bounds()
    };

    paint(&picture, part, THUMBNAIL_SIZE * PIXELS_PER_POINT, progress)
}

fn bounds_with_margin(picture: &Picture) -> Rect {
    let bounds = picture.pattern.curves().bounds();
    let margin = 0.08 * bounds.size().max_side().max(1.0);
    bounds.inflate(margin, margin)
}

/// Restyles a picture so that its lines are one point wide when `part` fills a thumbnail.
fn use_thin_black_outline(picture: &mut Picture, part: Rect) {
    let px_per_point_across = part.width() / f64::from(THUMBNAIL_SIZE.x);
    let px_per_point_down = part.height() / f64::from(THUMBNAIL_SIZE.y);

    picture.stroke = Colour([0, 0, 0, 255]);
    picture.stroke_width = px_per_point_across.max(px_per_point_down);
    picture.background = Colour::NONE;
}
