//! The section with sample code that reads this catalog's envelope, in TypeScript and in Python.

use super::draft::{Draft, prose};
use super::topic::Topic;
use crate::describe::{PathSegment, Tree};
use crate::model::catalog::{Catalog, Entry};
use crate::model::envelope::Slot;
use crate::text::json::{Json, embeddable};
use crate::text::markdown::tree::Block;

impl Draft<'_> {
    pub(super) fn handling(&mut self) {
        let entries = self.sent_in(self.catalog.envelope());
        let Some(&entry) = entries.iter().min_by_key(|entry| unsuitability(entry)) else { return };
        self.open(Topic::Handling);
        let mut text =
            "Handle the errors that you expect, and keep a default for the rest.".to_owned();
        if self.catalog.envelopes().len() > 1 {
            text += " These samples read only the usual shape of the body.";
        }
        self.paragraph(prose(&text));
        let sample = Sample::of(self.catalog, entry);
        self.blocks.push(Block::code("ts", &sample.typescript()));
        self.blocks.push(Block::code("python", &sample.python()));
    }
}

/// The sample handles the entry for which this is least: at best a 404 with copy for users.
fn unsuitability(entry: &Entry) -> [bool; 5] {
    [
        // Browsers and Python decode such a header differently.
        !entry.code().bytes().all(|byte| byte.is_ascii_graphic()),
        entry.deprecation().is_some(),
        entry.fallback().is_some(),
        entry.user_message().is_none(),
        entry.status() != 404,
    ]
}

/// A value of the response, as each language reads it.
#[derive(Clone)]
struct Access {
    typescript: String,
    python: String,
    reads_json: bool,
}

impl Access {
    fn of_response(typescript: &str, python: &str) -> Self {
        let [typescript, python] = [typescript, python].map(|it| format!("response.{it}"));
        Self { typescript, python, reads_json: false }
    }

    fn at(path: &[PathSegment]) -> Self {
        let (mut typescript, mut python) = ("body".to_owned(), "body".to_owned());
        for &segment in path {
            let subscript = match segment {
                PathSegment::Header(name) => {
                    let header = format!("headers.get({})", literal(name));
                    return Self::of_response(&header, &header);
                }
                PathSegment::Key(key) => format!("[{}]", literal(key)),
                PathSegment::Index(index) | PathSegment::VaryingIndex(index) => {
                    format!("[{index}]")
                }
                PathSegment::EachIssue => "[0]".to_owned(),
            };
            typescript += "?.";
            typescript += match segment {
                PathSegment::Key(key) if is_identifier(key) => key,
                _ => &subscript,
            };
            python += &subscript;
        }
        Self { typescript, python, reads_json: true }
    }
}

/// How the sample tells a success from an error that has a 2xx status line.
enum ErrorSign {
    /// An error has this constant there, as with `"ok": false`.
    Flag(Access, bool),
    /// An error has some value there.
    Present(Access),
}

/// A function `explain`, which gives a text for an error and nothing for a success.
struct Sample {
    /// `None` if the status line tells.
    sign: Option<ErrorSign>,
    /// What identifies an error, and its value for the error that the sample handles.
    subject: Access,
    expected: String,
    own_text: String,
    message: Option<Access>,
}

impl Sample {
    fn of(catalog: &Catalog, entry: &Entry) -> Self {
        let envelope = catalog.envelope();
        let has_status_line = envelope.status_line().is_some();
        let find = |slot, value: String, is_number: bool| {
            let access = Access::at(&catalog.fixed_path_to(slot)?);
            let value = if is_number && access.reads_json { value } else { literal(&value) };
            Some((access, value))
        };
        let status = || entry.status().as_str().to_owned();
        let link = catalog.docs_url(entry).filter(|_| catalog.links_to_each_code());
        let sent = find(Slot::Code, entry.code().to_owned(), entry.has_numeric_code())
            .or_else(|| find(Slot::DocsUrl, link?, false))
            .or_else(|| find(Slot::Status, status(), true).filter(|_| has_status_line));

        let flag = Tree::of(envelope).error_flag();
        let sign = flag
            .map(|(key, flag)| ErrorSign::Flag(Access::at(&[PathSegment::Key(key)]), flag))
            .or_else(|| Some(ErrorSign::Present(sent.clone()?.0)));
        let (subject, expected) =
            sent.unwrap_or_else(|| (Access::of_response("status", "status_code"), status()));
        let message = match envelope.is_plain_text() {
            true => Some(Access {
                typescript: "(await response.text())".to_owned(),
                ..Access::of_response("", "text")
            }),
            false => catalog.fixed_path_to(Slot::Message).map(|path| Access::at(&path)),
        };
        let own_text = literal(entry.user_message().unwrap_or("Your own text."));
        Self { sign: sign.filter(|_| has_status_line), subject, expected, own_text, message }
    }

