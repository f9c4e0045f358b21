\ A loop over a function of step.c, which is compiled apart.
s" step" add-lib
\c long step(long, long);
c-function step step n n -- n

: run ( count -- n ) 0 swap 0 ?do i step loop ;
300000000 run . cr
