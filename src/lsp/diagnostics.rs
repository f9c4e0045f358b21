//! Publishes the errors and warnings of every file of the open programs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Uri};

use super::analysis::Analysis;
use super::workspace::Workspace;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Span;

#[derive(Default)]
pub struct Publisher {
    /// The files whose last list the client still shows.
    shown: BTreeSet<String>,
}

impl Publisher {
    /// What to send, if a text has changed.
    pub fn news(&mut self, workspace: &mut Workspace) -> Vec<Notification> {
        if !std::mem::take(&mut workspace.is_changed) {
            return Vec::new();
        }
        let mut by_file = BTreeMap::<PathBuf, Vec<_>>::new();
        for program in workspace.programs() {
            program.identities.iter().for_each(|file| _ = by_file.entry(file.clone()).or_default());
            for diagnostic in &program.diagnostics {
                let span = diagnostic.span.filter(|&span| span != Span::NONE).unwrap_or_default();
                let list =
                    by_file.entry(program.identities[span.file.0 as usize].clone()).or_default();
                // Two programs may include one file.
                list.extend(
                    Some(convert(diagnostic, span, &program, workspace))
                        .filter(|new| !list.contains(new)),
                );
            }
        }
        let mut cleared = std::mem::take(&mut self.shown);
        let mut lists = Vec::new();
        for (file, diagnostics) in by_file {
            let Some((uri, version)) = workspace.uri(&file) else { continue };
            if version.is_some() || !diagnostics.is_empty() {
                cleared.remove(uri.as_str());
                self.shown.insert(uri.as_str().to_owned());
                lists.push(PublishDiagnosticsParams::new(uri, diagnostics, version));
            }
        }
        let cleared = cleared.iter().filter_map(|uri| uri.parse::<Uri>().ok());
        lists.extend(cleared.map(|uri| PublishDiagnosticsParams::new(uri, Vec::new(), None)));
        lists
            .into_iter()
            .map(|list| Notification::new(PublishDiagnostics::METHOD.to_owned(), list))
            .collect()
    }
}

fn convert(
    diagnostic: &Diagnostic,
    span: Span,
    program: &Analysis,
    workspace: &Workspace,
) -> lsp_types::Diagnostic {
    let severity = match diagnostic.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Note => DiagnosticSeverity::INFORMATION,
    };
    let lines = [&diagnostic.message, &diagnostic.label].into_iter().chain(&diagnostic.hints);
    let related = diagnostic.related.iter().filter_map(|(span, label)| {
        Some(DiagnosticRelatedInformation {
            location: workspace.location(program, *span)?,
            message: label.clone(),
        })
    });
    lsp_types::Diagnostic {
        range: workspace.encoding.range(program.sources.file(span.file), span),
        severity: Some(severity),
        source: Some("bfc".to_owned()),
        message: Vec::from_iter(lines.map(String::as_str).filter(|line| !line.is_empty()))
            .join("\n"),
        related_information: Some(Vec::from_iter(related)).filter(|related| !related.is_empty()),
        ..Default::default()
    }
}
