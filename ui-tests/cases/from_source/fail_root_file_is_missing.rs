fn main() {
    api_error_catalog::from_source!("src/server.rs", ApiError);
}
