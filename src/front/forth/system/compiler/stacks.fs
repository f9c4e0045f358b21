\ Words that reach into the stacks. Each allows for its own return address.
\
\ A stack shows at two places: growing up from `S0` or `R0`, and growing down from its base.

internal
: as-upward ( addr bottom base -- addr' )
  third DOWNWARD-VIEWS u>= if rot - + else 2drop then ;
external

: sp@ ( -- addr ) sp @ cell- S0 - stack-direction * data-origin + ;
: rp@ ( -- addr ) rp @ cell- R0 - stack-direction * return-origin + ;
: sp! ( addr -- ) S0 DATA-BASE as-upward sp ! ;
: rp! ( addr -- ) R0 RETURN-BASE as-upward r> swap rp ! >r ;
: rpick ( u -- x ) cells rp @ cell- swap - @ ;

variable fp0
: fp@ ( -- addr ) FLOAT-BASE fdepth floats - ;
: fp! ( addr -- )
  FLOAT-BASE swap - float/ begin dup fdepth < while fdrop repeat
  begin dup fdepth > while 0e repeat drop ;

: f>r ( F: r -- ) postpone (f>bits) postpone >r ; immediate compile-only
: fr> ( F: -- r ) postpone r> postpone (bits>f) ; immediate compile-only
: fr@ ( F: -- r ) postpone r@ postpone (bits>f) ; immediate compile-only

: n>r ( x1 ... xn n -- ) r> over begin ?dup while 3 roll >r 1- repeat swap >r >r ;
: nr> ( -- x1 ... xn n ) r> r> dup begin ?dup while r> swap 2swap rot 1- repeat swap >r ;
: call ( -- ) r@ dup @ + r> cell+ >r >r ;   \ an offset follows, as after a branch
