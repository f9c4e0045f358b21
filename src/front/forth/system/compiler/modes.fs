\ A few words need the whole program to be read differently. Each has its mode among its traits.
\ Once the build has seen such a word used, it starts again in that mode.

internal
variable modes

: become ( xt header -- ) ALIAS-KIND over >kind ! >extra ! ;
: start-blocks ( -- )
  ['] disk-block ['] block become  ['] disk-block ['] buffer become
  ['] save-and-exit ['] (bye) become ;
: blocks? ( -- flag ) modes @ BLOCKS-TRAIT and 0<> ;
: start-modes ( -- ) blocks? has-blocks? and if start-blocks then ;
: want ( modes -- ) modes @ or dup modes !@ <> if modes @ (wants) start-modes then ;
: used ( nt -- nt ) dup >traits @ MODE-TRAITS and ?dup if want then ;
