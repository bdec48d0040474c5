//! What the layer's settings mean for a client, as a section of the reference page.

use api_error_catalog::__private::code_span;
use api_error_catalog::page::Section;

use super::settings::Settings;

pub(super) fn of(settings: &Settings) -> Section {
    if settings.observes_only {
        return Section::new("Request ids", "Responses have no request id.")
            .__of_layer("request-id");
    }
    let header = capitalized(settings.header.as_str());
    let (name, are_uuids) = (code_span(&header), settings.generator.is_none());
    let made = if are_uuids { "makes a UUID (version 4)" } else { "makes one" };
    let origin = match settings.trusts_client {
        true => format!(
            "You may send an id of your own in that header: 1 to 128 visible ASCII characters, \
             which come back unchanged. For a request with no such id, the server {made}."
        ),
        false => format!("The server {made} for each request, and ignores an id that you send."),
    };
    let text = format!(
        "Every response, a success too, has the id of its request in the {name} header. Quote it \
         when you ask for help: the server's log has it.\n\n{origin}"
    );
    Section::new("Request ids", text).__of_layer("request-id").__request_ids(header, are_uuids)
}

/// As documents spell a header, though `HeaderName` keeps it in lower case.
fn capitalized(name: &str) -> String {
    let word = |word: &str| {
        let (first, rest) = word.split_at(1);
        first.to_ascii_uppercase() + rest
    };
    name.split_inclusive('-').map(word).collect()
}
