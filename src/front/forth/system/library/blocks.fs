\ Blocks: the kilobytes of a file, from block 0 on. A block has one place among the buffers.

internal
1024 constant /block
64 constant buffer-count
$1000000 constant block-limit
variable block-file
variable buffers          \ on the heap. Each is its block's number plus one, a flag and the bytes
variable last-buffer

: changed ( buffer -- addr ) cell+ ;
: content ( buffer -- addr ) 2 cells + ;
: nth-buffer ( u -- buffer )
  /block content {: size :}
  buffers @ 0= if buffer-count size * dup allocate throw dup buffers ! swap erase then
  buffer-count 1- and size * buffers @ + ;
: save-buffer ( buffer -- )
  dup changed @ 0= if drop exit then
  dup @ 1- block-position  dup content /block block-file @ write-file throw
  block-file @ flush-file throw  changed off ;
: close-blocks ( -- ) block-file @ if flush 0 block-file !@ close-file throw then ;

: disk-block ( u -- addr )
  dup block-limit u>= -35 and throw
  dup nth-buffer {: u buffer :}
  buffer @ u 1+ <> if
    buffer save-buffer  buffer off  u block-position  buffer content /block blank
    buffer content /block block-file @ read-file throw drop  u 1+ buffer !
  then buffer last-buffer !  buffer content ;
: save-and-exit ( status -- ) save-buffers (exit) ;
external

variable block-offset block-word
variable scr block-word
64 constant c/l

: open-blocks ( addr u -- )
  close-blocks
  2dup r/w open-file if drop 2dup r/o open-file if drop 2dup r/w create-file throw then then
  block-file ! 2drop ; block-word
: get-block-fid ( -- fid )
  block-file @ 0= if s" blocks.fb" open-blocks then block-file @ ; block-word
: block-position ( u -- )
  block-offset @ - dup 0< -35 and throw /block um* get-block-fid reposition-file throw ; block-word

: update ( -- ) last-buffer @ dup 0= -35 and throw changed on ; block-word
: updated? ( u -- flag ) dup nth-buffer tuck @ 1- = swap changed @ and ; block-word
: save-buffers ( -- )
  buffers @ if buffer-count 0 ?do i nth-buffer save-buffer loop then ; block-word
: empty-buffers ( -- ) buffer-count 0 ?do 0 0 i nth-buffer 2! loop last-buffer off ; block-word
: flush ( -- ) save-buffers empty-buffers ; block-word

: list ( u -- )
  dup scr !  ." Screen " dup u.  dup updated? 0= if ." not " then ." modified     " cr
  disk-block 16 0 ?do i 2 .r space dup i c/l * + c/l type cr loop drop ; block-word
