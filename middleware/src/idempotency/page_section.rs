//! What the layer's settings mean for a client, as a section of the reference page.

use std::time::Duration;

use api_error_catalog::__private::{code_link, code_span};
use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::page::Section;
use http::StatusCode;

use super::error::{IdempotencyError, KeyFault};
use super::settings::Settings;

pub(super) fn of<E: ApiErrorCatalog + From<IdempotencyError>>(settings: &Settings) -> Section {
    let answer = |(request, error): (String, IdempotencyError)| {
        let error = E::from(error);
        let code = code_link(error.entry().code()).replace('|', "\\|");
        format!("| {request} | {} {code} |\n", error.status().as_u16())
    };
    let answers: String = refusals(settings).into_iter().map(answer).collect();
    let text = format!("{}\n| Request | Answer |\n|---|---|\n{answers}", rules(settings));
    Section::new("Idempotency keys", text).__of_layer("idempotency")
}

fn rules(settings: &Settings) -> String {
    let methods: Vec<_> = settings.methods.iter().map(|it| code_span(it.as_str())).collect();
    let methods = match &methods[..] {
        [] => return "No method takes an `Idempotency-Key` header.\n".to_owned(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    };
    let need = match settings.requires_key {
        true => "must have an `Idempotency-Key` header, which makes it safe to repeat",
        false => "is safe to repeat if it has an `Idempotency-Key` header, which is optional",
    };
    let length = match ((*settings.key_length.start()).max(1), *settings.key_length.end()) {
        (least, most) if least == most => format!("exactly {least}"),
        (least, usize::MAX) => format!("{least} or more"),
        (least, most) => format!("{least} to {most}"),
    };
    let errors = match settings.is_transactional() {
        true => "A request that fails is rolled back and frees its key, so a repeat runs anew.",
        false => {
            "An error is kept and repeated too, since the work may have been done. Only one that \
             changed nothing, such as a rate limit, frees the key."
        }
    };
    format!(
        "A {methods} request {need}. Make a new key for each operation, and send the same key \
         with each [retry](#when-to-retry) of it.\n\n\
         - A key has {length} printable ASCII characters, and is sent bare or in double quotes.\n\
         - A key belongs to its caller, so two callers' keys never meet.\n\
         - An outcome is kept for {retention}. After that, the same key runs the request again.\n\
         - A repeat has the same method, path, query and body. Nothing runs again: it gets the \
           first response's status, headers, body and request id, with \
           `Idempotent-Replayed: true`.\n\
         - {errors}\n",
        retention = duration(settings.retention),
    )
}

fn refusals(settings: &Settings) -> [(String, IdempotencyError); 7] {
    let missing = if settings.requires_key { "missing, " } else { "" };
    let (request_body, response_body) =
        (size(settings.max_request_body), size(settings.max_response_body));
    let silence = duration(settings.body_timeout);
    [
        (
            format!("The key is {missing}blank, of the wrong length, malformed or sent twice"),
            IdempotencyError::InvalidKey(KeyFault::Malformed),
        ),
        ("The key was first used with another request".to_owned(), IdempotencyError::Conflict),
        (
            "The first request with the key is still running".to_owned(),
            IdempotencyError::InProgress,
        ),
        (
            format!(
                "The first response was not kept, as with a stream or one over {response_body}"
            ),
            IdempotencyError::ResponseNotKept { status: StatusCode::OK },
        ),
        (format!("The body is over {request_body}"), IdempotencyError::RequestTooLarge),
        (
            format!("The body is cut off, or stalls for {silence}"),
            IdempotencyError::RequestIncomplete,
        ),
        (
            "The server cannot take a key at the moment, so nothing has run".to_owned(),
            IdempotencyError::Unavailable,
        ),
    ]
}

/// Exact, in the units that a person would choose: "24 hours", "36 hours", "7 days", "90 minutes".
fn duration(duration: Duration) -> String {
    const UNITS: [(&str, u128); 5] = [
        ("day", 86_400_000),
        ("hour", 3_600_000),
        ("minute", 60_000),
        ("second", 1000),
        ("millisecond", 1),
    ];
    let mut rest = duration.as_millis();
    // Hours are the usual unit for up to three days.
    let units = &UNITS[usize::from(duration <= Duration::from_hours(72))..];
    if let Some(&(unit, length)) = units.iter().find(|(_, length)| rest.is_multiple_of(*length))
        && rest / length < 1000
    {
        return counted(rest / length, unit);
    }
    let mut parts = Vec::new();
    for &(unit, length) in units {
        parts.extend((rest >= length).then(|| counted(rest / length, unit)));
        rest %= length;
    }
    parts.join(" ")
}

fn size(bytes: usize) -> String {
    let units =
        [("GiB", 1 << 30), ("MiB", 1 << 20), ("MB", 1_000_000), ("KiB", 1 << 10), ("kB", 1000)];
    match units.into_iter().find(|&(_, length)| bytes >= length && bytes.is_multiple_of(length)) {
        Some((unit, length)) => format!("{} {unit}", bytes / length),
        None => counted(bytes as u128, "byte"),
    }
}

fn counted(count: u128, unit: &str) -> String {
    format!("{count} {unit}{}", if count == 1 { "" } else { "s" })
}
