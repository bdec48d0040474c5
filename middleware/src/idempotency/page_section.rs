//! What the layer's settings mean for a client, as a section of the reference page.

use std::time::Duration;

use api_error_catalog::__private::{code_link, code_span};
use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::page::Section;
use http::StatusCode;

use super::error::{IdempotencyError, KeyFault};
use super::settings::Settings;

/// A timeout this long stands for none.
const FOR_GOOD: Duration = Duration::from_secs(365 * 24 * 3600);

pub(super) fn of<E: ApiErrorCatalog + From<IdempotencyError>>(settings: &Settings) -> Section {
    let mut methods: Vec<String> = Vec::new();
    for method in settings.methods.iter().map(|method| code_span(method.as_str())) {
        if !methods.contains(&method) {
            methods.push(method);
        }
    }
    let text = if methods.is_empty() {
        "No method takes an `Idempotency-Key` header.".to_owned()
    } else {
        let others = refusals(settings).map(|(request, error)| (request, answer::<E>(error)));
        let rows = bad_keys::<E>(settings).into_iter().chain(others);
        let rows: String =
            rows.map(|(request, answer)| format!("| {request} | {answer} |\n")).collect();
        format!("{}\n| Request | Answer |\n|---|---|\n{rows}", rules(settings, &methods))
    };
    Section::new("Idempotency keys", text).__of_layer("idempotency")
}

fn answer<E: ApiErrorCatalog + From<IdempotencyError>>(error: IdempotencyError) -> String {
    // The layer sends the wait even where the user's variant declares none.
    let wait = if error.retry_after().is_some() { ", with `Retry-After`" } else { "" };
    let error = E::from(error);
    let code = code_link(error.entry().code()).replace('|', "\\|");
    format!("{} {code}{wait}", error.status().as_u16())
}

fn rules(settings: &Settings, methods: &[String]) -> String {
    let methods = one_of(methods);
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

/// A row for each answer, since a user's `From` may tell the faults of a key apart.
fn bad_keys<E: ApiErrorCatalog + From<IdempotencyError>>(
    settings: &Settings,
) -> Vec<(String, String)> {
    let (&least, &most) = (settings.key_length.start(), settings.key_length.end());
    let faults = [
        settings.requires_key.then_some(("missing", KeyFault::Missing)),
        Some(("blank", KeyFault::Blank)),
        (least > 1).then_some(("too short", KeyFault::TooShort(least))),
        (most < usize::MAX).then_some(("too long", KeyFault::TooLong(most))),
        Some(("malformed", KeyFault::Malformed)),
        Some(("sent twice", KeyFault::Repeated)),
    ];
    let mut rows: Vec<(Vec<String>, String)> = Vec::new();
    for (words, fault) in faults.into_iter().flatten() {
        let answer = answer::<E>(IdempotencyError::InvalidKey(fault));
        match rows.iter_mut().find(|(_, known)| *known == answer) {
            Some((faults, _)) => faults.push(words.to_owned()),
            None => rows.push((vec![words.to_owned()], answer)),
        }
    }
    let row = |(faults, answer): (Vec<_>, _)| (format!("The key is {}", one_of(&faults)), answer);
    rows.into_iter().map(row).collect()
}

/// The other refusals that these settings can lead to.
fn refusals(settings: &Settings) -> impl Iterator<Item = (String, IdempotencyError)> {
    // No body is larger than `isize::MAX`, so such a limit stands for none.
    let limit = |bytes: usize| isize::try_from(bytes).is_ok().then(|| size(bytes));
    let too_large = limit(settings.max_request_body)
        .map(|limit| (format!("The body is over {limit}"), IdempotencyError::RequestTooLarge));
    let or_large = limit(settings.max_response_body).map(|limit| format!(" or one over {limit}"));
    let or_stalls = (settings.body_timeout < FOR_GOOD)
        .then(|| format!(", or stalls for {}", duration(settings.body_timeout)));
    let of_key = [
        ("The key was first used with another request".to_owned(), IdempotencyError::Conflict),
        (
            "The first request with the key is still running".to_owned(),
            IdempotencyError::InProgress,
        ),
        (
            format!(
                "The first response was not kept, as with a stream{}",
                or_large.unwrap_or_default()
            ),
            IdempotencyError::ResponseNotKept { status: StatusCode::OK },
        ),
    ];
    let not_run = [
        (
            format!("The body is cut off{}", or_stalls.unwrap_or_default()),
            IdempotencyError::RequestIncomplete,
        ),
        (
            "The server cannot take a key at the moment, so nothing has run".to_owned(),
            IdempotencyError::Unavailable,
        ),
    ];
    of_key.into_iter().chain(too_large).chain(not_run)
}

fn one_of(choices: &[String]) -> String {
    match choices {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => choices.concat(),
    }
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
    let units = &UNITS[usize::from(duration <= Duration::from_secs(72 * 3600))..];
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
