\ Source files, the places where they are sought, and blocks as source.

\ A path is a string variable in which a NUL follows each folder.
variable fpath
: clear-path ( path -- ) $free ;
: also-path ( addr u path -- ) dup >r $+! 0 r> c$+! ;
: path+ ( path "folder" -- ) need-name rot also-path ;
: path= ( path "folder|folder" -- )
  {: path :} path clear-path
  need-name begin dup while '|' $split 2swap path also-path repeat 2drop ;
: .path ( path -- ) $@ begin dup while 0 $split 2swap type space repeat 2drop ;

internal
10000 constant most-texts
10000 buffer: included-texts   \ a flag for each
: included-flag ( text -- addr ) most-texts 1- umin included-texts + ;
: text-id ( text -- n ) 1000000 + ;   \ no open file has such a number

: push-text ( text id -- )
  push-source  true over included-flag c!  source-text !  next-line off ;
: interpret-text ( i*x text id -- j*x ) push-text interpret-lines pop-source ;

4096 constant longest-path
8200 buffer: joined-path
: in-folder ( addr u folder-addr folder-u -- addr' u' )
  longest-path min tuck joined-path swap (move)  joined-path + '/' over c! 1+
  swap longest-path min 2dup + >r (move) joined-path r> over - ;

: seek ( addr u where -- text ior ) source-text @ swap (open-text) ;
: seek-nearby ( addr u -- text ior )
  2dup NEARBY seek {: addr u text ior :}
  fpath $@ begin dup 0<> ior 0<> and while
    0 $split 2swap addr u 2swap in-folder NEARBY seek 0= if to text 0 to ior else drop then
  repeat 2drop text ior ;

\ These are gforth's files whose words the system has. Its own copies need gforth's insides.
: built-in? ( addr u -- flag )
  2dup dup 3 - safe/string s" .fs" str= 0= if 2drop false exit then  3 - {: addr u :}
  addr u s" assert blocks debugs ekey environ except extend float forward glocals iloops" listed?
  addr u s" macros mini-oof mkdir quotations quotes random search str-exec string" listed? or
  addr u s" libcc struct struct-val struct0x substitute table utf-8 vt100" listed? or
  addr u s" compat/" prefixed? >r
  2dup s" anslocal assert caseext control defer exception execute-parsing find-name" listed? >r
  s" loops macros required strcomp struct vocabulary xlocals" listed? r> or r> and or ;
: provide ( addr u -- )
  2dup s" blocks.fs" (same?) if BLOCKS-TRAIT want then  s" mini-oof.fs" (same?) if mini-oof then ;

: find-source ( addr u -- text ior )
  2dup seek-nearby dup if
    2>r 2dup built-in? if OWN-LIBRARIES else ALL-LIBRARIES then seek
    if drop 2r> else 2rdrop 0 then
  else 2nip then ;
: open-source ( addr u -- text true | false )
  2dup find-source ?dup 0= if nip nip true exit then
  nip >r 2dup built-in? if rdrop provide false else r> (missing) (fail) then ;
external

: included ( i*x addr u -- j*x ) open-source if dup text-id interpret-text then ;
: required ( i*x addr u -- j*x )
  open-source if dup included-flag c@ if drop else dup text-id interpret-text then then ;
: include ( i*x "name" -- j*x ) need-name included ;
: require ( i*x "name" -- j*x ) need-name required ;
alias needs require
: included? ( addr u -- flag ) find-source if drop false else included-flag c@ 0<> then ;
: include-file ( i*x fid -- j*x ) dup >r (file>text) throw r@ interpret-text r> close-file throw ;
: execute-parsing-file ( i*x fid xt -- j*x )
  swap dup >r (file>text) throw r@ push-text execute pop-source r> close-file throw ;

: sourcefilename ( -- addr u ) joined-path source-text @ over longest-path (text-name) keep-string ;
: sourceline# ( -- u ) line-origin @ line-offset @ (line-number) ;

: open-path-file ( addr u path -- fid addr' u' 0 | ior )
  {: addr u path :}
  path fpath = addr u first-char '/' = or if
    addr u r/o open-file 0= if addr u 0 exit then drop
  then
  path $@ begin dup while
    0 $split 2>r addr u 2swap in-folder
    2dup r/o open-file 0= if 2rdrop -rot 0 exit then drop 2drop 2r>
  repeat 2drop -514 ;

: use ( "name" -- ) need-name open-blocks ; block-word
: load ( i*x u -- j*x )
  dup 0= -35 and throw -1 push-source enter-block interpret-line pop-source ; block-word
: thru ( i*x first last -- j*x ) 1+ over max swap ?do i load loop ; block-word
: +load ( i*x n -- j*x ) blk @ + load ; block-word
: +thru ( i*x first last -- j*x ) blk @ + swap blk @ + swap thru ; block-word
: --> ( -- ) refill drop ; immediate block-word
: block-included ( i*x addr u -- j*x )
  flush 0 block-file !@ 0 block-offset !@ 2>r
  open-blocks 1 load close-blocks  2r> block-offset ! block-file ! ; block-word
