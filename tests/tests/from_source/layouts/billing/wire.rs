use api_error_catalog::envelope as declare;

declare! {
    /// Two in one call.
    #[header("X-Code" = code)]
    pub struct Wire { "kind": code, "text": message, "more"?: { ..details } }

    pub(super) struct Terse [code, message]
}
