//! The commands of `docs/tutorial.md` print what it says.

use std::path::Path;

use regex::Regex;

use crate::support::{BFC, Scratch};

const PAGE: &str = include_str!("../../docs/tutorial.md");

/// Saves the files of `page` and runs its commands, in order. Gives how many commands there were.
fn follow(page: &str) -> usize {
    let block = Regex::new(r"(?s)(?:Save this as `(.+?)`.*?)?```\w+\n(.*?)```").unwrap();
    let (scratch, mut commands) = (Scratch::new(), 0);
    let folder = Path::new(BFC).parent().unwrap().display();
    for found in block.captures_iter(page) {
        if let Some(name) = found.get(1) {
            scratch.write(name.as_str(), &found[2]);
            continue;
        }
        for step in format!("\n{}", &found[2]).split("\n$ ").skip(1) {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            let line = format!("PATH='{folder}':$PATH; exec 2>&1; {command}");
            let printed = scratch.shell(&line).output().unwrap().stdout;
            assert_eq!(
                String::from_utf8_lossy(&printed).trim_end(),
                expected.trim_end(),
                "{command}"
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn up_to_the_cross_compiler() {
    assert!(follow(PAGE.split_once("## Build for another machine").unwrap().0) > 0);
}

#[test]
#[ignore = "needs a cross compiler and qemu"]
fn to_the_end() {
    assert_eq!(follow(PAGE), PAGE.matches("\n$ ").count());
}
