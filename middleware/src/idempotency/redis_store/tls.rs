//! TLS for a program that has installed no rustls provider.
//!
//! The redis crate uses the process's default provider. Where none is installed, rustls picks one by
//! its Cargo features, and panics unless exactly one of `ring` and `aws-lc-rs` is on. Turning on
//! either would break the programs that use the other, and installing a default would take that
//! choice from the program. So we make the stream ourselves, with a provider that needs neither.

use std::io;
use std::sync::Arc;

use redis::{ConnectionAddr, ConnectionInfo};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::ServerName;
use rustls::{ClientConfig, RootCertStore};
use tokio::net::TcpStream;
use tokio_rustls::TlsConnector;
use tokio_rustls::client::TlsStream;

/// Returns `None` if the redis crate can connect by itself.
pub(super) async fn connect_if_needed(
    server: &ConnectionInfo,
) -> io::Result<Option<TlsStream<TcpStream>>> {
    let ConnectionAddr::TcpTls { host, port, insecure, tls_params } = server.addr() else {
        return Ok(None);
    };
    if CryptoProvider::get_default().is_some() {
        return Ok(None);
    }
    let provider = own_provider().ok_or_else(|| {
        io::Error::other(
            "the built-in TLS provider does not support this processor; call rustls's \
             `CryptoProvider::install_default` before `RedisStore::connect`",
        )
    })?;
    // Only the redis crate can read these options, and it takes no provider but the default.
    if *insecure || tls_params.is_some() {
        _ = provider.install_default();
        return Ok(None);
    }

    let config = ClientConfig::builder_with_provider(Arc::new(provider))
        .with_safe_default_protocol_versions()
        .map_err(io::Error::other)?
        .with_root_certificates(tokio::task::spawn_blocking(system_roots).await??)
        .with_no_client_auth();
    let name = ServerName::try_from(host.clone()).map_err(io::Error::other)?;
    let socket = TcpStream::connect((&**host, *port)).await?;
    socket.set_nodelay(server.tcp_settings().nodelay())?;
    if let Some(keepalive) = server.tcp_settings().keepalive() {
        redis::io::tcp::socket2::SockRef::from(&socket).set_tcp_keepalive(keepalive)?;
    }
    TlsConnector::from(Arc::new(config)).connect(name, socket).await.map(Some)
}

fn system_roots() -> io::Result<RootCertStore> {
    let (mut found, mut roots) = (rustls_native_certs::load_native_certs(), RootCertStore::empty());
    roots.add_parsable_certificates(found.certs);
    match found.errors.pop() {
        Some(error) if roots.is_empty() => Err(io::Error::other(error)),
        _ => Ok(roots),
    }
}

/// Graviola panics on a processor that lacks one of these instruction sets.
fn own_provider() -> Option<CryptoProvider> {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;
        let has_vectors = has!("ssse3") && has!("avx") && has!("avx2");
        let has_arithmetic = has!("adx") && has!("bmi1") && has!("bmi2");
        (has!("aes") && has!("pclmulqdq") && has_vectors && has_arithmetic)
            .then(rustls_graviola::default_provider)
    }
    #[cfg(target_arch = "aarch64")]
    {
        use std::arch::is_aarch64_feature_detected as has;
        (has!("neon") && has!("aes") && has!("pmull") && has!("sha2"))
            .then(rustls_graviola::default_provider)
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    None
}
