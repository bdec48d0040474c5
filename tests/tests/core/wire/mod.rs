//! The forms of `envelope!` that fit an existing wire format, byte for byte.

mod bodies;
mod heads;
mod own_envelopes;

use api_error_catalog::ApiErrorCatalog;

/// The status line, each header and the body.
pub fn sent(error: &impl ApiErrorCatalog) -> String {
    let response = error.to_response();
    let mut lines = vec![response.status().as_str().to_owned()];
    for (name, value) in response.headers() {
        lines.push(format!("{name}: {}", String::from_utf8_lossy(value.as_bytes())));
    }
    lines.push(String::from_utf8(response.body().to_vec()).unwrap());
    lines.join("\n")
}
