\ Printing text and integers.

: cr ( -- ) #lf emit ;
: space ( -- ) bl emit ;
: spaces ( n -- ) begin dup 0> while space 1- repeat drop ;

internal
: digit>char ( u -- char ) dup 9 u> 7 and + '0' + ;

\ The picture grows down from `hold-end`, which `<<#` moves to nest one in another.
2048 buffer: hold-area
1 buffer: hold-top
variable hold-start
variable hold-end

\ `.` and its kin have a buffer of their own, with room for a double in binary and its sign.
136 steady: digit-area
1 steady: digit-top
: prepend ( addr char -- addr' ) swap 1- dup digit-area u< -17 and throw tuck c! ;
: digits-in ( u radix -- addr )
  digit-top {: u radix addr :}
  begin u 0 radix um/mod to u digit>char addr swap prepend to addr u 0= until addr ;
: digits-of ( u -- addr ) base @ digits-in ;
: double-digits-of ( ud -- addr )
  digit-top -rot begin base @ ud/mod 2>r digit>char prepend 2r> 2dup d0= until 2drop ;
: signed ( addr n -- addr' ) 0< if '-' prepend then ;
: digits>string ( addr -- addr u ) digit-top over - ;
: n>string ( n -- addr u ) dup abs digits-of swap signed digits>string ;
: d>string ( d -- addr u ) tuck dabs double-digits-of swap signed digits>string ;
: decimal>string ( n -- addr u ) dup abs 10 digits-in swap signed digits>string ;
: type-right ( addr u width -- ) over - spaces type ;
external

: <# ( -- ) hold-top dup hold-start ! hold-end ! ;
: hold ( char -- ) hold-start @ 1- dup hold-area u< -17 and throw dup hold-start ! c! ;
: holds ( addr u -- ) begin dup 0> while 1- 2dup + c@ hold repeat 2drop ;
: # ( ud -- ud' ) base @ ud/mod rot digit>char hold ;
: #s ( ud -- 0 0 ) begin # 2dup d0= until ;
: sign ( n -- ) 0< if '-' hold then ;
: #> ( d -- addr u ) 2drop hold-start @ hold-end @ over - ;
: <<# ( -- )
  hold-end @ hold-start @ - dup 8 rshift hold hold  hold-start @ hold-end ! ;
: #>> ( -- )
  hold-end @ dup hold-top u>= -11 and throw
  dup 2 + dup hold-start ! swap uw@ + hold-end ! ;

: . ( n -- ) n>string type space ;
: u. ( u -- ) digits-of digits>string type space ;
: d. ( d -- ) d>string type space ;
: ud. ( ud -- ) double-digits-of digits>string type space ;
: .r ( n width -- ) >r n>string r> type-right ;
: u.r ( u width -- ) >r digits-of digits>string r> type-right ;
: d.r ( d width -- ) >r d>string r> type-right ;
: ud.r ( ud width -- ) >r double-digits-of digits>string r> type-right ;
: dec. ( n -- ) decimal>string type space ;
: hex. ( u -- ) '$' emit 16 digits-in digits>string type space ;
: dec.r ( n width -- ) >r decimal>string r> type-right ;
alias h. hex.
: base-execute ( i*x xt radix -- j*x ) base @ >r base ! catch r> base ! throw ;
: typewhite ( addr u -- ) 0 max bounds ?do i c@ #tab = if #tab emit else space then loop ;
: ? ( addr -- ) @ . ;

: .s ( -- )
  '<' emit depth 0 .r ." > "
  depth 9 min begin dup while dup pick . 1- repeat drop ;

internal
: .hex-byte ( char -- ) dup 4 rshift digit>char emit 15 and digit>char emit space ;
: dump-line ( addr u -- )
  over hex.  2dup bounds ?do i c@ .hex-byte loop  16 over - 3 * spaces
  bounds ?do i c@ dup bl 127 within 0= if drop '.' then emit loop cr ;
external

: dump ( addr u -- ) begin dup 0> while 2dup 16 min dump-line 16 /string repeat 2drop ;
