fn main() {
    api_error_catalog::from_source!(errors::ApiError);
}
