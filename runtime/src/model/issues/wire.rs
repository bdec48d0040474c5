//! An issue outside any envelope: `{"path":["pages",2],"message":"…","location":"body"}`, with
//! `code` if it has one.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Issue, Location, Segment};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Issue", bound(deserialize = "Step: Deserialize<'de>, Text: Deserialize<'de>"))]
struct Wire<Step, Text> {
    #[serde(default)]
    path: Vec<Step>,
    message: Text,
    #[serde(default)]
    location: Location,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<Text>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a path segment must be a string or a whole number from 0")]
enum OwnedSegment {
    Key(String),
    Index(usize),
}

impl Serialize for Issue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let wire = Wire {
            path: self.path().collect(),
            message: self.message(),
            location: self.get_location(),
            code: self.get_code(),
        };
        wire.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Issue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let wire = Wire::<OwnedSegment, String>::deserialize(deserializer)?;
        let path = wire.path.iter().map(|segment| match segment {
            OwnedSegment::Key(key) => Segment::Key(key),
            OwnedSegment::Index(index) => Segment::Index(*index),
        });
        let issue = Self::new(&wire.message).segments(path).location(wire.location);
        Ok(match wire.code {
            Some(code) => issue.code(code),
            None => issue,
        })
    }
}
