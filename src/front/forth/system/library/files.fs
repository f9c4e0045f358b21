\ Files.

1 constant stdin     2 constant stdout     3 constant stderr
0 constant r/o       2 constant r/w        4 constant w/o
: bin ( fam -- fam' ) 1 or ;

: open-file ( addr u fam -- fid ior ) false (open-file) ;
: create-file ( addr u fam -- fid ior ) true (open-file) ;
: file-position ( fid -- ud ior ) (file-position) 0 swap ;
: file-size ( fid -- ud ior ) (file-size) 0 swap ;
: reposition-file ( ud fid -- ior ) >r 0<> or r> (reposition-file) ;
: resize-file ( ud fid -- ior ) >r 0<> or r> (resize-file) ;
: write-line ( addr u fid -- ior )
  dup >r write-file dup 0= if drop newline r@ write-file then rdrop ;

: slurp-fid ( fid -- addr u )
  0 0 4096 {: fid addr length room :}
  begin
    addr room resize throw to addr
    addr room length /string fid read-file throw
  dup while
    length + to length  length room = if room 2* to room then
  repeat drop addr length ;

: slurp-file ( addr u -- addr' u' )
  r/o open-file throw dup >r slurp-fid r> close-file throw ;
