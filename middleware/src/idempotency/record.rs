//! The bytes that a store holds for one key. Every later release must read them.
//!
//! Format 1, with big-endian numbers; `field` is a `u32` length and that many bytes:
//!
//! ```text
//! u8 format, [u8; 32] fingerprint, u8 kind, then by kind
//! 0 running    [u8; 16] owner
//! 1 not kept   u16 status
//! 2 response   u16 status, field request id, field code, u32 header count,
//!              (field name, field value) for each header, and the body to the end
//! ```
//!
//! An empty request id or code means that there is none.
//!
//! Format 2 has a second `[u8; 32]` after the fingerprint, that of the request's meaning. After a
//! response's status it has two more `u16`s, that of the error's entry and that of the error, or 0.
//!
//! Format 2 is written only where it is needed, because a release that knows only format 1 answers it
//! with a 503. A JSON, form or multipart body needs it: that release compares bytes, so it would call
//! the same body in another encoding a conflict.

use api_error_catalog::__private::Severity;
use api_error_catalog::{Catalog, Entry, RequestId};
use bytes::{Buf as _, BufMut as _, Bytes};
use http::header::{self, HeaderMap, HeaderName, HeaderValue};
use http::{Response, StatusCode};
use uuid::Uuid;

use super::body::{Body, ReadOutcome};
use super::digest::Digest;
use super::fingerprint::Fingerprint;
use super::store::StoreError;
use crate::error_layer::bare;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    One = 1,
    Two = 2,
}

const RUNNING: u8 = 0;
const NOT_KEPT: u8 = 1;
const RESPONSE: u8 = 2;

/// A cookie may be a session, and the others describe one connection (RFC 9110, 7.6.1).
const NEVER_STORED: &[&str] = &[
    "set-cookie",
    "connection",
    "keep-alive",
    "proxy-authenticate",
    "proxy-authorization",
    "proxy-connection",
    "te",
    "trailer",
    "transfer-encoding",
    "upgrade",
];

pub(super) enum State {
    Running,
    NotKept(StatusCode),
    /// With its [`RequestId`] and its [`Entry`] as extensions, where they are known.
    Response(Response<Bytes>),
}

impl Format {
    const fn of(fingerprint: &Fingerprint) -> Self {
        if fingerprint.meaning.is_some() { Self::Two } else { Self::One }
    }
}

fn start(format: Format, fingerprint: &Fingerprint, kind: u8, more: usize) -> Vec<u8> {
    let mut record = Vec::with_capacity(2 * size_of::<Digest>() + 2 + more);
    record.put_u8(format as u8);
    record.put_slice(&fingerprint.bytes);
    if format == Format::Two {
        record.put_slice(&fingerprint.meaning.unwrap_or(fingerprint.bytes));
    }
    record.put_u8(kind);
    record
}

/// A claim that no other request has.
pub(super) fn running(fingerprint: &Fingerprint) -> Vec<u8> {
    let mut record = start(Format::of(fingerprint), fingerprint, RUNNING, size_of::<Uuid>());
    record.put_slice(Uuid::new_v4().as_bytes());
    record
}

pub(super) fn not_kept(fingerprint: &Fingerprint, status: StatusCode) -> Vec<u8> {
    let mut record = start(Format::of(fingerprint), fingerprint, NOT_KEPT, size_of::<u16>());
    record.put_u16(status.as_u16());
    record
}

