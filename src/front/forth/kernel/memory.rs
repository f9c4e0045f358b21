//! The kernel's words on memory. Their C is in `crt/forth/space.h`.

use super::layout::CELL;
use super::{MayStop, NOTHING, Outputs, Row, Sandbox, on_cells, one, run};
use crate::stack::ir::{Effects, Primitive};

pub const fn reading(name: &'static str, inputs: usize, outputs: usize) -> Primitive {
    on_cells(name, inputs, outputs).fails().with(Effects::READS)
}

const fn writing(name: &'static str, inputs: usize) -> Primitive {
    on_cells(name, inputs, 0).fails().with(Effects::READS).writes()
}

pub static FETCH: Primitive = reading("bfc_fetch", 1, 1);
pub static FETCH_BYTE: Primitive = reading("bfc_fetch_byte", 1, 1);
pub static STORE: Primitive = writing("bfc_store", 2);
pub static ADD_STORE: Primitive = writing("bfc_add_store", 2);
pub static STORE_BYTE: Primitive = writing("bfc_store_byte", 2);
pub static RESERVE: Primitive = on_cells("bfc_forth_reserve", 1, 1).writes();

pub const ROWS: &[Row] = &[
    run("@", &FETCH, |machine, n| one(machine.fetch(n[0], 8)?)),
    run("!", &STORE, |machine, n| store(machine, n[0], n[1], 8)),
    run("+!", &ADD_STORE, |machine, n| {
        let sum = machine.fetch(n[1], 8)?.wrapping_add(n[0]);
        store(machine, sum, n[1], 8)
    }),
    run("c@", &FETCH_BYTE, |machine, n| one(machine.fetch(n[0], 1)?)),
    run("c!", &STORE_BYTE, |machine, n| store(machine, n[0], n[1], 1)),
    run("uw@", &reading("bfc_fetch_16", 1, 1), |machine, n| one(machine.fetch(n[0], 2)?)),
    run("w!", &writing("bfc_store_16", 2), |machine, n| store(machine, n[0], n[1], 2)),
    run("ul@", &reading("bfc_fetch_32", 1, 1), |machine, n| one(machine.fetch(n[0], 4)?)),
    run("l!", &writing("bfc_store_32", 2), |machine, n| store(machine, n[0], n[1], 4)),
    run("fill", &writing("bfc_forth_fill", 3), |machine, n| {
        machine.bytes_mut(n[0], n[1])?.fill(n[2] as u8);
        NOTHING
    }),
    run("(move)", &writing("bfc_forth_move", 3), |machine, n| {
        let bytes = machine.bytes(n[0], n[2])?.to_vec();
        machine.bytes_mut(n[1], n[2])?.copy_from_slice(&bytes);
        NOTHING
    }),
    run("cmove", &writing("bfc_forth_cmove", 3), |machine, n| {
        copy_in_turn(machine, n[0], n[1], 1, 0..n[2])
    }),
    run("cmove>", &writing("bfc_forth_cmove_down", 3), |machine, n| {
        copy_in_turn(machine, n[0], n[1], 1, (0..n[2]).rev())
    }),
    run("(move-cells)", &writing("bfc_forth_move_cells", 3), |machine, n| {
        copy_in_turn(machine, n[0], n[1], CELL, 0..n[2])
    }),
    run("compare", &reading("bfc_forth_compare", 4, 1), |machine, n| {
        let first = machine.bytes(n[0], n[1])?.to_vec();
        one(first.as_slice().cmp(machine.bytes(n[2], n[3])?) as i64)
    }),
    run("(reserve)", &RESERVE, |machine, n| machine.reserve(n[0]).and(one(-1))),
];

pub fn store(machine: &mut dyn Sandbox, value: i64, address: i64, size: usize) -> MayStop<Outputs> {
    machine.bytes_mut(address, size as i64)?.copy_from_slice(&value.to_le_bytes()[..size]);
    NOTHING
}

fn copy_in_turn(
    machine: &mut dyn Sandbox,
    from: i64,
    to: i64,
    size: i64,
    indices: impl Iterator<Item = i64>,
) -> MayStop<Outputs> {
    // One item at a time, since programs rely on how an overlapping `cmove` repeats bytes.
    for offset in indices.map(|index| index.wrapping_mul(size)) {
        machine.burn(1)?;
        let item = machine.fetch(from.wrapping_add(offset), size as usize)?;
        store(machine, item, to.wrapping_add(offset), size as usize)?;
    }
    NOTHING
}
