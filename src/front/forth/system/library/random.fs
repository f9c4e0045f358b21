\ Random numbers, from a linear congruence. Unless the program names its seed, each run has another.

internal
variable generator
variable seeded?
external

: seed ( -- addr ) seeded? on generator ;
: seed! ( x -- ) seed ! ;
: rnd ( -- x ) seeded? @ 0= if (entropy) seed! then  generator @ $10450405 * 1+ dup generator ! ;
: random ( u -- u' ) rnd um* nip ;
