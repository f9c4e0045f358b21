\ Extends the compiler with infix formulas, so that `[= a * ( b + 2 ) =]` compiles `a b 2 + *`.
\ All of that happens in the build: the binary holds only `area`, `horner` and `table`, as C.

2variable token
: advance ( -- ) parse-name token 2! ;
: token? ( addr u -- flag ) token 2@ str= dup if advance then ;

defer expression

: factor ( -- )
  s" (" token? if expression s" )" token? 0= abort" a bracket is not closed" exit then
  s" -" token? if recurse postpone negate exit then
  token 2@ evaluate advance ;

: term ( -- )
  factor begin
    s" *" token? if factor postpone * else
    s" /" token? if factor postpone / else exit then then
  again ;

:noname ( -- )
  term begin
    s" +" token? if term postpone + else
    s" -" token? if term postpone - else exit then then
  again ; is expression

: [= ( "formula =]" -- )
  advance expression  token 2@ s" =]" str= 0= abort" =] is missing" ; immediate

: area { a b height -- n } [= ( a + b ) * height / 2 =] ;
: horner { x -- n } [= ( ( 2 * x - 3 ) * x + 5 ) * x - - 7 =] ;

: table ( -- ) 6 1 do i 3 .r  i 10 4 area 5 .r  i horner 6 .r cr loop ;

table
