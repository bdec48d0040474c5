//! A response that a test dictates.

use std::convert::Infallible;

use bytes::Bytes;
use futures_util::stream::{self, BoxStream, StreamExt as _};
use serde::{Deserialize, Serialize};

/// The query of `/raw`, which answers as it is told.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Raw {
    pub status: u16,
    pub text: String,
    pub repeat: Option<usize>,
    /// One `name: value` per line.
    pub headers: String,
    pub delivery: Delivery,
}

/// All but a whole body are of unknown length.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Delivery {
    #[default]
    Whole,
    Streamed,
    /// The text, and then silence.
    Stalled,
    /// The text, again and again.
    Endless,
}

impl Raw {
    pub fn text(status: u16, text: &str) -> Self {
        Self::untyped(status, text).header("content-type: text/plain; charset=utf-8")
    }

    pub fn untyped(status: u16, text: &str) -> Self {
        Self { status, text: text.to_owned(), ..Self::default() }
    }

    pub fn header(self, line: &str) -> Self {
        Self { headers: format!("{}{line}\n", self.headers), ..self }
    }

    pub fn sent(self, delivery: Delivery) -> Self {
        Self { delivery, ..self }
    }

    pub fn stream(&self) -> Option<BoxStream<'static, Result<Bytes, Infallible>>> {
        let text = Ok(Bytes::from(self.body()));
        match self.delivery {
            Delivery::Whole => None,
            Delivery::Streamed => Some(stream::iter([text]).boxed()),
            Delivery::Stalled => Some(stream::iter([text]).chain(stream::pending()).boxed()),
            Delivery::Endless => Some(stream::repeat(text).boxed()),
        }
    }

    pub fn body(&self) -> String {
        self.text.repeat(self.repeat.unwrap_or(1))
    }

    pub fn header_pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.headers.lines().filter_map(|line| line.split_once(": "))
    }

    pub fn path(&self) -> String {
        let mut url = reqwest::Url::parse("http://localhost/").unwrap();
        url.query_pairs_mut()
            .append_pair("status", &self.status.to_string())
            .append_pair("text", &self.text)
            .append_pair("repeat", &self.repeat.unwrap_or(1).to_string())
            .append_pair("headers", &self.headers)
            .append_pair("delivery", &format!("{:?}", self.delivery));
        format!("/raw?{}", url.query().unwrap())
    }
}
