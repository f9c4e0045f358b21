\ Bits, and numbers of fewer bytes than a cell.

: select ( x1 x2 flag -- x ) if drop else nip then ;
: mux ( x1 x2 mask -- x ) >r tuck xor r> and xor ;
: pow2? ( u -- flag ) dup dup 1- and 0= swap 0<> and ;
: log2 ( u -- n )
  dup 0= 32 {: u n step :}
  begin step while
    u step rshift if u step rshift to u  n step + to n then  step 2/ to step
  repeat n ;
: ctz ( x -- u ) dup if dup negate and log2 else drop 64 then ;
: >pow2 ( u -- u' ) dup 1 u> if 1- log2 2 swap lshift then ;

: dlshift ( ud u -- ud' )
  127 and dup 64 >= if nip lshift 0 swap exit then
  {: low high u :} low u lshift  high u lshift low 1 rshift 63 u - rshift or ;
: drshift ( ud u -- ud' )
  127 and dup 64 >= if rshift nip 0 exit then
  {: low high u :} low u rshift high 2* 63 u - lshift or  high u rshift ;
: darshift ( d u -- d' )
  over 0< {: low high u sign :} low sign xor high sign xor u drshift swap sign xor swap sign xor ;

internal
: rotated ( x u bits -- x' )
  -1 over negate rshift {: x u bits mask :}
  x mask and to x  u bits 1- and to u  x u lshift x bits u - rshift or mask and ;
: reversed ( x bytes -- x' ) 0 swap 0 ?do 8 lshift over 255 and or swap 8 rshift swap loop nip ;
external

: rol ( x u -- x' ) 2dup lshift -rot negate rshift or ;
: ror ( x u -- x' ) negate rol ;
: wrol ( x u -- x' ) 16 rotated ;
: wror ( x u -- x' ) negate wrol ;
: lrol ( x u -- x' ) 32 rotated ;
: lror ( x u -- x' ) negate lrol ;

2 constant /w     4 constant /l     8 constant /x
: c>s ( x -- n ) 56 lshift 56 arshift ;
: w>s ( x -- n ) 48 lshift 48 arshift ;
: l>s ( x -- n ) 32 lshift 32 arshift ;
: w@ ( addr -- u ) uw@ ;
: l@ ( addr -- u ) ul@ ;
: sw@ ( addr -- n ) uw@ w>s ;
: sl@ ( addr -- n ) ul@ l>s ;
: w, ( x -- ) (here) /w allot w! ;
: l, ( x -- ) (here) /l allot l! ;
: waligned ( addr -- addr' ) /w naligned ;
: laligned ( addr -- addr' ) /l naligned ;
: walign ( -- ) /w align-to ;
: lalign ( -- ) /l align-to ;
alias x@ @     alias x! !     alias x, ,     alias x>s noop
alias xaligned aligned     alias xalign align

: c+! ( n addr -- ) tuck c@ + swap c! ;
internal
: sc@ ( addr -- n ) c@ c>s ;
: w+! ( n addr -- ) tuck uw@ + swap w! ;
: l+! ( n addr -- ) tuck ul@ + swap l! ;
: 2+! ( d addr -- ) dup >r 2@ d+ r> 2! ;
external

\ Memory is little-endian on every target.
alias wle noop     alias lle noop     alias xle noop
: wbe ( x -- x' ) /w reversed ;
: lbe ( x -- x' ) /l reversed ;
: xbe ( x -- x' ) /x reversed ;

: cset ( mask addr -- ) tuck c@ or swap c! ;
: creset ( mask addr -- ) tuck c@ swap invert and swap c! ;
: ctoggle ( mask addr -- ) tuck c@ xor swap c! ;
