//! The server answers its own page, and no one else's.

use std::fs;
use std::path::Path;

use icepedal_editor::{Editor, Error};

use crate::support::Client;

#[test]
fn only_loopback_addresses_are_listened_on() {
    for address in ["0.0.0.0:0", "[::]:0"] {
        let editor = Editor::bind(address.parse().unwrap(), None);
        assert!(matches!(editor, Err(Error::NotLoopback(_))));
    }
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let taken = Client::start(None).host.parse().unwrap();
    assert!(matches!(Editor::bind(taken, None), Err(Error::Listen(..))));
}

#[test]
fn a_foreign_host_is_refused() {
    let client = Client::start(None);
    let get = |host: &str| client.send("GET /api/session", &[format!("Host: {host}")], b"");
    for host in ["localhost:8000", "127.0.0.1:8000", "[::1]:8000"] {
        assert_eq!(get(host).status, 200, "{host}");
    }
    for host in [
        "example.test",
        "localhost.example.test",
        "127.0.0.1.example.test:80",
        "",
    ] {
        get(host).assert_refused(403, "another site");
    }
    assert_ne!(client.send("GET /", &[], b"").status, 200);
}

#[test]
fn a_foreign_origin_is_refused() {
    let client = Client::start(None);
    let post = |origin: &str| {
        let headers = [client.headers(0), vec![format!("Origin: {origin}")]].concat();
        client.send("POST /api/open", &headers, b"")
    };
    assert_eq!(post(&format!("http://{}", client.host)).status, 200);
    for origin in ["http://example.test", "http://127.0.0.1:1", "null"] {
        post(origin).assert_refused(403, "another site");
    }
}

#[test]
fn a_huge_upload_is_refused_by_its_declared_length() {
    let client = Client::start(None);
    for route in ["POST /api/clip?name=a.wav", "POST /api/open"] {
        let reply = client.send(route, &client.headers(1 << 40), b"");
        reply.assert_refused(413, "larger than the limit");
    }
}

#[test]
fn an_upload_of_no_declared_length_is_limited_too() {
    let client = Client::start(None);
    let length = (4 << 20) + 1;
    let chunk = format!("{length:x}\r\n{}", " ".repeat(length));
    let mut headers = client.headers(0);
    headers[1] = "Transfer-Encoding: chunked".into();
    for route in ["POST /api/open", "POST /api/edit"] {
        client
            .send(route, &headers, chunk.as_bytes())
            .assert_refused(413, "limit");
    }
}

#[test]
fn the_page_is_served_under_a_strict_policy_and_no_other_file_is() {
    let client = Client::start(None);
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("page")).unwrap() {
        let file = file.unwrap();
        let name = file.file_name().into_string().unwrap();
        if name != "types.js" {
            let reply = client.get(&format!("/{}", name.replace("index.html", "")));
            assert!(reply.body == fs::read(file.path()).unwrap(), "{name}");
            assert!(
                reply
                    .head
                    .contains("content-security-policy: default-src 'none'")
            );
        }
    }
    for path in ["/Cargo.toml", "/../Cargo.toml", "/%2e%2e/Cargo.toml"] {
        assert_eq!(client.get(path).status, 404);
    }
}
