\ Push every box ($) onto a goal (.). The arrow keys or h j k l move, r starts again and q quits.

9 constant columns
6 constant rows
columns rows * constant squares

: row, ( "text<bar>" -- ) '|' parse mem, ;
create level
row, #########|
row, #   #   #|
row, # @$  . #|
row, #   $ # #|
row, #   .   #|
row, #########|

create things squares allot   \ walls and boxes
variable player
variable moves

: goal? ( square -- flag ) level + c@ '.' = ;
: thing ( square -- char ) things + c@ ;
: thing! ( char square -- ) things + c! ;

: look ( square -- char )
  dup player @ = if drop '@' exit then
  dup thing '$' = over goal? and if drop '*' exit then
  dup thing bl = over goal? and if drop '.' exit then
  thing ;
: draw ( square -- ) dup columns /mod at-xy look emit ;
: status-line ( -- ) 0 rows 1+ at-xy ." moves: " moves ? ;

: restart ( -- )
  squares 0 do
    level i + c@
    dup '@' = if i player ! then
    dup '#' <> over '$' <> and if drop bl then i thing!
  loop
  moves off  page  squares 0 do i draw loop ;

: push-box ( square step -- )
  over + dup thing bl = if '$' over thing! draw  bl swap thing! else 2drop then ;
: walk ( step -- )
  player @ over + dup thing '$' = if dup rot push-box else nip then
  dup thing bl <> if drop exit then
  player @ swap dup player ! draw draw  1 moves +! ;

: solved? ( -- flag ) true squares 0 do i goal? if i thing '$' = and then loop ;

\ An arrow key sends escape, a bracket and a letter.
: command ( -- char )
  key dup 27 = if drop key drop key 'A' - 3 and s" kjlh" drop + c@ then ;

: obey ( char -- )
  case
    'h' of -1 walk endof
    'l' of 1 walk endof
    'k' of columns negate walk endof
    'j' of columns walk endof
    'r' of restart endof
  endcase ;

: play ( -- )
  restart
  begin status-line solved? 0= while
    command dup 'q' = over 0< or if drop cr exit then obey
  repeat ." solved!" cr ;

play
