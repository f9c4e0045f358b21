\ Locals. Each has cells of the frame that a call of its definition opens.
\
\ A local is in sight wherever every path has passed its declaration. So the locals of a definition
\ form a tree, each linked to the one in sight before it, and paths that meet keep what they share.
\ A local is known by the offset of its entry in a table, and 0 is none.

internal
256 constant most-locals
524288 constant /local-table
524288 buffer: local-table
variable local-top
variable local-list     \ the newest local in sight
variable dead-end       \ the address after a jump, if no path leads there
variable frame-shared?  \ whether the body of a `try` has used a local
$ffffffff constant no-path

: local-link ( local -- addr ) local-table + ;
: local-count ( local -- addr ) local-link 1 th ;   \ of those in sight with it
: local-type ( local -- addr ) local-link 2 th ;
: local-cell ( local -- addr ) local-link 3 th ;
: local-name ( local -- addr ) local-link 4 th ;
$100 constant addressed   \ added to a type of value, for a local that gives its address

: forget-locals ( -- ) local-list off  0 local-name local-table - local-top !  frame-shared? off ;
: common-locals ( local1 local2 -- local )
  begin 2dup <> while 2dup min -rot max local-link @ repeat drop ;
: dead? ( -- flag ) (here) dead-end @ = ;
: live-locals ( -- local ) dead? if no-path else local-list @ then ;
: join-locals ( local -- )
  dup no-path = if drop exit then
  dead? if dead-end off else local-list @ common-locals then local-list ! ;

: find-local ( addr u -- local|0 )
  local-list @ begin dup while
    >r 2dup r@ local-name count (same?) if 2drop r> exit then r> local-link @
  repeat nip nip ;

: declare-local ( addr u type cells -- )
  local-top @ 0 local-name local-table - max {: type size new :}
  local-list @ local-count @ 1+ dup most-locals > new 512 + /local-table > or -8 and throw
  new local-count !  local-list @ new local-link !  type new local-type !
  longest-name min new local-name place  new local-name count + aligned local-table - local-top !
  size frame-owner @ >extra +!@ new local-cell !
  new local-name count new local-cell @ (name-local)  new local-list ! ;

: on-frame, ( xt cell -- ) swap compile, ,  frame-owner @ newest @ <> if frame-shared? on then ;
: local-address, ( local -- ) ['] (local-address) swap local-cell @ on-frame, ;
: local-value, ( local -- )
  dup local-cell @ swap local-type @ addressed invert and {: place type :}
  type float-type = if ['] (flocal@) place on-frame, exit then
  type double-type = if ['] (local@) place 1+ on-frame, then  ['] (local@) place on-frame, ;
: fetch-local, ( local -- )
  dup local-type @ addressed and if local-address, exit then
  dup local-value, local-type @ defer-type = if postpone execute then ;
: store-local, ( local -- )
  dup local-cell @ swap local-type @ addressed invert and {: place type :}
  type float-type = if ['] (flocal!) place on-frame, exit then
  type char-type = if 255 postpone literal postpone and then
  ['] (local!) place on-frame,  type double-type = if ['] (local!) place 1+ on-frame, then ;
: zero-local, ( local -- )
  dup local-type @ addressed invert and
  dup float-type = if drop 0e postpone fliteral else
    0 postpone literal  double-type = if 0 postpone literal then
  then store-local, ;

: specified-type ( addr u -- type|0 )
  2dup s" xt:" (same?) if 2drop defer-type exit then
  2 <> if drop 0 exit then
  dup c@ toupper s" WDFC" place-in 1+ swap 1+ c@ {: type mark :}
  mark ':' = type and  mark '^' = type 0<> and type addressed or and  or ;
: locals-name ( -- addr u ) next-name dup 0= if s" locals" -39 (fail) then ;
: ends-locals? ( addr u -- flag ) 2dup s" }" str= >r s" :}" str= r> or ;
: comment? ( addr u -- flag )
  2dup s" \" str= if 2drop postpone \ true exit then
  s" (" str= dup if postpone ( then ;

: read-local ( addr u -- )
  2dup specified-type ?dup if >r 2drop locals-name r> else cell-type then
  dup addressed invert and double-type = 1 swap - declare-local ;
: read-buffer ( addr u "size ]" -- )
  postpone [ ']' parse-text evaluate state on
  cell-type addressed or swap aligned cell/ 1 max declare-local ;
: read-zeroed ( addr u -- )
  2dup + 1- c@ '[' = if read-buffer else read-local local-list @ zero-local, then ;
: read-locals ( -- local )   \ gives the last of those before a bar, which take values
  local-list @ false {: bound zeroed :}
  begin locals-name 2dup ends-locals? 0= while
    2dup s" --" str= if 2drop begin locals-name ends-locals? until bound exit then
    2dup s" |" str= if 2drop true to zeroed else
      2dup comment? if 2drop else
        zeroed if read-zeroed else read-local local-list @ to bound then
      then
    then
  repeat 2drop bound ;
external

: unreachable ( -- ) (here) dead-end ! ; immediate
: {: ( -- )
  local-list @ >r read-locals
  begin dup r@ <> while dup store-local, local-link @ repeat drop rdrop ; immediate compile-only
alias { {: immediate compile-only

: (local) ( addr u -- ) dup if cell-type 1 declare-local local-list @ store-local, else 2drop then ;
: locals| ( -- )
  begin locals-name 2dup s" |" str= 0= while (local) repeat 2drop ; immediate compile-only
