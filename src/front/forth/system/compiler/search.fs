\ The search order.

internal
variable newest-in-list
: order-top ( -- addr ) order-length @ dup 0= -50 and throw 1- cells search-order + ;
: replace-top ( wid -- ) order-top ! ;
: found ( nt -- xt 1|-1 ) dup name>interpret swap immediate? if 1 else -1 then ;
external

: wordlist ( -- wid ) 1 wordlists +! wordlists @ ;
: table ( -- wid ) wordlist negate ;
alias current current-wordlist     alias context order-top
$10000000000 constant environment-wordlist
: get-current ( -- wid ) current-wordlist @ ;
: set-current ( wid -- ) current-wordlist ! ;
: definitions ( -- ) order-top @ set-current ;

: >order ( wid -- ) order-length @ longest-order >= -49 and throw 1 order-length +! replace-top ;
: also ( -- ) order-top @ >order ;
: previous ( -- ) order-top drop -1 order-length +! ;
: only ( -- ) order-length off root-wordlist >order also ;
: forth ( -- ) forth-wordlist replace-top ; in-root
: environment ( -- ) environment-wordlist replace-top ;
: seal ( -- ) order-top @ order-length off >order ;
: root ( -- ) root-wordlist replace-top ;
: get-order ( -- widn ... wid1 n )
  order-length @ 0 ?do search-order i cells + @ loop order-length @ ;
: set-order ( widn ... wid1 n -- )
  dup -1 = if drop only exit then
  dup longest-order u> -49 and throw dup order-length !
  begin dup while 1- tuck cells search-order + ! repeat drop ; in-root

: vocabulary ( "name" -- )
  begin-word VOCABULARY-TRAIT add-trait wordlist postpone literal postpone replace-top end-word ;

: search-wordlist ( addr u wid -- 0 | xt 1 | xt -1 ) look-up-in dup if found then ;
: traverse-wordlist ( xt wid -- )
  latest @ {: xt wid nt :}
  begin nt while
    nt wid member? if nt (noted) xt execute 0= if exit then then
    nt >earlier @ to nt
  repeat ;

\ Links the headers of one word list to each other, as gforth has them, and gives the head.
: wordlist-id ( wid -- addr )
  newest-in-list latest @ {: wid link nt :}
  begin nt while
    nt wid member? if nt (noted) link !  nt to link then  nt >earlier @ to nt
  repeat link off  newest-in-list ;

internal
: .wordlist ( wid -- )
  dup forth-wordlist = if drop ." Forth " exit then
  dup root-wordlist = if drop ." Root " else dec. then ;
: vocabulary-id ( nt -- wid|0 ) dup VOCABULARY-TRAIT trait? if >body cell+ @ else drop 0 then ;
: list-name ( nt -- true ) .name true ;

: restore-marker ( addr -- )
  dup cell+ @ set-current  dup 2 cells + @ order-length !
  dup 3 cells + search-order order-length @ longest-order min cells (move)
  @ forget-from ;
external

: .name ( nt -- ) name>string type space ;
alias id. .name     alias .id .name
: .voc ( wid -- )
  latest @ begin dup while 2dup vocabulary-id <> while >earlier @ repeat then
  ?dup if nip .name else .wordlist then ;
: vocs ( -- )
  latest @ begin ?dup while dup vocabulary-id if dup .name then >earlier @ repeat ." Root Forth " ;
: wordlist-words ( wid -- ) ['] list-name swap traverse-wordlist ;
: order ( -- ) get-order 0 ?do .wordlist loop 4 spaces get-current .wordlist ; in-root
: words ( -- ) order-top @ wordlist-words ; in-root
alias vlist words

: marker ( "name" -- )
  (here) create ,  get-current ,  order-length @ ,  search-order order-length @ cells mem,
  ['] restore-marker set-does ;
