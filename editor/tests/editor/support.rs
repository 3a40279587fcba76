//! An editor on a free port, and a client that sends exactly what it is told to.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::thread;

use icepedal_editor::Editor;
use serde_json::Value;

pub struct Client {
    pub host: String,
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Client {
    pub fn start(patch: Option<&Path>) -> Self {
        let editor = Editor::bind(([127, 0, 0, 1], 0).into(), patch).unwrap();
        let host = editor.url().replace("http://", "").replace('/', "");
        thread::spawn(|| editor.serve());
        Self { host }
    }

    pub fn send(&self, request: &str, headers: &[String], body: &[u8]) -> Reply {
        let headers: String = headers.iter().flat_map(|line| [line, "\r\n"]).collect();
        let head = format!("{request} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n");
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        let mut reply = Vec::new();
        stream.read_to_end(&mut reply).unwrap();
        let end = reply.windows(4).position(|gap| gap == b"\r\n\r\n").unwrap();
        let head = String::from_utf8(reply[..end].into()).unwrap();
        Reply {
            status: head[9..12].parse().unwrap(),
            body: reply.split_off(end + 4),
            head,
        }
    }

    pub fn headers(&self, length: usize) -> Vec<String> {
        vec![
            format!("Host: {}", self.host),
            format!("Content-Length: {length}"),
            "Content-Type: application/json".into(),
        ]
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &self.headers(0), b"")
    }

    pub fn upload(&self, route: &str, body: &[u8]) -> Reply {
        self.send(
            &format!("POST /api/{route}"),
            &self.headers(body.len()),
            body,
        )
    }

    pub fn post(&self, route: &str, body: Value) -> Reply {
        self.upload(route, body.to_string().as_bytes())
    }
}

impl Reply {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", String::from_utf8_lossy(&self.body));
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, status: u16, words: &str) {
        let body = String::from_utf8_lossy(&self.body);
        assert!(
            self.status == status && body.contains(words),
            "{} {body}",
            self.status
        );
    }
}
