\ Compiling and defining words.

: compile, ( xt -- ) before-compiling dup >kind @ ALIAS-KIND = if unalias then
  dup , ['] exit = if postpone unreachable then ;
: literal ( x -- ) ['] lit compile, , ; immediate
: 2literal ( x1 x2 -- ) swap postpone literal postpone literal ; immediate
: fliteral ( F: r -- ) ['] (flit) compile, f, ; immediate
alias aliteral literal immediate
alias lit, literal     alias 2lit, 2literal     alias flit, fliteral     alias slit, sliteral
: ]l ( x -- ) ] postpone literal ;
: ['] ( "name" -- ) ticked state @ if postpone literal then ; immediate state-smart
: [char] ( "name" -- ) need-name first-character postpone literal ; immediate compile-only

\ Colon definitions. The code after `does>` is a nameless definition of its own.
internal
variable defining?
variable outermost   \ the open definition, which may have others within it
variable awaiting    \ the deferred word that `;` sets to it
variable forwards?

: begin-word ( "name" -- ) COLON-KIND header ;
: end-word ( -- ) postpone exit newest @ (here) (finished) ;
\ A word of `forward` awaits the next definition of its name in its word list.
: forward-for ( nt -- xt|0 )
  name>string get-current look-up-in dup if dup FORWARD-TRAIT trait? and then ;
: begin-body ( -- ) newest @ outermost ! defining? on reset-control forget-locals ] ;
256 buffer: inlined-name
: begin-colon ( "name" -- )
  begin-word newest @ flag_hidden set-flag
  forwards? @ if newest @ forward-for awaiting ! then begin-body ;
: end-body ( -- ) check-control end-word forget-locals ;
: abandon-definition ( -- ) defining? off awaiting off reset-control forget-locals postpone [ ;
: set-does ( xt -- ) newest @ DOES-KIND over >kind ! >extra ! ;
external

: : ( "name" -- ) begin-colon ;
: :noname ( -- xt ) COLON-KIND nameless-header (noted) owner off begin-body ;
: recursive ( -- )
  owner @ ?dup if dup flag_hidden set-flag flag_hidden flip-flag then ; immediate compile-only
: ; ( -- )
  end-body postpone recursive  awaiting @ ?dup if newest @ (noted) swap defer! then
  abandon-definition ; immediate compile-only
: recurse ( -- ) frame-owner @ compile, ; immediate compile-only
: forward ( "name" -- ) defer FORWARD-TRAIT add-trait forwards? on ;
: :is ( "name" -- ) need-word unalias >r :noname drop r> awaiting ! ;
: ?: ( "name" -- )   \ defines a word only if there is none of that name
  >in @ postpone [undefined] if >in ! begin-colon exit then
  drop begin next-name dup while s" ;" str= until else 2drop then ;

internal
\ A check reads on after a mistake. The word that had it gets its name, but throws if it is run.
: end-broken ( -- )
  outermost @ >body >r  postpone noop postpone noop  reset-control postpone ;
  ['] exit ['] unset-defer r> 2! ;
: begin-after-broken ( addr u -- ) nextname end-broken begin-colon ;
external

\ The text after `inline:` is a macro, and the named word is what that compiles.
: inline: ( "name" -- ) need-name longest-name min inlined-name place :noname drop ;
: ;inline ( -- )
  postpone ; newest @ inlined-name count nextname >r begin-colon r> execute postpone ;
  ; immediate compile-only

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
alias set-does> set-does
: const-does> ( -- ) ['] define-constants split-definition ; immediate compile-only

internal
: either ( i*x addr -- j*x ) state @ if cell+ then perform ;
external

\ Data.
: create ( "name" -- ) CREATE-KIND header ;
: variable ( "name" -- ) create 0 , ;
: 2variable ( "name" -- ) create 0 0 2, ;
alias fvariable variable     alias avariable variable     alias user variable
alias $variable variable     alias $[]variable variable
: stack: ( u "name" -- ) drop variable ;
: buffer: ( u "name" -- ) create allot ;
: constant ( x "name" -- ) CONSTANT-KIND header , ;
: 2constant ( x1 x2 "name" -- ) begin-word postpone 2literal end-word ;
: fconstant ( "name" -- ) ( F: r -- ) begin-word postpone fliteral end-word ;
: value ( x "name" -- ) VALUE-KIND header , ;
alias aconstant constant     alias avalue value
: 2value ( x1 x2 "name" -- ) create 2, ['] 2@ set-does ;
: fvalue ( "name" -- ) ( F: r -- ) create f, ['] f@ set-does ;
: defer ( "name" -- ) DEFER-KIND header ['] unset-defer , ;

: alias ( xt "name" -- ) ALIAS-KIND header newest @ >extra ! ;
: interpret/compile: ( interpret-xt compile-xt "name" -- )
  create swap , , ['] either set-does immediate DUAL-TRAIT STATE-SMART-TRAIT or add-trait ;
: synonym ( "new" "old" -- )
  need-name nextname need-word dup alias
  dup immediate? if immediate then
  >traits @ COMPILE-ONLY-TRAIT STATE-SMART-TRAIT or and newest @ >traits +! ;
