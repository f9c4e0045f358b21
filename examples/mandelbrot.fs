\ Draws the Mandelbrot set in characters, with floats and locals.

72 constant columns   24 constant rows   200 constant most-steps

: steps { f: cx f: cy -- n }
  0e 0e { f: x f: y }
  most-steps 0 do
    x x f* y y f* f+ 4e f> if i unloop exit then
    x x f* y y f* f- cx f+   x y f* f2* cy f+   to y to x
  loop most-steps ;

: shade ( n -- char )
  dup most-steps = if drop [char] @ exit then
  s"  .,:;-=+*#" rot 2/ swap 1- min + c@ ;

: across ( column -- ) ( F: -- x ) s>f columns s>f f/ 3e f* 2.2e f- ;
: down ( row -- ) ( F: -- y ) s>f rows 1- s>f f/ 2.4e f* 1.2e f- ;

: draw ( -- ) rows 0 do columns 0 do i across j down steps shade emit loop cr loop ;

draw
