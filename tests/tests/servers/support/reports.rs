//! What a layer's hook is told, by request id.

use std::sync::{Arc, Mutex};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;

use super::log;

#[derive(Clone, Default)]
pub struct Reports(Arc<Mutex<Vec<(String, String)>>>);

pub fn hooked<E: ApiErrorCatalog>() -> (ErrorLayer<E>, Reports) {
    let reports = Reports::default();
    let Reports(lines) = reports.clone();
    let layer = ErrorLayer::new().on_error(move |report| {
        let (method, path, status) = (report.method(), report.path(), report.status().as_u16());
        let chain = report.error().map(log::chain).unwrap_or_default().join(", ");
        let line = format!("{method} {path}: {status} {:?} [{chain}]", report.code());
        lines.lock().unwrap().push((report.request_id().to_string(), line));
    });
    (layer, reports)
}

impl Reports {
    /// Each as `METHOD path: status code [chain of errors]`.
    pub fn of(&self, request_id: &str) -> Vec<String> {
        let lines = self.0.lock().unwrap();
        lines.iter().filter(|(id, _)| id == request_id).map(|(_, line)| line.clone()).collect()
    }
}
