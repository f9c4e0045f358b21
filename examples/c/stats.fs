\ A library for report.c and report.py.
\
\   bfc build stats.fs --export percent --export count-calls --export mean -o libstats.so

variable calls

: percent ( part whole -- n ) 1 calls +!  swap 100 * swap / ;
: count-calls ( -- n ) calls @ ;

\ The cells are the caller's own.
: mean ( addr count -- ) ( F: -- mean )
  dup >r 0 -rot cells bounds ?do i @ + cell +loop  s>f r> s>f f/ ;
