\ Locals. Each has a cell of the frame that a call of its definition opens.

internal
256 constant most-locals
69632 buffer: local-table   \ for each, its type, its first cell and its counted name
variable locals-in-sight
variable locals-unbound     \ how many of the newest have yet to take their values
1 constant cell-local     2 constant double-local     3 constant float-local
4 constant cell-variable

: local ( u -- entry ) 272 * local-table + ;
: local-cell ( entry -- u ) cell+ @ ;
: local-name ( entry -- addr ) 2 cells + ;
: forget-locals ( -- ) locals-in-sight off locals-unbound off ;

: find-local ( addr u -- entry|0 )
  locals-in-sight @ begin dup while
    1- >r 2dup r@ local local-name count (same?) if 2drop r> local exit then r>
  repeat nip nip ;

: declare-local ( addr u type -- )
  locals-in-sight @ dup most-locals >= -8 and throw local {: type new :}
  longest-name min new local-name place  type new !
  newest @ >extra dup @ new cell+ !  type double-local = if 2 else 1 then swap +!
  new local-name count new local-cell (name-local)
  1 locals-in-sight +!  1 locals-unbound +! ;
: newest-local ( u -- entry ) locals-in-sight @ swap - 1- local ;

: fetch-local, ( entry -- )
  dup local-cell swap @ {: place type :}
  type cell-variable = if postpone (local-address) place , exit then
  type float-local = if postpone (flocal@) place , exit then
  postpone (local@) place ,
  type double-local = if postpone (local@) place 1+ , then ;
: store-local, ( entry -- )
  dup local-cell swap @ {: place type :}
  type float-local = if postpone (flocal!) place , exit then
  type double-local = if postpone (local!) place 1+ , then
  postpone (local!) place , ;
: zero-local, ( entry -- )
  dup @ float-local = if 0e postpone fliteral else
    0 postpone literal  dup @ double-local = if 0 postpone literal then
  then store-local, ;

: local-type ( addr u -- type|0 )
  2dup s" w:" (same?) cell-local and >r  2dup s" d:" (same?) double-local and >r
  2dup s" f:" (same?) float-local and >r  s" w^" (same?) cell-variable and
  r> or 2r> or or ;
: locals-name ( -- addr u ) next-name dup 0= if s" locals" -39 (fail) then ;
: ends-locals? ( addr u -- flag ) 2dup s" }" str= >r s" :}" str= r> or ;
: comment? ( addr u -- flag )
  2dup s" \" str= if 2drop postpone \ true exit then
  s" (" str= dup if postpone ( then ;

: read-local ( addr u zeroed? -- )
  >r 2dup local-type ?dup if >r 2drop locals-name r> else cell-local then declare-local
  r> if 0 newest-local zero-local, then ;
: read-locals ( -- bound )   \ those after a bar start as zero, and the rest are bound
  0 false {: bound zeroed :}
  begin locals-name 2dup ends-locals? 0= while
    2dup s" --" str= if 2drop begin locals-name ends-locals? until bound exit then
    2dup s" |" str= if 2drop true to zeroed else
      2dup comment? if 2drop else zeroed read-local  zeroed 1+ bound + to bound then
    then
  repeat 2drop bound ;
external

: {: ( -- )
  locals-unbound off read-locals
  locals-unbound @ dup rot - ?do i newest-local store-local, loop
  locals-unbound off ; immediate compile-only
: { ( -- ) postpone {: ; immediate compile-only

: (local) ( addr u -- )
  dup if cell-local declare-local 0 newest-local store-local, else 2drop then ;
: locals| ( -- )
  begin locals-name 2dup s" |" str= 0= while (local) repeat 2drop ; immediate compile-only
