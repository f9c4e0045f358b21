\ Floats.

8 constant float
: floats ( n -- n' ) cells ;
: float+ ( addr -- addr' ) cell+ ;
: faligned ( addr -- addr' ) aligned ;
: falign ( -- ) align ;
: dfloats ( n -- n' ) cells ;
: dfloat+ ( addr -- addr' ) cell+ ;
: dfaligned ( addr -- addr' ) aligned ;
: dfalign ( -- ) align ;
: df@ ( addr -- ) ( F: -- r ) f@ ;
: df! ( addr -- ) ( F: r -- ) f! ;
: sfloats ( n -- n' ) 4 * ;
: sfloat+ ( addr -- addr' ) 4 + ;
: sfaligned ( addr -- addr' ) 4 naligned ;
: sfalign ( -- ) (here) sfaligned dp ! ;
: f, ( F: r -- ) (here) float allot f! ;

: pi ( F: -- r ) 3.141592653589793e ;
: f0= ( -- flag ) ( F: r -- ) 0e f= ;
: f0< ( -- flag ) ( F: r -- ) 0e f< ;
: f0> ( -- flag ) ( F: r -- ) 0e f> ;
: f0<> ( -- flag ) ( F: r -- ) 0e f<> ;
: f0<= ( -- flag ) ( F: r -- ) 0e f<= ;
: f0>= ( -- flag ) ( F: r -- ) 0e f>= ;
: f2* ( F: r -- r' ) 2e f* ;
: f2/ ( F: r -- r' ) 0.5e f* ;
: 1/f ( F: r -- r' ) 1e fswap f/ ;
: falog ( F: r -- r' ) 10e fswap f** ;
: fsincos ( F: r -- sine cosine ) fdup fsin fswap fcos ;
: fmax ( F: r1 r2 -- r ) fover fover f< if fswap then fdrop ;
: fmin ( F: r1 r2 -- r ) fover fover f< 0= if fswap then fdrop ;

internal
: cell-range ( F: -- r ) 18446744073709551616e ;
\ The halves are converted apart so that none of them looks negative.
: u>f ( u -- ) ( F: -- r ) dup 32 rshift s>f 4294967296e f* $ffffffff and s>f f+ ;
: f>u ( -- u ) ( F: r -- )
  fdup 4294967296e f/ ftrunc fdup f>s 32 lshift 4294967296e f* f- f>s + ;
external

: d>f ( d -- ) ( F: -- r )
  over 0< over = if drop s>f exit then
  tuck dabs u>f cell-range f* u>f f+ 0< if fnegate then ;
: f>d ( -- d ) ( F: r -- )
  fdup fabs 9e18 f< if f>s s>d exit then
  fdup f0< fabs fdup cell-range f/ ftrunc fdup f>u cell-range f* f- f>u swap rot ?dnegate ;

: f~ ( -- flag ) ( F: r1 r2 r3 -- )
  fdup f0= if fdrop (f>bits) (f>bits) = exit then
  fdup f0> if frot frot f- fabs f> exit then
  fnegate frot frot fover fabs fover fabs f+ frot frot f- fabs frot frot f* f< ;
