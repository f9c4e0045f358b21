\ Double cells, and the arithmetic that passes through them.

: s>d ( n -- d ) dup 0< ;
: d>s ( d -- n ) drop ;
: d+ ( d1 d2 -- d ) rot + >r over + dup rot u< r> swap - ;
: d- ( d1 d2 -- d ) rot swap - >r 2dup - -rot u< r> + ;
: m+ ( d n -- d' ) s>d d+ ;
: dnegate ( d -- -d ) 0 0 2swap d- ;
: dabs ( d -- ud ) dup 0< if dnegate then ;
: d2* ( d -- d' ) 2* over 63 rshift or swap 2* swap ;
: d2/ ( d -- d' ) dup 63 lshift rot 1 rshift or swap 2/ ;

: d0= ( d -- flag ) or 0= ;
: d0<> ( d -- flag ) or 0<> ;
: d0< ( d -- flag ) nip 0< ;
: d= ( d1 d2 -- flag ) rot = -rot = and ;
: d<> ( d1 d2 -- flag ) d= 0= ;
: d< ( d1 d2 -- flag ) rot 2dup = if 2drop u< else > nip nip then ;
: du< ( ud1 ud2 -- flag ) rot 2dup = if 2drop u< else u> nip nip then ;
: d> ( d1 d2 -- flag ) 2swap d< ;
: d<= ( d1 d2 -- flag ) d> 0= ;
: d>= ( d1 d2 -- flag ) d< 0= ;
: d0> ( d -- flag ) 0 0 d> ;
: d0<= ( d -- flag ) d0> 0= ;
: d0>= ( d -- flag ) nip 0>= ;
: du> ( ud1 ud2 -- flag ) 2swap du< ;
: du<= ( ud1 ud2 -- flag ) du> 0= ;
: du>= ( ud1 ud2 -- flag ) du< 0= ;
: dmax ( d1 d2 -- d ) 2over 2over d< if 2swap then 2drop ;
: dmin ( d1 d2 -- d ) 2over 2over d> if 2swap then 2drop ;

: ud/mod ( ud u -- remainder ud' )
  over 0= if um/mod 0 exit then
  >r 0 r@ um/mod r> swap >r um/mod r> ;

internal
: ?negate ( n sign -- n' ) 0< if negate then ;
: ?dnegate ( d sign -- d' ) 0< if dnegate then ;
: ud* ( ud u -- ud' ) tuck * >r um* r> + ;
: out-of-range ( flag -- ) -11 and throw ;
external

: sm/rem ( d n -- remainder quotient )
  {: low high n :}
  low high dabs n abs um/mod  swap high ?negate swap
  high n xor 0< if negate dup 0> else dup 0< then out-of-range ;

: fm/mod ( d n -- remainder quotient )
  dup >r sm/rem  over 0<> 2 pick r@ xor 0< and if
    1- dup 0>= out-of-range swap r@ + swap
  then rdrop ;

: m*/ ( d n1 n2 -- d' )
  {: low high factor divisor | negative :}
  high factor xor divisor xor 0< to negative
  low high dabs swap factor abs um* rot factor abs um* rot 0 d+   \ the product, in three cells
  divisor abs ud/mod drop >r  divisor abs um/mod r>
  negative if rot if 1 m+ then dnegate else rot drop then ;

: */mod ( n1 n2 n3 -- remainder quotient )
  >r m* over 0< over = if drop r> /mod else r> mixed/mod then ;
: */ ( n1 n2 n3 -- quotient ) */mod nip ;
: */mods ( n1 n2 n3 -- remainder quotient ) >r m* r> sm/rem ;
: */modf ( n1 n2 n3 -- remainder quotient ) >r m* r> fm/mod ;
: u*/mod ( u1 u2 u3 -- remainder quotient ) >r um* r> um/mod ;
: */s ( n1 n2 n3 -- quotient ) */mods nip ;
: */f ( n1 n2 n3 -- quotient ) */modf nip ;
: u*/ ( u1 u2 u3 -- quotient ) u*/mod nip ;
