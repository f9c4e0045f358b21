\ Control structures.
\
\ A control item is the locals in sight, an address and a kind. Items have a stack of their own,
\ unless the program is one that reaches for them on the data stack, where gforth has them.

internal
10000 constant deepest-control
240000 buffer: control-stack
variable control-depth
variable shared-control?
\ The kinds are unlike any number that a program would leave there.
-7001 constant orig        -7002 constant dest          -7003 constant do-sys
-7004 constant case-sys    -7005 constant stride-sys    -7006 constant scope-sys
-7007 constant nested-sys

variable leaves     \ the chain of the branches of `leave` that have not landed
variable open-dos

: free-item ( -- addr ) control-depth @ 3 * cells control-stack + ;
: >control ( locals addr kind -- )
  control-depth @ deepest-control >= -52 ?mistake
  shared-control? @ 0= if free-item tuck ! cell+ 2! then  1 control-depth +! ;
: control> ( -- locals addr kind )
  control-depth @ 0= -22 ?mistake -1 control-depth +!
  shared-control? @ 0= if free-item dup cell+ 2@ rot @ then ;
: top-kind ( -- kind ) control> dup >r >control r> ;
: open ( kind -- ) local-list @ (here) rot >control ;
: close ( kind -- locals addr ) >r control> r> <> -22 ?mistake ;

: reset-control ( -- )
  control-depth off leaves off open-dos off  modes @ SHARED-CONTROL-TRAIT and shared-control? ! ;
: check-control ( -- ) control-depth @ leaves @ or 0<> -22 ?mistake ;

\ Until a forward branch lands, its offset cell holds the locals in sight there and, in the lower
\ half, the distance to an earlier branch to the same place.
: chain, ( chain locals -- chain' )
  32 lshift swap dup if (here) swap - then or (here) swap , ;
: forward, ( chain xt -- chain' ) live-locals swap compile, chain, ;
: jump, ( chain -- chain' ) ['] (branch) forward, postpone unreachable ;
: land-first ( chain -- chain' )
  dup @ dup 32 rshift join-locals  $ffffffff and (here) third - third !  dup if - else nip then ;
: land ( chain -- ) begin ?dup while land-first repeat ;
: land-leaves ( addr -- ) begin leaves @ over u> while leaves @ land-first leaves ! repeat drop ;
: >orig ( chain -- ) local-list @ swap orig >control ;
: back, ( addr xt -- ) compile, (here) - , ;
external

: cs-drop ( -- ) control> drop 2drop ;
: cs-pick ( u -- )
  >r control> r> {: locals addr kind u :}
  u if u 1- cs-pick control> else locals addr kind then
  >r 2>r locals addr kind >control 2r> r> >control ;
: cs-roll ( u -- )
  ?dup if
    >r control> r> {: locals addr kind u :}
    u 1- cs-roll control> >r 2>r locals addr kind >control 2r> r> >control
  then ;
: but ( -- ) 1 cs-roll ; immediate compile-only
3 constant cs-item-size control-word
: >mark ( -- ) 0 local-list @ chain, >orig ; control-word

: ahead ( -- ) 0 jump, >orig ; immediate compile-only
: if ( -- ) 0 ['] (0branch) forward, >orig ; immediate compile-only
: then ( -- ) orig close nip land ; immediate compile-only
: else ( -- ) orig close nip >r postpone ahead r> land ; immediate compile-only
: ?dup-if ( -- ) postpone ?dup postpone if ; immediate compile-only
: ?dup-0=-if ( -- ) postpone ?dup postpone 0= postpone if ; immediate compile-only
: ?exit ( -- ) postpone if postpone exit postpone then ; immediate compile-only
alias endif then immediate compile-only     alias ;s exit compile-only

: begin ( -- ) dead-end off dest open ; immediate compile-only
: again ( -- ) dest close nip ['] (branch) back, postpone unreachable ; immediate compile-only
: until ( -- ) dest close nip ['] (0branch) back, ; immediate compile-only
: while ( -- ) postpone if 1 cs-roll ; immediate compile-only
: repeat ( -- ) postpone again postpone then ; immediate compile-only

: scope ( -- ) scope-sys open ; immediate compile-only
: endscope ( -- )
  scope-sys close drop local-list @ common-locals local-list ! ; immediate compile-only
: assume-live ( -- ) control> third local-list ! >control ; immediate compile-only

\ In place of the locals, the item of a `case` has the chain of its `endof`s.
internal
: end-case ( -- ) begin top-kind orig = while postpone then repeat  case-sys close drop land ;
: restart-case, ( -- )
  control> over >r >control  r> ['] (branch) back, postpone unreachable ;
external

: case ( -- ) dead-end off 0 (here) case-sys >control ; immediate compile-only
: of ( -- ) postpone over postpone = postpone if postpone drop ; immediate compile-only
alias ?of if immediate compile-only
: endof ( -- )
  orig close nip >r case-sys close swap jump, swap case-sys >control r> land
  ; immediate compile-only
: contof ( -- ) orig close nip >r restart-case, r> land ; immediate compile-only
: endcase ( -- ) postpone drop end-case ; immediate compile-only
: next-case ( -- ) restart-case, end-case ; immediate compile-only

\ Counted loops. The branch that skips a loop is the last cell before it, and counts as a `leave`.
internal
: open-do ( -- ) 1 open-dos +! do-sys open ;
: guarded-do ( test-xt -- )
  postpone 2>r postpone 2r@ compile, leaves @ ['] (0branch) forward, leaves ! open-do ;
: end-loop ( -- )
  do-sys close nip dup ['] (0branch) back, cell- 1- land-leaves postpone unloop -1 open-dos +! ;
: stepped-loop ( test-xt -- ) postpone (+loop) compile, end-loop ;

\ The stride of a loop through memory is the newest local of its item.
: stride-do ( bounds-xt test-xt -- )
  swap compile, s"  stride" (local) guarded-do do-sys close stride-sys >control ;
: counted-loop ( -- )
  top-kind stride-sys <> if postpone (loop) end-loop exit then
  stride-sys close over fetch-local, do-sys >control ['] (crossed?) stepped-loop ;
external

: do ( -- ) postpone 2>r open-do ; immediate compile-only
: ?do ( -- ) ['] <> guarded-do ; immediate compile-only
: +do ( -- ) ['] > guarded-do ; immediate compile-only
: u+do ( -- ) ['] u> guarded-do ; immediate compile-only
: -do ( -- ) ['] < guarded-do ; immediate compile-only
: u-do ( -- ) ['] u< guarded-do ; immediate compile-only
: -[do ( -- ) ['] <= guarded-do ; immediate compile-only
: u-[do ( -- ) ['] u<= guarded-do ; immediate compile-only
: mem+do ( -- ) ['] upward ['] u> stride-do ; immediate compile-only
: mem-do ( -- ) ['] downward ['] <= stride-do ; immediate compile-only
: -loop ( -- ) postpone negate ['] counted-down? stepped-loop ; immediate compile-only
: for ( -- ) 0 postpone literal postpone swap postpone do ; immediate compile-only
: next ( -- ) -1 postpone literal ['] (crossed?) stepped-loop ; immediate compile-only
: ?leave ( -- ) postpone if postpone leave postpone then ; immediate compile-only
: done ( -- ) control> drop nip land-leaves ; immediate compile-only
: delta-i ( -- ) postpone i' postpone i postpone - ; immediate compile-only
