\ Compiling the act of compiling.

internal
\ Gives a word that looks at `state` its compilation semantics, whatever the state is.
: as-compiling ( i*x xt -- j*x ) state @ >r state on execute r> state ! ;

: postpone-word ( nt -- )
  dup STATE-SMART-TRAIT trait? if postpone-smart exit then
  dup immediate? if compile, else postpone literal postpone compile, then ;

\ A literal is compiled now, and again when that code runs. So is the value of a local.
: postpone-local ( local -- )
  dup local-type @ {: local type :}
  type addressed and if local local-address, else local local-value, then
  type float-type = if postpone flit, exit then
  type double-type = if postpone 2lit, exit then
  type defer-type = if postpone compile, else postpone lit, then ;
: postpone-other ( addr u -- )
  2dup find-local ?dup if nip nip postpone-local exit then
  ['] literal-meaning as-compiling dup ['] undefined = if drop undefined then
  dup immediate? if dup >r execute r> compile, else >r postpone 2literal r> postpone-smart then ;
: postpone-smart ( xt -- ) postpone literal postpone as-compiling ;
: postpone-name ( addr u -- )
  2dup look-up ?dup if nip nip used postpone-word else postpone-other then ;
external

: postpone ( "name" -- ) need-name postpone-name ; immediate compile-only
: ]] ( "names [[" -- )
  begin next-name dup 0= if s" ]]" -39 (fail) then 2dup s" [[" str= 0= while
    2dup find-local if postpone-other else postpone-name then
  repeat 2drop ; immediate compile-only
: [[ ( -- ) ; immediate compile-only
: [compile] ( "name" -- ) need-word compile, ; immediate compile-only

: name>compile ( nt -- x xt )
  dup (noted) swap dup STATE-SMART-TRAIT trait? if drop ['] as-compiling exit then
  immediate? if ['] execute else ['] compile, then ;
alias name>comp name>compile
: comp' ( "name" -- x xt ) need-word name>compile ;
: [comp'] ( "name" -- ) comp' postpone 2literal ; immediate compile-only
: postpone, ( x xt -- ) dup ['] execute = if drop else swap postpone literal then compile, ;
