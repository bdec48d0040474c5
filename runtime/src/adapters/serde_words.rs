//! serde's messages as a client can read them: in JSON's words, and short.

use std::borrow::Cow;

use crate::model::issues::shorten::{LONGEST_MESSAGE, shortened};

pub(super) const LONGEST_QUOTE: usize = 128;
const LONGEST_LEAD: usize = 256;

/// Rewords the message of serde's that ends `text`. A framework's words and a path may lead up to
/// it, and serde_json's position may follow.
pub(super) fn in_json_words(text: &str) -> String {
    let (message, position) = split_position(text);
    let reworded =
        no_variant_fits(message).or_else(|| too_wide(message)).or_else(|| mismatch(message));
    let whole = [reworded.as_deref().unwrap_or(message), position].concat();
    shortened(&whole, LONGEST_MESSAGE).into_owned()
}

fn split_position(text: &str) -> (&str, &str) {
    fn before_number<'a>(text: &'a str, words: &str) -> Option<&'a str> {
        text.trim_end_matches(|digit: char| digit.is_ascii_digit()).strip_suffix(words)
    }
    let message = before_number(text, " column ").and_then(|rest| before_number(rest, " at line "));
    text.split_at(message.unwrap_or(text).len())
}

fn no_variant_fits(message: &str) -> Option<String> {
    let lead = |start, end| {
        let (lead, name) = message.strip_suffix(end)?.rsplit_once(start)?;
        name.chars().all(|letter| letter.is_alphanumeric() || "_#".contains(letter)).then_some(lead)
    };
    let lead = lead("data did not match any variant of untagged enum ", "")
        .or_else(|| lead("no variant of enum ", " found in flattened data"))?;
    Some(format!("{}has none of the accepted forms", shortened(lead, LONGEST_LEAD)))
}

/// serde's buffer for `flatten` and for tagged enums holds no 128-bit integer.
fn too_wide(message: &str) -> Option<String> {
    let lead = message.strip_suffix("128 is not supported")?.strip_suffix(['i', 'u'])?;
    Some(format!("{}has a number that cannot be read here", shortened(lead, LONGEST_LEAD)))
}

fn mismatch(message: &str) -> Option<String> {
    const STARTS: [&str; 5] = [
        "invalid type: ",
        "invalid value: ",
        "invalid length ",
        "unknown variant ",
        "unknown field ",
    ];
    let (before, wanted) = message.rsplit_once(", expected ")?;
    let wanted = expectation(wanted);
    let starts = STARTS.iter().filter_map(|start| Some((before.find(start)?, start)));
    let Some((offset, start)) = starts.min() else {
        return Some(format!("{before}, expected {wanted}"));
    };
    let lead = shortened(&before[..offset], LONGEST_LEAD);
    Some(format!("{lead}{start}{}, expected {wanted}", finding(&before[offset + start.len()..])))
}

fn finding(found: &str) -> Cow<'_, str> {
    match found {
        "sequence" | "tuple variant" => "array".into(),
        "map" | "struct variant" | "newtype variant" => "object".into(),
        "unit value" => "null".into(),
        "unit variant" => "string".into(),
        _ => match found.strip_prefix("floating point ") {
            Some(number) => format!("number {}", shortened(number, LONGEST_QUOTE)).into(),
            None => shortened(found, LONGEST_QUOTE),
        },
    }
}

fn expectation(wanted: &str) -> Cow<'_, str> {
    // What follows each of these tells of a Rust type.
    const NAMED: [(&str, &str); 10] = [
        ("struct ", "an object"),
        ("internally tagged enum ", "an object"),
        ("adjacently tagged enum ", "an object"),
        ("tuple struct ", "an array"),
        ("tuple variant ", "an array"),
        ("unit struct ", "null"),
        ("unit variant ", "null"),
        ("variant of enum ", "a string"),
        ("variant index ", "a string"),
        ("enum ", "a string or an object"),
    ];
    let words = match wanted {
        "a sequence" | "tuple variant" | "byte array" | "a byte array" => "an array",
        "a map" | "newtype variant" => "an object",
        "map with a single key" => "an object with one key",
        "string or map" => "a string or an object",
        "unit" => "null",
        "unit variant" | "variant identifier" | "field identifier" => "a string",
        "a borrowed string" | "path string" | "a borrowed path" => "a string",
        _ => {
            let shape = NAMED.iter().find(|(start, _)| wanted.starts_with(start));
            let shape = shape.map(|(_, shape)| *shape);
            return match (shape, length(wanted)) {
                // serde also takes a struct as an array, which is no advice to give.
                (None | Some("an array"), Some(len)) => format!("an array of length {len}").into(),
                (Some(shape), _) => shape.into(),
                (None, None) => scalar(wanted).map_or(wanted.into(), Cow::Owned),
            };
        }
    };
    words.into()
}

fn length(wanted: &str) -> Option<usize> {
    let counted = || {
        let (count, unit) = wanted.split_once(" element")?;
        let is_serdes = matches!(unit.trim_start_matches('s'), " in sequence")
            || (wanted.starts_with("tuple ") && matches!(unit, "" | "s"));
        is_serdes.then(|| count.rsplit(' ').next())?
    };
    wanted.strip_prefix("a tuple of size ").or_else(counted)?.parse().ok()
}

/// The values of the primitive type that has this name.
pub(super) fn scalar(name: &str) -> Option<String> {
    let nonzero = name.strip_prefix("a nonzero ");
    let (sign, bits) = match nonzero.unwrap_or(name) {
        "f32" | "f64" => return Some("a number".to_owned()),
        "bool" => return Some("true or false".to_owned()),
        "char" => return Some("a character".to_owned()),
        name => name.split_at_checked(1)?,
    };
    let bits = match bits {
        "size" => usize::BITS,
        "8" | "16" | "32" | "64" | "128" => bits.parse().ok()?,
        _ => return None,
    };
    let (signed_max, unsigned_max) = (i128::MAX >> (128 - bits), u128::MAX >> (128 - bits));
    let range = match (sign, nonzero) {
        ("u", None) => format!("0 to {unsigned_max}"),
        ("u", Some(_)) => format!("1 to {unsigned_max}"),
        ("i", None) => format!("{} to {signed_max}", !signed_max),
        ("i", Some(_)) => format!("{} to {signed_max} other than 0", !signed_max),
        _ => return None,
    };
    Some(format!("a whole number from {range}"))
}
