//! The "Errors" page of an API's documentation.
