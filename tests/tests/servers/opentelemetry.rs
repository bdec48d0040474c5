//! What tracing-opentelemetry exports of an error.

use std::sync::{Arc, Mutex};

use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use opentelemetry::KeyValue;
use opentelemetry::trace::{Status, TracerProvider as _};
use opentelemetry_sdk::error::OTelSdkResult;
use opentelemetry_sdk::trace::{SdkTracerProvider, SpanData, SpanExporter};
use tower::ServiceExt as _;
use tower_http::trace::TraceLayer;
use tracing::field::Empty;
use tracing::instrument::WithSubscriber as _;
use tracing_subscriber::layer::SubscriberExt as _;

use crate::support::catalogs::FlatApi;
use crate::support::{axum_app, log};

#[derive(Debug, Clone, Default)]
struct Collector(Arc<Mutex<Vec<SpanData>>>);

impl SpanExporter for Collector {
    async fn export(&self, batch: Vec<SpanData>) -> OTelSdkResult {
        self.0.lock().unwrap().extend(batch);
        Ok(())
    }
}

fn traced(router: Router) -> Router {
    let span = |_: &Request| tracing::info_span!("request", "error.type" = Empty);
    router.layer(TraceLayer::new_for_http().make_span_with(span).on_failure(()))
}

fn with_errors(router: Router) -> Router {
    router.layer(ErrorLayer::<FlatApi>::new())
}

async fn exported(app: Router, path: &str) -> SpanData {
    log::install();
    let collector = Collector::default();
    let provider = SdkTracerProvider::builder().with_simple_exporter(collector.clone()).build();
    let layer = tracing_opentelemetry::layer().with_tracer(provider.tracer("tests"));
    let request = Request::get(path).body(Body::empty()).unwrap();
    let call = async { drop(app.oneshot(request).await) };
    call.with_subscriber(tracing_subscriber::registry().with(layer)).await;
    let [span] = collector.0.lock().unwrap().clone().try_into().unwrap();
    span
}

fn values(attributes: &[KeyValue], key: &str) -> Vec<String> {
    attributes.iter().filter(|it| it.key.as_str() == key).map(|it| it.value.to_string()).collect()
}

fn has_event(span: &SpanData, name: &str) -> bool {
    span.events.iter().any(|event| event.name == name)
}

#[tokio::test]
async fn inside_the_trace_layer_a_fault_marks_the_requests_span() {
    let api = axum_app::router::<FlatApi>;
    for app in [
        traced(with_errors(api())),
        traced(with_errors(with_errors(api()))),
        with_errors(traced(with_errors(api()))),
    ] {
        for path in ["/source", "/panic"] {
            let span = exported(app.clone(), path).await;
            assert_eq!(values(&span.attributes, "error.type"), ["internal"]);
            assert!(
                matches!(span.status, Status::Error { .. }) && has_event(&span, "request failed")
            );
        }
        let refused = exported(app, "/orders/7").await;
        assert!(values(&refused.attributes, "error.type").is_empty());
        assert!(refused.status == Status::Unset && has_event(&refused, "request refused"));
    }
}

#[tokio::test]
async fn outside_the_trace_layer_the_event_is_lost() {
    let span = exported(with_errors(traced(axum_app::router::<FlatApi>())), "/source").await;
    assert!(!has_event(&span, "request failed"));
}
