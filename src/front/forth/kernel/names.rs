//! The kernel's words that read names and digits. Their C is in `crt/forth/names.h`.

use super::layout::{
    BUCKET_FIELD, COUNT_FIELD, HIDDEN_FLAG, IN_ROOT_TRAIT, NAME_BYTES, ROOT_WORDLIST, TRAITS_FIELD,
    WORDLIST_FIELD, aligned,
};
use super::memory::reading;
use super::{Inputs, MayStop, Outputs, Row, Sandbox, one, run};

pub const ROWS: &[Row] = &[
    run("(same?)", &reading("bfc_forth_same_name", 4, 1), |machine, n| {
        let first = machine.bytes(n[0], n[1])?.to_vec();
        one(-i64::from(first.eq_ignore_ascii_case(machine.bytes(n[2], n[3])?)))
    }),
    run("(hash)", &reading("bfc_forth_hash", 2, 1), |machine, n| {
        // Setting bit 5 gives both cases of a letter one hash.
        let mix = |hash: u32, byte: &u8| hash.wrapping_mul(37).wrapping_add((byte | 32).into());
        let hash = machine.bytes(n[0], n[1])?.iter().fold(0, mix);
        one((hash.wrapping_mul(0x9e37_79b1) >> 16).into())
    }),
    run("(first-name)", &reading("bfc_forth_first_name", 2, 2), first_name),
    run("(search)", &reading("bfc_forth_search", 4, 1), search),
    run("(accumulate)", &reading("bfc_forth_accumulate", 4, 2), accumulate),
];

/// `( addr u -- addr' u' )`. It reads no further than the name, since the line may be very long.
fn first_name(machine: &mut dyn Sandbox, [mut address, length, ..]: Inputs) -> MayStop<Outputs> {
    let end = address.saturating_add(length);
    let mut pass = |address: &mut i64, blanks: bool| {
        while *address < end && (machine.fetch(*address, 1)? <= 32) == blanks {
            *address += 1;
            machine.burn(1)?;
        }
        Ok(*address)
    };
    let start = pass(&mut address, true)?;
    Ok([start, pass(&mut address, false)? - start, 0])
}

/// `( addr u nt|0 wid -- nt|0 )` finds a name among the words of one bucket.
fn search(
    machine: &mut dyn Sandbox,
    [address, length, mut word, list]: Inputs,
) -> MayStop<Outputs> {
    while word != 0 {
        machine.burn(1)?;
        let mut field = |offset| machine.fetch(word.wrapping_add(offset), 8);
        let (traits, next) = (field(TRAITS_FIELD)?, field(BUCKET_FIELD)?);
        let is_member =
            field(WORDLIST_FIELD)? == list || list == ROOT_WORDLIST && traits & IN_ROOT_TRAIT != 0;
        if traits & 0xff == length && is_member && field(COUNT_FIELD)? & HIDDEN_FLAG == 0 {
            let offset =
                if length > NAME_BYTES { TRAITS_FIELD - aligned(length) } else { COUNT_FIELD + 1 };
            let name = machine.bytes(word + offset, length)?.to_vec();
            let wanted = machine.bytes(address, length)?;
            if name == wanted || list >= 0 && name.eq_ignore_ascii_case(wanted) {
                break;
            }
        }
        word = next;
    }
    one(word)
}

/// `( n addr u radix -- n' count )` takes digits for as long as one cell is sure to hold the number.
fn accumulate(
    machine: &mut dyn Sandbox,
    [mut number, address, length, radix]: Inputs,
) -> MayStop<Outputs> {
    let mut count = 0;
    while count < length && (0..1 << 56).contains(&number) && (2..=36).contains(&radix) {
        machine.burn(1)?;
        let byte = machine.fetch(address.wrapping_add(count), 1)? as u8;
        let Some(digit) = char::from(byte).to_digit(radix as u32) else { break };
        (number, count) = (number * radix + i64::from(digit), count + 1);
    }
    Ok([number, count, 0])
}
