//! Tells how far a plotter's pen would draw and travel, by planning the plot in the background.

use std::sync::Arc;

use eframe::egui::{self, Ui};

use super::show_error;
use crate::base::{Error, Progress, Result};
use crate::editor::background::BackgroundWorker;
use crate::eval::{Evaluator, Extent};
use crate::formats::plot::{PlotSettings, PlotStatistics};
use crate::graph::Document;
use crate::host::Host;
use crate::library;

/// A plot to be measured.
#[derive(Clone, PartialEq)]
pub struct PlotRequest {
    pub document: Document,
    pub plot_settings: PlotSettings,
}

impl PlotRequest {
    fn measure(
        &self,
        evaluator: &mut Evaluator,
        progress: &Arc<Progress>,
    ) -> Result<PlotStatistics> {
        let picture = evaluator
            .evaluate(&self.document, Extent::Picture, progress)
            .picture
            .ok_or_else(|| Error::invalid("there is no picture at this size."))?;
        let (_, statistics) = self.plot_settings.plot(&picture, progress)?;
        Ok(statistics)
    }
}

pub struct PlotEstimate {
    worker: BackgroundWorker<PlotRequest, Result<PlotStatistics>>,
    requested: Option<PlotRequest>,
    latest: Option<Result<PlotStatistics>>,
}

impl PlotEstimate {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        let mut evaluator = Evaluator::new(host, library::built_in());
        let worker = BackgroundWorker::new(host, context, move |request: PlotRequest, progress| {
            request.measure(&mut evaluator, progress)
        });
        Self {
            worker,
            requested: None,
            latest: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Shows the estimate for a plot, and starts to measure it if it has changed.
    pub fn show(&mut self, ui: &mut Ui, request: PlotRequest) {
        if let Some(result) = self.worker.poll() {
            self.latest = Some(result);
        }
        if self.requested.as_ref() != Some(&request) {
            self.requested = Some(request.clone());
            self.worker.submit(request);
        }

        // While the worker is busy, the latest result is that of other settings.
        let current = self.latest.as_ref().filter(|_| !self.is_busy());
        match current {
            Some(Ok(statistics)) => _ = ui.label(statistics.to_string()),
            Some(Err(error)) => show_error(ui, error),
            None => _ = ui.weak("Measuring the plot…"),
        }
    }
}
