//! Binaries on a terminal: keys, lines, unfinished output, and the mode that they leave behind.

use rexpect::session::{PtySession, spawn_command};

use crate::samples::{FORTH, distinct};
use crate::support::Scratch;

/// Starts a shell line on a terminal that echoes. `same` there says whether its mode is as it was.
fn terminal(scratch: &Scratch, line: &str) -> PtySession {
    let prelude = r#"stty echo; mode=$(stty -g); trap : INT
        same() { [ "$(stty -g)" = "$mode" ] && echo "mode kept" || echo "mode changed"; }"#;
    let mut shell = scratch.process("/bin/sh");
    shell.args(["-c", &format!("{prelude}; {line}")]);
    spawn_command(shell, Some(60_000)).unwrap()
}

fn forth(source: &str) -> Scratch {
    let scratch = FORTH.scratch(source);
    scratch.build(FORTH.file, &["-O0"]);
    scratch
}

/// Types some keys, and gives what shows before `answer`.
#[track_caller]
fn press(terminal: &mut PtySession, keys: &str, answer: &str) -> String {
    terminal.send(keys).unwrap();
    terminal.flush().unwrap();
    terminal.exp_string(answer).unwrap()
}

#[test]
fn a_game_is_played_key_by_key() {
    let scratch = forth(include_str!("../../examples/sokoban.fs"));
    let mut game = terminal(&scratch, "./prog.bin; same");
    game.exp_string("moves: 0 ").unwrap();
    // Only the player and the box are drawn anew, and the key itself does not show.
    let drawn = press(&mut game, "l", "moves: 1 ");
    assert_eq!(drawn, "\x1b[3;5H$\x1b[3;4H@\x1b[3;3H \x1b[8;1H");
    for (key, moves) in [("\x1b[C", 2), ("l", 3), ("\x1b[D", 4), ("\x1b[B", 5)] {
        press(&mut game, key, &format!("moves: {moves} "));
    }
    game.exp_string("solved!").unwrap();
    game.exp_string("mode kept").unwrap();
}

#[test]
fn keys_are_polled_and_lines_are_still_edited() {
    let scratch = forth(
        r#": m key? . ." key:" begin 1 ms key? until key . key . ." name:"
             pad 20 accept pad swap type ." !" key . ; m"#,
    );
    let mut program = terminal(&scratch, "./prog.bin; same");
    program.exp_string("0 key:").unwrap();
    assert_eq!(press(&mut program, "a\r", "name:"), "97 13 ");
    let shown = press(&mut program, "Jx\x7fo\r", "Jo!");
    assert!(shown.starts_with("Jx"), "{shown:?}");
    press(&mut program, "\x04", "-1 mode kept");
}

#[test]
fn the_mode_is_restored_after_an_error_and_after_ctrl_c() {
    let scratch = forth(r#": m key? drop ." go" key '0' - 1 swap / . ; m"#);
    for (key, sign) in [("0", "division by zero"), ("\x03", "status 130")] {
        let mut program = terminal(&scratch, "./prog.bin; echo status $?; same");
        program.exp_string("go").unwrap();
        press(&mut program, key, sign);
        program.exp_string("mode kept").unwrap();
    }
}

#[test]
fn the_mode_is_restored_while_the_program_is_suspended() {
    let scratch = forth(r#": m key? drop ." go" key . ; m"#);
    let mut program = terminal(&scratch, "set -m; ./prog.bin; same; fg; same");
    program.exp_string("go").unwrap();
    press(&mut program, "\x1a", "mode kept");
    press(&mut program, "a", "97 ");
    program.exp_string("mode kept").unwrap();
}

#[test]
fn an_unfinished_line_shows_while_the_program_computes() {
    for sample in distinct() {
        let scratch = sample.scratch(sample.spinner);
        scratch.build(sample.file, &sample.flags());
        terminal(&scratch, "exec ./prog.bin").exp_string("Hi").unwrap();
    }
}

#[test]
fn ctrl_c_returns_to_the_prompt() {
    let scratch = forth(r#": spin 6 7 * . begin again ; quit"#);
    let mut program = terminal(&scratch, "./prog.bin; echo status $?");
    for line in ["spin\r", ": again2 40 2 + . begin again ; again2\r"] {
        press(&mut program, line, "42 ");
        press(&mut program, "\x03", "user interrupt");
    }
    press(&mut program, "\x03", "user interrupt");
    press(&mut program, "1 2 + .\r", "3  ok");
    press(&mut program, "\x04", "status 0");
}
