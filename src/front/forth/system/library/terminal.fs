\ The terminal, the clock, the command line and the environment.

variable span

internal
variable input-ended

\ The end of input is reported once. A program that then asks again would never stop.
: first-key ( -- char|-1 )
  (line-key) dup 0< dup input-ended @ and if bye then input-ended ! ;
: in-line? ( char|-1 -- flag ) dup #lf <> swap 0>= and ;
: -return ( addr u -- addr u' ) dup if 2dup + 1- c@ #cr = + then ;

: take-line ( addr room char|-1 -- u )
  0 {: addr room next length :}
  begin next in-line? while
    length room < if next addr length + c! then
    length 1+ to length  (line-key) to next
  repeat
  length room > if room 0 max else addr length -return nip then ;
external

: accept ( addr n -- u ) first-key take-line ;

: expect ( addr n -- )
  {: addr room | length next :}
  room 0> if
    first-key to next
    begin next in-line? while
      next addr length + c!  length 1+ to length
    length room < while (line-key) to next repeat then
    next #lf = if addr length -return nip to length then
  then length span !  0 addr length + c! ;

: at-xy ( column row -- )
  27 emit '[' emit 1+ decimal>string type ';' emit 1+ decimal>string type 'H' emit ;
: page ( -- ) 27 emit ." [2J" 0 0 at-xy ;

: utime ( -- d ) (microseconds) 0 ;
: ntime ( -- d ) (microseconds) 1000 um* ;
: ns ( ud -- ) 999999 m+ 1000000 ud/mod drop nip ms ;
: cputime ( -- d-user d-system ) (processor-time) 0 0 0 ;
: time&date ( -- second minute hour day month year )
  0 (calendar) 1 (calendar) 2 (calendar) 3 (calendar) 4 (calendar) 5 (calendar) ;

internal
variable argument-count
variable argument-list

: take-string ( u -- addr u )   \ what the kernel has just looked up, with a NUL after it
  dup 1+ allocate throw dup (copy-found) swap ;

: load-arguments ( -- )
  argument-list @ if exit then
  0 begin dup (argument) 0>= while 1+ repeat
  dup argument-count !  dup 1+ cells allocate throw argument-list !
  0 over cells argument-list @ + !
  0 ?do i (argument) take-string drop argument-list @ i cells + ! loop ;
external

: argc ( -- addr ) load-arguments argument-count ;
: argv ( -- addr ) load-arguments argument-list ;
: arg ( u -- addr u ) dup argc @ u< if cells argv @ + @ cstring>sstring else drop 0 0 then ;
: shift-args ( -- ) argc @ 1 > if argv @ @ cell argv +! argv @ !  -1 argc +! then ;
: next-arg ( -- addr u ) 1 arg shift-args ;
: getenv ( addr u -- addr' u' ) (getenv) dup 0< if drop 0 0 else take-string then ;
