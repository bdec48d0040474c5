//! The types of a catalog's details, as far as both languages can say them.

use std::collections::{HashMap, HashSet};

use crate::model::catalog::DetailType;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Any,
    Null,
    Boolean,
    Integer,
    Number,
    String,
    /// One string or integer, as its literal.
    Literal(String),
    Flag(bool),
    List(Box<Type>),
    Map(Box<Type>),
    Tuple(Vec<Type>),
    /// At least two, of which none is a union or covers another. `Null` comes last.
    Union(Vec<Type>),
    /// One of [`Types::named`].
    Named(String),
}

pub(super) struct Member {
    pub(super) key: String,
    pub(super) of: Type,
    pub(super) is_required: bool,
    /// Markdown.
    pub(super) description: String,
    /// JSON.
    pub(super) example: Option<&'static str>,
}

pub(super) struct Definition {
    pub(super) name: String,
    pub(super) description: String,
    pub(super) body: Body,
}

pub(super) enum Body {
    Members(Vec<Member>),
    Alias(Type),
}

pub(super) struct Types {
    /// The details of each code, in the codes' order.
    pub(super) details: Vec<Vec<Member>>,
    /// Each object has a name, as Python has no other way to write one.
    pub(super) named: Vec<Definition>,
}

type Aliases = HashMap<String, Type>;

impl Types {
    /// Checkers look through aliases, so one is spelt out where it overlaps the rest of its union,
    /// or leads back to itself.
    pub(super) fn without_overlaps(mut self) -> Self {
        let alias = |named: &Definition| match &named.body {
            Body::Alias(of) => Some((named.name.clone(), of.clone())),
            Body::Members(_) => None,
        };
        let aliases: Aliases = self.named.iter().filter_map(alias).collect();
        let settle = |member: &mut Member| member.of.settle(&aliases, None);
        self.details.iter_mut().flatten().for_each(settle);
        for Definition { name, body, .. } in &mut self.named {
            match body {
                Body::Members(members) => members.iter_mut().for_each(settle),
                Body::Alias(of) => of.settle(&aliases, Some(name)),
            }
        }
        self
    }
}

impl Type {
    /// JSON has no NaN or infinity, so those are sent as `null`.
    pub(super) fn float() -> Self {
        Self::Union(vec![Self::Number, Self::Null])
    }

    pub(super) fn outline(json_type: DetailType) -> Self {
        match json_type {
            DetailType::Any => Self::Any,
            DetailType::Boolean => Self::Boolean,
            DetailType::Integer => Self::Integer,
            DetailType::Number => Self::float(),
            DetailType::String => Self::String,
            DetailType::List(item) => Self::List(Box::new(Self::outline(*item))),
            DetailType::Map(value) => Self::Map(Box::new(Self::outline(*value))),
            DetailType::Nullable(present) => Self::union(vec![Self::outline(*present), Self::Null]),
        }
    }

    /// Linters refuse a union with a member that is there twice, or that another one covers.
    pub(super) fn union(options: Vec<Self>) -> Self {
        let all: Vec<_> = options.into_iter().flat_map(Self::into_options).collect();
        // An enum may have thousands of words, and only these few can cover another.
        let is_wide = |it: &&Self| {
            matches!(it, Self::Any | Self::Boolean | Self::Integer | Self::Number | Self::String)
        };
        let (wide, mut seen) =
            (HashSet::<&Self>::from_iter(all.iter().filter(is_wide)), HashSet::new());
        let adds = |option: &&Self| !wide.iter().any(|other| other.covers(option));
        let mut kept: Vec<_> =
            all.iter().filter(adds).filter(|it| seen.insert(*it)).cloned().collect();
        kept.sort_by_key(|option| *option == Self::Null);
        if kept.len() > 1 { Self::Union(kept) } else { kept.pop().unwrap_or(Self::Any) }
    }

    /// `own_name` is that of the alias which this type defines.
    fn settle(&mut self, aliases: &Aliases, own_name: Option<&str>) {
        match self {
            Self::List(inner) | Self::Map(inner) => inner.settle(aliases, None),
            Self::Tuple(inner) | Self::Union(inner) => {
                inner.iter_mut().for_each(|it| it.settle(aliases, None));
            }
            _ => {}
        }
        if own_name.is_none() && !matches!(self, Self::Union(_)) {
            return;
        }
        let (mut pending, mut spelt_out) = (vec![&*self], Vec::new());
        let (mut seen, mut has_repeat) = (HashSet::<&str>::from_iter(own_name), false);
        while let Some(option) = pending.pop() {
            match option {
                Self::Union(options) => pending.extend(options.iter().rev()),
                Self::Named(name) if !seen.insert(name) => has_repeat = true,
                Self::Named(name) if aliases.contains_key(name) => pending.push(&aliases[name]),
                other => spelt_out.push(other.clone()),
            }
        }
        let count = spelt_out.len();
        let merged = Self::union(spelt_out);
        if has_repeat || merged.clone().into_options().len() < count {
            *self = merged;
        }
    }

    fn into_options(self) -> Vec<Self> {
        match self {
            Self::Union(options) => options,
            only => vec![only],
        }
    }

    fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, other) => *other != Self::Any,
            (Self::Number, Self::Integer) | (Self::Boolean, Self::Flag(_)) => true,
            (Self::String, Self::Literal(literal)) => literal.starts_with('"'),
            (Self::Number | Self::Integer, Self::Literal(literal)) => !literal.starts_with('"'),
            _ => false,
        }
    }
}
