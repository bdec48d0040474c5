//! Runs the API of `examples/shop`: `cargo run --example server [address]`.

#[tokio::main]
async fn main() -> std::io::Result<()> {
    shop::run().await
}
