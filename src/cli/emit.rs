//! `bfc emit`: the C, an earlier stage, or the side-by-side page.

use std::path::Path;

use super::arguments::Emit;
use super::build::header;
use super::{Console, interrupt, print};
use crate::c;
use crate::diagnostic::Result;
use crate::driver::{Content, Job, Output};
use crate::html;
use crate::pipeline::Product;

pub fn emit(emit: &Emit, job: &mut Job, console: &Console) -> Result<()> {
    job.options.exports = emit.exporting.names.clone();
    let path = emit.output.as_deref().filter(|&path| path != Path::new("-"));
    let (text, header) = match job.translate(emit.stage)? {
        Product::Listing(text) => (text, None),
        Product::C(unit, language) => match c::File::new(&unit, &job.sources) {
            c if emit.html => (html::page(&c, language, !emit.no_runtime), None),
            c if emit.no_runtime => (c.text_without_runtime(job.positions()), None),
            c => {
                // Beside a stream is the working folder.
                let file =
                    path.filter(|path| !path.starts_with("/dev") && !path.starts_with("/proc"));
                (c.text(job.positions()), header(&c, file.unwrap_or(Path::new("-")))?)
            }
        },
    };
    console.end_stages();
    console.show_messages(job);
    if path.is_some() || header.is_some() {
        interrupt::clean_up_on_signals();
    }
    match path {
        Some(path) => Output::new(path, &job.sources)?.write(Content::Text(&text))?,
        None => print(&text)?,
    }
    header.map_or(Ok(()), |(output, text)| output.write(Content::Text(&text)))
}
