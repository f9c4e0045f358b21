\ Where the dialects differ: the meanings in `forth-card`.

\ Up to `compiler`, a dialect's words belong to the library.
primitive / (truncated/)        primitive mod (truncated-mod)
primitive not invert            primitive move (move-cells)
primitive branch (cell-branch)  primitive 0branch (cell-0branch)

: /mod ( n1 n2 -- remainder quotient ) 2dup / >r mod r> ;

: number ( addr u -- n 0 | addr u )
  2dup '-' skip-char? >r dup 0> >r 0 0 2swap >number nip 0= r> and
  if 2nip drop r> ?negate 0 else 2drop rdrop then ;

internal
0 constant floored?
: mixed/mod ( d n -- remainder quotient ) sm/rem ;
: pad-out ( addr u -- ) 2drop ;   \ the bytes that aligning skips
: reached? ( step index limit -- flag ) >r over + r> rot 0< if < else >= then ;

compiler
0 constant past-name   \ how far `>in` goes beyond a name
: in-origin ( -- addr ) line-start ;
: text-area ( -- addr u ) parse-area 2dup first-char 0 bl 1+ within negate /string ;
: number-first? ( addr u -- addr u false | n true ) number dup if false else drop true then ;
: ticked ( "name" -- xt|0 ) parse-name look-up dup if interpretation then ;
: first-character ( addr u -- char ) drop c@ ;
0 constant has-blocks?
1 constant stack-direction
: data-origin ( -- addr ) S0 ;
: return-origin ( -- addr ) R0 ;

\ A created word whose first cell is compiled runs as code.
: before-compiling ( -- )
  newest @ dup >body (here) = over >kind @ CREATE-KIND = and
  if COLON-KIND swap >kind ! else drop then ;

: abort-to-terminal ( -- ) clearstack terminal ;
: start-dialect ( -- ) ['] abort-to-terminal ON-ABORT ! ;
variable latest-cells
external

: abort ( -- ) -1 (throw) ;
: parse ( "name" -- addr u | 0 0 ) parse-name dup 0= if nip dup then ;
: find ( addr u -- header|0 ) find-name ;
: here ( -- addr ) (here) latest @ >body - aligned cell/ latest-cells ! latest-cells ;
: interpret ( -- ) eol off next-token ?dup if resolve execute then ;
: compile ( "name" -- ) need-word compile, ;

: +loop ( -- ) ['] reached? stepped-loop ; immediate compile-only
: loop ( -- ) 1 postpone literal postpone +loop ; immediate compile-only
: leave ( -- ) open-dos @ 0= -22 ?mistake postpone (end-pass) ; immediate compile-only
