\ The search order.

internal
: order-top ( -- addr ) order-length @ dup 0= -50 and throw 1- cells search-order + ;
: replace-top ( wid -- ) order-top ! ;
: found ( nt -- xt 1|-1 ) dup name>interpret swap immediate? if 1 else -1 then ;
external

: wordlist ( -- wid ) 1 wordlists +! wordlists @ ;
: table ( -- wid ) wordlist negate ;
: get-current ( -- wid ) current-wordlist @ ;
: set-current ( wid -- ) current-wordlist ! ;
: definitions ( -- ) order-top @ set-current ;

: >order ( wid -- ) order-length @ longest-order >= -49 and throw 1 order-length +! replace-top ;
: also ( -- ) order-top @ >order ;
: previous ( -- ) order-top drop -1 order-length +! ;
: only ( -- ) order-length off root-wordlist >order also ;
: forth ( -- ) forth-wordlist replace-top ; in-root
: root ( -- ) root-wordlist replace-top ;
: get-order ( -- widn ... wid1 n )
  order-length @ 0 ?do search-order i cells + @ loop order-length @ ;
: set-order ( widn ... wid1 n -- )
  dup -1 = if drop only exit then
  dup longest-order u> -49 and throw dup order-length !
  begin dup while 1- tuck cells search-order + ! repeat drop ; in-root

: vocabulary ( "name" -- ) begin-word wordlist postpone literal postpone replace-top end-word ;

: search-wordlist ( addr u wid -- 0 | xt 1 | xt -1 ) look-up-in dup if found then ;
: traverse-wordlist ( xt wid -- )
  latest @ {: xt wid nt :}
  begin nt while
    nt wid member? if nt (noted) xt execute 0= if exit then then
    nt @ to nt
  repeat ;

internal
: .wordlist ( wid -- )
  dup forth-wordlist = if drop ." Forth " exit then
  dup root-wordlist = if drop ." Root " else dec. then ;
: .name ( nt -- ) name>string type space ;
: list-name ( nt -- true ) .name true ;

: restore-marker ( addr -- )
  dup cell+ @ set-current  dup 2 cells + @ order-length !
  dup 3 cells + search-order order-length @ longest-order min cells (move)
  @ forget-from ;
external

: order ( -- ) get-order 0 ?do .wordlist loop 4 spaces get-current .wordlist ; in-root
: words ( -- ) ['] list-name order-top @ traverse-wordlist ; in-root

: marker ( "name" -- )
  (here) create ,  get-current ,  order-length @ ,  search-order order-length @ cells mem,
  ['] restore-marker set-does ;
