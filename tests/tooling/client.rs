//! A small editor: talks to `polylisp lsp`, and counts columns in UTF-16 as most editors do.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{BINARY, Folder};

/// Only keeps a hang from stopping the suite.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub folder: Folder,
    pub server: Child,
    pub capabilities: Value,
    texts: BTreeMap<String, String>,
    incoming: Receiver<Value>,
    published: Vec<Value>,
    serial: u32,
}

fn read_message(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        input.read_line(&mut header).ok().filter(|&length| length > 0)?;
    }
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse().ok()?];
    input.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Client {
    /// Writes the files, and opens the first.
    pub fn start(files: &[(&str, &str)]) -> Client {
        let markdown = json!(["markdown", "plaintext"]);
        let abilities = json!({
            "hover": { "contentFormat": markdown },
            "completion": { "completionItem": { "documentationFormat": markdown } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": {} },
            "rename": { "prepareSupport": true },
        });
        Client::offering(json!({ "textDocument": abilities }), files)
    }

    pub fn offering(capabilities: Value, files: &[(&str, &str)]) -> Client {
        let folder = Folder::with(files);
        let mut command = folder.command(BINARY, &["lsp"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, incoming) = channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let texts = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        let (published, serial) = (Vec::new(), 0);
        let mut client =
            Client { folder, server, capabilities, texts, incoming, published, serial };
        let params = json!({ "rootUri": client.uri(""), "capabilities": client.capabilities });
        client.capabilities = client.request("initialize", params).unwrap()["capabilities"].take();
        client.notify("initialized", json!({}));
        client.open(files[0].0);
        client
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display()).replace(' ', "%20")
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_text(&message.to_string());
    }

    pub fn send_text(&mut self, body: &str) {
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The result, or the message of the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.serial += 1;
        self.send(json!({ "id": self.serial, "method": method, "params": params }));
        loop {
            let mut message = self.incoming.recv_timeout(PATIENCE).unwrap();
            match message["error"]["message"].as_str() {
                _ if message["id"] != self.serial => self.published.push(message),
                Some(error) => return Err(error.into()),
                None => return Ok(message["result"].take()),
            }
        }
    }

    pub fn open(&mut self, name: &str) {
        let item = json!({ "uri": self.uri(name), "languageId": "", "version": 0, "text": self.texts[name] });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn change(&mut self, name: &str, text: &str) {
        self.serial += 1;
        self.texts.insert(name.into(), text.into());
        let file = json!({ "uri": self.uri(name), "version": self.serial });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": file, "contentChanges": [{ "text": text }] }),
        );
    }

    /// The next of the server's own messages that is wanted.
    pub fn expect(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.published.iter().position(&is_wanted) {
                return self.published.remove(index);
            }
            self.published.push(self.incoming.recv_timeout(PATIENCE).unwrap());
        }
    }

    /// The next diagnostics that are published for a file.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        let message = self.expect(|it| it["params"]["uri"] == uri);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Asks about the place that `‸` marks in a piece of a file's text.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        place: &str,
        mut params: Value,
    ) -> Result<Value, String> {
        let text = &self.texts[name];
        let before =
            &text[..text.find(&place.replace('‸', "")).unwrap() + place.find('‸').unwrap_or(0)];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["position"] = json!({ "line": before.matches('\n').count(), "character": column });
        self.request(&format!("textDocument/{method}"), params)
    }

    fn name_of(&self, uri: &str) -> &str {
        self.texts.keys().find(|name| self.uri(name) == uri).unwrap()
    }

    fn indices(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        let [start, end] = ["start", "end"].map(|side| {
            let [line, column] =
                ["line", "character"].map(|it| range[side][it].as_u64().unwrap() as usize);
            let start: usize =
                self.texts[name].split_inclusive('\n').take(line).map(str::len).sum();
            let units: Vec<u16> = self.texts[name][start..].encode_utf16().take(column).collect();
            start + String::from_utf16(&units).unwrap().len()
        });
        start..end
    }

    pub fn slice(&self, name: &str, range: &Value) -> &str {
        &self.texts[name][self.indices(name, range)]
    }

    /// `FILE:LINE:TEXT`.
    pub fn describe(&self, location: &Value) -> String {
        let (name, range) = (self.name_of(location["uri"].as_str().unwrap()), &location["range"]);
        format!(
            "{name}:{}:{}",
            range["start"]["line"].as_u64().unwrap() + 1,
            self.slice(name, range)
        )
    }

    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.texts[name].clone();
        for edit in edits.as_array().into_iter().flatten().rev() {
            text.replace_range(
                self.indices(name, &edit["range"]),
                edit["newText"].as_str().unwrap(),
            );
        }
        text
    }

    /// Each file's text after a workspace edit, in the order of their names.
    pub fn all_edited(&self, edit: &Value) -> Vec<String> {
        self.texts.keys().map(|name| self.edited(name, &edit["changes"][self.uri(name)])).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
