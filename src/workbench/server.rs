//! HTTP, for the user's own browser and nobody else.

use std::io::{self, Read};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use oblik_codegen::Diagnostic;
use oxhttp::Server;
use oxhttp::model::header::{self, HeaderValue};
use oxhttp::model::{Body, Method, Request, Response, StatusCode, Version};

use super::answers::answerer;
use super::bench::Bench;

const MOST_CONNECTIONS: usize = 64;
/// Longer than a browser keeps a connection that it has opened ahead of need.
const PATIENCE: Duration = Duration::from_secs(120);
/// Even markup that found its way into the page could run nothing and reach nothing.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! page {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("page/", $name)))),*] };
}

/// All that is ever served.
const FILES: &[(&str, &str)] = &page!(
    "index.html" "style.css" "icon.svg"
    "api.js" "dom.js" "main.js" "paradigm.js" "picture.js" "reports.js" "text.js" "word.js"
);

type Refusal = (StatusCode, String);

pub fn listen(port: u16, bench: Arc<Bench>) -> Result<SocketAddr, Diagnostic> {
    let start = || -> io::Result<SocketAddr> {
        // The server does not tell which port it got, so a free one is found first.
        let address = match port {
            0 => TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?,
            _ => (Ipv4Addr::LOCALHOST, port).into(),
        };
        Server::new(move |request| respond(request, address.port(), &bench))
            .bind(address)
            .with_global_timeout(PATIENCE)
            .with_max_concurrent_connections(MOST_CONNECTIONS)
            .spawn()?;
        Ok(address)
    };
    start().map_err(|error| {
        Diagnostic::error(format!("cannot listen on 127.0.0.1, port {port}: {error}"))
            .with_help("choose another `--port`; 0 takes a free one")
    })
}

fn respond(request: &mut Request<Body>, port: u16, bench: &Bench) -> Response<Body> {
    let (status, media_type, body) = match route(request, port, bench) {
        Ok((media_type, body)) => (StatusCode::OK, media_type, body),
        Err((status, reason)) => (status, "text/plain; charset=utf-8", reason.into()),
    };
    // The server would read what is left of a body to its end, however far off that is.
    *request.body_mut() = Body::empty();
    // It also writes an error to a connection that lies idle, which a browser takes for its next
    // answer. So each connection serves once, and HTTP/1.0 is the only way that it lets us say so.
    request.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
    Response::builder()
        .version(Version::HTTP_10)
        .status(status)
        .header(header::CONTENT_TYPE, media_type)
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::CACHE_CONTROL, "no-store")
        .body(body)
        .expect("the headers are valid")
}

/// Another site's page is known by its `Origin`, or by `Host` if it has pointed its name at us.
fn is_own(request: &Request<Body>, port: u16) -> bool {
    let is_here = |authority: &str| {
        let (host, named_port) = authority.split_once(':').unwrap_or((authority, "80"));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
            && named_port == port.to_string()
    };
    let all_are_here = |name, scheme| {
        let mut values = request.headers().get_all(name).iter();
        values.all(|it| it.to_str().is_ok_and(|it| it.strip_prefix(scheme).is_some_and(is_here)))
    };
    request.uri().authority().is_some_and(|authority| is_here(authority.as_str()))
        && all_are_here(header::HOST, "")
        && all_are_here(header::ORIGIN, "http://")
}

fn route(
    request: &mut Request<Body>,
    port: u16,
    bench: &Bench,
) -> Result<(&'static str, Body), Refusal> {
    if !is_own(request, port) {
        let reason = format!("the workbench answers only its own page, http://127.0.0.1:{port}/");
        return Err((StatusCode::FORBIDDEN, reason));
    }
    let path = request.uri().path();
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/').unwrap_or(path) };
    match (FILES.iter().find(|file| file.0 == name), answerer(path)) {
        (Some(&(name, text)), _) if request.method() == Method::GET => {
            Ok((media_type(name), text.into()))
        }
        (_, Some((answer, most))) if request.method() == Method::POST => {
            let json = answer(bench, &read_text(request.body_mut(), most)?)
                .map_err(|error| (StatusCode::UNPROCESSABLE_ENTITY, error.to_string()))?;
            Ok(("application/json", json.0.into()))
        }
        (None, None) => Err((StatusCode::NOT_FOUND, "there is no such page".into())),
        _ => Err((StatusCode::METHOD_NOT_ALLOWED, "files take GET, and /api/ takes POST".into())),
    }
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    }
}

fn read_text(body: &mut Body, most: u64) -> Result<String, Refusal> {
    let too_long = (StatusCode::PAYLOAD_TOO_LARGE, format!("this takes at most {most} bytes"));
    if body.len().is_some_and(|length| length > most) {
        return Err(too_long);
    }
    let mut bytes = Vec::new();
    let read = body.take(most + 1).read_to_end(&mut bytes);
    if read.map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))? as u64 > most {
        return Err(too_long);
    }
    String::from_utf8(bytes).map_err(|_| (StatusCode::BAD_REQUEST, "the text is not UTF-8".into()))
}
