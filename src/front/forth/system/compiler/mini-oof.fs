\ The objects of gforth's `mini-oof.fs`. Their words get names only once that file is required.
\
\ An object starts with its class. A class is the size of its objects, its own size, and a token
\ for each method. While one is being defined, it is its parent and those two sizes.

internal
: oof-class ( parent -- parent class-size object-size ) dup 2@ ;
: oof-method ( class-size object-size "name" -- class-size' object-size )
  begin-word over postpone literal postpone dispatch end-word swap cell+ swap ;
: oof-var ( class-size object-size size "name" -- class-size object-size' ) +field ;
: oof-end-class ( parent class-size object-size "name" -- )
  {: parent size object-size :}
  create object-size , size ,
  size cell/ 2 ?do i cells parent cell+ @ < if parent i th@ else ['] noop then , loop ;

: oof-slot ( class "method" -- addr ) need-word unalias >body cell+ @ + ;
: oof-bind ( class "method" -- xt ) oof-slot @ ;
: oof-defines ( xt class "method" -- ) oof-slot ! ;
: oof-static-call ( class "method" -- ) oof-bind compile, ;

: publish ( xt addr u -- ) nextname alias ;
: mini-oof ( -- )
  ['] oof-class s" class" publish          ['] oof-method s" method" publish
  ['] oof-var s" var" publish              ['] oof-end-class s" end-class" publish
  ['] oof-slot s" >vt" publish             ['] oof-bind s" bind" publish
  ['] oof-defines s" defines" publish      ['] oof-static-call s" ::" publish
  ['] new-object s" new" publish
  s" object" nextname create cell , 2 cells , ;
