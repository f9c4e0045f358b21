\ Control structures.
\
\ An entry of the control-flow stack has a kind, an address and the number of locals in sight.
\ The forward branches to one place are chained through their offset cells until it is known.

internal
10000 constant deepest-control
320000 buffer: control-stack
variable control-depth
1 constant orig     2 constant dest     3 constant do-sys     4 constant case-sys

: entry ( u -- addr )
  dup control-depth @ u>= -22 ?mistake control-depth @ swap - 1- 4 * cells control-stack + ;
: entry-address ( entry -- addr ) cell+ ;
: entry-locals ( entry -- addr ) 2 cells + ;
: entry-exits ( entry -- addr ) 3 cells + ;

: reset-control ( -- ) control-depth off ;
: check-control ( -- ) control-depth @ 0<> -22 ?mistake ;
: new-entry ( -- entry )
  control-depth @ deepest-control >= -52 ?mistake 1 control-depth +! 0 entry ;
: open ( kind -- )
  new-entry tuck !  (here) over entry-address !  locals-in-sight @ over entry-locals !
  entry-exits off ;
: close ( kind -- entry )
  0 entry tuck @ <> -22 ?mistake -1 control-depth +!
  dup entry-locals @ locals-in-sight @ min locals-in-sight ! ;

: forward, ( xt entry -- ) entry-exits swap compile, (here) over @ , swap ! ;
: land ( entry -- ) entry-exits @ begin ?dup while dup @ (here) 2 pick - rot ! repeat ;
: back, ( entry xt -- ) compile, entry-address @ (here) - , ;
external

: cs-pick ( u -- ) entry new-entry 4 cells (move) ;
: cs-roll ( u -- )
  dup cs-pick 1+ dup entry dup 4 cells + swap rot 4 * cells (move) -1 control-depth +! ;

: ahead ( -- ) orig open ['] (branch) 0 entry forward, ; immediate compile-only
: if ( -- ) orig open ['] (0branch) 0 entry forward, ; immediate compile-only
: then ( -- ) orig close land ; immediate compile-only
: endif ( -- ) postpone then ; immediate compile-only
: else ( -- ) postpone ahead 1 cs-roll postpone then ; immediate compile-only
: ?dup-if ( -- ) postpone ?dup postpone if ; immediate compile-only
: ?exit ( -- ) postpone if postpone exit postpone then ; immediate compile-only

: begin ( -- ) dest open ; immediate compile-only
: again ( -- ) dest close ['] (branch) back, ; immediate compile-only
: until ( -- ) dest close ['] (0branch) back, ; immediate compile-only
: while ( -- ) postpone if 1 cs-roll ; immediate compile-only
: repeat ( -- ) postpone again postpone then ; immediate compile-only

: case ( -- ) case-sys open ; immediate compile-only
: of ( -- ) postpone over postpone = postpone if postpone drop ; immediate compile-only
: endof ( -- )
  1 entry @ case-sys <> -22 ?mistake
  ['] (branch) 1 entry forward, postpone then ; immediate compile-only
: endcase ( -- ) postpone drop case-sys close land ; immediate compile-only

\ Counted loops.
internal
: innermost-do ( -- entry ) 0 begin dup entry @ do-sys <> while 1+ repeat entry ;
: guarded-do ( test-xt -- )
  postpone do postpone 2r@ compile, ['] (0branch) 0 entry forward,
  (here) 0 entry entry-address ! ;
: end-loop ( -- ) do-sys close dup ['] (0branch) back, land postpone unloop ;
: stepped-loop ( test-xt -- ) postpone (+loop) compile, end-loop ;
: counted-loop ( -- ) postpone (loop) end-loop ;
external

: do ( -- ) postpone 2>r do-sys open ; immediate compile-only
: ?do ( -- ) ['] <> guarded-do ; immediate compile-only
: +do ( -- ) ['] > guarded-do ; immediate compile-only
: u+do ( -- ) ['] u> guarded-do ; immediate compile-only
: -do ( -- ) ['] < guarded-do ; immediate compile-only
: u-do ( -- ) ['] u< guarded-do ; immediate compile-only
: -loop ( -- ) postpone negate ['] counted-down? stepped-loop ; immediate compile-only
: for ( -- ) 0 postpone literal postpone swap postpone do ; immediate compile-only
: next ( -- ) -1 postpone literal ['] (crossed?) stepped-loop ; immediate compile-only

\ The stacks' pointers. These words allow for their own return address.
: sp@ ( -- addr ) sp @ cell - ;
: sp! ( addr -- ) sp ! ;
: rp@ ( -- addr ) rp @ cell - ;
: rp! ( addr -- ) r> swap rp ! >r ;
: n>r ( x1 ... xn n -- ) r> over begin ?dup while 3 roll >r 1- repeat swap >r >r ;
: nr> ( -- x1 ... xn n ) r> r> dup begin ?dup while r> swap 2swap rot 1- repeat swap >r ;
