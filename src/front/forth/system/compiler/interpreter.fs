\ The text interpreter.
\
\ A token is first resolved to an execution token, which is then performed. The build follows a
\ program by these two halves, so they keep nothing on the return stack and have no locals.

variable state
: [ ( -- ) state off ; immediate
: ] ( -- ) state on before-compiling ;

internal
: compile-only-word ( nt -- ) name>string -14 (fail) ;
: meaning ( nt -- i*x xt )
  state @ if dup immediate? 0= if ['] compile, then exit then
  dup COMPILE-ONLY-TRAIT trait? if ['] compile-only-word then ;
: when-compiling ( xt -- xt' ) state @ 0= if drop ['] noop then ;

: literal-meaning ( addr u -- i*x xt )
  2dup >integer dup if
    >r 2nip r> 1 = if drop ['] literal else ['] 2literal then when-compiling exit
  then drop 2drop
  base @ 10 = if
    2dup true scan-float if 2drop scanned-float ['] fliteral when-compiling exit then
  then ['] undefined ;

: resolve ( addr u -- i*x xt )
  state @ if 2dup find-local ?dup if nip nip ['] fetch-local, exit then then
  number-first? if ['] literal when-compiling exit then
  2dup look-up ?dup if nip nip meaning else literal-meaning then ;

: next-token ( -- addr u | 0 )   \ evaluated text reports the place of the word that evaluates it
  eol @ if 0 exit then
  parse-name dup 0= if nip eol on exit then
  source-id 0>= if over buffer - line-offset @ + token-offset ! relocate then ;

: interpret-line ( -- ) begin next-token ?dup while resolve (perform) (performed) repeat ;
: interpret-lines ( -- ) begin refill while interpret-line repeat ;

: push-string ( addr u -- ) -1 push-source 0 max set-source ;
external

: evaluate ( i*x addr u -- j*x ) push-string interpret-line pop-source ;
: execute-parsing ( i*x addr u xt -- j*x ) >r push-string r> execute pop-source ;

\ Files.
internal
10000 constant most-texts
10000 buffer: included-texts   \ a flag for each
: included-flag ( text -- addr ) most-texts 1- umin included-texts + ;
: text-id ( text -- n ) 1000000 + ;   \ no open file has such a number

: interpret-text ( i*x text id -- j*x )
  push-source  true over included-flag c!  source-text !  next-line off
  interpret-lines pop-source ;
: open-source ( addr u -- text )
  2dup source-text @ (open-text) ?dup if nip (fail) then nip nip ;
external

: included ( i*x addr u -- j*x ) open-source dup text-id interpret-text ;
: required ( i*x addr u -- j*x )
  open-source dup included-flag c@ if drop else dup text-id interpret-text then ;
: include ( i*x "name" -- j*x ) need-name included ;
: require ( i*x "name" -- j*x ) need-name required ;
: include-file ( i*x fid -- j*x ) dup >r (file>text) throw r@ interpret-text r> close-file throw ;

\ The terminal.
internal
variable failed?

: prompt ( -- ) (terminal?) if state @ if ."  compiled" else ."  ok" then cr then ;
: terminal-lines ( -- ) begin refill while interpret-line prompt repeat ;
: recover ( code -- )
  dup -1 = ON-ABORT @ 0<> and if drop else (report) failed? on then
  clearstack begin fdepth while fdrop repeat ;
: finish ( status -- ) state @ -39 and throw (bye) ;
: terminal ( -- )
  (terminal?) if (catch-interrupts) then
  begin abandon-sources abandon-definition ['] terminal-lines catch ?dup while recover repeat
  failed? @ (terminal?) 0= and negate finish ;
external

: quit ( -- ) ['] terminal (restart) ;

\ Conditional compilation.
: [then] ( -- ) ; immediate
: [endif] ( -- ) ; immediate

internal
: opens? ( addr u -- flag )
  2dup s" [if]" (same?) >r 2dup s" [ifdef]" (same?) >r s" [ifundef]" (same?) 2r> or or ;
: closes? ( addr u -- flag ) 2dup s" [then]" (same?) >r s" [endif]" (same?) r> or ;
: skip-conditional ( -- )
  1 {: nesting :}
  begin nesting while
    next-name dup 0= if source-id 0< if 2drop exit then s" [if]" -39 (fail) then
    over c@ '[' = if
      2dup s" [else]" (same?) nesting 1 = and >r
      2dup closes? >r opens? negate 2r> or + nesting + to nesting
    else 2drop then
  repeat ;
external

: [else] ( -- ) skip-conditional ; immediate
: [if] ( flag -- ) 0= if skip-conditional then ; immediate
: [ifdef] ( "name" -- ) postpone [defined] postpone [if] ; immediate
: [ifundef] ( "name" -- ) postpone [undefined] postpone [if] ; immediate

\ The start. The build has set the bounds of the areas of memory, and text 0 is the program.
internal
: hash-system-words ( -- )
  latest @ begin dup while forth-wordlist over >wordlist ! dup hash-in @ repeat drop ;
: start ( -- )
  decimal 15 set-precision <#  hash-system-words  latest @ newest !
  root-wordlist wordlists !  only forth also definitions
  space-start @ dp !  heap-start @ heap-top !  S0 sp0 !  R0 rp0 !  start-dialect
  abandon-sources 0 dup text-id interpret-text 0 finish ;
external
