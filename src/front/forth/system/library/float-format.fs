\ Printing floats.

internal
variable significant-digits
17 constant exact-digits   \ these tell any two floats apart, and the rest are zeros
24 steady: figures
8 steady: figure-count

: finite? ( -- flag ) ( F: r -- ) fdup f- f0= ;
: negative? ( -- flag ) ( F: r -- ) (f>bits) 0< ;
: name-of-special ( -- addr u ) ( F: r -- )
  fdup fdup f<> if fdrop s" nan" else f0< if s" -inf" else s" inf" then then ;

\ The magnitude is 0.figures times ten to the exponent.
: round-to ( count -- exponent ) ( F: r -- )
  1 max exact-digits min dup figure-count ! figures swap fabs (digits) ;
: .figures ( end start -- )
  begin 2dup > while
    dup figure-count @ u< if figures over + c@ else '0' then emit 1+
  repeat 2drop ;
: .sign ( F: r -- r ) fdup negative? if '-' emit then ;
: .exponent ( n -- ) 'E' emit decimal>string type ;
: .scientific ( exponent before -- )
  dup 0 .figures '.' emit significant-digits @ over .figures - .exponent space ;
external

: zeros ( n -- ) begin dup 0> while '0' emit 1- repeat drop ;
: precision ( -- u ) significant-digits @ ;
: set-precision ( u -- ) significant-digits ! ;

: represent ( addr u -- exponent negative? valid? ) ( F: r -- )
  fdup finite? 0= if
    2dup blank fdup name-of-special rot min rot swap (move) 0 f0< false exit
  then
  2dup '0' fill fdup negative? >r dup round-to >r
  figures -rot figure-count @ min (move) 2r> swap true ;

: f. ( F: r -- )
  fdup finite? 0= if name-of-special type space exit then
  .sign precision round-to
  dup 0> if dup 0 .figures else '0' emit then '.' emit
  figure-count @ begin dup while figures over + 1- c@ '0' = while 1- repeat then
  swap .figures space ;

: fs. ( F: r -- )
  fdup finite? 0= if f. exit then
  .sign precision round-to 1 .scientific ;

: fe. ( F: r -- )
  fdup finite? 0= if f. exit then
  .sign precision round-to dup 599 + 0 3 um/mod drop 1+ .scientific ;

internal
: round-at ( places -- exponent ) ( F: r -- )   \ keeps that many places after the point
  fdup exact-digits round-to over + dup 0> if nip round-to exit then
  fdrop 0= figures c@ '5' >= and
  if '1' figures c!  1 figure-count !  1 else figure-count off 0 then swap - ;

: .fixed ( exponent room places negative? -- )   \ room is what the digits before the point have
  {: exponent room places negative :}
  exponent 0 max  dup 0= room 0> and -  room over - spaces
  negative if '-' emit then
  exponent 0> if 0 .figures else zeros then
  '.' emit exponent places + exponent .figures ;

: figure-room ( width exponent -- n ) 1- decimal>string nip - 2 - ;
: .exponential ( width -- ) ( F: r -- )
  dup fdup negative? + {: width room :}
  room fdup exact-digits round-to figure-room
  fdup dup round-to room swap figure-room min
  dup 0<= if fdrop drop width begin dup 0> while '*' emit 1- repeat drop exit then
  fdup dup round-to 2dup room swap figure-room swap - spaces .sign fdrop
  1 0 .figures '.' emit swap 1 .figures 1- .exponent ;
external

: f.rdp ( width places least -- ) ( F: r -- )
  {: width places least | room exponent :}
  fdup finite? 0= if name-of-special width min 2dup type nip width swap - spaces exit then
  width places - 1- fdup negative? + to room
  fdup places round-at to exponent
  fdup exact-digits round-to places + least >=  exponent 0 max room <= and
  if fdup places round-at room places negative? .fixed else width .exponential then ;

: f>buf-rdp ( addr width places least -- ) ( F: r -- )
  start-keeping 2>r f.rdp 2r> divert swap (take-kept) ;
: f>str-rdp ( width places least -- addr width ) ( F: r -- )
  {: width places least :}
  <# width 0 max 0 ?do bl hold loop 0 0 #> over width places least f>buf-rdp ;

internal
256 buffer: scratch-area
external
: scratch ( -- addr u ) scratch-area precision 0 max 256 min ;
: f$ ( -- exponent ) ( F: r -- ) scratch represent drop if '-' emit then ;

internal
: reads-back? ( count -- flag ) ( F: r -- r )
  fdup round-to  float-length off '.' +float  figures figure-count @ copy-digits drop 2drop
  decimal>string copy-exponent drop  fdup fabs scanned-float f= ;

\ Prints the fewest digits that tell a float from all others, as a literal.
: .literal ( F: r -- )
  fdup finite? 0= if f. exit then
  .sign 1 begin dup exact-digits < while dup reads-back? 0= while 1+ repeat then round-to
  dup -4 16 within if 0 else 1- 1 swap then >r
  dup 0> if dup 0 .figures then
  figure-count @ over > if '.' emit figure-count @ swap .figures else drop then
  'e' emit r> ?dup if decimal>string type then space ;
external

: f.s ( -- )
  '<' emit fdepth 0 .r ." > "
  fdepth 9 min begin dup while 1- dup fpick .literal repeat drop ;
