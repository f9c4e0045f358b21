//! Neovim, set up by the lines of `docs/editors.md`.

use std::path::Path;

use crate::support::{BFC, Scratch, block};

/// Types a mistake, waits for its diagnostic, and then goes to a definition and asks for a hover.
const SESSION: &str = r#"
vim.cmd('edit prog.fs')
vim.api.nvim_buf_set_lines(0, 2, 2, false, { '." é😀" squre' })
vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
io.write(found.lnum, ':', found.col, ' ', found.message, '\n')
vim.api.nvim_win_set_cursor(0, { 2, 3 })
local answers = vim.lsp.buf_request_sync(0, 'textDocument/hover', vim.lsp.util.make_position_params(), 30000)
io.write(select(2, next(answers)).result.contents.value, '\n')
vim.lsp.buf.definition()
vim.wait(30000, function() return vim.fn.expand('%:t') == 'lib.fs' end)
io.write(vim.fn.expand('%:t'), ':', vim.fn.line('.'), '\n')
"#;

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_a_mistake_and_finds_a_definition() {
    let manual = include_str!("../../docs/editors.md");
    let setup = block(manual, "lua");
    let scratch = Scratch::with("prog.fs", "include lib.fs\n3 square .\n");
    scratch.write("lib.fs", "\\ Powers.\n: square dup * ;\n");
    scratch.write("init.lua", setup);
    scratch.write("session.lua", SESSION);
    let inherited = std::env::var_os("PATH").unwrap();
    let path = [Path::new(BFC).parent().unwrap().to_owned()]
        .into_iter()
        .chain(std::env::split_paths(&inherited));
    let mut editor = scratch.command("nvim");
    editor
        .env("PATH", std::env::join_paths(path).unwrap())
        .env("XDG_CACHE_HOME", scratch.cache_folder());
    let output = editor
        .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "+luafile session.lua", "+qa!"])
        .output()
        .unwrap();
    let seen = String::from_utf8_lossy(&output.stdout);
    for expected in [
        "2:11 undefined word: squre",
        "did you mean `square`?",
        "square  ( int -- int )",
        "lib.fs:2",
    ] {
        assert!(seen.contains(expected), "{seen}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}
