\ Headers, word lists and looking names up.
\
\ The fields that the language does not show lie below a header. One hash table serves all word
\ lists. A word list is only a number, which is negative if its names are case-sensitive.

128 constant flag_immediate     64 constant flag_hidden
32 constant flag_primitive      31 constant flag_lenmask

variable warnings
alias last latest
: dpl ( -- addr ) fraction-digits ;
: >count ( nt -- addr ) cell+ ;
1 constant forth-wordlist in-root

internal
variable newest   \ the newest header, named or not
variable owner    \ the word that `;` reveals, which after `does>` is not the newest
variable frame-owner   \ the word whose frame holds the locals, and which `recurse` calls
\ The traits that only the system's source knows of.
$10000 constant DUAL-TRAIT         $20000 constant RESTRICTED-TRAIT
$40000 constant FORWARD-TRAIT      $80000 constant VOCABULARY-TRAIT
255 constant longest-name
524288 buffer: buckets
variable wordlists
variable current-wordlist
32 constant longest-order
variable order-length
256 buffer: search-order   \ the last is searched first

: >kind ( xt -- addr ) KIND-FIELD + ;
: >extra ( xt -- addr ) EXTRA-FIELD + ;
: >same-bucket ( nt -- addr ) BUCKET-FIELD + ;
: >wordlist ( nt -- addr ) WORDLIST-FIELD + ;
: >earlier ( nt -- addr ) EARLIER-FIELD + ;   \ as the link, but `wordlist-id` leaves it alone
: >traits ( nt -- addr ) TRAITS-FIELD + ;   \ the lowest byte is the name's whole length

: flag? ( nt flag -- flag ) swap >count c@ and 0<> ;
: trait? ( nt trait -- flag ) swap >traits @ and 0<> ;
: add-trait ( trait -- ) newest @ >traits tuck @ or swap ! ;
: set-flag ( nt flag -- ) swap >count tuck c@ or swap c! ;
: flip-flag ( nt flag -- ) swap >count tuck c@ xor swap c! ;

\ A name that is too long for its header also lies whole below the fields.
: header-start ( xt -- addr )
  dup >traits c@ dup flag_lenmask > and aligned - TRAITS-FIELD + ;
external

: immediate? ( nt -- flag ) flag_immediate flag? ;
: name>string ( nt -- addr u )
  dup >traits c@ dup flag_lenmask > if swap header-start else swap >count 1+ then swap ;

internal
: bucket ( addr u -- addr' ) (hash) cells buckets + ;
: hash-in ( nt -- ) dup name>string bucket 2dup @ swap >same-bucket ! ! ;
: member? ( nt wid -- flag )
  over cell+ c@ flag_hidden and if 2drop false exit then
  dup root-wordlist = if over IN-ROOT-TRAIT trait? if 2drop true exit then then
  swap >wordlist @ = ;

: look-up-in ( addr u wid -- nt|0 ) >r 0 max longest-name min 2dup bucket @ r> (search) ;
: look-up ( addr u -- nt|0 )
  0 max longest-name min 2dup bucket @ order-length @ {: addr u first left :}
  begin left first 0<> and while
    left 1- to left
    addr u first search-order left cells + @ (search) ?dup if exit then
  repeat 0 ;
: undefined ( addr u -- ) -13 (fail) ;
: named ( addr u -- nt ) 2dup look-up ?dup if nip nip used else undefined then ;
: need-word ( "name" -- nt ) need-name named ;
: unalias ( nt -- xt ) begin dup >kind @ ALIAS-KIND = while >extra @ repeat ;

\ A word of `interpret/compile:` holds its two tokens.
: interpretation ( nt -- xt ) unalias dup DUAL-TRAIT trait? if >body @ then ;

: lay-header ( addr u kind -- xt )
  {: addr u kind | xt :}
  align u flag_lenmask > if addr u mem, align then
  (here) TRAITS-FIELD - to xt  (here) BODY TRAITS-FIELD - dup allot erase
  kind xt >kind !  u xt >traits !  addr u flag_lenmask min xt >count place
  xt newest !  xt frame-owner !  xt (created) xt ;
: nameless-header ( kind -- xt ) >r 0 0 r> lay-header ;
: named-header ( addr u kind -- )
  >r longest-name min r> lay-header
  latest @ over !  latest @ over >earlier !  dup latest !
  current-wordlist @ over >wordlist !  hash-in ;

variable name-given?
256 buffer: given-name
: header ( kind "name" -- )
  name-given? @ if name-given? off given-name count else need-name then
  dup if rot named-header else 2drop nameless-header drop then  newest @ owner ! ;

: forget-from ( addr -- )
  dup space-start @ u< -15 and throw
  begin latest @ over u>= while
    latest @ dup >same-bucket @ over name>string bucket !  >earlier @ latest !
  repeat
  latest @ newest !  owner off  dup (here) over - erase dp ! ;
external

: nextname ( addr u -- ) longest-name min given-name place name-given? on ;
: noname ( -- ) 0 0 nextname ;
: latestxt ( -- xt ) newest @ (noted) ;
alias lastxt latestxt     alias latestnt latestxt
: immediate ( -- ) latest @ flag_immediate set-flag ;
: compile-only ( -- ) RESTRICTED-TRAIT add-trait ;
alias restrict compile-only
: compile-only? ( nt -- flag ) COMPILE-ONLY-TRAIT RESTRICTED-TRAIT or trait? ;
: hidden ( -- ) latest @ flag_hidden flip-flag ;
: hide ( "name" -- ) need-word flag_hidden flip-flag ;
: forget ( "name" -- ) need-word header-start forget-from ;

: find-name ( addr u -- nt|0 ) look-up (noted) ;
: >name ( xt -- nt|0 ) dup >traits c@ 0<> and ;
: find-name-in ( addr u wid -- nt|0 ) look-up-in (noted) ;
: name>interpret ( nt -- xt ) interpretation (noted) ;
alias name>int name>interpret     alias name?int name>interpret     alias xt>name >name
: ' ( "name" -- xt ) ticked (noted) ;
: [defined] ( "name" -- flag ) need-name look-up 0<> ; immediate
: [undefined] ( "name" -- flag ) need-name look-up 0= ; immediate
alias defined [defined] immediate
