\ Sending what `type` prints, and taking what `key` reads, elsewhere.

internal
-1 constant in-memory
variable output-target   \ a fid, `in-memory`, or 0 for standard output
variable input-fid       \ likewise 0 for standard input

: divert ( target -- ) dup output-target !@ over <> if (divert) else drop then ;
: outfile! ( fid -- ) dup stdout <> and divert ;
: infile! ( fid -- ) dup stdin <> and dup input-fid ! (divert-input) ;

\ The kernel keeps such output in one buffer, whose end belongs to the innermost keeper.
: start-keeping ( -- start target ) output-target @ in-memory divert (kept) swap ;
: kept-to ( start $addr -- ) >r (kept) over - r> $+!len (take-kept) ;
variable temporary-string
external

: outfile-id ( -- fid ) output-target @ dup 0<= if drop stdout then ;
: infile-id ( -- fid ) input-fid @ stdin max ;
: outfile-execute ( i*x xt fid -- j*x ) output-target @ >r outfile! catch r> divert throw ;
: infile-execute ( i*x xt fid -- j*x ) infile-id >r infile! catch r> infile! throw ;

: $exec ( i*x xt $addr -- j*x ) >r start-keeping 2>r catch 2r> divert r> kept-to throw ;
: >string-execute ( i*x xt -- j*x addr u )
  start-keeping 2>r catch 2r> divert (kept) over - dup allocate throw
  {: code start u addr :}
  start addr (take-kept)  code if addr free drop code throw then  addr u ;
: $tmp ( i*x xt -- j*x addr u ) >string-execute over temporary-string !@ free throw ;

internal
: insist ( flag -- ) 0= if s" assertion failed" -2 (fail) then ;
: trace ( file-addr file-u line -- )
  output-target @ >r stderr divert  -rot cr type ':' emit 0 .r ." : " .s  r> divert ;
