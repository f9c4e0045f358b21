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
  used state @ if dup immediate? 0= if ['] compile, then exit then
  dup COMPILE-ONLY-TRAIT trait? if ['] compile-only-word else interpretation then ;
: when-compiling ( xt -- xt' ) state @ 0= if drop ['] noop then ;

: literal-meaning ( addr u -- i*x xt )
  2dup >integer dup if
    >r 2nip r> 1 = if drop ['] literal else ['] 2literal then when-compiling exit
  then drop 2drop
  base @ 10 = if
    2dup true scan-float if 2drop scanned-float ['] fliteral when-compiling exit then
  then prefixed-meaning ;

: resolve ( addr u -- i*x xt )
  state @ if 2dup find-local ?dup if nip nip ['] fetch-local, exit then then
  number-first? if ['] literal when-compiling exit then
  2dup look-up ?dup if nip nip meaning else literal-meaning then ;

: next-token ( -- addr u | 0 )   \ evaluated text reports the place of the word that evaluates it
  eol @ if 0 exit then
  parse-name dup 0= if nip eol on exit then
  source-kind @ 0>= if over line-start - line-offset @ + token-offset ! relocate then ;

: interpret-line ( -- ) begin next-token ?dup while resolve (perform) (performed) repeat ;
: interpret-lines ( -- ) begin refill while interpret-line repeat ;

: push-string ( addr u -- ) -1 push-source 0 max set-source ;
external

: evaluate ( i*x addr u -- j*x ) push-string interpret-line pop-source ;
: execute-parsing ( i*x addr u xt -- j*x ) >r push-string r> execute pop-source ;

\ The terminal.
internal
variable failed?

: prompt ( -- ) (terminal?) if state @ if ."  compiled" else ."  ok" then cr then ;
: terminal-lines ( -- ) begin refill while interpret-line prompt repeat ;
: recover ( code -- )
  dup -1 = ON-ABORT @ 0<> and if drop else (report) failed? on then
  clearstacks ;
: finish ( status -- )
  state @ -39 and throw  >r blocks? if ['] save-buffers (perform) (performed) then r> (exit) ;
: terminal ( -- )
  (terminal?) if (catch-interrupts) then
  begin abandon-sources abandon-definition ['] terminal-lines catch ?dup while recover repeat
  failed? @ (terminal?) 0= and negate finish ;
external

: quit ( -- ) ['] terminal (restart) ;

\ The start. The build has set the bounds of the areas of memory, and text 0 is the program.
internal
: hash-system-words ( -- )
  latest @ begin dup while forth-wordlist over >wordlist ! dup hash-in >earlier @ repeat drop ;
: start ( -- )
  decimal 15 set-precision <#  1 assert-level !  FLOAT-BASE fp0 !
  data-origin sp0 !  return-origin rp0 !  hash-system-words  latest @ newest !
  root-wordlist wordlists !  only forth also definitions
  space-start @ dp !  heap-start @ heap-top !  start-dialect start-modes
  abandon-sources 0 dup text-id interpret-text 0 finish ;
external
