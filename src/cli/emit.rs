//! `bfc emit`: the C, an earlier stage, or the side-by-side page.

use std::path::Path;

use super::arguments::{Emit, EmitStage};
use super::{Console, interrupt, print};
use crate::c::Layout;
use crate::diagnostic::Result;
use crate::driver::{Content, Job, Output};
use crate::html;
use crate::pipeline::{Product, Stage};

pub fn emit(emit: &Emit, job: &mut Job, console: &Console) -> Result<()> {
    let product = job.translate(match emit.stage {
        EmitStage::Ast => Stage::Ast,
        EmitStage::Ir => Stage::Ir,
        EmitStage::C => Stage::C,
    })?;
    let layout = Layout { runtime: !emit.no_runtime, line_directives: job.options.debug };
    let text = match product {
        Product::C(unit, language) if emit.html => {
            html::page(&unit, &job.sources, language, layout.runtime)
        }
        product => product.text(&job.sources, layout),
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
