\ `to` and its kin, on values, deferred words, locals and the value fields of structures.
\
\ Each of them has a type. That of a field is among its traits, and its offset is its first literal.

internal
1 constant cell-type       2 constant double-type      3 constant float-type
4 constant char-type       5 constant 16-bit-type      6 constant 32-bit-type
7 constant defer-type      8 constant outfile-type     9 constant infile-type

: number, ( x -- | x ) state @ if postpone literal then ;
: run, ( i*x xt -- j*x ) state @ if compile, else execute then ;

: field-type ( xt -- type|0 ) >traits @ 32 rshift ;
: value-type ( xt -- type|0 )
  dup >kind @ over >extra @ {: xt kind does :}
  kind VALUE-KIND = cell-type and  kind DEFER-KIND = defer-type and or
  kind DOES-KIND = does ['] 2@ = double-type and does ['] f@ = float-type and or and or
  xt ['] outfile-id = outfile-type and or  xt ['] infile-id = infile-type and or
  xt field-type or ;
: storer ( type -- xt )
  >r ['] infile! ['] outfile! ['] ! ['] l! ['] w! ['] c! ['] f! ['] 2! ['] ! r> 1- roll
  >r 2drop 2drop 2drop 2drop r> ;
: adder ( type -- xt )
  >r ['] +! ['] l+! ['] w+! ['] c+! ['] f+! ['] 2+! ['] +! r> defer-type min 1- roll
  >r 2drop 2drop 2drop r> ;

: address, ( i*x xt -- j*x )
  dup field-type if >body cell+ @ number, ['] + run, else >body number, then ;
: need-value ( addr u -- xt )
  2dup named unalias dup value-type 0= if drop -32 (fail) then nip nip ;
: access ( i*x xt access-xt -- j*x )
  >r dup value-type outfile-type < if address, else drop then r> run, ;

: store-in ( i*x addr u -- j*x )
  2dup find-local ?dup if nip nip store-local, exit then
  need-value dup value-type storer access ;
: add-to-local, ( local -- )
  dup local-value, dup local-type @
  dup float-type = if drop postpone f+ else double-type = if postpone d+ else postpone + then then
  store-local, ;
: add-to ( i*x addr u -- j*x )
  2dup find-local ?dup if nip nip add-to-local, exit then
  need-value dup value-type dup outfile-type >= if drop name>string -32 (fail) then adder access ;
: action-in ( addr u -- xt )
  2dup find-local ?dup if nip nip local-value, exit then
  named unalias address, ['] @ run, ;

: value-field ( offset size fetch-xt type "name" -- offset' )
  begin-word 32 lshift add-trait  third postpone literal postpone + compile, end-word + ;
external

: to ( i*x "name" -- ) need-name store-in ; immediate state-smart
: +to ( i*x "name" -- ) need-name add-to ; immediate state-smart
: action-of ( "name" -- xt ) need-name action-in ; immediate state-smart
alias is to immediate state-smart     alias [is] to immediate state-smart
: addr ( "name" -- addr )
  need-name 2dup find-local ?dup if nip nip local-address, else need-value address, then
  ; immediate state-smart
: addressable: ( -- ) ;   \ every value is
: defers ( "name" -- ) need-word unalias defer@ compile, ; immediate compile-only

: value: ( offset "name" -- offset' ) aligned cell ['] @ cell-type value-field ;
: cvalue: ( offset "name" -- offset' ) 1 ['] c@ char-type value-field ;
: wvalue: ( offset "name" -- offset' ) waligned /w ['] uw@ 16-bit-type value-field ;
: lvalue: ( offset "name" -- offset' ) laligned /l ['] ul@ 32-bit-type value-field ;
: scvalue: ( offset "name" -- offset' ) 1 ['] sc@ char-type value-field ;
: swvalue: ( offset "name" -- offset' ) waligned /w ['] sw@ 16-bit-type value-field ;
: slvalue: ( offset "name" -- offset' ) laligned /l ['] sl@ 32-bit-type value-field ;
: 2value: ( offset "name" -- offset' ) aligned 2 cells ['] 2@ double-type value-field ;
: fvalue: ( offset "name" -- offset' ) aligned float ['] f@ float-type value-field ;
: defer: ( offset "name" -- offset' ) aligned cell ['] perform defer-type value-field ;
