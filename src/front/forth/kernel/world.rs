//! The kernel's words that reach outside the program's memory: output, input, files, the clock,
//! errors, and what the system tells the kernel of its progress.

use super::code::NO_SUCH_FILE;
use super::{
    Evaluation, Event, MayStop, NOTHING, Outputs, Place, Row, Sandbox, Stop, compute, on_cells,
    one, run,
};
use crate::stack::ir::{Effects, Peril, Primitive};

const fn acting(name: &'static str, inputs: usize, outputs: usize) -> Primitive {
    on_cells(name, inputs, outputs).with(Effects::READS).writes()
}

/// A word that is given addresses, which may be wrong.
const fn checked(name: &'static str, inputs: usize, outputs: usize) -> Primitive {
    acting(name, inputs, outputs).fails()
}

const fn later(name: &'static str, primitive: &'static Primitive, rehearsed: Outputs) -> Row {
    compute(name, primitive, Evaluation::Later(rehearsed))
}

pub static THROW: Primitive =
    Primitive { peril: Some(Peril::NonzeroCode), ..checked("bfc_forth_throw_if", 1, 0) };
pub static RAISE: Primitive = checked("bfc_forth_throw", 1, 0).with(Effects::ENDS);
pub static FAIL: Primitive = checked("bfc_forth_fail", 3, 0).with(Effects::ENDS);
/// `(fail)` in a word of the compiler, which reports the place in the text that it reads.
pub static MISTAKE: Primitive = acting("bfc_forth_mistake", 3, 0).with(Effects::ENDS);
pub static EXIT: Primitive = acting("bfc_forth_exit", 1, 0).with(Effects::ENDS);
pub static CHANGE_FILES: [Primitive; 4] = [
    checked("bfc_forth_open", 4, 2),
    checked("bfc_forth_delete", 2, 1),
    checked("bfc_forth_rename", 4, 1),
    checked("bfc_forth_set_folder", 2, 1),
];
const ARGUMENT: Primitive = acting("bfc_forth_argument", 1, 1).with(Effects::ARGUMENTS);

/// What a rehearsal gets from a word that gives only an ior, or a value and an ior.
const DONE: Outputs = [0; 3];

