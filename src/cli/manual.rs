//! Shell completions and the man page, both made from the definition of the command line.

use std::collections::HashSet;
use std::io;

use clap::builder::StyledStr;
use clap::{Command, CommandFactory};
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
.B GFORTHPATH
Folders in which Forth seeks included files.
.TP
.B BFC_SEED
Makes a compiled program repeat its random numbers.
.TP
.B BFC_THREADED
Makes a compiled Forth program name the definitions that have no C.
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
        page += &format!("{}\n", escape(usage.trim_start_matches("Usage: ")));
    }
    page += ".fi\n";
    let mut described = HashSet::new();
    for subcommand in command.get_subcommands() {
        page += &command_section(subcommand, &mut described)?;
    }
    let examples = command.get_after_help().unwrap_or_default().to_string();
    let examples = escape(examples.trim_start_matches("Examples:\n"));
    Ok(format!("{page}.SH EXAMPLES\n.nf\n{examples}\n.fi\n{CLOSING_SECTIONS}"))
}

/// Describes the arguments that no earlier command had, and only names the other options.
fn command_section(command: &Command, described: &mut HashSet<String>) -> Result<String> {
    let mut repeated = Vec::new();
    let command = command.clone().mut_args(|argument| {
        let help = argument.get_help().unwrap_or(&StyledStr::new()).to_string();
        if argument.is_hide_set() || argument.get_id() == "help" {
            return argument.hide(true);
        }
        if !described.insert(help.clone()) {
            let long = argument.get_long().map(|long| format!("--{long}"));
            repeated.extend(long.or(argument.get_short().map(|short| format!("-{short}"))));
            return argument.hide(true);
        }
        // The page would give each possible value a paragraph.
        let values = argument.get_possible_values();
        let values: Vec<&str> = values.iter().map(|value| value.get_name()).collect();
        if values.is_empty() {
            return argument;
        }
        argument.help(format!("{help}; one of {}", values.join(", "))).hide_possible_values(true)
    });

    let mut roff = format!(".SH \"BFC {}\"\n", command.get_name().to_uppercase());
    roff += &format!("{}.\n", command.get_about().unwrap_or_default());
    if !repeated.is_empty() {
        roff += &format!(".PP\nIt takes these as above: {}.\n", escape(&repeated.join(", ")));
    }
    let options = section(|out| Man::new(command).render_options_section(out))?;
    Ok(roff + &options.replace(".SH OPTIONS\n", "").replace(".SH ", ".SS "))
}

/// In roff, a plain `-` is a hyphen, which a shell would not take.
fn escape(text: &str) -> String {
    text.replace('-', "\\-")
}

fn section(render: impl FnOnce(&mut dyn io::Write) -> io::Result<()>) -> Result<String> {
    let mut roff = Vec::new();
    render(&mut roff).map_err(Diagnostic::bug)?;
    Ok(String::from_utf8_lossy(&roff).into_owned())
}