/// Returns `None` if the body is not whole, or a header is too long for the format.
pub(super) fn response<B>(fingerprint: &Fingerprint, head: &Response<Body<B>>) -> Option<Vec<u8>> {
    const TYPICAL_HEAD: usize = 256;
    let ReadOutcome::Whole(body) = head.body().read_outcome() else { return None };
    let (entry, request_id) = (head.extensions().get::<&'static Entry>(), RequestId::current());
    let (code, request_id) = (entry.map_or("", |entry| entry.code()), request_id.as_ref());
    let headers = || head.headers().iter().filter(|(name, _)| is_stored(name, head.headers()));

    let of_error = head.extensions().get::<Severity>().map(|severity| severity.status);
    let statuses = entry.map(|entry| [entry.status(), of_error.unwrap_or(entry.status())]);
    let statuses_match = statuses.is_none_or(|statuses| statuses == [head.status(); 2]);
    let format = if statuses_match { Format::of(fingerprint) } else { Format::Two };
    let mut record = start(format, fingerprint, RESPONSE, TYPICAL_HEAD + body.len());
    record.put_u16(head.status().as_u16());
    if format == Format::Two {
        for status in statuses.map_or([0; 2], |statuses| statuses.map(u16::from)) {
            record.put_u16(status);
        }
    }
    put_field(&mut record, request_id.map_or("", RequestId::as_str))?;
    put_field(&mut record, code)?;
    record.put_u32(headers().count().try_into().ok()?);
    for (name, value) in headers() {
        put_field(&mut record, name)?;
        put_field(&mut record, value)?;
    }
    record.put_slice(body);
    Some(record)
}

fn is_stored(name: &HeaderName, headers: &HeaderMap) -> bool {
    let lists = headers.get_all(header::CONNECTION).iter();
    let mut hop_by_hop = lists.flat_map(|list| list.as_bytes().split(|&byte| byte == b','));
    !NEVER_STORED.contains(&name.as_str())
        && !hop_by_hop.any(|listed| listed.trim_ascii().eq_ignore_ascii_case(name.as_ref()))
}

fn put_field(record: &mut Vec<u8>, field: impl AsRef<[u8]>) -> Option<()> {
    record.put_u32(field.as_ref().len().try_into().ok()?);
    record.put_slice(field.as_ref());
    Some(())
}

pub(super) fn read(
    mut record: Bytes,
    catalog: &Catalog,
) -> Result<(Fingerprint, State), StoreError> {
    match record.try_get_u8() {
        Ok(1) => read_as(Format::One, record, catalog),
        Ok(2) => read_as(Format::Two, record, catalog),
        Ok(format) => {
            return Err(StoreError::new(format!(
                "the record has format {format}, and this release reads formats 1 and 2; \
                 a newer release or another program wrote it"
            )));
        }
        Err(_) => None,
    }
    .ok_or_else(|| StoreError::new("the record is damaged"))
}

fn read_as(format: Format, mut rest: Bytes, catalog: &Catalog) -> Option<(Fingerprint, State)> {
    let bytes = take_digest(&mut rest)?;
    let meaning = if format == Format::Two { Some(take_digest(&mut rest)?) } else { None };
    let state = match rest.try_get_u8().ok()? {
        RUNNING => State::Running,
        NOT_KEPT => State::NotKept(take_status(&mut rest)?),
        RESPONSE => State::Response(read_response(format, rest, catalog)?),
        _ => return None,
    };
    Some((Fingerprint { bytes, meaning }, state))
}

fn read_response(format: Format, mut rest: Bytes, catalog: &Catalog) -> Option<Response<Bytes>> {
    let mut response = Response::new(());
    let line = take_status(&mut rest)?;
    *response.status_mut() = line;
    let mut take_or_line = || match format {
        Format::One => Some(line),
        Format::Two => Some(StatusCode::from_u16(rest.try_get_u16().ok()?).unwrap_or(line)),
    };
    let (of_entry, of_error) = (take_or_line()?, take_or_line()?);
    if let Some(request_id) = RequestId::new(take_field(&mut rest)?) {
        response.extensions_mut().insert(request_id);
    }
    let code = take_field(&mut rest)?;
    for _ in 0..rest.try_get_u32().ok()? {
        let name = HeaderName::from_bytes(&take_field(&mut rest)?).ok()?;
        let value = HeaderValue::from_maybe_shared(take_field(&mut rest)?).ok()?;
        response.headers_mut().try_append(name, value).ok()?;
    }
    if !code.is_empty() {
        // Without any entry, the error layer would replace the plain text of a declared error.
        let looks_bare = || bare::is_bare(&response, Some(rest.len() as u64));
        let stand_in = || catalog.fallback_for(line).filter(|_| looks_bare());
        if let Some(entry) = find_entry(catalog, &code, of_entry).or_else(stand_in) {
            response.extensions_mut().insert(entry);
            response.extensions_mut().insert(Severity { status: of_error, ..Severity::of(entry) });
        }
    }
    Some(response.map(|()| rest))
}

/// The status only tells shared codes apart: it may have come from a value, or been changed since.
fn find_entry(catalog: &Catalog, code: &[u8], status: StatusCode) -> Option<&'static Entry> {
    let has_code = |entry: &&Entry| entry.code().as_bytes() == code;
    let declared = || catalog.entries().filter(has_code);
    declared()
        .find(|entry| entry.status() == status)
        .or_else(|| catalog.fallback_for(status).filter(has_code))
        .or_else(|| declared().next())
}

fn take_digest(rest: &mut Bytes) -> Option<Digest> {
    let mut digest = Digest::default();
    rest.try_copy_to_slice(&mut digest).ok().map(|()| digest)
}

fn take_status(rest: &mut Bytes) -> Option<StatusCode> {
    StatusCode::from_u16(rest.try_get_u16().ok()?).ok()
}

fn take_field(rest: &mut Bytes) -> Option<Bytes> {
    let len = usize::try_from(rest.try_get_u32().ok()?).ok()?;
    (len <= rest.len()).then(|| rest.split_to(len))
}
