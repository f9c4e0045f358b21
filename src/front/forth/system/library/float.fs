\ Floats.

8 constant float
: floats ( n -- n' ) cells ;
: float+ ( addr -- addr' ) cell+ ;
: float/ ( n -- n' ) cell/ ;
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
: sfalign ( -- ) 4 align-to ;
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
: f**2 ( F: r -- r' ) fdup f* ;
: fm*/ ( n1 n2 -- ) ( F: r -- r' ) swap s>f f* s>f f/ ;
: fmod ( F: r1 r2 -- r ) fover fover f/ floor f* f- ;
: fcopysign ( F: r1 r2 -- r ) (f>bits) fabs 0< if fnegate then ;
: infinity ( F: -- r ) $7ff0000000000000 (bits>f) ;
: -infinity ( F: -- r ) infinity fnegate ;
: nan ( F: -- r ) $7ff8000000000000 (bits>f) ;
alias inf infinity     alias -inf -infinity
: fclearstack ( F: i*r -- ) begin fdepth while fdrop repeat ;
: fpick ( u -- ) ( F: ru ... r0 -- ru ... r0 ru )
  dup if (f>bits) swap 1- fpick (bits>f) fswap else drop fdup then ;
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

: f~abs ( -- flag ) ( F: r1 r2 r3 -- ) f-rot f- fabs f> ;
: f~rel ( -- flag ) ( F: r1 r2 r3 -- ) fthird fthird f+ fabs f* f~abs ;

\ Vectors are an address and the bytes from one element to the next.
: v* ( x x-stride y y-stride count -- ) ( F: -- r )
  {: x x-stride y y-stride count :}
  0e count 0 ?do x i x-stride * + f@ y i y-stride * + f@ f* f+ loop ;
: faxpy ( x x-stride y y-stride count -- ) ( F: a -- )
  {: x x-stride y y-stride count :}
  count 0 ?do fdup x i x-stride * + f@ f* y i y-stride * + f+! loop fdrop ;

internal
: f+! ( addr -- ) ( F: r -- ) dup f@ f+ f! ;
