\ An interactive Forth with a few words of its own. Each line of standard input is interpreted, and
\ may define more.

: gcd ( a b -- n ) begin ?dup while tuck mod repeat abs ;
: reduce ( num den -- num' den' ) 2dup gcd tuck / -rot / swap ;
: q+ { a b c d -- num den } a d * c b * +  b d * reduce ;
: q* { a b c d -- num den } a c *  b d * reduce ;
: q. ( num den -- ) swap 0 .r [char] / emit . ;

quit
