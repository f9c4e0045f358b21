//! A client that talks to `bfc lsp` as an editor does.

use std::collections::HashMap;
use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::{BFC, Scratch};

pub struct Client {
    pub scratch: Scratch,
    pub capabilities: Value,
    server: Child,
    replies: BufReader<ChildStdout>,
    /// The latest list for each URI.
    published: HashMap<String, Value>,
}

impl Client {
    pub fn new() -> Client {
        Client::with_capabilities(json!({}))
    }

    pub fn with_capabilities(capabilities: Value) -> Client {
        let scratch = Scratch::new();
        // With no `PATH`, it could start no C compiler.
        let mut server = scratch
            .process(BFC)
            .arg("lsp")
            .env("PATH", "")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut client = Client {
            scratch,
            capabilities: Value::Null,
            server,
            replies,
            published: HashMap::new(),
        };
        client.capabilities = client
            .request("initialize", json!({ "capabilities": capabilities }))
            .unwrap()["capabilities"]
            .take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, file: &str) -> String {
        format!("file://{}", self.scratch.path(file).display()).replace(' ', "%20")
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.to_owned(), parameters).into());
    }

    /// The result, or the code of the error.
    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.to_owned(), parameters).into());
        loop {
            match Message::read(&mut self.replies).unwrap().unwrap() {
                Message::Response(response) => {
                    return response.response_result.map_err(|error| error.code);
                }
                Message::Notification(Notification { mut params, .. }) => {
                    self.published.insert(
                        params["uri"].as_str().unwrap().to_owned(),
                        params["diagnostics"].take(),
                    );
                }
                Message::Request(_) => {}
            }
        }
    }

    pub fn open(&mut self, file: &str, language: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(file), "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces the text between two columns of a line.
    pub fn edit(&mut self, file: &str, line: u32, columns: [u32; 2], text: &str) {
        let [start, end] = columns.map(|column| json!({ "line": line, "character": column }));
        let change = json!({ "range": { "start": start, "end": end }, "text": text });
        let document = json!({ "uri": self.uri(file), "version": 2 });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// A request of `textDocument/`, with whatever parameters any of them needs.
    pub fn ask(&mut self, method: &str, file: &str, (line, column): (u32, u32)) -> Value {
        let parameters = json!({
            "textDocument": { "uri": self.uri(file) },
            "position": { "line": line, "character": column },
            "range": { "start": { "line": 0, "character": 0 }, "end": { "line": 9999, "character": 0 } },
            "context": { "includeDeclaration": true, "triggerKind": 1 },
        });
        self.request(&format!("textDocument/{method}"), parameters).unwrap()
    }

    pub fn hover(&mut self, file: &str, position: (u32, u32)) -> String {
        self.ask("hover", file, position)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// Each as `line:column` from 0, and the first line of its message.
    pub fn diagnostics(&mut self, file: &str) -> Vec<String> {
        self.ask("documentSymbol", file, (0, 0));
        let listed =
            self.published.get(&self.uri(file)).and_then(Value::as_array).into_iter().flatten();
        listed
            .map(|one| {
                format!(
                    "{} {}",
                    start(one),
                    one["message"].as_str().unwrap().lines().next().unwrap()
                )
            })
            .collect()
    }

    /// The server's exit status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill().and(self.server.wait());
    }
}

pub fn start(located: &Value) -> String {
    format!("{}:{}", located["range"]["start"]["line"], located["range"]["start"]["character"])
}
