//! The conversation with the client: its start and end, the open files, and who answers what.

use std::collections::HashMap;
use std::io::{self, BufRead};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notes, Notification as _};
use lsp_types::request::{self as asks, Request as _};
use lsp_types::*;
use polylisp_analysis::{Document, Workspace};
use polylisp_compiler::dialect::Dialect;
use polylisp_compiler::syntax::{Sources, Span};
use polylisp_compiler::{dialect_for, dialect_named, dialects};
use serde_json::{Value, json};

use crate::abilities::Abilities;
use crate::diagnostics::Checker;
use crate::positions::Unit;
use crate::{Client, Options, incoming, uri};

/// The result of a request, or what to tell the user.
pub type Answer<T> = Result<Option<T>, String>;
type Reply = Result<Value, (ErrorCode, String)>;

pub struct Server {
    pub workspace: Arc<Workspace>,
    pub unit: Unit,
    pub abilities: Abilities,
    client: Client,
    /// The open files, each with the client's own spelling of its URI.
    uris: HashMap<PathBuf, Uri>,
    pub checker: Checker,
}

pub fn run(input: &mut impl BufRead, client: Client, options: Options) -> io::Result<bool> {
    let mut server: Option<Server> = None;
    let mut is_shut_down = false;
    while let Some(message) = incoming::read(input)? {
        let Request { id, method, params } = match message {
            Ok(Message::Request(request)) => request,
            Ok(Message::Notification(note)) if note.method == notes::Exit::METHOD => break,
            Ok(Message::Notification(note)) if !is_shut_down => {
                _ = catch_unwind(AssertUnwindSafe(|| server.as_mut()?.notice(note)));
                continue;
            }
            Ok(_) => continue,
            Err((code, message)) => {
                let error = json!({ "code": code as i32, "message": message });
                client.send(json!({ "id": null, "error": error }));
                continue;
            }
        };
        let reply = match (method.as_str(), &server) {
            _ if is_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server has shut down".into()))
            }
            (asks::Initialize::METHOD, None) => {
                Ok(server.insert(Server::new(&params, &client, options)?).greeting())
            }
            (asks::Initialize::METHOD, Some(_)) => {
                Err((ErrorCode::InvalidRequest, "`initialize` may be sent only once".into()))
            }
            (_, None) => Err((ErrorCode::ServerNotInitialized, "send `initialize` first".into())),
            (asks::Shutdown::METHOD, _) => {
                is_shut_down = true;
                Ok(Value::Null)
            }
            (_, Some(server)) => catch_unwind(AssertUnwindSafe(|| server.answer(&method, params)))
                .unwrap_or_else(|_| Err((ErrorCode::InternalError, "a bug in polylisp".into()))),
        };
        client.send(match reply {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        });
    }
    Ok(is_shut_down)
}

impl Server {
    /// Reads only what it needs, so that nothing else that a newer client says can be in the way.
    fn new(params: &Value, client: &Client, options: Options) -> io::Result<Server> {
        let folders = match params["workspaceFolders"].as_array() {
            Some(folders) => folders.iter().map(|folder| &folder["uri"]).collect(),
            None => vec![&params["rootUri"]],
        };
        let path = |folder: &Value| Some(uri::to_path(&folder.as_str()?.parse().ok()?));
        let workspace = Arc::new(Workspace::new(folders.into_iter().filter_map(path).collect()));
        let offered = params["capabilities"]["general"]["positionEncodings"].clone();
        let unit = Unit::choose(&serde_json::from_value::<Vec<_>>(offered).unwrap_or_default());
        let type_check = params["initializationOptions"]["typeCheck"].as_bool();
        let checker = Checker::start(workspace.clone(), client.clone(), unit, type_check, options)?;
        let (abilities, client) = (Abilities::of(&params["capabilities"]), client.clone());
        Ok(Server { workspace, unit, abilities, client, uris: HashMap::new(), checker })
    }

    /// A client tells of files that other programs change only if it is asked to.
    fn ask_to_watch(&self) {
        let extensions = dialects().iter().flat_map(|dialect| dialect.language().extensions);
        let watchers: Vec<_> =
            extensions.map(|it| json!({ "globPattern": format!("**/*.{it}") })).collect();
        let method = notes::DidChangeWatchedFiles::METHOD;
        let registration =
            json!({ "id": method, "method": method, "registerOptions": { "watchers": watchers } });
        let (id, params) = (method.to_owned().into(), json!({ "registrations": [registration] }));
        self.client.send(Request::new(id, asks::RegisterCapability::METHOD.into(), params));
    }

