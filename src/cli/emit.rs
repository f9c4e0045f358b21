//! `bfc emit`: the C, an earlier stage, or the side-by-side page.

use std::path::Path;

use super::arguments::Emit;
use super::{Console, interrupt, print};
use crate::c;
use crate::diagnostic::Result;
use crate::driver::{Content, Job, Output};
use crate::html;
use crate::pipeline::Product;

pub fn emit(emit: &Emit, job: &mut Job, console: &Console) -> Result<()> {
    let text = match job.translate(emit.stage)? {
        Product::Listing(text) => text,
        Product::C(unit, language) => match c::File::new(&unit, &job.sources) {
            c if emit.html => html::page(&c, language, !emit.no_runtime),
            c if emit.no_runtime => c.text_without_runtime(job.positions()),
            c => c.text(job.positions()),
        },
    };
    console.end_stages();
    console.show_messages(job);
    match emit.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => {
            interrupt::clean_up_on_signals();
            Output::new(path, &job.sources)?.write(Content::Text(&text))
        }
        None => print(&text),
    }
}
