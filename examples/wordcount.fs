\ Prints the ten most frequent words of standard input, and how many lines and words it has.

begin-structure entry
  field: .next      \ in the same bucket
  field: .count
  2 cells +field .text
end-structure

1024 constant #buckets
create buckets  #buckets cells allot
variable #lines   variable #words

: bucket ( addr u -- bucket )
  0 -rot bounds ?do 31 * i c@ + loop  #buckets 1- and cells buckets + ;

: new-entry { addr u chain -- entry }
  entry allocate throw { new }
  chain @ new .next !  0 new .count !  addr u save-mem new .text 2!
  new dup chain ! ;

: entry-of { addr u -- entry }
  addr u bucket dup @ begin ?dup while
    dup .text 2@ addr u str= if nip exit then  .next @
  repeat addr u rot new-entry ;

create letters 64 allot
variable #letters

: end-word ( -- )
  #letters @ if  1 letters #letters @ entry-of .count +!  1 #words +!  0 #letters !  then ;
: letter? ( char -- flag ) 32 or [char] a [char] z 1+ within ;
: add-letter ( char -- )
  #letters @ 64 < if 32 or letters #letters @ + c!  1 #letters +! else drop then ;

: read-text ( -- )
  begin key dup 0>= while
    dup #lf = if 1 #lines +! then
    dup letter? if add-letter else drop end-word then
  repeat drop end-word ;

\ Equal counts go by the alphabet.
: before? { a b -- flag }
  b 0= if true exit then
  a .count @ b .count @ 2dup <> if > else 2drop a .text 2@ b .text 2@ compare 0< then ;

: commonest ( -- entry|0 )
  0 #buckets 0 do
    buckets i cells + @ begin ?dup while
      dup .count @ if 2dup swap before? if nip dup then then  .next @
    repeat
  loop ;

: report ( -- )
  10 0 do
    commonest ?dup 0= if leave then
    dup .count @ 5 .r space dup .text 2@ type cr  0 swap .count !
  loop
  #lines ? ." lines, " #words ? ." words" cr ;

read-text report
