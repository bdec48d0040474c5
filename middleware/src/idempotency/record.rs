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

use api_error_catalog::{Catalog, Entry, RequestId};
use bytes::{Buf as _, BufMut as _, Bytes};
use http::header::{self, HeaderMap, HeaderName, HeaderValue};
use http::response::Parts;
use http::{Response, StatusCode};
use uuid::Uuid;

use super::StoreError;
use super::digest::Fingerprint;

const FORMAT: u8 = 1;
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

fn start(fingerprint: &Fingerprint, kind: u8, more: usize) -> Vec<u8> {
    let mut record = Vec::with_capacity(fingerprint.len() + 2 + more);
    record.put_u8(FORMAT);
    record.put_slice(fingerprint);
    record.put_u8(kind);
    record
}

/// A claim that no other request has.
pub(super) fn running(fingerprint: &Fingerprint) -> Vec<u8> {
    let mut record = start(fingerprint, RUNNING, size_of::<Uuid>());
    record.put_slice(Uuid::new_v4().as_bytes());
    record
}

pub(super) fn not_kept(fingerprint: &Fingerprint, status: StatusCode) -> Vec<u8> {
    let mut record = start(fingerprint, NOT_KEPT, size_of::<u16>());
    record.put_u16(status.as_u16());
    record
}

/// Returns `None` if a header is too long for the format.
pub(super) fn response(
    fingerprint: &Fingerprint,
    head: &Parts,
    body: &[u8],
    request_id: Option<&RequestId>,
) -> Option<Vec<u8>> {
    const TYPICAL_HEAD: usize = 256;
    let code = head.extensions.get::<&'static Entry>().map_or("", |entry| entry.code());
    let headers = || head.headers.iter().filter(|(name, _)| is_stored(name, &head.headers));

    let mut record = start(fingerprint, RESPONSE, TYPICAL_HEAD + body.len());
    record.put_u16(head.status.as_u16());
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
        Ok(FORMAT) => read_format_1(record, catalog),
        Ok(format) => {
            return Err(StoreError::new(format!(
                "the record has format {format}, and this release reads format {FORMAT}; \
                 a newer release or another program wrote it"
            )));
        }
        Err(_) => None,
    }
    .ok_or_else(|| StoreError::new("the record is damaged"))
}

fn read_format_1(mut rest: Bytes, catalog: &Catalog) -> Option<(Fingerprint, State)> {
    let mut fingerprint = Fingerprint::default();
    rest.try_copy_to_slice(&mut fingerprint).ok()?;
    let state = match rest.try_get_u8().ok()? {
        RUNNING => State::Running,
        NOT_KEPT => State::NotKept(take_status(&mut rest)?),
        RESPONSE => State::Response(read_response(rest, catalog)?),
        _ => return None,
    };
    Some((fingerprint, state))
}

fn read_response(mut rest: Bytes, catalog: &Catalog) -> Option<Response<Bytes>> {
    let mut response = Response::new(());
    let status = take_status(&mut rest)?;
    *response.status_mut() = status;
    if let Some(request_id) = RequestId::new(take_field(&mut rest)?) {
        response.extensions_mut().insert(request_id);
    }
    if let Some(entry) = find_entry(catalog, &take_field(&mut rest)?, status) {
        response.extensions_mut().insert(entry);
    }
    for _ in 0..rest.try_get_u32().ok()? {
        let name = HeaderName::from_bytes(&take_field(&mut rest)?).ok()?;
        let value = HeaderValue::from_maybe_shared(take_field(&mut rest)?).ok()?;
        response.headers_mut().try_append(name, value).ok()?;
    }
    Some(response.map(|()| rest))
}

fn find_entry(catalog: &Catalog, code: &[u8], status: StatusCode) -> Option<&'static Entry> {
    let has_code = |entry: &&Entry| entry.code().as_bytes() == code;
    if code.is_empty() {
        return None;
    }
    let declared = catalog.entries().filter(has_code).find(|entry| entry.status() == status);
    declared.or_else(|| catalog.fallback_for(status).filter(has_code))
}

fn take_status(rest: &mut Bytes) -> Option<StatusCode> {
    StatusCode::from_u16(rest.try_get_u16().ok()?).ok()
}

fn take_field(rest: &mut Bytes) -> Option<Bytes> {
    let len = usize::try_from(rest.try_get_u32().ok()?).ok()?;
    (len <= rest.len()).then(|| rest.split_to(len))
}
