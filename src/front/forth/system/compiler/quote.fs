\ String literals, and the other tokens that a prefix gives a meaning.

internal
\ Strings that are met outside a definition lie in an area of their own, and stay.
variable strings-top
variable strings-end
: string-room ( u -- addr ) strings-top @ tuck + strings-end @ u> -8 and throw ;
: keep-string ( addr u -- addr' u )
  dup string-room swap 2dup 2>r (move) 2r> dup strings-top +! ;

: text, ( addr u xt -- ) compile, dup , mem, (here) dup aligned over - erase align ;
: quoted ( "ccc<quote>" -- addr u ) '"' parse-text ;
: string-value ( addr u -- | addr' u ) state @ if postpone sliteral else keep-string then ;
: printed ( addr u -- ) state @ if ['] (.") text, else type then ;

\ Escapes are expanded into the free space past the current line.
variable expansion
: +expansion ( char -- )
  expansion @ dup lines-end @ u>= -18 and throw c! 1 expansion +! ;
: escape-digits ( addr u radix most -- addr' u' )
  swap >r over min >r over 0 0 rot r> r> accumulate drop nip swap +expansion
  2 pick - /string ;
: escaped-letter ( char -- char' )
  s" abeflnqrtvz" 2 pick scan dup if
    nip nip s\" \x00\x0b\x09\x0d\x22\x0a\x0a\x0c\x1b\x08\x07" drop + 1- c@
  else 2drop then ;
: expand-escape ( addr u -- addr' u' )
  'x' skip-char? if 16 2 escape-digits exit then
  'm' skip-char? if #cr +expansion #lf +expansion exit then
  2dup first-char >digit 8 u< if 8 3 escape-digits exit then
  dup if over c@ escaped-letter +expansion 1 /string then ;
: escaped ( addr u -- addr' u' )   \ of a part of the line, which is parsed up to a quote
  line-end @ expansion !
  begin dup while over c@ '"' <> while
    '\' skip-char? if expand-escape else over c@ +expansion 1 /string then
  repeat then drop 1+ parsed-to  line-end @ expansion @ over - ;
: quoted-with-escapes ( "ccc<quote>" -- addr u ) text-area escaped ;

: prefixed? ( addr u prefix-addr prefix-u -- addr' u' flag )
  2over 2over string-prefix? fourth third > and if nip /string true else 2drop false then ;
: as-literal ( x -- x xt ) ['] literal when-compiling ;
: quoted-xchar? ( addr u -- addr u false | xc true )
  2dup s" '" prefixed? if
    2dup first-xchar swap >r /string ''' skip-char? drop nip 0= if 2drop r> true exit then rdrop
  else 2drop then false ;
: prefixed-meaning ( addr u -- i*x xt )
  over c@ '"' = if
    drop 1+ source + over - escaped  state @ if ['] sliteral else keep-string ['] noop then exit
  then
  quoted-xchar? if as-literal exit then
  s" ``" prefixed? if named (noted) as-literal exit then
  s" `" prefixed? if named name>interpret as-literal exit then
  s" ->" prefixed? if ['] store-in exit then
  s" =>" prefixed? if ['] store-in exit then
  s" +>" prefixed? if ['] add-to exit then
  s" @>" prefixed? if ['] action-in else ['] undefined then ;
external

: sliteral ( addr u -- ) 0 max ['] (s") text, ; immediate compile-only
: s" ( "ccc<quote>" -- ) quoted string-value ; immediate state-smart
: s\" ( "ccc<quote>" -- ) quoted-with-escapes string-value ; immediate state-smart
: ." ( "ccc<quote>" -- ) quoted printed ; immediate state-smart
: .\" ( "ccc<quote>" -- ) quoted-with-escapes printed ; immediate state-smart
: c" ( "ccc<quote>" -- )
  quoted dup 255 > -18 and throw line-end @ place
  line-end @ dup c@ 1+ postpone sliteral postpone drop ; immediate compile-only
: abort" ( "ccc<quote>" -- )
  state @ 0= if quoted rot if -2 (fail) else 2drop then exit then
  postpone if quoted postpone sliteral -2 postpone literal postpone (fail) postpone then
  ; immediate state-smart
