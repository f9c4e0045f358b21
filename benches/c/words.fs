\ Words for host.c to call. `mix` cannot fail, and `count-calls` only keeps the counter alive.
variable calls
create tallies 256 cells allot
: mix ( a b -- n ) over 13 lshift xor dup 7 rshift xor + ;
: percent ( part whole -- n ) 1 calls +! swap 100 * swap / ;
: count-calls ( -- n ) calls @ ;
: tally ( x times -- n ) swap 255 and cells tallies + tuck +! @ ;
: gcd ( a b -- n ) begin dup while tuck mod repeat drop ;