    fn sign_reads_json(&self) -> bool {
        matches!(&self.sign, Some(ErrorSign::Flag(at, _) | ErrorSign::Present(at)) if at.reads_json)
    }

    fn message_reads_json(&self) -> bool {
        self.message.as_ref().is_some_and(|message| message.reads_json)
    }

    fn typescript(&self) -> String {
        let Self { subject, expected, own_text, .. } = self;
        let also = match &self.sign {
            None => String::new(),
            Some(ErrorSign::Flag(at, flag)) => format!(" && {} !== {flag}", at.typescript),
            Some(ErrorSign::Present(at)) => format!(" && {} == null", at.typescript),
        };
        let message = self.message.as_ref().map(|it| format!("{} || ", it.typescript));
        let statements = [
            (self.sign_reads_json(), format!("if (response.ok{also}) return null;")),
            (
                subject.reads_json,
                format!("if ({} === {expected}) return {own_text};", subject.typescript),
            ),
            (
                self.message_reads_json(),
                format!("return {}`HTTP ${{response.status}}`;", message.unwrap_or_default()),
            ),
        ];
        // The caller still needs the body of a success.
        let response = if self.sign.is_some() { "response.clone()" } else { "response" };
        let mut parse =
            Some(format!("const body: any = await {response}.json().catch(() => null);"));
        let mut code =
            "async function explain(response: Response): Promise<string | null> {".to_owned();
        for (reads_json, statement) in statements {
            for line in parse.take_if(|_| reads_json).into_iter().chain([statement]) {
                code += &format!("\n  {line}");
            }
        }
        code + "\n}"
    }

    fn python(&self) -> String {
        let Self { subject, expected, own_text, .. } = self;
        let also = match &self.sign {
            None => String::new(),
            Some(ErrorSign::Flag(at, true)) => format!(" and {} is not True", at.python),
            Some(ErrorSign::Flag(at, false)) => format!(" and {} is not False", at.python),
            Some(ErrorSign::Present(at)) => format!(" and {} is None", at.python),
        };
        let mut statements = vec![
            (self.sign_reads_json(), format!("if response.ok{also}:\n    return None")),
            (
                subject.reads_json,
                format!("if {} == {expected}:\n    return {own_text}", subject.python),
            ),
        ];
        let mut default = "f\"HTTP {response.status_code}\"".to_owned();
        match &self.message {
            Some(it) if it.reads_json => statements.push((true, format!("return {}", it.python))),
            Some(it) => default = format!("{} or {default}", it.python),
            None => {}
        }
        if self.sign_reads_json() {
            // Only a body without the sign may reach the last line, which takes a 2xx for a success.
            if !self.message_reads_json() {
                statements.push((true, format!("return {default}")));
            }
            default = format!("None if response.ok else {default}");
        }
        let mut code = "def explain(response: requests.Response) -> str | None:".to_owned();
        let mut push = |depth: usize, lines: &str| {
            code.extend(lines.lines().map(|line| format!("\n{}{line}", "    ".repeat(depth))));
        };
        // From the first use of the body on, a missing member must lead to the default.
        let first_use = statements.iter().position(|it| it.0).unwrap_or(statements.len());
        let (plain, guarded) = statements.split_at(first_use);
        plain.iter().for_each(|(_, statement)| push(1, statement));
        if !guarded.is_empty() {
            push(1, "try:\n    body = response.json()");
            guarded.iter().for_each(|(_, statement)| push(2, statement));
            push(1, "except (ValueError, LookupError, TypeError):\n    pass");
        }
        push(1, &format!("return {default}"));
        format!("import requests\n\n\n{code}")
    }
}

fn is_identifier(key: &str) -> bool {
    key.starts_with(|first: char| first.is_ascii_alphabetic())
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// A string literal of both languages, on one line and with no invisible character.
fn literal(text: &str) -> String {
    embeddable(&Json::from(text).inline())
}
