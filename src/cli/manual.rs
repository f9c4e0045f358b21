//! Shell completions and the man page, both made from the definition of the command line.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::Arguments;
use crate::diagnostic::{Diagnostic, Result};

const CLOSING_SECTIONS: &str = r#".SH ENVIRONMENT
.TP
.BR CC ", " CFLAGS ", " LDFLAGS
The C compiler, and more flags for it.
.TP
.BR BFC_CACHE_DIR ", " BFC_CACHE_BYTES
Where \fBbfc run\fR keeps executables, and how many bytes of them.
.TP
.B BFC_SEED
Makes a compiled program repeat its random numbers.
.TP
.B NO_COLOR
Turns colour off.
.SH "EXIT STATUS"
0 on success, 1 for an error in the program or the build, 2 for wrong usage.
Once the program has started, \fBbfc run\fR has its status.
"#;

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "bfc", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// One page for all the commands.
pub fn man_page() -> Result<String> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let man = Man::new(command.clone());
    let mut page = section(|out| man.render_title(out))?;
    page += &section(|out| man.render_name_section(out))?;
    page += ".SH SYNOPSIS\n.nf\n";
    for subcommand in command.get_subcommands() {
        let usage = subcommand.clone().render_usage().to_string();
        page += &format!("{}\n", usage.trim_start_matches("Usage: ").replace('-', "\\-"));
    }
    page += ".fi\n";
    for subcommand in command.get_subcommands() {
        page += &format!(".SH \"BFC {}\"\n", subcommand.get_name().to_uppercase());
        page += &format!("{}.\n", subcommand.get_about().unwrap_or_default());
        let man = Man::new(subcommand.clone());
        let options = section(|out| man.render_options_section(out))?;
        page += &options.replace(".SH OPTIONS\n", "").replace(".SH ", ".SS ");
    }
    let examples = command.get_after_help().unwrap_or_default().to_string();
    let examples = examples.trim_start_matches("Examples:\n").replace('-', "\\-");
    Ok(format!("{page}.SH EXAMPLES\n.nf\n{examples}\n.fi\n{CLOSING_SECTIONS}"))
}

fn section(render: impl FnOnce(&mut dyn io::Write) -> io::Result<()>) -> Result<String> {
    let mut roff = Vec::new();
    render(&mut roff).map_err(Diagnostic::bug)?;
    Ok(String::from_utf8_lossy(&roff).into_owned())
}
