\ Stack, arithmetic and memory words that need no primitive of their own.

0 constant false     -1 constant true     0 constant nil
8 constant cell      32 constant bl       9 constant #tab     10 constant #lf     13 constant #cr
1024 constant block

1024 buffer: pad
variable base

: noop ( -- ) ;
: decimal ( -- ) 10 base ! ;
: hex ( -- ) 16 base ! ;
: bye ( -- ) 0 (bye) ;
: perform ( addr -- ) @ execute ;

: ?dup ( x -- x x | 0 ) dup if dup then ;
: under+ ( n1 x n2 -- n1+n2 x ) rot + swap ;
: sgn ( n -- -1|0|1 ) dup 0< swap 0> - ;
: within ( n low high -- flag ) over - >r - r> u< ;
: bounds ( addr u -- end addr ) over + swap ;
: umin ( u1 u2 -- u ) 2dup u> if swap then drop ;
: umax ( u1 u2 -- u ) 2dup u< if swap then drop ;

: chars ( n -- n ) ;
: aligned ( addr -- addr' ) 7 + -8 and ;
: naligned ( addr n -- addr' ) tuck + 1- swap negate and ;
: on ( addr -- ) true swap ! ;
: off ( addr -- ) false swap ! ;
: 2@ ( addr -- x1 x2 ) dup cell+ @ swap @ ;
: 2! ( x1 x2 addr -- ) tuck ! cell+ ! ;
: w@ ( addr -- u ) uw@ ;
: l@ ( addr -- u ) ul@ ;
: sw@ ( addr -- n ) uw@ 48 lshift 48 (arshift) ;
: sl@ ( addr -- n ) ul@ 32 lshift 32 (arshift) ;
: erase ( addr u -- ) 0 fill ;
: blank ( addr u -- ) bl fill ;

: >body ( xt -- addr ) BODY + ;
: >data ( xt -- addr ) >body ;

\ Data space.
variable dp
internal
8 steady: space-start
8 steady: space-end
: (here) ( -- addr ) dp @ ;
external

: unused ( -- u ) space-end @ (here) - ;
: allot ( n -- )
  dp @ + dup space-start @ < over space-end @ > or -8 and throw dp ! ;
: align ( -- ) (here) aligned dp ! ;
: , ( x -- ) (here) cell allot ! ;
: c, ( char -- ) (here) 1 allot c! ;
: 2, ( x1 x2 -- ) , , ;
: mem, ( addr u -- ) 0 max (here) over allot swap (move) ;
: string, ( addr u -- ) dup c, mem, align ;

\ The texts of `exception`, as a list that the runtime reads: link, code, length, address.
: exception ( addr u -- code )
  save-mem 4 cells allocate throw >r  r@ 2 cells + 2!
  MESSAGES @ dup r@ !  dup if cell+ @ 1- else drop -4096 then
  dup r@ cell+ !  r> MESSAGES ! ;

internal
: counted-down? ( -step index limit -- flag ) - swap negate u<= ;   \ ends a `-loop`
: unset-defer ( -- ) -21 (throw) ;
external
