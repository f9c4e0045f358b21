\ Input sources and parsing.
\
\ Each source has a record, which its current line follows. A nested source starts past that line,
\ and `catch` leaves any number of them by restoring the kernel's pointer, SOURCE-RECORD.

internal
variable lines-start
variable lines-end

: source-string ( -- addr ) SOURCE-RECORD @ 16 + ;
: source-kind ( -- addr ) SOURCE-RECORD @ 32 + ;    \ 0: stdin, -1: a string or block, or a fid
: source-text ( -- addr ) SOURCE-RECORD @ 40 + ;    \ the number of this file, or of the nearest
: next-line ( -- addr ) SOURCE-RECORD @ 48 + ;      \ an offset in that text
: line-offset ( -- addr ) SOURCE-RECORD @ 56 + ;
: line-origin ( -- addr ) SOURCE-RECORD @ 64 + ;    \ the text, or minus a line's number in stdin
: token-offset ( -- addr ) SOURCE-RECORD @ 72 + ;
: line-end ( -- addr ) SOURCE-RECORD @ 80 + ;
: outer-source ( -- addr ) SOURCE-RECORD @ 88 + ;
: line-buffer ( -- addr ) SOURCE-RECORD @ 104 + ;
: line-start ( -- addr ) source drop ;
external

: >in ( -- addr ) SOURCE-RECORD @ ;
: eol ( -- addr ) SOURCE-RECORD @ cell+ ;
: source ( -- addr u ) source-string 2@ ;
: blk ( -- addr ) SOURCE-RECORD @ 96 + ;
: source-id ( -- 0|-1|n ) source-kind @ blk @ 0= and ;
: buffer ( -- addr ) line-start ;
alias tib line-start     alias #tib source-string

internal
: line-room ( -- u ) lines-end @ line-buffer - 1- ;
: set-offset ( u -- ) in-origin + >in ! ;
: set-source ( addr u -- ) source-string 2!  0 set-offset  eol off ;
: set-line ( u -- )
  dup line-room >= -18 and throw
  line-buffer over + 0 over c! 1+ aligned line-end !  line-buffer swap set-source ;
: relocate ( -- ) line-origin @ token-offset @ (locate) ;

: push-source ( kind -- )
  line-end @ 256 + lines-end @ u> -5 and throw
  SOURCE-RECORD @ line-end @ 2dup 13 cells (move)  SOURCE-RECORD ! outer-source !
  source-kind !  blk off  0 set-line ;
: pop-source ( -- ) outer-source @ SOURCE-RECORD ! relocate ;
: abandon-sources ( -- )
  lines-start @ SOURCE-RECORD !  source-kind off  source-text off  0 set-line ;

: refill-from-text ( -- flag )
  source-text @ next-line @ line-buffer line-room (text-line)
  dup 0< if 2drop false exit then
  next-line @ line-offset !  next-line !  source-text @ line-origin !  set-line true ;
: refill-from-stdin ( -- flag )
  (input-line) (line-key) dup 0< if 2drop false exit then
  swap negate line-origin !  line-offset off
  line-buffer line-room rot take-line set-line true ;

: enter-block ( u -- )
  dup disk-block line-buffer /block (move)  dup blk !  line-offset !  /block set-line ;

: parse-area ( -- addr u ) source >in @ in-origin - over umin /string ;
: parsed-to ( addr -- ) source >r - r> min set-offset ;
: parse-until ( addr u char -- addr u' )
  >r over swap r> scan drop dup 1+ parsed-to over - ;
: parse-text ( char -- addr u ) text-area rot parse-until ;
external

: refill ( -- flag )
  blk @ if blk @ 1+ enter-block true exit then
  source-id 0< if false exit then
  source-id if refill-from-text else refill-from-stdin then ;
: query ( -- ) refill-from-stdin 0= if bye then ;

: parse-name ( -- addr u ) parse-area (first-name) 2dup + past-name + parsed-to ;
alias parse-word parse-name     alias name parse-name
: string-parse ( addr u "ccc<string>" -- addr' u' )
  {: key length :}
  parse-area 2dup key length search if drop dup length + else + dup then parsed-to nip over - ;

internal
264 buffer: word-buffer
: ?mistake ( flag code -- ) swap if >r 0 0 r> (fail) then drop ;   \ the build reports these
: need-name ( -- addr u ) parse-name dup 0= -16 ?mistake ;
: next-name ( -- addr u )   \ goes on to later lines, and is empty only at the end of the source
  begin parse-name dup 0= while refill while 2drop repeat then ;
external

: word ( char -- c-addr )
  dup bl = if drop parse-name else >r text-area r@ skip r> parse-until then
  dup 255 > -18 and throw word-buffer place  bl word-buffer count + c!  word-buffer ;
: char ( "name" -- char ) need-name first-character ;

: \ ( -- )
  blk @ if >in @ in-origin - 2 - 0 max 63 or 1+ else source nip then set-offset ; immediate
: #! ( -- ) postpone \ ; immediate
: \g ( -- ) postpone \ ; immediate
: \\\ ( -- ) postpone \ largest-integer next-line ! ; immediate
: ( ( -- )
  begin ')' parse-text + source + = source-id 0> and while refill 0= until then ; immediate
: .( ( -- ) ')' parse-text type ; immediate

: save-input ( -- x1 x2 x3 x4 4 ) SOURCE-RECORD @ line-origin @ line-offset @ >in @ 4 ;
: restore-input ( x1 ... xn n -- failed? )
  dup 4 <> if begin dup 0> while nip 1- repeat drop true exit then drop
  {: record origin offset in :}
  record SOURCE-RECORD @ <> if true exit then
  blk @ if offset enter-block then
  source-id 0> origin source-text @ = and if
    offset next-line ! refill 0= if true exit then
  then
  origin line-origin @ <> dup 0= if in >in ! eol off then ;
