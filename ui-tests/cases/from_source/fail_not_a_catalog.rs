fn main() {
    api_error_catalog::from_source!("sources/lib.rs", Plain);
}
