//! How generated code builds an entry.

use super::entry::{Entry, Fallback, OwnEnvelope};
use super::example::ExampleOf;
use super::retry_class::Retry;
use crate::model::detail::Detail;
use crate::model::envelope::Declaration;
use crate::model::grpc::GrpcCode;
use crate::model::values::LogLevel;
use crate::model::values::constants::{Constants, Tag, Text};
use crate::model::values::fields::Field;
use crate::model::values::wait::WaitForm;

/// Defines a method for each optional key, so that a variant costs the compiler only what it says.
macro_rules! setters {
    ($($name:ident($($argument:ident: $type:ty),*) { $($($field:ident).+ = $value:expr),+ })*) => {$(
        pub const fn $name(mut self, $($argument: $type),*) -> Self {
            $(self.$($field).+ = $value;)+
            self
        }
    )*};
}

#[doc(hidden)]
impl Entry {
    /// Constant evaluation copies this in one step, where it would set each field in one.
    const BLANK: Self = Self {
        variant: "",
        constants: Constants {
            code: Text { plain: "", escaped: "" },
            has_numeric_code: false,
            message: None,
            has_placeholders: false,
            title: None,
            retry_after: None,
            tags: &[],
            headers: &[],
            header_fields: &[],
            details: &[],
            log: None,
            has_marked_fields: false,
        },
        code_hash: 0,
        status: 500,
        retry: None,
        grpc: None,
        description: "",
        retry_note: None,
        user_message: None,
        fallback: None,
        deprecation: None,
        is_shared: false,
        no_effect: false,
        has_issues: false,
        wait_field: None,
        status_varies: false,
        message_varies: false,
        examples: &[],
        envelope: None,
        original: None,
    };

    pub const fn __new(
        variant: &'static str,
        code: &'static str,
        code_hash: u32,
        status: u16,
        description: &'static str,
    ) -> Self {
        let mut entry = Self::BLANK;
        entry.variant = variant;
        entry.constants.code.plain = code;
        entry.constants.code.escaped = code;
        entry.code_hash = code_hash;
        entry.status = status;
        entry.description = description;
        entry
    }

    /// As `__new`, with a message. Most variants have one, and each call costs the compiler time.
    pub const fn __saying(
        variant: &'static str,
        code: &'static str,
        code_hash: u32,
        status: u16,
        description: &'static str,
        message: &'static str,
        has_placeholders: bool,
    ) -> Self {
        let mut entry = Self::__new(variant, code, code_hash, status, description);
        entry.constants.message = Some(Text { plain: message, escaped: message });
        entry.constants.has_placeholders = has_placeholders;
        entry
    }

    setters! {
        __escaped_code(plain: &'static str, escaped: &'static str) { constants.code = Text { plain, escaped } }
        __numeric() { constants.has_numeric_code = true }
        __shared() { is_shared = true }
        __escaped_message(plain: &'static str, escaped: &'static str) {
            constants.message = Some(Text { plain, escaped })
        }
        __title(plain: &'static str, escaped: &'static str) { constants.title = Some(Text { plain, escaped }) }
        __retry(class: Retry) { retry = Some(class) }
        __grpc(code: GrpcCode) { grpc = Some(code) }
        __retry_note(note: &'static str) { retry_note = Some(note) }
        __retry_after(seconds: u32) { constants.retry_after = Some(seconds) }
        __user_message(text: &'static str) { user_message = Some(text) }
        __tags(list: &'static [Tag]) { constants.tags = list }
        __headers(list: &'static [(&'static str, &'static str)]) { constants.headers = list }
        __fallback(scope: Fallback) { fallback = Some(scope) }
        __no_effect() { no_effect = true }
        __deprecated(note: &'static str) { deprecation = Some(note) }
        __details(list: &'static [Detail]) { constants.details = list, constants.has_marked_fields = true }
        __header_fields(names: &'static [&'static str]) {
            constants.header_fields = names, constants.has_marked_fields = true
        }
        __issues_field() { has_issues = true, constants.has_marked_fields = true }
        __wait_field(form: WaitForm) {
            wait_field = Some(form), constants.has_marked_fields = true
        }
        __status_field() { status_varies = true, constants.has_marked_fields = true }
        __message_field() { message_varies = true, constants.has_marked_fields = true }
        __display() { message_varies = true, constants.has_placeholders = true }
        __log(level: LogLevel) { constants.log = Some(level) }
        __examples(list: &'static [(ExampleOf<'static>, &'static str)]) { examples = list }
        __envelope(declaration: &'static Declaration) { envelope = Some(OwnEnvelope(declaration)) }
    }
}

impl Entry {
    /// What the fields beside a `kind` announce to the renderer.
    #[doc(hidden)]
    pub const fn __added(&'static self) -> Field<'static> {
        Field::Added(&self.constants)
    }

    /// The declared `log`.
    #[doc(hidden)]
    pub const fn __log_level(&self) -> Option<LogLevel> {
        self.constants.log
    }
}
