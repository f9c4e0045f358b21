\ Compiling and defining words.

: compile, ( xt -- ) before-compiling dup >kind @ ALIAS-KIND = if unalias then , ;
: literal ( x -- ) ['] lit compile, , ; immediate
: 2literal ( x1 x2 -- ) swap postpone literal postpone literal ; immediate
: fliteral ( F: r -- ) ['] (flit) compile, f, ; immediate
: ]l ( x -- ) ] postpone literal ;
: ['] ( "name" -- ) ticked state @ if postpone literal then ; immediate state-smart
: [char] ( "name" -- ) need-name drop c@ postpone literal ; immediate compile-only

internal
\ Gives a word that looks at `state` its compilation semantics, whatever the state is.
: as-compiling ( i*x xt -- j*x ) state @ >r state on execute r> state ! ;
external

: name>compile ( nt -- x xt )
  dup (noted) swap dup STATE-SMART-TRAIT trait? if drop ['] as-compiling exit then
  immediate? if ['] execute else ['] compile, then ;
: postpone ( "name" -- )
  need-word dup STATE-SMART-TRAIT trait? if postpone literal postpone as-compiling exit then
  dup immediate? if compile, else postpone literal postpone compile, then ; immediate compile-only
: [compile] ( "name" -- ) need-word compile, ; immediate compile-only

\ Colon definitions. The code after `does>` is a nameless definition of its own.
internal
variable defining?

: begin-word ( "name" -- ) COLON-KIND header ;
: end-word ( -- ) postpone exit newest @ (finished) ;
: begin-body ( -- ) defining? on reset-control forget-locals ] ;
: end-body ( -- ) check-control end-word forget-locals ;
: abandon-definition ( -- ) defining? off reset-control forget-locals postpone [ ;
: set-does ( xt -- ) newest @ DOES-KIND over >kind ! >extra ! ;
external

: : ( "name" -- ) begin-word newest @ flag_hidden set-flag begin-body ;
: :noname ( -- xt ) COLON-KIND nameless-header (noted) owner off begin-body ;
: recursive ( -- )
  owner @ ?dup if dup flag_hidden set-flag flag_hidden flip-flag then ; immediate compile-only
: ; ( -- ) end-body postpone recursive abandon-definition ; immediate compile-only
: recurse ( -- ) newest @ compile, ; immediate compile-only

internal
\ Ends a definition with a call of `xt` that is given the token of the code that follows.
: split-definition ( xt -- )
  0 postpone literal (here) cell - swap compile,
  (here) cell+ aligned TRAITS-FIELD - swap !  end-body
  COLON-KIND nameless-header drop begin-body ;

: define-constants ( x1 ... xu u v xt "name" -- ) ( F: r1 ... rv -- )
  {: u v xt | literals :}
  begin-word
  u 0 ?do u i - 1- roll postpone literal loop
  (here) to literals  v 0 ?do 0e postpone fliteral loop
  v 0 ?do literals v i - 2* 1- cells + f! loop
  xt compile, end-word ;
external

: does> ( -- )
  state @ if ['] set-does split-definition exit then
  newest @ :noname swap DOES-KIND over >kind ! >extra ! ; immediate state-smart
: const-does> ( -- ) ['] define-constants split-definition ; immediate compile-only

\ Data.
: create ( "name" -- ) CREATE-KIND header ;
: variable ( "name" -- ) create 0 , ;
: 2variable ( "name" -- ) create 0 0 2, ;
: fvariable ( "name" -- ) variable ;
: buffer: ( u "name" -- ) create allot ;
: constant ( x "name" -- ) CONSTANT-KIND header , ;
: 2constant ( x1 x2 "name" -- ) begin-word postpone 2literal end-word ;
: fconstant ( "name" -- ) ( F: r -- ) begin-word postpone fliteral end-word ;
: value ( x "name" -- ) VALUE-KIND header , ;
: 2value ( x1 x2 "name" -- ) create 2, ['] 2@ set-does ;
: fvalue ( "name" -- ) ( F: r -- ) create f, ['] f@ set-does ;
: defer ( "name" -- ) DEFER-KIND header ['] unset-defer , ;
: defer@ ( xt -- xt' ) >body @ ;
: defer! ( xt' xt -- ) >body ! ;

: alias ( xt "name" -- ) ALIAS-KIND header newest @ >extra ! ;
: synonym ( "new" "old" -- )
  need-name nextname need-word dup alias
  dup immediate? if immediate then
  >traits @ COMPILE-ONLY-TRAIT STATE-SMART-TRAIT or and newest @ >traits +! ;

internal
: access ( i*x xt access-xt -- j*x )
  swap >body swap state @ if swap postpone literal compile, else execute then ;
: storer ( xt -- store-xt )
  dup >kind @ DOES-KIND = if
    dup >extra @ ['] 2@ = if drop ['] 2! exit then
    dup >extra @ ['] f@ = if drop ['] f! exit then
  then
  dup >kind @ dup VALUE-KIND = swap DEFER-KIND = or if drop ['] ! else name>string -32 (fail) then ;
external

: to ( x "name" -- )
  >in @ need-name find-local ?dup if nip store-local, exit then >in !
  need-word unalias dup storer access ; immediate state-smart
: is ( xt "name" -- ) ['] to execute ; immediate state-smart
: action-of ( "name" -- xt ) need-word unalias ['] @ access ; immediate state-smart

\ Structures.
: +field ( offset size "name" -- offset' ) begin-word over postpone literal postpone + end-word + ;
: field: ( offset "name" -- offset' ) aligned cell +field ;
: cfield: ( offset "name" -- offset' ) 1 +field ;
: ffield: ( offset "name" -- offset' ) field: ;
: dffield: ( offset "name" -- offset' ) field: ;
: sffield: ( offset "name" -- offset' ) sfaligned 4 +field ;
: begin-structure ( "name" -- addr 0 ) 0 constant newest @ >body 0 ;
: end-structure ( addr size -- ) swap ! ;
: field ( alignment1 offset alignment2 size "name" -- alignment offset' )
  >r tuck naligned r> +field >r max r> ;
: end-struct ( alignment size "name" -- ) over naligned 2constant ;
