\ Text to numbers.

internal
$7fffffffffffffff constant largest-integer

: >digit ( char -- u )   \ a character that is no digit is too large for any base
  dup '0' - 10 u< if '0' - exit then
  toupper 'A' - dup 26 u< if 10 + else drop -1 then ;

: accumulate ( ud addr u radix -- ud' addr' u' )
  {: addr u radix | digit :}
  dup 0= if drop addr u radix (accumulate) dup addr + to addr u swap - to u 0 then
  begin u 0> while addr c@ >digit dup to digit radix u< while
    radix ud* digit m+  addr 1+ to addr  u 1- to u
  repeat then addr u ;

: skip-radix ( addr u -- addr' u' radix )
  '#' skip-char? if 10 exit then
  '&' skip-char? if 10 exit then
  '$' skip-char? if 16 exit then
  '%' skip-char? if 2 exit then
  2dup 2 min s" 0x" (same?) base @ 34 < and if 2 /string 16 else base @ then ;

: character? ( addr u -- flag )
  2dup first-char ''' <> if 2drop false exit then
  dup 3 = if drop 2 + c@ ''' = else nip 2 = then ;

8 steady: fraction-digits   \ how many characters follow the last point, or -1

\ How many cells the integer literal has: 0 if the text is none.
: >integer ( addr u -- d 0|1|2 )
  0 0 1 {: negative radix size :}
  -1 fraction-digits !
  2dup first-char '0' > if base @ to radix else
    2dup character? if drop 1+ c@ 0 1 exit then
    '-' skip-char? to negative  skip-radix to radix
    negative 0= if '-' skip-char? to negative then
  then
  2dup first-char >digit radix u>= if 2drop 0 0 0 exit then
  0 0 2swap begin radix accumulate '.' skip-char? while
    2 to size  dup fraction-digits !
  repeat
  nip if 0 else negative ?dnegate size then ;

\ A float's text is rebuilt in the one form that the kernel reads: sign, digits, e, sign, digits.
1024 constant longest-float
1032 steady: float-text
8 steady: float-length
: +float ( char -- ) float-text float-length @ + c!  1 float-length +! ;
: copy-digits ( addr u -- addr' u' count )
  0 >r begin 2dup first-char >digit 10 u< while over c@ +float 1 /string r> 1+ >r repeat r> ;
: copy-sign ( addr u -- addr' u' )
  '-' skip-char? if '-' +float else '+' skip-char? drop then ;
: copy-significand ( addr u -- addr' u' count )
  copy-sign copy-digits >r '.' skip-char? if '.' +float copy-digits r> + >r then r> ;
: copy-exponent ( addr u -- flag )
  'e' +float copy-sign '0' +float copy-digits drop nip 0= ;

\ A literal needs its `e`. Other text may have a `d` in its place, or only a sign, or no exponent.
: scan-float ( addr u literal? -- flag )
  {: literal? :}
  dup longest-float > if 2drop false exit then
  float-length off copy-significand 0= if 2drop false exit then
  2dup first-char toupper dup 'E' = swap 'D' = literal? 0= and or if
    1 /string
  else
    literal? if 2drop false exit then
  then copy-exponent ;
: scanned-float ( F: -- r ) float-text float-length @ (>float) ;
external

: >number ( ud addr u -- ud' addr' u' ) base @ accumulate ;
: s>number? ( addr u -- d flag ) >integer 0<> ;
: s>number ( addr u -- d ) >integer drop ;
alias s>unumber? s>number?
: number? ( c-addr -- c-addr 0 | n -1 | d count )
  dup count >integer dup 0= if nip nip exit then
  1 = if drop nip -1 else rot drop fraction-digits @ 1+ then ;
: convert ( ud addr -- ud' addr' ) 1+ largest-integer >number drop ;
: >float ( addr u -- flag ) ( F: -- r | )
  2dup -trailing nip 0<= if 2drop 0 s>f true exit then
  false scan-float dup if scanned-float then ;
: digit? ( char -- u true | false ) >digit dup base @ u< if true else drop false then ;
