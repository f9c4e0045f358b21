//! `bfc lsp`: a language server on the standard streams. It runs what `bfc check` runs, on the
//! editor's text, and answers from the index that this leaves.

mod analysis;
mod completion;
mod diagnostics;
mod effects;
mod navigation;
mod positions;
mod tokens;
mod workspace;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    InitializeParams, OneOf, ServerCapabilities, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::json;

use crate::diagnostic::{Diagnostic, Result};
use crate::options::Options;
use diagnostics::Publisher;
use positions::Encoding;
use workspace::Workspace;

/// Serves one client until it says goodbye.
pub fn serve(options: Options) -> Result<()> {
    let (connection, threads) = Connection::stdio();
    let (id, parameters) = connection.initialize_start().map_err(broken)?;
    // A client that we cannot wholly understand still gets the protocol's defaults.
    let client: InitializeParams = serde_json::from_value(parameters).unwrap_or_default();
    let encoding = Encoding::agreed_with(&client.capabilities);
    let server = json!({ "name": "bfc", "version": env!("CARGO_PKG_VERSION") });
    let result = json!({ "capabilities": capabilities(encoding), "serverInfo": server });
    connection.sender.send(Response::new_ok(id, result).into()).map_err(broken)?;

    let mut workspace = Workspace::new(options, encoding, effects::markup_of(&client.capabilities));
    let was_shut_down = converse(&connection, &mut workspace);
    drop(connection);
    threads.join().map_err(broken)?;
    if was_shut_down { Ok(()) } else { Err(broken("it has not asked the server to shut down")) }
}

fn broken(reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("the connection to the editor has ended: {reason}"))
}

fn capabilities(encoding: Encoding) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        completion_provider: Some(Default::default()),
        document_symbol_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(tokens::options().into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

/// Says whether the client asked for the end before it came.
fn converse(connection: &Connection, workspace: &mut Workspace) -> bool {
    let (mut publisher, mut is_shut_down) = (Publisher::default(), false);
    // A client that has gone shows as the end of its messages.
    let send = |message: Message| _ = connection.sender.send(message);
    for message in &connection.receiver {
        match message {
            Message::Request(request) if is_shut_down => {
                send(refusal(request, ErrorCode::InvalidRequest, "the server is shut down").into())
            }
            Message::Request(request) if request.method == request::Shutdown::METHOD => {
                is_shut_down = true;
                send(Response::new_ok(request.id, ()).into());
            }
            Message::Request(request) => {
                publisher.news(workspace).into_iter().map(Message::from).for_each(send);
                send(answer(request, workspace).into());
            }
            Message::Notification(notification) if notification.method == notice::Exit::METHOD => {
                break;
            }
            Message::Notification(notification) => _ = take_note(notification, workspace),
            Message::Response(_) => {}
        }
        // While edits are waiting, what would be said of this one is out of date.
        if connection.receiver.is_empty() && !is_shut_down {
            publisher.news(workspace).into_iter().map(Message::from).for_each(send);
        }
    }
    is_shut_down
}

fn answer(request: Request, workspace: &mut Workspace) -> Response {
    use request::*;
    match request.method.as_str() {
        HoverRequest::METHOD => reply::<HoverRequest>(request, workspace, effects::hover),
        InlayHintRequest::METHOD => reply::<InlayHintRequest>(request, workspace, effects::hints),
        GotoDefinition::METHOD => {
            reply::<GotoDefinition>(request, workspace, navigation::definition)
        }
        References::METHOD => reply::<References>(request, workspace, navigation::references),
        DocumentSymbolRequest::METHOD => {
            reply::<DocumentSymbolRequest>(request, workspace, navigation::symbols)
        }
        Completion::METHOD => reply::<Completion>(request, workspace, completion::complete),
        SemanticTokensFullRequest::METHOD => {
            reply::<SemanticTokensFullRequest>(request, workspace, tokens::all)
        }
        _ => refusal(request, ErrorCode::MethodNotFound, "bfc does not know this request"),
    }
}

fn reply<R: request::Request>(
    mut request: Request,
    workspace: &mut Workspace,
    handle: fn(&mut Workspace, R::Params) -> R::Result,
) -> Response {
    match serde_json::from_value(request.params.take()) {
        Ok(parameters) => Response::new_ok(request.id, handle(workspace, parameters)),
        Err(error) => refusal(request, ErrorCode::InvalidParams, &error.to_string()),
    }
}

fn refusal(request: Request, code: ErrorCode, message: &str) -> Response {
    Response::new_err(request.id, code as i32, message.to_owned())
}

/// A notification has no answer, so one that is malformed can only be dropped.
fn take_note(
    Notification { method, params }: Notification,
    workspace: &mut Workspace,
) -> serde_json::Result<()> {
    use notice::*;
    match method.as_str() {
        DidOpenTextDocument::METHOD => workspace.open(serde_json::from_value(params)?),
        DidChangeTextDocument::METHOD => workspace.change(serde_json::from_value(params)?),
        DidCloseTextDocument::METHOD => workspace.close(serde_json::from_value(params)?),
        DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => workspace.forget_all(),
        _ => {}
    }
    Ok(())
}
