//! A range of whole numbers.

use std::fmt;

use serde::{Deserialize, Serialize};

const WIDTHS: [u8; 5] = [8, 16, 32, 64, 128];

/// It is written as the Rust type that has it, or else like `1 to 10`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(in crate::generate::export) struct Integers {
    pub(super) least: i128,
    pub(super) most: i128,
}

impl Integers {
    pub(super) const ALL: Self = Self::signed(128);

    pub(super) const fn signed(bits: u8) -> Self {
        Self { least: i128::MIN >> (128 - bits), most: i128::MAX >> (128 - bits) }
    }

    /// The top of `u128` is cut to that of `i128`, which no other type comes near.
    pub(super) const fn unsigned(bits: u8) -> Self {
        Self { least: 0, most: i128::MAX >> 127_u8.saturating_sub(bits) }
    }

    /// By the `format` that schemars gives it. `usize` has 64 bits, so that a manifest is the same
    /// on each platform.
    pub(super) fn of_format(format: &str) -> Option<Self> {
        let (sign, bits) = format.split_once("int")?;
        let bits = if bits.is_empty() { "64" } else { bits };
        Self::named(&format!("{}{bits}", if sign.is_empty() { "i" } else { sign }))
    }

    pub(super) const fn contains(self, other: Self) -> bool {
        self.least <= other.least && other.most <= self.most
    }

    fn types() -> impl Iterator<Item = (String, Self)> {
        WIDTHS.into_iter().flat_map(|bits| {
            [(format!("i{bits}"), Self::signed(bits)), (format!("u{bits}"), Self::unsigned(bits))]
        })
    }

    fn named(name: &str) -> Option<Self> {
        Self::types().find(|(own, _)| own == name).map(|(_, range)| range)
    }
}

impl fmt::Display for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::types().find(|(_, range)| range == self) {
            Some((name, _)) => f.write_str(&name),
            None => write!(f, "{} to {}", self.least, self.most),
        }
    }
}

impl From<Integers> for String {
    fn from(range: Integers) -> Self {
        range.to_string()
    }
}

impl TryFrom<String> for Integers {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let bounded = || {
            let (least, most) = text.split_once(" to ")?;
            Some(Self { least: least.parse().ok()?, most: most.parse().ok()? })
        };
        Self::named(&text).or_else(bounded).ok_or_else(|| format!("unknown integers `{text}`"))
    }
}
