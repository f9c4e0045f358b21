\ Definitions within definitions: quotations, and the regions of `try`.
\
\ The outer one pushes the token of the inner one, and then branches over it.

internal
: >nested ( x1 x2 -- ) nested-sys >control ;
: begin-nested ( -- )
  0 postpone literal (here) cell- >r postpone ahead
  newest @ frame-owner @ >nested  owner @ local-list @ >nested  leaves @ open-dos @ >nested
  COLON-KIND nameless-header r> !  owner off leaves off open-dos off ;
: end-nested ( -- )
  leaves @ 0<> -22 ?mistake
  nested-sys close open-dos ! leaves !  nested-sys close 2>r nested-sys close 2>r
  end-word  2r> frame-owner ! newest !  postpone then  2r> local-list ! owner ! ;

\ A region is run by `catch` on a code, which is 0 at first and then that of each exception.
\ It shares the frame of the word around it, which must therefore keep its locals in memory.
: end-region ( -- )
  top-kind orig = if postpone then then  end-nested postpone catch
  frame-shared? @ frame-owner @ >extra @ 0<> and if
    postpone (local-address) WHOLE-FRAME , postpone drop
  then ;
external

: [: ( -- )
  state @ if begin-nested local-list off else :noname then ; immediate state-smart
: ;] ( -- ) control-depth @ if end-nested else postpone ; then ; immediate compile-only

: try ( -- )
  0 postpone literal postpone begin
  frame-owner @ >r begin-nested r> frame-owner !  postpone ?dup-0=-if ; immediate compile-only
alias iferror else immediate compile-only     alias restore then immediate compile-only
: endtry ( -- )
  end-region postpone ?dup postpone while postpone nip postpone repeat ; immediate compile-only
: endtry-iferror ( -- ) end-region cs-drop postpone ?dup-if postpone nip ; immediate compile-only
