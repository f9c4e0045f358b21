//! The mistakes in a program's text that the build reports. Other errors are the binary's.

use std::cmp::Reverse;

use super::absent;
use super::session::Session;
use crate::diagnostic::{Diagnostic, Severity};
use crate::front::forth::kernel::code;
use crate::front::forth::kernel::layout::{COUNT_FIELD, EARLIER_FIELD, FLAG_HIDDEN, LATEST};
use crate::front::forth::system::name_of;
use crate::source::Span;

/// How many of the newest words are compared with an undefined name.
const MAX_CANDIDATES: usize = 100_000;

pub fn of_code(session: &Session, code: i64) -> Option<Diagnostic> {
    let (detail_code, detail) = &session.machine.detail;
    // A program may throw these codes itself, and then there is no mistake in its text.
    let detail = (*detail_code == code).then(|| String::from_utf8_lossy(detail));
    let error = match (code, detail) {
        (code::UNDEFINED, Some(name)) => return Some(undefined(session, &name)),
        (code::COMPILE_ONLY, Some(name)) => Diagnostic::error(format!("compile-only word: {name}"))
            .label("outside a definition")
            .hint("put it between `: name` and `;`"),
        (code::NOT_A_VALUE, Some(name)) => Diagnostic::error(format!("not a value: {name}"))
            .hint("`to` needs a value or a local, and `is` a word made by `defer`"),
        (code::UNCLOSED, Some(opener)) => {
            Diagnostic::error(format!("unclosed {opener}")).label("the file ends inside this")
        }
        (code::UNCLOSED, None) if session.is_defining() => {
            let open = session.open_definition().or(session.dictionary.entries.last());
            let open = open.map_or(session.span(), |entry| entry.span);
            return Some(unclosed_definition(open));
        }
        (code::NO_NAME, Some(_)) => {
            Diagnostic::error("expected a name").label("a name must follow on this line")
        }
        (code::UNMATCHED, Some(_)) => Diagnostic::error("unmatched control word")
            .label("a structure is still open here, or was never opened")
            .hint(
                "`if` pairs with `then`, `do` with `loop`, \
                 and `begin` with `until`, `again` or `repeat`",
            ),
        (code::NESTED_TOO_DEEPLY, Some(_)) => {
            Diagnostic::error("control structures are nested too deeply")
                .hint(format!("at most {} may be open at once", crate::limits::MAX_NESTING))
        }
        _ => return None,
    };
    Some(error.at(session.span()))
}

/// A mistake that lies past a word which the build could not run.
pub fn as_warning(mistake: Diagnostic) -> Diagnostic {
    Diagnostic { severity: Severity::Warning, ..mistake }
        .hint("the binary will fail here, unless it stops earlier")
}

pub fn unclosed_definition(colon: Span) -> Diagnostic {
    Diagnostic::error("unclosed definition").label("this has no `;`").at(colon)
}

pub fn undefined(session: &Session, name: &str) -> Diagnostic {
    let shown: String = name.chars().take(80).collect();
    let error = Diagnostic::error(format!("undefined word: {shown}")).at(span_of(session, name));
    let error = error.label("neither a word nor a number");
    // The newest hidden word is the one being defined.
    if session.is_defining()
        && names(session)
            .find(|(_, is_hidden)| *is_hidden)
            .is_some_and(|(own, _)| own.eq_ignore_ascii_case(name))
    {
        return error.hint("a definition cannot see itself; call it with `recurse`");
    }
    if let Some(topic) = absent::topic_of(name) {
        return error.hint(format!("gforth has `{name}`, but bfc leaves out {topic} on purpose"));
    }
    match nearest(session, &shown) {
        Some((0, word)) => {
            error.hint(format!("`{word}` is in a word list that is not being searched"))
        }
        Some((_, word)) => error.hint(format!("did you mean `{word}`?")),
        None => error,
    }
}

/// The word that a name may be a slip for, after the number of edits between them.
pub fn nearest(session: &Session, name: &str) -> Option<(usize, String)> {
    let name = name.to_lowercase();
    let most = (name.chars().count() + 1) / 3;
    let visible = names(session)
        .filter(|(word, is_hidden)| !is_hidden && word.len().abs_diff(name.len()) <= 4 * most);
    let distances =
        visible.map(|(word, _)| (strsim::osa_distance(&word.to_lowercase(), &name), word));
    let shared_start =
        |word: &str| word.bytes().zip(name.bytes()).take_while(|(a, b)| a == b).count();
    distances
        .min_by_key(|(distance, word)| (*distance, Reverse(shared_start(word))))
        .filter(|(distance, _)| *distance <= most)
}

/// A word such as `'` fails on the name that follows it.
fn span_of(session: &Session, name: &str) -> Span {
    let token = session.span();
    let text = session.machine.texts.sources.file(token.file).text();
    let rest = text[token.end as usize..].trim_start_matches([' ', '\t']);
    let start = text.len() - rest.len();
    let follows = rest.starts_with(name) && &text[token.range()] != name;
    if follows { Span::new(token.file, start..start + name.len()) } else { token }
}

/// The names in the dictionary, newest first, and whether each is hidden.
fn names(session: &Session) -> impl Iterator<Item = (String, bool)> {
    let memory = &session.machine.memory;
    let latest = memory.peek(LATEST);
    let headers =
        std::iter::successors(Some(latest), |&xt| memory.cell(xt.wrapping_add(EARLIER_FIELD)))
            .take(MAX_CANDIDATES);
    headers.map_while(|xt| {
        let flags = memory.bytes(xt.checked_add(COUNT_FIELD)?, 1)?[0];
        Some((name_of(memory, xt)?, flags & FLAG_HIDDEN != 0))
    })
}

/// The warning for a file that the build looked for in vain.
pub fn missing_file(session: &Session) -> Option<Diagnostic> {
    let name = String::from_utf8_lossy(&session.machine.detail.1);
    let (span, sources) = (span_of(session, &name), &session.machine.texts.sources);
    // Any other name may be a guess of the rehearsal's.
    let is_written_out = sources.file(span.file).text().contains(&*name) && !name.is_empty();
    let warning = Diagnostic::warning(format!("cannot open {name}")).at(span);
    let warning = warning.hint("the binary will look for it again");
    is_written_out.then(|| match sources.gforth_folder_with(&name) {
        Some(folder) => warning.hint(format!("gforth has it: add `-I {}`", folder.display())),
        None => warning,
    })
}
