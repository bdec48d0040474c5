#[tokio::main]
async fn main() -> std::io::Result<()> {
    shop::run().await
}
