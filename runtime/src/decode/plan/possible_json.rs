//! The JSON that may stand at one position of a body.

/// JSON's types, split as finely as an envelope tells them apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Missing,
    Null,
    True,
    False,
    Number,
    String,
    EmptyList,
    List,
    EmptyObject,
    Object,
}

/// Any value of one of the kinds, or one of the constants.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct PossibleJson {
    pub(crate) kinds: Vec<Kind>,
    pub(crate) texts: Vec<&'static str>,
    pub(crate) numbers: Vec<f64>,
}

/// The values that count as absent for `else`, `if` and `?`.
const ABSENT: [Kind; 3] = [Kind::Null, Kind::EmptyList, Kind::EmptyObject];

impl PossibleJson {
    pub(super) fn of(kinds: &[Kind]) -> Self {
        Self { kinds: kinds.to_vec(), ..Self::default() }
    }

    pub(super) fn missing() -> Self {
        Self::of(&[Kind::Missing])
    }

    pub(super) fn any() -> Self {
        use Kind::{False, List, Number, Object, String, True};
        Self::of(&[True, False, Number, String, List, Object]).or(Self::of(&ABSENT))
    }

    pub(super) fn or(mut self, other: Self) -> Self {
        fn join<T: PartialEq>(own: &mut Vec<T>, mut more: Vec<T>) {
            more.retain(|one| !own.contains(one));
            own.extend(more);
        }
        join(&mut self.kinds, other.kinds);
        join(&mut self.texts, other.texts);
        join(&mut self.numbers, other.numbers);
        self
    }

    pub(super) fn or_if(self, is_possible: bool, kind: Kind) -> Self {
        if is_possible { self.or(Self::of(&[kind])) } else { self }
    }

    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.kinds.contains(&kind)
    }

    pub(super) fn may_be_absent(&self) -> bool {
        ABSENT.iter().any(|&kind| self.has(kind))
    }

    pub(super) fn present(mut self) -> Self {
        self.kinds.retain(|kind| !ABSENT.contains(kind));
        self
    }

    /// Whether each value of `other` is one of this shape.
    pub(super) fn covers(&self, other: &Self) -> bool {
        other.kinds.iter().all(|&kind| self.has(kind))
            && other.texts.iter().all(|text| self.has_text(text))
            && other.numbers.iter().all(|number| self.has_number(number))
    }

    /// Whether some value is of both shapes.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let has_one_of = |own: &Self, other: &Self| {
            other.kinds.iter().any(|&kind| own.has(kind))
                || other.texts.iter().any(|text| own.has_text(text))
                || other.numbers.iter().any(|number| own.has_number(number))
        };
        has_one_of(self, other) || has_one_of(other, self)
    }

    fn has_text(&self, text: &str) -> bool {
        self.has(Kind::String) || self.texts.contains(&text)
    }

    fn has_number(&self, number: &f64) -> bool {
        self.has(Kind::Number) || self.numbers.contains(number)
    }
}
