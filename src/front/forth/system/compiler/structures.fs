\ Structures, as Forth-2012 and as gforth have them.

: +field ( offset size "name" -- offset' ) begin-word over postpone literal postpone + end-word + ;
: field: ( offset "name" -- offset' ) aligned cell +field ;
: cfield: ( offset "name" -- offset' ) 1 +field ;
: ffield: ( offset "name" -- offset' ) field: ;
: dffield: ( offset "name" -- offset' ) field: ;
: sffield: ( offset "name" -- offset' ) sfaligned 4 +field ;
: 2field: ( offset "name" -- offset' ) aligned 2 cells +field ;
: wfield: ( offset "name" -- offset' ) waligned /w +field ;
: lfield: ( offset "name" -- offset' ) laligned /l +field ;
alias xfield: field:
: extend-structure ( size "name" -- addr size ) 0 constant newest @ >body swap ;
: begin-structure ( "name" -- addr 0 ) 0 extend-structure ;
: end-structure ( addr size -- ) swap ! ;
: field ( alignment1 offset alignment2 size "name" -- alignment offset' )
  >r tuck naligned r> +field >r max r> ;
: create-field ( alignment1 offset alignment2 size "name" -- alignment offset' )
  create >r tuck naligned dup , r> + >r max r> ;
: (field) ( "name" -- ) create ['] at-offset set-does ;   \ the offset is to be laid after it
: end-struct ( alignment size "name" -- ) over naligned 2constant ;
