\ gforth's interface to C. These words only find the text of a declaration and hand it to the
\ build, which reads the types and writes the C.
\
\ A declared word is a colon definition that holds a key made from that text. Its C makes the call.

16 value callback#

internal
: digest ( addr u seed -- key ) -rot over + swap ?do i c@ xor $100000001b3 * loop ;
: position ( -- addr ) parse-area drop ;
: c-item ( "item" -- addr u )   \ a cast in braces may hold blanks
  parse-name 2dup '{' scan if parsed-to parse-area '}' parse-until drop then drop ;
: skip-c-item ( "item" -- ) c-item 2drop ;
: skip-c-types ( "type ... -- type" -- )
  begin c-item dup 0= -rot s" --" str= or until skip-c-item ;

: begin-c-word ( "name" -- addr ) position begin-word ;
: end-c-word ( addr kind -- )
  {: start kind | key :}
  start position over - 2dup kind digest to key  kind key (declare)
  key postpone literal
  kind C-CALLBACK-KIND = if postpone (callback) else postpone (call-c) then end-word ;
external

: c-library-name ( addr u -- ) C-LIBRARY-KIND 0 (declare) ;
: c-library ( "name" -- ) need-name c-library-name ;
: end-c-library ( -- ) s" " c-library-name ;
alias clear-libs end-c-library
: \c ( "line" -- ) parse-area 2dup + parsed-to C-LINE-KIND 0 (declare) ;
: add-lib ( addr u -- ) C-LIB-KIND 0 (declare) ;
: add-libpath ( addr u -- ) C-LIBPATH-KIND 0 (declare) ;
: add-incdir ( addr u -- ) C-INCDIR-KIND 0 (declare) ;

: c-function ( "name c-name types" -- )
  begin-c-word skip-c-item skip-c-types C-FUNCTION-KIND end-c-word ;
: c-funptr ( "name cast types" -- )
  begin-c-word skip-c-item skip-c-types C-FUNPTR-KIND end-c-word ;
: c-value ( "name c-name type" -- )
  begin-c-word skip-c-item c-item s" --" str= if skip-c-item then C-VALUE-KIND end-c-word ;
: c-variable ( "name c-name" -- ) begin-c-word skip-c-item C-VARIABLE-KIND end-c-word ;
: c-callback ( "name types" -- )
  s" " C-ROOM-KIND callback# (declare)  begin-c-word skip-c-types C-CALLBACK-KIND end-c-word ;
