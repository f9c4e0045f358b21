\ Conditions and loops over the text itself.

: [then] ( -- ) ; immediate
: [endif] ( -- ) ; immediate

internal
: opens? ( addr u -- flag )
  2dup s" [if]" (same?) >r 2dup s" [ifdef]" (same?) >r s" [ifundef]" (same?) 2r> or or ;
: closes? ( addr u -- flag ) 2dup s" [then]" (same?) >r s" [endif]" (same?) r> or ;
: skip-conditional ( -- )
  1 {: nesting :}
  begin nesting while
    next-name dup 0= if source-kind @ 0< if 2drop exit then s" [if]" -39 (fail) then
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

\ Each open loop keeps its place in the text, as `save-input` gives it, its limit and its index.
internal
64 constant deepest-text-loop
3072 buffer: text-loops
variable text-loop-depth

: text-loop ( -- addr ) text-loop-depth @ dup 0= -22 ?mistake 1- 6 * cells text-loops + ;
: text-limit ( -- addr ) text-loop 4 th ;
: text-index ( -- addr ) text-loop 5 th ;
: end-text-loop ( -- ) text-loop drop -1 text-loop-depth +! ;
: repeat-text ( -- ) text-loop 2@ text-loop 2 th 2@ 4 restore-input -21 and throw ;

: skip-to-closer ( opener-addr u closer-addr u -- )   \ both are lists of names
  1 {: openers u1 closers u2 nesting :}
  begin nesting while
    next-name dup 0= if 2drop closers u2 bl $split 2drop -39 (fail) then
    2dup openers u1 listed? negate -rot closers u2 listed? + nesting + to nesting
  repeat ;
external

: [begin] ( -- )
  text-loop-depth @ deepest-text-loop >= -52 ?mistake 1 text-loop-depth +!
  save-input drop text-loop 2 th 2! text-loop 2! ; immediate
: [again] ( -- ) repeat-text ; immediate
alias [repeat] [again] immediate
: [until] ( flag -- ) if end-text-loop else repeat-text then ; immediate
: [while] ( flag -- )
  0= if end-text-loop s" [begin]" s" [repeat] [until] [again]" skip-to-closer then ; immediate

: [do] ( limit start -- ) postpone [begin] text-index ! text-limit ! ; immediate
: [?do] ( limit start -- )
  2dup = if 2drop s" [do] [?do]" s" [loop] [+loop]" skip-to-closer else postpone [do] then
  ; immediate
: [+loop] ( n -- ) dup text-index +!@ text-limit @ (crossed?) postpone [until] ; immediate
: [loop] ( -- ) 1 postpone [+loop] ; immediate
: [for] ( n -- ) 0 swap postpone [do] ; immediate
: [next] ( -- ) -1 postpone [+loop] ; immediate
: [i] ( -- n ) text-index @ number, ; immediate state-smart
