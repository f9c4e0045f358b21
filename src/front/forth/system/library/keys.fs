\ Keyboard events. That of a special key has the highest of 32 bits set, and any other is an xchar.

$80000000 constant k-left      $80000001 constant k-right     $80000002 constant k-up
$80000003 constant k-down      $80000004 constant k-home      $80000005 constant k-end
$80000006 constant k-prior     $80000007 constant k-next      $80000008 constant k-insert
$80000009 constant k-delete    $8000000b constant k-f1        $8000000c constant k-f2
$8000000d constant k-f3        $8000000e constant k-f4        $8000000f constant k-f5
$80000010 constant k-f6        $80000011 constant k-f7        $80000012 constant k-f8
$80000013 constant k-f9        $80000014 constant k-f10       $80000015 constant k-f11
$80000016 constant k-f12
$10000000 constant k-shift-mask     $20000000 constant k-alt-mask     $40000000 constant k-ctrl-mask

\ A terminal sends escape, `[` or `O`, up to two numbers, and a letter or a tilde.
internal
: place-in ( char addr u -- index|-1 ) over >r rot scan if r> - else rdrop drop -1 then ;
: lettered-key ( char -- event )
  s" DCABHF     PQRS" place-in dup 0< if drop #esc else k-left + then ;
: numbered-key ( u -- event )
  dup 7 = if drop k-home exit then  dup 8 = if drop k-end exit then
  'a' + s" ....befgcd.lmnoprstuvxy" place-in dup 4 < if drop #esc else k-left + then ;
: key-number ( -- u char ) 0 begin key dup '0' - 10 u< while '0' - swap 10 * + repeat ;
: escape-sequence ( -- event )
  key dup '[' <> over 'O' <> and if k-alt-mask or exit then drop
  key-number dup ';' = if drop key-number swap 1- 7 and 28 lshift else 0 then >r
  dup '~' = if drop numbered-key else nip lettered-key then r> or ;
external

\ A lone escape is one that nothing follows at once.
: ekey ( -- event )
  xkey dup #esc = if key? 0= if 20 ms then key? if drop escape-sequence then then ;
alias ekey? key?
: ekey>fkey ( event -- event flag ) dup k-left u>= ;
: ekey>xchar ( event -- event false | xc true ) dup k-shift-mask u< ;
: ekey>char ( event -- event false | char true ) dup 128 u< ;

: form ( -- rows columns ) (window) ;
: rows ( -- u ) form drop ;
: cols ( -- u ) form nip ;
