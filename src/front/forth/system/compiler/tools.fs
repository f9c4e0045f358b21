\ `see`, assertions and `environment?`.

internal
: one-of? ( x x1 x2 -- flag ) 2 pick = -rot = or ;
: has-text? ( xt -- flag ) ['] (s") ['] (.") one-of? ;
: branches? ( xt -- flag )
  dup ['] (branch) ['] (0branch) one-of? swap ['] branch ['] 0branch one-of? or ;
: has-operand? ( xt -- flag )
  >r r@ branches?  r@ ['] lit ['] (local-address) one-of? or
  r@ ['] (local@) ['] (local!) one-of? or  r> ['] (flocal@) ['] (flocal!) one-of? or ;
: .token ( xt -- ) dup >name ?dup if nip .name else hex. then ;

: see-instruction ( addr -- addr' )
  dup cell+ swap @ {: next xt :}
  xt has-text? if
    xt ['] (s") = if 's' else '.' then emit '"' emit space
    next cell+ next @ 2dup type '"' emit space + aligned exit
  then
  xt ['] lit = next cell+ @ ['] (branch) = and next @ next 3 th TRAITS-FIELD - = and if
    ." [: " next @ >body see-code ." ] " next 2 th dup @ + exit
  then
  xt ['] (flit) = if next f@ fs. next cell+ exit then
  xt ['] lit <> if xt .token then
  next xt has-operand? if dup ? cell+ then ;

\ The code ends at the first `exit` that no branch passes.
: see-code ( addr -- )
  dup {: furthest :}
  begin dup @ ['] exit = over furthest u>= and 0= over (here) u< and while
    dup @ branches? if dup cell+ dup @ + furthest umax to furthest then
    see-instruction
  repeat drop ." ;" ;
external

: see ( "name" -- )
  need-word dup >kind @ {: nt kind :}
  kind COLON-KIND = if ." : " nt .name nt >body see-code then
  kind CONSTANT-KIND = if nt >body ? ." constant " nt .name then
  kind VALUE-KIND = if nt >body ? ." value " nt .name then
  kind DEFER-KIND = if ." defer " nt .name then
  kind ALIAS-KIND = if ." synonym " nt .name nt >extra @ .token then
  kind CREATE-KIND DOES-KIND one-of? if ." create " nt .name then
  kind DOES-KIND = if ." does> " nt >extra @ .token then
  kind ALIAS-KIND > if ." \ a primitive: " nt .name then
  nt immediate? if ."  immediate" then cr ;

variable assert-level
internal
: assertion ( level "ccc<paren>" -- ) assert-level @ > if postpone ( then ;
external

: assert0( ( -- ) 0 assertion ; immediate
: assert1( ( -- ) 1 assertion ; immediate
: assert2( ( -- ) 2 assertion ; immediate
: assert3( ( -- ) 3 assertion ; immediate
alias assert( assert1( immediate
: ) ( flag -- ) ['] insist run, ; immediate state-smart
: ~~ ( -- ) sourcefilename string-value sourceline# number, ['] trace run, ; immediate state-smart

internal
: listed? ( addr u list-addr list-u -- flag )
  begin dup while
    2dup bl scan 2dup 2>r nip - 2over (same?) 2r> rot if 2drop 2drop true exit then bl skip
  repeat 2drop 2drop false ;
: word-set? ( addr u -- flag )
  2dup dup 4 - 0 max /string s" -ext" (same?) 4 and -
  2dup s" block core double exception facility file floating locals" listed? >r
  s" memory-alloc search-order string tools xchar" listed? r> or ;
\ Libraries for gforth may work nowhere else, while a program's own portable code is safer here.
: in-library? ( -- flag ) sourcefilename s" <library>/" string-prefix? ;
external

: environment? ( addr u -- false | i*x true )
  {: addr u :}
  addr u environment-wordlist look-up-in ?dup if name>interpret execute true exit then
  addr u s" gforth" (same?) if in-library? dup if >r s" 0.7.9" r> then exit then
  addr u word-set? if true true exit then
  addr u s" /counted-string max-char" listed? if 255 true exit then
  addr u s" /hold" (same?) if hold-top hold-area - true exit then
  addr u s" /pad" (same?) if 1024 true exit then
  addr u s" address-unit-bits" (same?) if 8 true exit then
  addr u s" floored" (same?) if floored? true exit then
  addr u s" max-n" (same?) if largest-integer true exit then
  addr u s" max-u" (same?) if -1 true exit then
  addr u s" max-d" (same?) if -1 largest-integer true exit then
  addr u s" max-ud" (same?) if -1 -1 true exit then
  addr u s" max-float" (same?) if 1.7976931348623157e308 true exit then
  addr u s" stack-cells return-stack-cells floating-stack" listed? if STACK-CELLS true exit then
  addr u s" xchar-encoding" (same?) if s" UTF-8" true exit then
  addr u s" max-xchar" (same?) if $10ffff true exit then
  addr u s" xchar-maxmem" (same?) if 4 true exit then
  addr u s" #locals" (same?) if most-locals true exit then
  addr u s" wordlists" (same?) if longest-order true exit then
  false ;
