//! The server's interface, guards and caps, on a server of the test's own on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::{Folder, OPEN, eventually};

struct Server {
    child: Child,
    address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

impl Server {
    fn start(flags: &[&str]) -> Server {
        let mut command = Folder::new(&[]).command(&[&["serve", "--port", "0"], flags].concat());
        let mut child = command.current_dir(std::env::temp_dir()).stdout(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Server { child, address: line.strip_prefix("Serving on http://").unwrap().trim_end_matches('/').to_owned() }
    }

    /// HTTP/1.0 keeps the reply free of chunks.
    fn send(&self, path: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        // A server that refuses a large body may hang up before all of it is sent.
        let _ = write!(
            stream,
            "POST {path} HTTP/1.0\r\n{headers}\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        stream
    }

    /// The status, and the last line of the reply.
    fn post_with(&self, path: &str, headers: &str, body: &Value) -> (u16, Value) {
        let mut reply = Vec::new();
        let _ = self.send(path, headers, &body.to_string()).read_to_end(&mut reply);
        let reply = String::from_utf8(reply).unwrap();
        (reply[9..12].parse().unwrap(), serde_json::from_str(reply.lines().last().unwrap()).unwrap())
    }

    fn post(&self, path: &str, body: Value) -> (u16, Value) {
        self.post_with(path, "Host: localhost", &body)
    }

    #[track_caller]
    fn assert_refuses(&self, path: &str, body: Value, status: u16, cause: &str) {
        let (actual, reply) = self.post(path, body);
        assert!(actual == status && reply["error"].as_str().unwrap().contains(cause), "{actual} {reply}");
    }
}

#[test]
fn the_interface_proves_parses_transforms_and_rewrites() {
    let server = Server::start(&[]);
    assert!(server.address.starts_with("127.0.0.1:"));
    let (_, proved) =
        server.post("/api/prove", json!({"rules": "ab -> ba", "mode": "string", "strategy": ["path-order"]}));
    assert_eq!((&proved["answer"], &proved["certificate"]["mode"]), (&json!("YES"), &json!("string")));
    assert_eq!(server.post("/api/parse", json!({"rules": "ab->"})).1["rules"], json!(["a b -> ε"]));
    let (status, error) = server.post("/api/parse", json!({"rules": "a -> b\n ab"}));
    assert_eq!((status, &error["line"], &error["column"]), (400, &json!(2), &json!(2)));
    let (_, phi) = server.post("/api/transform", json!({"rules": "a -> b", "transformation": "phi", "to": "plain"}));
    assert!(phi["text"].as_str().unwrap().ends_with("a L -> b R\n"));
    let redexes = |mode| {
        server.post("/api/redexes", json!({"rules": "ab -> c", "word": "bca", "mode": mode})).1["redexes"].clone()
    };
    assert_eq!(redexes("cycle"), json!([{"at": 2, "length": 2, "rule": "a b -> c", "result": "c c"}]));
    assert_eq!(redexes("string"), json!([]));
}

#[test]
fn requests_say_how_the_rules_are_read_and_replies_carry_the_doubts() {
    let server = Server::start(&[]);
    let (_, doubted) = server.post("/api/prove", json!({"rules": "aa -> 1"}));
    for part in [&doubted["warnings"][0], &doubted["certificate"]["warnings"][0], &doubted["html"], &doubted["latex"]] {
        assert!(part.as_str().unwrap().contains("not as the empty word"), "{part}");
    }
    let (_, settled) = server.post("/api/parse", json!({"rules": "aa -> 1", "reading": {"empty-word": "1"}}));
    assert_eq!((&settled["rules"], &settled["warnings"]), (&json!(["a a -> ε"]), &json!([])));
    let (_, marked) = server.post("/api/parse", json!({"rules": "a |-> b", "mode": "string"}));
    assert_eq!(marked["rules"], json!(["LeftEnd a -> LeftEnd b"]));
    server.assert_refuses("/api/prove", json!({"rules": "a |-> b"}), 400, "left end");
    server.assert_refuses("/api/parse", json!({"rules": "a -> b", "reading": {"signs": "x"}}), 422, "notation");
}

#[test]
fn the_advice_after_maybe_names_the_pages_controls() {
    let request = json!({"rules": crate::OPEN, "strategy": ["automata"], "timeout": 0.1});
    let (_, open) = Server::start(&[]).post("/api/prove", request);
    let text = open["text"].as_str().unwrap();
    assert!(text.contains("number of seconds") && !text.contains("--timeout"), "{text}");
}

#[test]
fn foreign_hosts_and_origins_are_refused() {
    let server = Server::start(&["--allow-host", "lab.test"]);
    let status = |headers| server.post_with("/api/parse", headers, &json!({"rules": "a -> b"})).0;
    for own in ["Host: [::1]:80", "Host: lab.test", "Host: localhost:9\r\nOrigin: http://localhost:9"] {
        assert_eq!(status(own), 200, "{own}");
    }
    for foreign in [
        "Accept: */*",
        "Host: other.test",
        "Host: localhost.other.test",
        "Host: other.test@localhost",
        "Host: localhost\r\nOrigin: null",
        "Host: localhost\r\nOrigin: http://other.test",
        "Host: localhost:9\r\nOrigin: http://localhost:10",
    ] {
        assert_eq!(status(foreign), 403, "{foreign}");
    }
}

#[test]
fn each_cap_has_a_clear_reply_and_no_request_names_a_command_or_a_file() {
    let server = Server::start(&["--max-timeout", "5"]);
    server.assert_refuses("/api/prove", json!({"rules": "a -> b", "timeout": 6}), 400, "at most 5 s");
    server.assert_refuses("/api/prove", json!({"rules": "a -> b", "timeout": -1}), 400, "above 0");
    server.assert_refuses("/api/prove", json!({"rules": "a -> b", "strategy": ["magic"]}), 400, "strategies are");
    server.assert_refuses(
        "/api/prove",
        json!({"rules": "a -> b", "backend": "true {}"}),
        422,
        "unknown field `backend`",
    );
    server.assert_refuses("/api/prove", json!({"rules": "a -> b", "file": "x"}), 422, "unknown field `file`");
    server.assert_refuses("/api/parse", json!({"rules": " ".repeat(1 << 20)}), 413, "at most 1 MiB");
    server.assert_refuses(
        "/api/transform",
        json!({"rules": "a".repeat(2000) + "->", "transformation": "split"}),
        400,
        "symbols",
    );
    server.assert_refuses("/api/redexes", json!({"rules": "a -> b", "word": "a".repeat(301)}), 400, "at most 300");
    server.assert_refuses("/api/nothing", json!({}), 404, "nothing");
}

#[test]
fn a_search_holds_its_slot_until_its_connection_closes() {
    let server = Server::start(&["--max-jobs", "1", "--max-timeout", "600"]);
    let long = json!({"rules": OPEN, "strategy": ["automata"], "timeout": 600}).to_string();
    let mut lines = BufReader::new(server.send("/api/prove", "Host: localhost", &long)).lines();
    assert!(lines.any(|line| line.unwrap().contains("rules_left")));
    server.assert_refuses("/api/prove", json!({"rules": "a -> b"}), 429, "at most 1");
    drop(lines);
    eventually(|| server.post("/api/prove", json!({"rules": "a -> b"})).1["answer"] == "YES");
}
