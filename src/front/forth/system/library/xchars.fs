\ Extended characters, which are UTF-8. A byte that starts no sequence is a character by itself.

internal
: continues? ( char -- flag ) $c0 and $80 = ;
: size-by-lead ( char -- u )
  dup $c0 $f8 within if dup $e0 >= swap $f0 >= + 2 swap - else drop 1 then ;
: lead-bits ( char -- x ) dup size-by-lead dup 1 > if $7f swap rshift and else drop then ;
: add-bits ( x char -- x' ) $3f and swap 6 lshift or ;
8 steady: encoded
external

: xc-size ( xc -- u ) 1 over $80 u>= - over $800 u>= - swap $10000 u>= - ;
: x-size ( addr u -- u' ) dup 0> if swap c@ size-by-lead min else nip then ;
: xchar+ ( addr -- addr' ) dup c@ size-by-lead + ;
: xchar- ( addr -- addr' ) begin 1- dup c@ continues? 0= until ;
: xc@ ( addr -- xc ) dup c@ lead-bits swap dup xchar+ swap 1+ ?do i c@ add-bits loop ;
: xc@+ ( addr -- addr' xc ) dup xchar+ swap xc@ ;
: xc!+ ( xc addr -- addr' )
  over xc-size {: xc addr u :}
  u 1 ?do xc $3f and $80 or addr u + i - c!  xc 6 rshift to xc loop
  u 1 > if $ff00 u rshift xc or else xc then addr c!  addr u + ;
: xc!+? ( xc addr u -- addr' u' flag )
  third xc-size {: xc addr u size :}
  u size u< if addr u false else xc addr xc!+ u size - true then ;

: +x/string ( addr u -- addr' u' ) 2dup x-size /string ;
: x\string- ( addr u -- addr u' ) begin dup 0> while 1- 2dup + c@ continues? 0= until then ;
: -trailing-garbage ( addr u -- addr u' )
  dup 0= if exit then  2dup x\string- 2dup + c@ size-by-lead over + fourth u> if 2swap then 2drop ;

internal
: encode ( xc -- addr u ) encoded tuck xc!+ over - ;
: first-xchar ( addr u -- xc size )   \ text that is not UTF-8 gives its first byte
  over c@ size-by-lead {: addr u size :}
  size 1 ?do i u < if addr i + c@ continues? else false then
    0= if addr c@ 1 unloop exit then
  loop addr xc@ size ;
: finish-xchar ( char|-1 -- xc|-1 )
  dup $c0 < if exit then  dup lead-bits swap size-by-lead 1 ?do key add-bits loop ;

\ Each range is its first code and the one after its last, in five hexadecimal digits.
: in-ranges? ( addr u xc -- flag )
  {: xc :} false -rot
  begin dup 0> while
    over 0 0 rot 10 16 accumulate 2drop drop
    xc swap dup 20 rshift swap $fffff and within >r rot r> or -rot  11 /string
  repeat 2drop ;
: combining? ( xc -- flag )
  >r s" 0030000370 004830048a 00591005be 006100061b 0064b00660 01ab001b00 01dc001e00" r@ in-ranges?
  s" 0200b02010 020d002100 0fe000fe10 0fe200fe30 0feff0ff00" r> in-ranges? or ;
: wide? ( xc -- flag )
  >r s" 0110001160 02e800303f 030410a4d0 0ac000d7a4 0f9000fb00 0fe300fe70" r@ in-ranges?
  s" 0ff000ff61 0ffe00ffe7 1f3001f650 1f6801f700 1f9001fb00 2000040000" r> in-ranges? or ;
external

: xc, ( xc -- ) encode mem, ;
: xemit ( xc -- ) encode type ;
: xhold ( xc -- ) encode holds ;
: xkey ( -- xc ) key finish-xchar ;
alias xkey? key?
: xc-width ( xc -- n )
  dup $300 u< if 0<> negate exit then  dup combining? if drop 0 else wide? 1 swap - then ;
: x-width ( addr u -- n )
  0 -rot begin dup 0> while 2dup first-xchar >r xc-width -rot r> /string 2swap + -rot repeat 2drop ;
