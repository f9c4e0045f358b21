\ Stack, arithmetic and memory words that need no primitive of their own.

0 constant false     -1 constant true     0 constant nil
8 constant cell      32 constant bl       9 constant #tab     10 constant #lf     13 constant #cr
7 constant #bell     8 constant #bs       12 constant #ff     27 constant #esc
4 constant #eof      127 constant #del
1024 constant block

1024 buffer: pad
variable base

: noop ( -- ) ;
: decimal ( -- ) 10 base ! ;
: hex ( -- ) 16 base ! ;
primitive (bye) (exit)
: bye ( -- ) 0 (bye) ;
: perform ( addr -- ) @ execute ;

: ?dup ( x -- x x | 0 ) dup if dup then ;
: under+ ( n1 x n2 -- n1+n2 x ) rot + swap ;
: sgn ( n -- -1|0|1 ) dup 0< swap 0> - ;
: within ( n low high -- flag ) over - >r - r> u< ;
: bounds ( addr u -- end addr ) over + swap ;
: umin ( u1 u2 -- u ) 2dup u> if swap then drop ;
: umax ( u1 u2 -- u ) 2dup u< if swap then drop ;

primitive /s (truncated/)     primitive mods (truncated-mod)
primitive /f (floored/)       primitive modf (floored-mod)
: /mods ( n1 n2 -- remainder quotient ) 2dup /s >r mods r> ;
: /modf ( n1 n2 -- remainder quotient ) 2dup /f >r modf r> ;
: u/mod ( u1 u2 -- remainder quotient ) 0 swap um/mod ;
: u/ ( u1 u2 -- u ) u/mod nip ;
: umod ( u1 u2 -- u ) u/mod drop ;

: chars ( n -- n ) ;
: char- ( addr -- addr' ) 1- ;
: cell- ( addr -- addr' ) cell - ;
: cell/ ( n -- n' ) 3 arshift ;
: th ( addr n -- addr' ) cells + ;
: th@ ( addr n -- x ) th @ ;
: th! ( x addr n -- ) th ! ;
: !@ ( x addr -- x' ) dup @ -rot ! ;
: +!@ ( n addr -- n' ) dup @ -rot +! ;
: array>mem ( count size -- bytes size ) tuck * swap ;
: aligned ( addr -- addr' ) 7 + -8 and ;
: naligned ( addr n -- addr' ) tuck + 1- swap negate and ;
alias nalign naligned     alias maxaligned aligned
: on ( addr -- ) true swap ! ;
: off ( addr -- ) false swap ! ;
: 2@ ( addr -- x1 x2 ) dup cell+ @ swap @ ;
: 2! ( x1 x2 addr -- ) tuck ! cell+ ! ;
: erase ( addr u -- ) 0 fill ;
: blank ( addr u -- ) bl fill ;

: >body ( xt -- addr ) BODY + ;
: >data ( xt -- addr ) >body ;
: defer@ ( xt -- xt' ) >body @ ;
: defer! ( xt' xt -- ) >body ! ;
: wrap-xt ( i*x xt deferred body -- j*x )
  over defer@ {: xt deferred body old :}
  xt deferred defer!  body catch  old deferred defer! throw ;
: nothrow ( -- ) ;
: clearstacks ( i*x -- ) clearstack fclearstack ;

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
internal
: align-to ( n -- ) (here) tuck swap naligned dup dp ! over - pad-out ;
external
: align ( -- ) cell align-to ;
alias maxalign align
: , ( x -- ) (here) cell allot ! ;
: c, ( char -- ) (here) 1 allot c! ;
: 2, ( x1 x2 -- ) , , ;
: mem, ( addr u -- ) 0 max (here) over allot swap (move) ;
: save-mem-dict ( addr u -- addr' u ) (here) -rot tuck mem, ;
alias a, ,
: string, ( addr u -- ) dup c, mem, align ;

\ The texts of `exception`, as a list that the runtime reads: link, code, length, address.
: exception ( addr u -- code )
  save-mem 4 cells allocate throw >r  r@ 2 cells + 2!
  MESSAGES @ dup r@ !  dup if cell+ @ 1- else drop -4096 then
  dup r@ cell+ !  r> MESSAGES ! ;

internal
: counted-down? ( -step index limit -- flag ) - swap negate u<= ;   \ ends a `-loop`
: upward ( addr u stride -- limit start stride ) >r bounds r> ;
: downward ( addr u stride -- limit start -stride ) >r over + r@ - r> negate ;
: at-offset ( addr body -- addr' ) @ + ;
: dispatch ( object offset -- i*x ) over @ + perform ;
: new-object ( class -- object ) (here) over @ allot tuck ! ;
: unset-defer ( -- ) -21 (throw) ;
external
