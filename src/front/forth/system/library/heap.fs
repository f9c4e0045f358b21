\ The heap. A block follows a cell that holds its capacity, negated while the block is free.
\ Capacities are rounded up to a class, and each class has a list of free blocks.

internal
8 steady: heap-start
variable heap-top
2048 buffer: free-lists
$10000000000 constant largest-block
-524 constant no-memory
-534 constant no-such-block

\ Small classes are a cell apart. Above them there are four to each power of two.
: size-class ( u -- capacity list )
  dup 256 u<= if aligned cell max dup free-lists + exit then
  1- 0 begin over 8 u>= while swap 2/ swap 1+ repeat
  2dup 4 * + 5 + cells free-lists + >r swap 1+ swap lshift r> ;

: capacity ( addr -- addr' ) cell - ;
: in-use? ( addr -- flag )
  dup heap-start @ cell+ heap-top @ within 0= if drop false exit then
  dup capacity @ swap heap-top @ swap - 1+ 1 swap within ;
: last-block? ( addr -- flag ) dup capacity @ + heap-top @ = ;

: make-last-block ( addr capacity -- flag )
  2dup + (reserve) 0= if 2drop false exit then
  2dup + heap-top ! swap capacity ! true ;
external

: allocate ( u -- addr ior )
  dup largest-block u> if drop 0 no-memory exit then
  size-class dup @ if
    dup @ tuck @ swap ! tuck capacity ! 0 exit
  then drop
  heap-top @ cell+ tuck swap make-last-block if 0 else drop 0 no-memory then ;

: free ( addr -- ior )
  dup 0= if exit then
  dup in-use? 0= if drop no-such-block exit then
  dup last-block? if capacity heap-top ! 0 exit then
  dup capacity @ size-class >r negate over capacity !
  r@ @ over ! r> ! 0 ;

: resize ( addr u -- addr' ior )
  {: addr u :}
  addr 0= if u allocate exit then
  addr in-use? 0= if addr no-such-block exit then
  u addr capacity @ u<= if addr 0 exit then
  u largest-block u> if addr no-memory exit then
  addr last-block? if addr dup u size-class drop make-last-block 0= no-memory and exit then
  u allocate dup if nip addr swap exit then drop
  addr over addr capacity @ (move) addr free ;

\ Structures in the manner of gforth: a type is an alignment and a size.
: struct ( -- alignment size ) 1 0 ;
: char% ( -- alignment size ) 1 1 ;
: cell% ( -- alignment size ) 8 8 ;
: double% ( -- alignment size ) 8 16 ;
: float% ( -- alignment size ) 8 8 ;
: sfloat% ( -- alignment size ) 4 4 ;
alias dfloat% float%     alias list% cell%     alias list-next noop
: %size ( alignment size -- size ) nip ;
: %alignment ( alignment size -- alignment ) drop ;
: %align ( alignment size -- ) drop align-to ;
: %allot ( alignment size -- addr ) tuck %align (here) swap allot ;
: %allocate ( alignment size -- addr ior ) nip allocate ;
: %alloc ( alignment size -- addr ) %allocate throw ;
