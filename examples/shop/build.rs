//! Writes the page of errors: as markdown for the repository, and as HTML for the server to serve.

use std::path::PathBuf;
use std::{env, io};

use api_error_catalog::{export, from_source};

fn main() -> io::Result<()> {
    let catalog = from_source!("src/lib.rs", errors::ApiError);
    let page = catalog.page().title("Errors of the shop API");
    export::write_if_changed("docs/errors.md", &page.to_string())?;

    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    export::write_if_changed(out_dir.join("errors.html"), &page.to_html())?;
    Ok(())
}
