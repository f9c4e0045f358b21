\ Where the dialects differ: the meanings of Forth-2012.

\ Up to `compiler`, a dialect's words belong to the library.
primitive / (floored/)     primitive mod (floored-mod)
primitive not 0=           primitive move (move)
primitive branch (branch)  primitive 0branch (0branch)

: /mod ( n1 n2 -- remainder quotient ) 2dup / >r mod r> ;
: here ( -- addr ) (here) ;
: abort ( -- ) -1 (throw) ;

internal
-1 constant floored?
: mixed/mod ( d n -- remainder quotient ) fm/mod ;
: pad-out ( addr u -- ) blank ;   \ the bytes that aligning skips

compiler
1 constant past-name   \ how far `>in` goes beyond a name
0 constant in-origin   \ what `>in` holds at the start of a line
: text-area ( -- addr u ) parse-area ;
: number-first? ( addr u -- addr u false ) false ;
: ticked ( "name" -- xt ) need-word interpretation ;
: first-character ( addr u -- char ) first-xchar drop ;
-1 constant has-blocks?
-1 constant stack-direction
: data-origin ( -- addr ) DATA-BASE ;
: return-origin ( -- addr ) RETURN-BASE ;
: before-compiling ( -- ) ;
: start-dialect ( -- ) warnings on ;
external

: parse ( char "ccc<char>" -- addr u ) parse-text ;
: find ( c-addr -- c-addr 0 | xt 1 | xt -1 ) dup count look-up ?dup if nip found else 0 then ;
: number ( c-addr -- d )
  dup count >integer if rot drop exit then
  <# rot count 60 min holds s" not a number: " holds #> -2 (fail) ;
: interpret ( -- ) eol off interpret-line ;
: compile ( "name" -- )
  need-word state @ if postpone literal postpone compile, else compile, then ; immediate

: loop ( -- ) counted-loop ; immediate compile-only
: +loop ( -- ) ['] (crossed?) stepped-loop ; immediate compile-only
: leave ( -- ) leaves @ jump, leaves ! ; immediate compile-only
