//! The words of gforth that bfc leaves out on purpose.

#[rustfmt::skip]
const TOPICS: &[(&str, &str)] = &[
    ("the assembler", "code end-code ;code abi-code ;abi-code assembler init-asm discode disasm"),
    ("image files", "savesystem 'cold 'image bootmessage"),
    ("the insides of its engine",
     "threading-method >code-address code-address! >does-code does-code! docol: docon: dovar: \
      douser: dodefer: dofield: dodoes: >definer definer! lp@ lp! lp0 up@ up! lp+! @local# laddr# \
      flush-icache"),
    ("the debugger", "dbg break: break\" simple-see see-code xt-see bt ~~bt wtf?? ??? ..."),
    ("finding and editing source", "locate edit where view editor browse help"),
    ("coverage", "cov+ .coverage cov% nocov[ ]nocov"),
    ("the shell and pipes", "system sh $? sh-get open-pipe close-pipe"),
    ("threads and the multitasker",
     "task next-task newtask newtask4 activate pass initiate pause stop wake sleep kill spawn spawn1 spawn2 \
      cilk-init cilk-sync semaphore lock unlock critical-section uallot uvalue udefer c-callback-thread"),
    ("sockets", "open-socket create-server listen accept-socket read-socket write-socket"),
    ("recognizers",
     "forth-recognize forth-recognizer rec-forth recognize translate: rec-sequence: \
      get-recognizers set-recognizers rectype: rec-name rec-number parser parser1 \
      interpreter-notfound1 compiler-notfound1"),
    ("the methods of headers",
     "set-optimizer opt: comp: set-to to: to-table: to-class: set-compsem compsem: set->int \
      set->comp set-execute create-from reveal"),
    ("sections", "next-section previous-section extra-section section-execute"),
    ("staged division",
     "/f-stage1m /f-stage2m modf-stage2m /modf-stage2m u/-stage1m u/-stage2m umod-stage2m \
      u/mod-stage2m staged/-size"),
    ("translated texts", "l\" locale@ locale! language country"),
    ("reading CSV", "read-csv"),
    ("colour themes", "light-mode dark-mode default-color error-color info-color attr! >fg >bg"),
    ("closures", "[{: :}l :}d :}h :}h1 :}xt [n:l [n:d [n:h [d:l [d:d [d:h [f:l [f:d [f:h <{: ;>"),
    ("loading C libraries at run time", "open-lib close-lib lib-sym call-c c-weak-function"),
    ("C++ and a program's own flags for the C compiler",
     "c++-library c++-library-name add-cflags add-ldflags add-framework"),
];

/// The part of gforth that a word belongs to, if bfc lacks that part.
pub fn topic_of(name: &str) -> Option<&'static str> {
    let has_it = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(name));
    TOPICS.iter().find(|(_, words)| has_it(words)).map(|&(topic, _)| topic)
}
