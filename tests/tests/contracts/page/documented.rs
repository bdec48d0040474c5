//! Doc comments as people write them, and what every site must show of them.

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(retired("old one"))]
#[expect(dead_code)]
pub enum Documented {
    /// It is *very* **wrong**; see [the guide](https://example.com/guide?a=1&b=2),
    /// <https://example.com/status> or [write](mailto:help@example.com).
    ///
    /// # Conflict
    ///
    /// | Plan | Limit |
    /// |---|--:|
    /// | Free | `a \| b` |
    ///
    /// ## Steps
    ///
    /// 1. closed
    ///    - by the seller
    ///        * today
    ///    - by us
    /// 2. refunded
    #[api_error(status = 409)]
    Conflict,

    /// See [`Catalog`], [Entry], [the order](crate::Order) and [`pay`](fn@pay), [sic], items[line_no].
    ///
    /// ```no_run
    /// # use shop::pay;
    /// let total = pay(format!("{{ {} }}", 1));
    /// ```
    ///
    /// > Quoted, with [a script](javascript:alert(1)) and <b onclick="x">HTML</b>.
    ///
    /// - Run it:
    ///
    ///   ```sh
    ///   # as root
    ///   echo {{ a }} $HOME
    ///   ```
    #[api_error(status = 400, code = "no access")]
    Rustdoc,

    /// export is refused for {id}, {{ 7*7 }} and `{{ 6*6 }}`, Vec<T> or `Vec<T>`: $5 to $6, ~1 or
    /// ~~2~~, a \\ b, snake_case_name, :smile: and &amp;.
    ///
    /// import x from 'y'
    #[api_error(status = 400, message = "No {{{{ order }}}} {id} for <T>.")]
    Traps {
        #[api_error(detail)]
        id: String,
    },

    #[api_error(status = 404, message = "{id} costs $5 ~ {{{{ x }}}}")]
    Undocumented { id: String },
}

api_error_catalog_tests::same_from_source!(
    "tests/contracts/main.rs",
    crate::page::documented::Documented
);

/// Lines of a reading, each run of them without a gap.
pub const SHOWN: &[&str] = &[
    "It is ‹em›very‹/em› ‹strong›wrong‹/strong›; see ‹a https://example.com/guide?a=1&b=2›the \
     guide‹/a›, https://example.com/status or ‹a mailto:help@example.com›write‹/a›.\n\
     ‹h4›Conflict (reference)",
    "‹td›\nFree\n‹td›\n‹code›a | b‹/code›\n‹h5›Steps",
    "‹ol›\n‹li›\nclosed\n‹ul›\n‹li›\nby the seller\n‹ul›\n‹li›\ntoday\n‹/li›\n‹/ul›\n‹/li›\n‹li›\n\
     by us\n‹/li›\n‹/ul›\n‹/li›\n‹li›\nrefunded\n‹/li›\n‹/ol›\n‹h4›The response",
    "See ‹code›Catalog‹/code›, Entry, the order and ‹code›pay‹/code›, [sic], items[line_no].\n\
     ‹pre›let total = pay(format!(\"{{ {} }}\", 1));\n\
     ‹blockquote›\nQuoted, with a script and <b onclick=\"x\">HTML</b>.\n‹/blockquote›",
    "‹li›\nRun it:\n‹pre›# as root\necho {{ a }} $HOME\n‹/li›",
    "export is refused for {id}, {{ 7*7 }} and ‹code›{{ 6*6 }}‹/code›, Vec<T> or ‹code›Vec<T>‹/code›: \
     $5 to $6, ~1 or ~~2~~, a \\ b, snake_case_name, :smile: and &.\nimport x from 'y'",
    "\"message\": \"No {{ order }} {id} for <T>.\"",
    "‹h3›‹code›undocumented‹/code› (404)\n{id} costs $5 ~ {{ x }}",
];
