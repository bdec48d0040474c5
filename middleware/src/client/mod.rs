//! A retrying client.
