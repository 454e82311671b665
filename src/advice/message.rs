//! Text that names parameters, which each interface spells in its own way.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// A change to the request that may mend an error, or what a warning is about.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Remedy {
    /// The parameter to change, such as `bad_edges`.
    pub parameter: String,
    /// The value to try. There is none where the user must choose one, or leave the parameter out.
    #[cfg_attr(feature = "server", schema(required))]
    pub value: Option<String>,
}

impl Remedy {
    pub(crate) fn new(parameter: &str, value: Option<&str>) -> Self {
        Self { parameter: parameter.to_owned(), value: value.map(str::to_owned) }
    }
}

/// One whole way out: the values of all the parameters that it takes.
type Choice = BTreeMap<String, String>;

/// Writes a parameter, with its value if one is shown, as an interface's users would type it.
pub(crate) type Spelling = fn(parameter: &str, value: Option<&str>) -> String;

/// A sentence that is built from left to right. Parameters are kept apart from its text, which may
/// quote the user's file and is never searched.
///
/// It displays in the spelling of a query, as in `bad_edges=skip`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Message(Vec<Segment>);

#[derive(Debug, Clone, PartialEq, Eq)]
enum Segment {
    Text(Cow<'static, str>),
    Parameter { name: &'static str, value: Option<String>, role: Role },
}

/// What a message says of a parameter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The parameter is no remedy.
    Mentioned,
    /// The value is worth a try as it stands.
    Offered,
    /// The value goes with the one that was offered last.
    Joined,
    /// The value is for a user who knows better. Taken on trust, it would likely give a wrong result.
    Doubtful,
    /// The parameter is the one to change, and the user must decide how.
    Open,
}

impl Message {
    pub(crate) fn new(start: impl Into<Self>) -> Self {
        start.into()
    }

    /// Goes on with text, or with another message.
    pub(crate) fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// Goes on with a remedy that works as it stands, such as `bad_edges=skip`.
    pub(crate) fn offer(self, parameter: &'static str, value: impl ToString) -> Self {
        self.parameter(parameter, Some(value.to_string()), Role::Offered)
    }

    /// Goes on with a further part of the last [offer](Self::offer), which does not work without it.
    pub(crate) fn and(self, parameter: &'static str, value: impl ToString) -> Self {
        self.then(" and ").parameter(parameter, Some(value.to_string()), Role::Joined)
    }

    /// Goes on with a remedy whose value is the user's to choose, such as `sheet=NAME`.
    pub(crate) fn ask(self, parameter: &'static str, example: impl ToString) -> Self {
        self.parameter(parameter, Some(example.to_string()), Role::Open)
    }

    /// Goes on with the bare name of a parameter that is to be changed or left out.
    pub(crate) fn blame(self, parameter: &'static str) -> Self {
        self.parameter(parameter, None, Role::Open)
    }

    /// Goes on with a setting that is no remedy, such as the one that was given.
    pub(crate) fn mention(self, parameter: &'static str, value: impl ToString) -> Self {
        self.parameter(parameter, Some(value.to_string()), Role::Mentioned)
    }

    fn parameter(mut self, name: &'static str, value: Option<String>, role: Role) -> Self {
        self.0.push(Segment::Parameter { name, value, role });
        self
    }

    /// The same words about what has been done already, and so is no remedy.
    pub(crate) fn without_remedies(self) -> Self {
        self.with_offers_as(Role::Mentioned)
    }

    /// The same words about what would likely give a wrong result, and so is no choice to take on trust.
    pub(crate) fn without_choices(self) -> Self {
        self.with_offers_as(Role::Doubtful)
    }

    fn with_offers_as(mut self, lesser: Role) -> Self {
        for segment in &mut self.0 {
            if let Segment::Parameter { role: role @ (Role::Offered | Role::Joined), .. } = segment
            {
                *role = lesser;
            }
        }
        self
    }

    /// Each remedy once, in the order of the text.
    pub(crate) fn remedies(&self) -> Vec<Remedy> {
        distinct(self.parameters().filter_map(|(name, value, role)| match role {
            Role::Mentioned => None,
            Role::Offered | Role::Joined | Role::Doubtful => Some(Remedy::new(name, value)),
            Role::Open => Some(Remedy::new(name, None)),
        }))
    }

    /// Each whole way out once, in the order of the text. So a message offers the likeliest first.
    pub(crate) fn choices(&self) -> Vec<Choice> {
        let mut choices = Vec::new();
        for (name, value, role) in self.parameters() {
            choices.extend((role == Role::Offered).then(Choice::new));
            if let (Role::Offered | Role::Joined, Some(choice)) = (role, choices.last_mut()) {
                choice.extend(value.map(|value| (name.to_owned(), value.to_owned())));
            }
        }
        distinct(choices)
    }

    fn parameters(&self) -> impl Iterator<Item = (&str, Option<&str>, Role)> {
        self.0.iter().filter_map(|segment| match segment {
            Segment::Text(_) => None,
            Segment::Parameter { name, value, role } => Some((*name, value.as_deref(), *role)),
        })
    }

    pub(crate) fn spelled(&self, spelling: Spelling) -> String {
        let segments = self.0.iter().map(|segment| match segment {
            Segment::Text(text) => Cow::Borrowed(text.as_ref()),
            Segment::Parameter { name, value, .. } => spelling(name, value.as_deref()).into(),
        });
        segments.collect()
    }
}

fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(|parameter, value| match value {
            Some(value) => format!("{parameter}={value}"),
            None => parameter.to_owned(),
        }))
    }
}

impl From<&'static str> for Message {
    fn from(text: &'static str) -> Self {
        Self(vec![Segment::Text(text.into())])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Segment::Text(text.into())])
    }
}

/// A user's text in a message: quoted, escaped and kept short.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(60) {
            Some((cut, _)) => write!(f, "{:?}...", &self.0[..cut]),
            None => write!(f, "{:?}", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_parameters_are_spelled_and_only_remedies_are_listed() {
        let message = Message::new("\"a=1\" and ")
            .mention("a", 1)
            .then(": try ")
            .offer("a", 2)
            .then(", ")
            .ask("b", "NAME")
            .then(" or no ")
            .blame("b");
        assert_eq!(message.to_string(), "\"a=1\" and a=1: try a=2, b=NAME or no b");
        let loud = message.spelled(|parameter, _| parameter.to_uppercase());
        assert_eq!(loud, "\"a=1\" and A: try A, B or no B");
        assert_eq!(message.remedies(), [Remedy::new("a", Some("2")), Remedy::new("b", None)]);
    }

    #[test]
    fn a_choice_has_all_its_parameters_and_none_that_is_open() {
        let taken = Message::default().offer("a", 0).and("b", 0).without_remedies();
        let taken = taken.then(Message::default().offer("d", 0).without_choices());
        let message = taken.offer("a", 1).and("b", 2).ask("c", "NAME").offer("a", 1).offer("a", 1);
        let choices = serde_json::to_string(&message.choices()).unwrap();
        assert_eq!(choices, r#"[{"a":"1","b":"2"},{"a":"1"}]"#);
    }
}
