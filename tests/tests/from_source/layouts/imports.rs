use std::borrow::Cow;
use std::collections::{self, BTreeSet as Set};
use std::{num::*, str, time::*};

use anyhow::anyhow;
use api_error_catalog::envelope::*;
use api_error_catalog::{ApiErrorCatalog, Issues};
use axum::extract::*;
use thiserror::Error;

use self::prelude::*;

extern crate alloc as heap;

mod prelude {
    pub use super::{hidden::*, ring::*, store::*};
}

/// A private type of the same name must not come through the glob.
mod hidden {
    type Count = bool;
    pub(super) fn r#type() {}
}

/// Globs may lead in a circle.
mod ring {
    pub use super::prelude::Count;
    pub use super::prelude::*;
}

mod store {
    pub type Count = u32;

    #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    #[api_error(status = 507, code = "full")]
    pub struct Error;

    pub mod r#type {
        pub(crate) type Name = Box<str>;
    }
}

#[derive(Debug, Error, ApiErrorCatalog)]
#[api_error(axum, envelope = Flat, status = 400, message = display)]
pub enum Imported {
    #[error("{count} are too many")]
    Types {
        #[api_error(detail)]
        count: Count,
        #[api_error(detail)]
        name: store::r#type::Name,
        #[api_error(detail)]
        set: Set<NonZeroU8>,
        #[api_error(detail)]
        map: collections::HashMap<String, [Option<char>; 2]>,
        #[api_error(detail)]
        text: &'static str,
        #[api_error(detail)]
        cow: Cow<'static, [u8]>,
        #[api_error(detail)]
        heap: heap::vec::Vec<::core::net::Ipv4Addr>,
        #[api_error(detail)]
        pair: (u8, Duration),
        #[api_error(retry_after)]
        until: SystemTime,
    },
    #[error("invalid")]
    Invalid(#[api_error(issues)] Issues),
    #[error(transparent)]
    #[api_error(transparent)]
    Store(#[from] Error),
}

type List<T = u64> = Vec<T>;
type Text<'a> = Cow<'a, str>;
type Maybe<T> = Option<List<List<T>>>;
type Wait = Option<Duration>;
type Boxed = Box<super::Error>;
type Wire = api_error_catalog::envelope::Problem;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Wire, status = 429)]
pub enum Aliased {
    Fields {
        #[api_error(detail)]
        ids: List,
        #[api_error(detail)]
        texts: Maybe<Text<'static>>,
        #[api_error(retry_after)]
        wait: Wait,
    },
    #[api_error(transparent)]
    Nested(Boxed),
}

pub use shadowing::Shadowed;

mod shadowing {
    use api_error_catalog::*;
    use names::*;

    mod names {
        pub type String = u8;
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Tagged, status = 400)]
    pub struct Shadowed(#[api_error(detail = "number")] String);
}
