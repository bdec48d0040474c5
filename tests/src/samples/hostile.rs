//! Text that would be code or markup if an output did not escape it.

use api_error_catalog::ApiErrorCatalog;

/// It ends a comment, a string or an element in each language.
pub const BREAKOUT: &str = "*/ \"\"\" ''' </script> <!-- | `${x}` \\ \\N{x} \u{2028}\r\nalert(1)";

#[derive(Debug, ApiErrorCatalog)]
#[api_error(retired("<b>old</b>"))]
pub enum Hostile {
    #[doc = "*/ \"\"\" ''' </script> <!-- | `${x}` \\ \\N{x} \u{2028}\r\nalert(1)"]
    #[api_error(status = 400, code = "*/\"\"\"</script>|`\\", retry_note = "<img src=x> | no")]
    #[api_error(
        user_message = "*/ \"\"\" ''' </script> <!-- | `${x}` \\ \\N{x} \u{2028}\r\nalert(1)"
    )]
    #[allow(deprecated, reason = "the braces in `user_message` are meant")]
    #[api_error(message = "``` </script> {0}", title = "<i>", tags(type = "<u>|"))]
    Breakout(#[api_error(detail = "*/\"</script>|`\n")] String),

    /// @ts-ignore
    ///
    /// # type: ignore
    ///
    /// ```html
    /// <script>alert(1)</script>
    /// ```
    ///
    /// [a link](javascript:alert(1)) <img src=x onerror=alert(1)>
    #[api_error(status = 400, code = "class")]
    Keyword {
        #[api_error(detail)]
        r#for: u8,
        #[api_error(detail = "__proto__")]
        prototype: bool,
        #[api_error(detail = "1st")]
        first: Option<String>,
    },

    #[api_error(status = 400, code = "2fa.required")]
    Digit(#[api_error(detail = "constructor")] Option<u8>),

    /// Its names in other languages would be those of the code above.
    #[api_error(status = 400, code = "2fa_required")]
    Twin(#[api_error(detail = "n")] u8),

    /// Its details would be named as those of a code without any.
    #[api_error(status = 400, code = "no")]
    No(#[api_error(detail = "n")] u8),

    #[api_error(status = 400, code = "é#?&/😀")]
    Unicode,

    /// It is the link to a code of one letter.
    #[api_error(status = 400, code = "%C3%A9")]
    Percent,

    #[api_error(status = 400, code = "é")]
    Letter,

    /// It is the anchor of the page's title.
    #[api_error(status = 400, code = "errors")]
    Title,

    #[api_error(status = 400, code = "when-to-retry")]
    Section,

    #[api_error(status = 400, code = "__proto__")]
    Prototype,

    #[api_error(status = 400, code = -32600)]
    Negative,
}

pub fn samples() -> Vec<Hostile> {
    vec![
        Hostile::Breakout(BREAKOUT.to_owned()),
        Hostile::Keyword { r#for: 1, prototype: true, first: None },
        Hostile::Digit(None),
        Hostile::Digit(Some(1)),
        Hostile::Twin(2),
        Hostile::No(3),
        Hostile::Unicode,
        Hostile::Percent,
        Hostile::Letter,
        Hostile::Title,
        Hostile::Section,
        Hostile::Prototype,
        Hostile::Negative,
    ]
}