    fn greeting(&self) -> Value {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::FULL),
            save: Some(true.into()),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(self.unit.kind()),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions::default()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            rename_provider: Some(match self.abilities.prepares_renames {
                true => OneOf::Right(rename),
                false => OneOf::Left(true),
            }),
            code_action_provider: Some(self.abilities.takes_code_actions.into()),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            ..Default::default()
        };
        let version = Some(env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name: "polylisp".into(), version });
        json!(InitializeResult { capabilities, server_info })
    }

    fn answer(&self, method: &str, params: Value) -> Reply {
        macro_rules! dispatch {
            ($($request:ident => $handler:ident,)*) => {
                match method {
                    $(asks::$request::METHOD => self.call::<asks::$request, _>(params, Server::$handler),)*
                    _ => Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
                }
            };
        }
        dispatch! {
            HoverRequest => hover,
            Completion => completion,
            GotoDefinition => definition,
            References => references,
            DocumentHighlightRequest => highlights,
            DocumentSymbolRequest => document_symbols,
            WorkspaceSymbolRequest => workspace_symbols,
            PrepareRenameRequest => prepare_rename,
            Rename => rename,
            CodeActionRequest => fixes,
            Formatting => format,
            RangeFormatting => format_range,
        }
    }

    fn call<R, T>(&self, params: Value, handler: fn(&Server, R::Params) -> Answer<T>) -> Reply
    where
        R: asks::Request<Result = Option<T>>,
        T: serde::Serialize,
    {
        let params = serde_json::from_value(params);
        let params = params.map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        let result = handler(self, params).map_err(|reason| (ErrorCode::RequestFailed, reason))?;
        Ok(json!(result))
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Option<()> {
        match method.as_str() {
            notes::Initialized::METHOD if self.abilities.watches_files => self.ask_to_watch(),
            notes::DidOpenTextDocument::METHOD => {
                let params: DidOpenTextDocumentParams = serde_json::from_value(params).ok()?;
                let TextDocumentItem { uri, language_id, version, text } = params.text_document;
                let dialect = dialect_for(&uri::to_path(&uri)).or(dialect_named(&language_id))?;
                self.workspace.refresh();
                self.update(uri, dialect, version, text)?;
            }
            notes::DidChangeTextDocument::METHOD => {
                let mut params: DidChangeTextDocumentParams =
                    serde_json::from_value(params).ok()?;
                let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
                let change = params.content_changes.pop().filter(|it| it.range.is_none())?;
                let dialect = self.document(&uri)?.dialect;
                self.update(uri, dialect, version, change.text)?;
            }
            notes::DidCloseTextDocument::METHOD => {
                let params: DidCloseTextDocumentParams = serde_json::from_value(params).ok()?;
                let path = uri::to_path(&params.text_document.uri);
                self.uris.remove(&path);
                self.workspace.close(&path);
                self.checker.closed(&path);
            }
            notes::DidSaveTextDocument::METHOD | notes::DidChangeWatchedFiles::METHOD => {
                self.workspace.refresh();
                self.checker.check_all();
            }
            _ => {}
        }
        Some(())
    }

    fn update(
        &mut self,
        uri: Uri,
        dialect: &'static dyn Dialect,
        version: i32,
        text: String,
    ) -> Option<()> {
        let path = uri::to_path(&uri);
        let source = Sources::default().add_bytes(&path, text.into_bytes()).ok()?;
        let document = Arc::new(Document::of(&source, dialect));
        self.workspace.open(document.clone());
        self.uris.insert(path, uri.clone());
        self.checker.changed(document, uri, version);
        Some(())
    }

    pub fn document(&self, uri: &Uri) -> Option<Arc<Document>> {
        self.workspace.document(&uri::to_path(uri))
    }

    /// The document of a request, and the offset of its cursor.
    pub fn cursor(&self, place: &TextDocumentPositionParams) -> Option<(Arc<Document>, u32)> {
        let document = self.document(&place.text_document.uri)?;
        let index = self.unit.index(document.text(), document.line_starts(), place.position);
        let offset = document.offset(index);
        Some((document, offset))
    }

    pub fn uri(&self, path: &Path) -> Option<Uri> {
        self.uris.get(path).cloned().or_else(|| uri::from_path(path))
    }

    pub fn location(&self, document: &Document, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(&document.path)?, self.unit.range(document, span)))
    }
}
