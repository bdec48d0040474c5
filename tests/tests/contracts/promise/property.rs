//! Each compatible pair of releases, put to the older one's decoder and schema.

use std::collections::BTreeSet;

use api_error_catalog::bytes::Bytes;
use api_error_catalog::{Entry, Received, StatusCode};
use http::Response;
use serde_json::Value;

use super::releases::{self, Release};
use crate::described::Described;

fn fields_of(received: &Received) -> BTreeSet<String> {
    received.issues().iter().filter_map(|issue| Some(issue.field()?.to_string())).collect()
}

/// A client that was made from one release.
struct Client<'a> {
    release: &'a Release,
    described: Described,
    validator: jsonschema::Validator,
    /// What it read from its own server.
    before: Vec<Received>,
}

impl<'a> Client<'a> {
    fn of(release: &'a Release) -> Self {
        let described = Described::of(&release.catalog.openapi());
        let key = described.responses.as_object().unwrap().keys().min().unwrap().clone();
        let read = |response| Received::new(release.catalog, response);
        let before: Vec<_> = release.sent.iter().map(read).collect();
        assert!(before.iter().all(|it| it.entry().is_some()), "{}: {before:?}", release.name);
        Self { release, validator: described.validator(&key), described, before }
    }

    /// The first thing that it would notice, if `server` took its own one's place.
    fn complaint(&self, server: &Release) -> Option<String> {
        let bare = [404, 409, 500].map(|status| StatusCode::from_u16(status).unwrap());
        let answer = |release: &Release, status| release.catalog.fallback_for(status).unwrap();
        let is_lost = |&status: &StatusCode| {
            let was: &Entry = answer(self.release, status);
            was.fallback().is_some() && was.code() != answer(server, status).code()
        };
        if let Some(status) = bare.into_iter().find(is_lost) {
            return Some(format!("another code for a bare {status}"));
        }
        let handled = server.sent.iter().map(|response| (response, true));
        handled.chain(server.bare.iter().map(|it| (it, false))).find_map(
            |(response, is_handled)| {
                let complaint = self.complaint_of(server, response, is_handled)?;
                Some(format!("{complaint} in {:?}", response.body()))
            },
        )
    }

    fn complaint_of(
        &self,
        server: &Release,
        response: &Response<Bytes>,
        is_handled: bool,
    ) -> Option<&'static str> {
        let (read, meant) = (
            Received::new(self.release.catalog, response),
            Received::new(server.catalog, response),
        );
        let before = &self.before[0];
        let declared = before.entry().unwrap().details().iter().map(|detail| detail.key());
        let reads_own = self.before.iter().all(self.release.reads);
        let always_read = self.before.iter().map(fields_of).reduce(|a, b| &a & &b).unwrap();
        let body: Value = serde_json::from_slice(response.body()).unwrap();
        let is_described = self.described.responses.get(response.status().as_str()).is_some();
        [
            ("another code", read.code() == before.code() && read.entry().is_some()),
            (
                "another status",
                server.sent.iter().all(|it| it.status() == before.status())
                    || before.entry().unwrap().status_varies(),
            ),
            (
                "another retry class",
                read.retry() == before.retry() && read.retry() == meant.retry(),
            ),
            ("another tag", before.tag("type").is_none_or(|tag| read.tag("type") == Some(tag))),
            ("another wait", read.retry_after().is_some() == meant.retry_after().is_some()),
            ("unreadable details", !(is_handled && reads_own) || (self.release.reads)(&read)),
            (
                "other details",
                declared
                    .into_iter()
                    .all(|key| read.details().json(key) == meant.details().json(key)),
            ),
            ("hidden issues", !is_handled || always_read.is_subset(&fields_of(&read))),
            ("a body against its schema", !is_described || self.validator.is_valid(&body)),
        ]
        .into_iter()
        .find_map(|(complaint, holds)| (!holds).then_some(complaint))
    }
}

#[test]
fn no_client_notices_a_compatible_change() {
    let outers = releases::all();
    let (mut compatible, mut noticed, mut failures) = (0, 0, Vec::new());
    for releases in &outers {
        for (position, old) in releases.iter().enumerate() {
            let client = Client::of(old);
            // Each edit of the code, and each edit of what is around it.
            let around = outers.iter().map(|others| &others[position]);
            for new in releases.iter().chain(around) {
                let changes = new.manifest.changes_since(&old.manifest);
                if old.name == releases[0].name {
                    let notes = new.manifest.release_notes(&old.manifest);
                    assert_eq!(notes.is_empty(), changes.is_empty());
                    let rust_words = [
                        "::",
                        "fallback",
                        "..details",
                        "`u8`",
                        "`u32`",
                        "`i64`",
                        "(else",
                        "manifest",
                    ];
                    assert!(!rust_words.iter().any(|word| notes.contains(word)), "{notes}");
                }
                if changes.iter().any(|change| change.is_breaking()) {
                    // Enough of these to show that a client can notice anything.
                    noticed += usize::from(noticed < 100 && client.complaint(new).is_some());
                    continue;
                }
                compatible += usize::from(old.manifest != new.manifest);
                let complaint = client.complaint(new);
                failures.extend(complaint.map(|it| format!("{} to {}: {it}", old.name, new.name)));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(compatible > 500 && noticed == 100, "{compatible} compatible, {noticed} noticed");
}