pub const ROWS: &[Row] = &[
    run("throw", &THROW, |_, n| if n[0] == 0 { NOTHING } else { Err(Stop::Thrown(n[0])) }),
    run("(throw)", &RAISE, |_, n| Err(Stop::Thrown(n[0]))),
    run("(fail)", &FAIL, |machine, n| {
        let detail = machine.bytes(n[0], n[1])?.to_vec();
        machine.explain(n[2], detail);
        Err(Stop::Thrown(n[2]))
    }),
    later("(report)", &acting("bfc_forth_report", 1, 0), DONE),
    run("(exit)", &EXIT, |_, n| Err(Stop::Exit(n[0]))),
    run("emit", &acting("bfc_forth_emit", 1, 0), |machine, n| {
        machine.print(&[n[0] as u8]);
        NOTHING
    }),
    run("type", &checked("bfc_forth_type", 2, 0), |machine, n| {
        let bytes = machine.bytes(n[0], n[1])?.to_vec();
        machine.print(&bytes);
        machine.burn(bytes.len() as i64).and(NOTHING)
    }),
    run("key", &acting("bfc_forth_key", 0, 1), |machine, _| one(machine.key()?)),
    run("(line-key)", &acting("bfc_forth_typed_key", 0, 1), |machine, _| one(machine.key()?)),
    later("(catch-interrupts)", &acting("bfc_forth_catch_interrupts", 0, 0), DONE),
    later("key?", &acting("bfc_forth_key_ready", 0, 1), [-1, 0, 0]),
    later("(terminal?)", &acting("bfc_forth_is_terminal", 0, 1), DONE),
    later("(window)", &acting("bfc_forth_window", 0, 2), [24, 80, 0]),
    later("(divert-input)", &acting("bfc_forth_divert_input", 1, 0), DONE),
    run("(divert)", &acting("bfc_forth_divert", 1, 0), |machine, n| {
        machine.divert(n[0]).and(NOTHING)
    }),
    run("(kept)", &acting("bfc_forth_kept_bytes", 0, 1), |machine, _| {
        one(machine.kept().len() as i64)
    }),
    run("(take-kept)", &checked("bfc_forth_take_kept", 2, 0), |machine, n| {
        let kept = machine.kept();
        let taken = kept.split_off((n[0] as usize).min(kept.len()));
        machine.bytes_mut(n[1], taken.len() as i64)?.copy_from_slice(&taken);
        NOTHING
    }),
    later("(input-line)", &acting("bfc_forth_input_line", 0, 1), [1, 0, 0]),
    later("(open-file)", &CHANGE_FILES[0], [4, 0, 0]),
    later("close-file", &acting("bfc_forth_close", 1, 1), DONE),
    later("read-file", &checked("bfc_forth_read", 3, 2), DONE),
    later("read-line", &checked("bfc_forth_read_line", 3, 3), DONE),
    later("key-file", &checked("bfc_forth_key_file", 1, 1), [-1, 0, 0]),
    later("write-file", &checked("bfc_forth_write", 3, 1), DONE),
    later("emit-file", &acting("bfc_forth_emit_file", 2, 1), DONE),
    later("flush-file", &acting("bfc_forth_flush", 1, 1), DONE),
    later("(file-position)", &acting("bfc_forth_tell", 1, 2), DONE),
    later("(file-size)", &acting("bfc_forth_file_size", 1, 2), DONE),
    later("(reposition-file)", &acting("bfc_forth_seek", 2, 1), DONE),
    later("(resize-file)", &acting("bfc_forth_resize_file", 2, 1), DONE),
    later("delete-file", &CHANGE_FILES[1], DONE),
    later("rename-file", &CHANGE_FILES[2], DONE),
    later("file-status", &checked("bfc_forth_status", 2, 2), DONE),
    later("file-eof?", &acting("bfc_forth_has_ended", 1, 1), [-1, 0, 0]),
    later("key?-file", &acting("bfc_forth_file_ready", 1, 1), [-1, 0, 0]),
    later("open-dir", &checked("bfc_forth_open_folder", 2, 2), [1, 0, 0]),
    later("read-dir", &checked("bfc_forth_read_folder", 3, 3), DONE),
    later("close-dir", &acting("bfc_forth_close_folder", 1, 1), DONE),
    later("get-dir", &checked("bfc_forth_get_folder", 2, 2), DONE),
    later("set-dir", &CHANGE_FILES[3], DONE),
    later("=mkdir", &checked("bfc_forth_make_folder", 3, 1), DONE),
    later("(entropy)", &acting("bfc_forth_entropy", 0, 1), [1, 0, 0]),
    later("ms", &acting("bfc_forth_sleep", 1, 0), DONE),
    later("(microseconds)", &acting("bfc_forth_microseconds", 0, 1), DONE),
    later("(processor-time)", &acting("bfc_forth_processor_time", 0, 1), DONE),
    later("(calendar)", &acting("bfc_forth_calendar", 1, 1), [1, 0, 0]),
    later("(argument)", &ARGUMENT, [-1, 0, 0]),
    later("(getenv)", &checked("bfc_forth_getenv", 2, 1), [-1, 0, 0]),
    later("(copy-found)", &checked("bfc_forth_copy_found", 1, 0), DONE),
    run("(open-text)", &checked("bfc_forth_open_text", 4, 2), open_text),
    // A file that the build does not find may be there when the binary runs.
    later("(missing)", &on_cells("bfc_forth_same", 1, 1), [NO_SUCH_FILE, 0, 0]),
    run("(text-name)", &checked("bfc_forth_text_name", 3, 1), |machine, n| {
        let name = machine.text_name(n[0]);
        let target = machine.bytes_mut(n[1], n[2].min(name.len() as i64))?;
        target.copy_from_slice(&name.as_bytes()[..target.len()]);
        one(target.len() as i64)
    }),
    run("(line-number)", &acting("bfc_forth_line_number", 2, 1), |machine, n| {
        one(machine.line_number(Place { text: n[0], offset: n[1] }))
    }),
    run("(wants)", &on_cells("bfc_forth_drop", 1, 0), |machine, n| {
        machine.want_modes(n[0]);
        NOTHING
    }),
    later("(file>text)", &acting("bfc_forth_file_text", 1, 2), [0, NO_SUCH_FILE, 0]),
    run("(text-line)", &checked("bfc_forth_text_line", 4, 2), text_line),
    run("(locate)", &acting("bfc_forth_locate", 2, 0), |machine, n| {
        *machine.place() = Place { text: n[0], offset: n[1] };
        NOTHING
    }),
    run("(created)", &acting("bfc_forth_created", 1, 0), |machine, n| {
        machine.note(Event::Created(n[0])).and(NOTHING)
    }),
    run("(finished)", &acting("bfc_forth_finished", 2, 0), |machine, n| {
        let place = *machine.place();
        machine.note(Event::Finished(n[0], place, n[1])).and(NOTHING)
    }),
    run("(name-local)", &on_cells("bfc_forth_ignore", 3, 0), |machine, n| {
        let name = String::from_utf8_lossy(machine.bytes(n[0], n[1])?).into_owned();
        machine.note(Event::Local(n[2], name)).and(NOTHING)
    }),
    run("(noted)", &on_cells("bfc_forth_same", 1, 1), |machine, n| {
        machine.note(Event::Ticked(n[0])).and(one(n[0]))
    }),
];

/// `( addr u including where -- text ior )`
fn open_text(
    machine: &mut dyn Sandbox,
    [address, length, including, places]: [i64; 4],
) -> MayStop<Outputs> {
    let name = machine.bytes(address, length)?.to_vec();
    machine.open_text(&name, including, places)?.map_or(Ok([0, NO_SUCH_FILE, 0]), one)
}

/// `( text offset addr room -- length next )`, where `next` is -1 at the end of the text.
fn text_line(
    machine: &mut dyn Sandbox,
    [text, offset, address, room]: [i64; 4],
) -> MayStop<Outputs> {
    let Some(line) = machine.text_line(text, offset) else { return Ok([0, -1, 0]) };
    let length = line.len() as i64;
    // The whole length goes back even if it does not fit, so that the system can tell.
    let target = machine.bytes_mut(address, length.min(room))?;
    target.copy_from_slice(&line[..target.len()]);
    Ok([length, offset + length + 1, 0])
}
