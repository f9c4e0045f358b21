\ Folders and the names of files.

: dirname ( addr u -- addr u' ) '/' scan-back ;
: basename ( addr u -- addr' u' ) 2dup dirname nip /string ;

: mkdir-parents ( addr u mode -- ior )
  {: addr u mode :}
  u 1 max 1 ?do addr i + c@ '/' = if addr i mode =mkdir drop then loop  addr u mode =mkdir ;

internal
: in-set? ( pattern u char -- pattern' u' flag )   \ the pattern starts after the `[`
  >r '!' skip-char? >r '^' skip-char? r> or r> false {: negated wanted is-in :}
  begin
    over c@ >r  dup 3 >= if over 1+ c@ '-' = third 2 + c@ ']' <> and if 2 /string then then
    over c@ 1+ wanted r> rot within is-in or to is-in
    1 /string ']' skip-char? over 0<= or
  until is-in negated xor ;
: matches-one? ( pattern u char -- pattern' u' flag )
  {: wanted :}
  '?' skip-char? if true exit then
  2dup ']' scan nip if '[' skip-char? if wanted in-set? exit then then
  dup 1 > if '\' skip-char? drop then  wanted skip-char? ;
external

\ After a mismatch, the last `*` takes one more character.
: filename-match ( addr u pattern u2 -- flag )
  {: addr u pattern left | star star-left resume :}
  begin u 0> while
    pattern left '*' skip-char? if
      2dup to left to pattern  to star-left to star  u to resume
    else
      addr c@ matches-one? if to left to pattern  addr 1+ to addr  u 1- to u else
        2drop star 0= if false exit then
        resume 1- to resume  addr u + resume - to addr  resume to u
        star to pattern  star-left to left
      then
    then
  repeat pattern left '*' skip nip 0= ;
