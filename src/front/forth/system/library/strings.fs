\ Strings.

: count ( c-addr -- addr u ) dup 1+ swap c@ ;
: /string ( addr u n -- addr' u' ) tuck - >r + r> ;
: newline ( -- addr u ) s\" \x0a" ;
: toupper ( char -- char' ) dup 'a' - 26 u< 32 and - ;
: place ( addr u c-addr -- ) 2dup 2>r 1+ swap (move) 2r> c! ;
: +place ( addr u c-addr -- ) 2dup 2>r count + swap (move) 2r> dup c@ under+ c! ;
: cstring>sstring ( addr -- addr u ) dup begin dup c@ while 1+ repeat over - ;

: str= ( addr1 u1 addr2 u2 -- flag )
  third 0 max over 0 max = if compare 0= else 2drop 2drop false then ;
: string-prefix? ( addr1 u1 addr2 u2 -- flag ) tuck 2>r min 2r> str= ;

: string-suffix? ( addr1 u1 addr2 u2 -- flag ) 2>r dup r@ - safe/string 2r> str= ;
: str< ( addr1 u1 addr2 u2 -- flag ) compare 0< ;
: capsstring-prefix? ( addr1 u1 addr2 u2 -- flag ) tuck 2>r min 2r> (same?) ;
: capscompare ( addr1 u1 addr2 u2 -- n )
  {: first u1 second u2 :}
  u1 u2 min 0 max 0 ?do
    first i + c@ toupper second i + c@ toupper - ?dup if sgn unloop exit then
  loop u1 u2 - sgn ;
: safe/string ( addr u n -- addr' u' ) 0 max over min /string ;

: insert ( addr1 u1 addr2 u2 -- )
  rot over min {: text buffer size u :}
  buffer dup u + size u - (move)  text buffer u (move) ;
: delete ( addr u count -- )
  over min {: buffer size u :}
  buffer u + buffer size u - (move)  buffer size + u - u blank ;

: scan-back ( addr u char -- addr u' )
  >r begin dup 0> while 2dup + 1- c@ r@ <> while 1- repeat then rdrop ;
: $split ( addr u char -- addr u1 addr2 u2 )
  >r 2dup r> scan dup >r 1 safe/string 2swap r> - 2swap ;
: scan ( addr u char -- addr' u' )
  >r begin dup 0> while over c@ r@ <> while 1 /string repeat then rdrop ;
: skip ( addr u char -- addr' u' )
  >r begin dup 0> while over c@ r@ = while 1 /string repeat then rdrop ;
: -trailing ( addr u -- addr u' )
  begin dup 0> while 2dup + 1- c@ bl = while 1- repeat then ;

: search ( addr1 u1 addr2 u2 -- addr3 u3 flag )
  {: addr u key length :}
  length 0<= if addr u true exit then
  addr u begin key c@ scan dup length >= while
    over length key length str= if true exit then
    1 /string
  repeat 2drop addr u false ;

: capssearch ( addr1 u1 addr2 u2 -- addr3 u3 flag )
  {: addr u key length :}
  addr u begin dup length >= while
    over length key length (same?) if true exit then
    1 /string
  repeat 2drop addr u false ;

: extend-mem ( addr u count -- addr-new addr' u' )
  over >r + tuck resize throw dup r> + swap rot ;
: append ( addr1 u1 addr2 u2 -- addr u ) 2>r r@ extend-mem rot 2r> rot swap (move) ;
: save-mem ( addr u -- addr' u ) dup allocate throw swap 2dup 2>r (move) 2r> ;
: s+ ( addr1 u1 addr2 u2 -- addr u )
  {: first u1 second u2 :}
  u1 u2 + allocate throw
  first over u1 (move)  second over u1 + u2 (move)  u1 u2 + ;

internal
: first-char ( addr u -- char|-1 ) 0> if c@ else drop -1 then ;
: skip-char? ( addr u char -- addr' u' flag ) >r 2dup first-char r> = dup >r negate /string r> ;

\ A substitution is a link, its name and its text.
variable substitutions
: substitution-name ( entry -- addr ) cell+ ;
: substitution-text ( entry -- addr ) 3 cells + ;
: find-substitution ( addr u -- entry|0 )
  substitutions begin @ dup while
    >r 2dup r@ substitution-name 2@ (same?) r> swap
  until then nip nip ;

\ The result of `substitute`, whose length goes on counting when it has no more room.
variable result   variable result-length   variable result-room
: +result ( addr u -- )
  dup result-length @ + result-room @ u<= if 2dup result @ result-length @ + swap (move) then
  result-length +! drop ;

: expand-name ( addr u -- count )   \ of a name with a % on either side
  dup 0= if drop 1 +result 0 exit then
  2dup find-substitution dup if nip nip substitution-text 2@ +result 1 exit then
  drop 2 + swap 1- swap +result 0 ;

: expand ( addr u -- count )
  0 {: total :}
  begin 2dup '%' scan 2swap 2 pick - +result dup 0> while
    2dup 1 /string '%' scan dup 0= if 2drop +result total exit then
    2swap 2 pick - 1 /string expand-name total + to total  1 /string
  repeat 2drop total ;
external

: replaces ( addr1 u1 addr2 u2 -- )
  2dup find-substitution dup if
    nip nip dup substitution-text 2@ drop
  else
    drop save-mem 5 cells allocate throw >r r@ substitution-name 2!
    substitutions @ r@ !  r@ substitutions !  r> 0
  then >r >r save-mem r> substitution-text 2! r> free throw ;

: substitute ( addr1 u1 addr2 u2 -- addr2 u3 n )
  result-room ! result ! result-length off
  2dup + result @ u> 2 pick result @ result-room @ + u< and if 2drop result @ 0 -78 exit then
  expand  result-length @ result-room @ u> if drop result @ 0 -78 exit then
  result @ result-length @ rot ;

: unescape ( addr1 u1 addr2 -- addr2 u2 )
  dup 2swap 0 max bounds ?do
    i c@ '%' = if '%' over c! 1+ then  i c@ over c! 1+
  loop over - ;
