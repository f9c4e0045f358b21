\ A string variable holds 0, or the address of a block of the heap with a length and the bytes.
\ String arrays and user stacks are such strings whose bytes are cells.

: $@len ( $addr -- u ) @ dup if @ then ;
: $@ ( $addr -- addr u ) @ dup if dup cell+ swap @ else 0 then ;
: $. ( $addr -- ) $@ type ;
: $free ( $addr -- ) 0 swap !@ free throw ;
alias $off $free

: $!len ( u $addr -- ) >r 0 max r@ @ over cell+ resize throw dup r> ! ! ;
: $+!len ( u $addr -- addr ) >r r@ $@len tuck + r@ $!len r> @ cell+ + ;
: $init ( $addr -- ) dup off 0 swap $!len ;
: c$+! ( char $addr -- ) 1 swap $+!len c! ;
\ The text may be part of the old string. A block that has moved loses only its first cell.
: $+! ( addr u $addr -- ) swap 0 max tuck swap $+!len swap (move) ;
: $! ( addr u $addr -- ) 0 over !@ >r $+! r> free throw ;

: $del ( $addr offset count -- )
  {: string offset count :}
  string $@ offset safe/string dup count 0 max min to count
  over count + -rot count - (move)  string $@len count - string $!len ;
: $ins ( addr u $addr offset -- )
  over $@len min {: text u string offset :}
  u string $+!len drop  text u string $@ offset safe/string insert ;
: $over ( addr u $addr offset -- )
  over $@len {: text u string offset old :}
  offset u + old > if offset u + old - dup string $+!len swap blank then
  text string $@ drop offset + u (move) ;
: $iter ( i*x $addr char xt -- j*x )
  {: separator xt :} $@ begin dup while separator $split 2>r xt execute 2r> repeat 2drop ;

: $slurp ( fid $addr -- ) swap slurp-fid over >r rot $! r> free throw ;
: $slurp-file ( addr u $addr -- ) -rot r/o open-file throw tuck swap $slurp close-file throw ;

: $[]# ( array -- u ) $@len cell/ ;
: $[] ( index array -- $addr )
  2dup $[]# - 1+ cells {: index array missing :}
  missing 0> if missing array $+!len missing erase then  array $@ drop index th ;
: $[]! ( addr u index array -- ) $[] $! ;
: $[]+! ( addr u index array -- ) $[] $+! ;
: $+[]! ( addr u array -- ) dup $[]# swap $[]! ;
: $[]@ ( index array -- addr u ) 2dup $[]# u< if $[] $@ else 2drop 0 0 then ;
: $[]map ( i*x array xt -- j*x ) {: array xt :} array $[]# 0 ?do i array $[]@ xt execute loop ;
: $[]. ( array -- ) dup $[]# 0 ?do i over $[]@ type cr loop drop ;
: $[]free ( array -- ) dup $[]# 0 ?do i over $[] $free loop $free ;

internal
: take-lines ( addr u array -- )   \ frees the text
  third {: array text :}
  array $[]free
  begin dup while #lf $split 2swap -return array $+[]! repeat 2drop  text free throw ;
external

: $[]slurp ( fid array -- ) >r slurp-fid r> take-lines ;
: $[]slurp-file ( addr u array -- ) >r slurp-file r> take-lines ;

internal
: held ( stack -- addr u ) $@ dup 0= -4 and throw ;
external

: stack ( u -- stack ) drop align (here) 0 , ;
alias stack# $[]#
: >stack ( x stack -- ) cell swap $+!len ! ;
: stack> ( stack -- x ) dup held + cell- @ swap @ -8 swap +! ;
: >back ( x stack -- ) cell over $+!len drop $@ cell- over dup cell+ rot (move) ! ;
: back> ( stack -- x ) dup held drop @ swap 0 cell $del ;
: get-stack ( stack -- x1 ... xn n ) {: stack :} stack $[]# 0 ?do i stack $[] @ loop stack $[]# ;
: set-stack ( x1 ... xn n stack -- )
  {: n stack :} n cells stack $!len  n 0 ?do n i - 1- stack $[] ! loop ;
